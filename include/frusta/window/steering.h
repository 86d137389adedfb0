// Moves a camera with the mouse, as the frusta program does. Pass it each event of the window. Given a scene,
// it grabs and zooms toward the surface under the cursor.
#ifndef FRUSTA_WINDOW_STEERING_H
#define FRUSTA_WINDOW_STEERING_H

#include <frusta/scene.h>
#include <frusta/window/window.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_steering {
    const fr_scene *scene; // to find the point under the cursor
    fr_rect rect;          // where the camera's picture is
    fr_vec3 world_up;      // zero is +y
    bool fly;              // a left drag turns the head instead of orbiting
} fr_steering;

// Left-drag orbits; middle-, right- or Shift-drag pans; the wheel zooms toward the cursor; a double click
// centres. True when the camera moved.
bool fr_window_steer(fr_window *window, const fr_event *event, const fr_steering *steering,
                     fr_camera *camera);

#ifdef __cplusplus
}
#endif
#endif
