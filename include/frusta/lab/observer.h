// Shows a camera and its frustum from outside, and morphs that frustum into the clip volume. Draw the scene
// through fr_observer_view, and then the frusta over it. It needs frusta::frusta.
#ifndef FRUSTA_LAB_OBSERVER_H
#define FRUSTA_LAB_OBSERVER_H

#include <frusta/render/scenes.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_observer {
    fr_rect rect;
    fr_vec3 from;                   // its direction, in the watched camera's right, up and back; not zero
    double morph;                   // 0 shows eye space and 1 the clip volume
    const fr_scene_camera *cameras; // other cameras to show, while morph is 0
    size_t camera_count;
    double step_back; // a share of its distance, to see more around the frustum
} fr_observer;

// A view of another view's scene and frustum from outside, with what that one clips dimmed.
fr_view fr_observer_view(const fr_view *watched, const fr_observer *observer);
// Through that view: a small frustum for each of the other cameras.
void fr_draw_observed_cameras(fr_renderer *renderer, const fr_observer *observer);
// Over it: the watched frustum, with its labels.
void fr_draw_observed_frustum(fr_renderer *renderer, const fr_view *watched, const fr_observer *observer,
                              int text_size);

#ifdef __cplusplus
}
#endif
#endif
