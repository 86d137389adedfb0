// The mouse moves the camera.
#include "window/window.h"

#include <frusta/window/steering.h>

// The surface under the cursor or, where there is none, the point level with the target.
static bool point_under(const fr_event *event, const fr_steering *steering, const fr_camera *camera,
                        fr_vec3 *point) {
    fr_ray ray = fr_pixel_ray(camera, steering->rect, event->x, event->y);
    fr_hit hit;
    bool found = steering->scene && fr_scene_raycast(steering->scene, ray, camera->volume.z_near, &hit);
    *point = found ? hit.point : fr_step(ray.origin, ray.direction, fr_camera_distance(camera));
    return found;
}

static bool drag(fr_window *window, const fr_event *event, const fr_steering *steering, fr_camera *camera) {
    const double turn = FR_PI / steering->rect.height; // per pixel
    double yaw = (window->drag_x - event->x) * turn;
    double pitch = (window->drag_y - event->y) * turn;
    fr_vec3 up = fr_length(steering->world_up) > 0 ? steering->world_up : fr_v3(0, 1, 0);
    window->drag_x = event->x;
    window->drag_y = event->y;
    if (window->drag == FR_DRAG_PAN)
        fr_camera_pan(camera, steering->rect, window->grabbed, event->x, event->y);
    else if (window->drag == FR_DRAG_TURN && steering->fly)
        fr_camera_look(camera, yaw / 2, pitch / 2, up);
    else if (window->drag == FR_DRAG_TURN)
        fr_camera_orbit(camera, yaw, pitch, up);
    return window->drag != FR_DRAG_NONE;
}

static bool zoom(const fr_event *event, const fr_steering *steering, fr_camera *camera) {
    fr_vec3 point;
    point_under(event, steering, camera, &point);
    double factor = pow(0.85, fmax(-20, fmin(event->scroll, 20)));
    // Beyond these, the eye and the target would no longer be told apart, or the scene would be lost.
    double radius = steering->scene ? fr_box_radius(fr_scene_describe(steering->scene).bounds) : 0;
    double distance = factor * fr_camera_distance(camera);
    if (factor < 1 ? distance < fmax(1e-6 * radius, 1e-12 * fr_length(camera->eye))
                   : radius > 0 && distance > 1e5 * radius)
        return false;
    fr_camera_zoom(camera, point, factor);
    return true;
}

static bool centre(const fr_event *event, const fr_steering *steering, fr_camera *camera) {
    fr_vec3 point;
    if (!point_under(event, steering, camera, &point))
        return false;
    // The camera slides sideways, and from now on orbits that point.
    double distance =
        camera->volume.parallel ? fr_camera_distance(camera) : fr_project(camera, steering->rect, point).z;
    camera->eye = fr_step(point, fr_camera_axes(camera).w, distance);
    camera->target = point;
    return true;
}

bool fr_window_steer(fr_window *window, const fr_event *event, const fr_steering *steering,
                     fr_camera *camera) {
    if (steering->rect.width < 1 || steering->rect.height < 1)
        return false;
    switch (event->kind) {
    case FR_EVENT_PRESS:
        window->drag = event->button == FR_BUTTON_LEFT && !event->shift ? FR_DRAG_TURN : FR_DRAG_PAN;
        window->drag_x = event->x;
        window->drag_y = event->y;
        point_under(event, steering, camera, &window->grabbed);
        return false;
    case FR_EVENT_RELEASE: window->drag = FR_DRAG_NONE; return false;
    case FR_EVENT_MOVE: return drag(window, event, steering, camera);
    case FR_EVENT_SCROLL: return zoom(event, steering, camera);
    case FR_EVENT_DOUBLE_CLICK:
        window->drag = FR_DRAG_NONE;
        return event->button == FR_BUTTON_LEFT && centre(event, steering, camera);
    default: return false;
    }
}
