// A camera is a place, a gaze and a view volume. It is a plain value:
//
//     fr_camera camera = {.eye = {3, 2, 5}, .up = {0, 1, 0}, .volume = volume};
//     fr_mat4 view = fr_view_matrix(&camera, convention);
//
// The world is right-handed unless the camera says otherwise, and a camera looks down its own -z. The other
// functions lead between the world and pixels, and move a camera as a viewer does.
#ifndef FRUSTA_CAMERA_H
#define FRUSTA_CAMERA_H

#include <frusta/projection.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_camera {
    fr_vec3 eye, target, up; // as gluLookAt
    fr_volume volume;
    bool left_handed_world; // as in Unity and Direct3D: the same numbers give the mirror image
} fr_camera;

// Orthonormal, in the world: u is right, v up and w backward.
typedef struct fr_axes {
    fr_vec3 u, v, w;
} fr_axes;

typedef enum fr_preset {
    FR_PRESET_FRONT,
    FR_PRESET_BACK,
    FR_PRESET_LEFT,
    FR_PRESET_RIGHT,
    FR_PRESET_TOP,
    FR_PRESET_BOTTOM,
    FR_PRESET_ISOMETRIC,
    FR_PRESET_DIMETRIC,
    FR_PRESET_TRIMETRIC,
    FR_PRESET_ONE_POINT,
    FR_PRESET_TWO_POINT,
    FR_PRESET_THREE_POINT,
} fr_preset;

// Says what is wrong with a camera that cannot be drawn through.
fr_status fr_camera_check(const fr_camera *camera);
fr_axes fr_camera_axes(const fr_camera *camera);    // defined when looking along `up` too
double fr_camera_distance(const fr_camera *camera); // from eye to target
// From the world to eye space: the look-at matrix.
fr_mat4 fr_view_matrix(const fr_camera *camera, fr_convention convention);
// The convention's state, with the front face reversed where the world or the window mirrors the picture.
fr_raster_state fr_camera_state(const fr_camera *camera, fr_convention convention);
// The camera after a turn, a move or a reflection of the world, so that it sees the same.
fr_camera fr_camera_transformed(const fr_camera *camera, fr_mat4 transform);
// From OpenCV's world-to-camera [R|t], by rows. The target is put at distance 1.
fr_status fr_camera_set_extrinsics(fr_camera *camera, const double rows[12]);

// World point to (pixel x, pixel y, distance along the view axis). Pixel centres are at .5.
fr_vec3 fr_project(const fr_camera *camera, fr_rect rect, fr_vec3 world);
// The inverse of fr_project.
fr_vec3 fr_unproject(const fr_camera *camera, fr_rect rect, fr_vec3 pixel_and_distance);
// The point at distance d along the view axis is origin + d·direction.
fr_ray fr_pixel_ray(const fr_camera *camera, fr_rect rect, double x, double y);
// Where lines of a direction meet in the picture. False when they stay parallel.
bool fr_vanishing_point(const fr_camera *camera, fr_rect rect, fr_vec3 direction, fr_vec3 *pixel);

// Turns the camera about its target. The lens stays: the axonometric presets want a parallel one.
void fr_camera_set_preset(fr_camera *camera, fr_preset preset, fr_vec3 world_up);
// Keeps the gaze, and moves or scales until the box fills the picture.
void fr_camera_frame(fr_camera *camera, fr_box box);
// The same for points, with `center` in the middle of the picture.
void fr_camera_frame_points(fr_camera *camera, fr_vec3 center, const fr_vec3 *points, size_t count);
void fr_camera_set_parallel(fr_camera *camera, bool parallel); // the target keeps its size
// Positive yaw turns the gaze left and positive pitch up. It turns about the target.
void fr_camera_orbit(fr_camera *camera, double yaw, double pitch, fr_vec3 world_up);
// The same angles, turning about the eye.
void fr_camera_look(fr_camera *camera, double yaw, double pitch, fr_vec3 world_up);
// Moves eye and target together.
void fr_camera_move(fr_camera *camera, fr_vec3 offset);
void fr_camera_pan(fr_camera *camera, fr_rect rect, fr_vec3 point, double x, double y); // point goes to pixel
void fr_camera_zoom(fr_camera *camera, fr_vec3 point, double factor); // point keeps its pixel; < 1 is closer
// A camera between two others, also between perspective and parallel, for t in 0..1.
fr_camera fr_camera_blend(const fr_camera *from, const fr_camera *to, double t);
// One eye of a stereo pair, `offset` to the right. What lies at `convergence` does not move in the picture.
fr_camera fr_stereo_eye(const fr_camera *camera, double offset, double convergence);

#ifdef __cplusplus
}
#endif
#endif
