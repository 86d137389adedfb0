// Moving a camera: framing, orbiting, zooming and gliding.
#include <frusta/camera.h>

static void scale_window(fr_volume *volume, double factor) {
    volume->left *= factor;
    volume->right *= factor;
    volume->bottom *= factor;
    volume->top *= factor;
}

void fr_camera_move(fr_camera *camera, fr_vec3 offset) {
    camera->eye = fr_add(camera->eye, offset);
    camera->target = fr_add(camera->target, offset);
}

void fr_camera_frame(fr_camera *camera, fr_box box) {
    fr_vec3 corners[8];
    for (int i = 0; i < 8; i++)
        corners[i] = fr_box_corner(box, i);
    fr_camera_frame_points(camera, fr_box_center(box), corners, 8);
}

void fr_camera_frame_points(fr_camera *camera, fr_vec3 center, const fr_vec3 *points, size_t count) {
    const double fill = 0.9; // of the picture's width or height
    fr_volume *v = &camera->volume;
    fr_axes axes = fr_camera_axes(camera);
    double radius = 0;
    for (size_t i = 0; i < count; i++)
        radius = fmax(radius, fr_length(fr_sub(points[i], center)));
    radius = radius > 0 ? radius : 1; // a single point has no size to go by
    double half_x = fill * fabs(v->right - v->left) / 2;
    double middle_x = (v->right + v->left) / 2;
    double half_y = fill * fabs(v->top - v->bottom) / 2;
    double middle_y = (v->top + v->bottom) / 2;

    // The centre goes to the middle of the window. Each point then asks for a distance or a scale.
    double distance = (v->parallel ? 3 : 1.1) * radius, scale = 0;
    for (size_t i = 0; i < count; i++) {
        fr_vec3 offset = fr_sub(points[i], center);
        double behind = -fr_dot(offset, axes.w);
        double x = fr_dot(offset, axes.u) + behind * (v->parallel ? v->shear_x : -middle_x);
        double y = fr_dot(offset, axes.v) + behind * (v->parallel ? v->shear_y : -middle_y);
        double needed = fmax(fabs(x) / half_x, fabs(y) / half_y);
        scale = fmax(scale, needed);
        if (!v->parallel)
            distance = fmax(distance, needed - behind);
    }
    if (v->parallel) {
        scale = scale > 0 ? scale : radius / half_y;
        scale_window(v, scale);
        v->shear_distance = distance;
    } else {
        scale = distance;
    }
    camera->target = fr_step(fr_step(center, axes.u, -middle_x * scale), axes.v, -middle_y * scale);
    camera->eye = fr_step(camera->target, axes.w, distance);
}

void fr_camera_set_parallel(fr_camera *camera, bool parallel) {
    fr_volume *v = &camera->volume;
    if (v->parallel == parallel)
        return;
    double distance = fr_camera_distance(camera);
    scale_window(v, parallel ? distance : 1 / distance);
    v->parallel = parallel;
    v->shear_x = v->shear_y = 0;
    v->shear_distance = distance;
}

static fr_axes turn_axes(fr_axes axes, fr_vec3 axis, double angle) {
    fr_mat4 turn;
    if (fr_rotation(axis, angle, &turn).code != FR_OK)
        return axes;
    return (fr_axes){
        .u = fr_transform_direction(turn, axes.u),
        .v = fr_transform_direction(turn, axes.v),
        .w = fr_transform_direction(turn, axes.w),
    };
}

void fr_camera_orbit(fr_camera *camera, double yaw, double pitch, fr_vec3 world_up) {
    fr_axes axes = fr_camera_axes(camera);
    // Pitch stops at the poles, where the picture would turn over.
    double gaze = atan2(-fr_dot(axes.w, world_up), fabs(fr_dot(axes.v, world_up)));
    pitch = fmax(-FR_PI / 2, fmin(FR_PI / 2, gaze + pitch)) - gaze;
    const double sense = camera->left_handed_world ? -1 : 1; // turns go the other way in a mirror
    axes = turn_axes(turn_axes(axes, axes.u, sense * pitch), world_up, sense * yaw);
    camera->eye = fr_step(camera->target, axes.w, fr_camera_distance(camera));
    camera->up = axes.v;
}

void fr_camera_look(fr_camera *camera, double yaw, double pitch, fr_vec3 world_up) {
    fr_vec3 eye = camera->eye;
    fr_camera_orbit(camera, yaw, pitch, world_up);
    fr_camera_move(camera, fr_sub(eye, camera->eye));
}

void fr_camera_pan(fr_camera *camera, fr_rect rect, fr_vec3 point, double x, double y) {
    fr_vec3 under_pixel = fr_unproject(camera, rect, fr_v3(x, y, fr_project(camera, rect, point).z));
    fr_camera_move(camera, fr_sub(point, under_pixel));
}

void fr_camera_zoom(fr_camera *camera, fr_vec3 point, double factor) {
    // Scaling the whole camera about a point leaves that point where it is in the picture.
    camera->eye = fr_lerp(point, camera->eye, factor);
    camera->target = fr_lerp(point, camera->target, factor);
    camera->volume.shear_distance *= factor;
    if (camera->volume.parallel)
        scale_window(&camera->volume, factor);
}

static double mix(double a, double b, double t) {
    return a + (b - a) * t;
}

// Turns a part of the way, about the one axis that takes `from` to `to`.
static fr_axes blend_axes(fr_axes from, fr_axes to, double t) {
    // That axis is the one direction that nothing moves along, so it is across any two displacements.
    fr_vec3 moved[3] = {fr_sub(to.u, from.u), fr_sub(to.v, from.v), fr_sub(to.w, from.w)};
    fr_vec3 axis = {0};
    for (int i = 0; i < 3; i++) {
        fr_vec3 candidate = fr_cross(moved[i], moved[(i + 1) % 3]);
        if (fr_length(candidate) > fr_length(axis))
            axis = candidate;
    }
    fr_vec3 twice_sine =
        fr_add(fr_add(fr_cross(from.u, to.u), fr_cross(from.v, to.v)), fr_cross(from.w, to.w));
    double twice_cosine = fr_dot(from.u, to.u) + fr_dot(from.v, to.v) + fr_dot(from.w, to.w) - 1;
    return turn_axes(from, axis, t * atan2(fr_dot(twice_sine, fr_normalize(axis)), twice_cosine));
}

fr_camera fr_camera_blend(const fr_camera *from, const fr_camera *to, double t) {
    if (t <= 0 || t >= 1 ||
        from->left_handed_world != to->left_handed_world) // no turn leads to a mirror image
        return t <= 0 ? *from : *to;
    // Windows are mixed in the target's plane, which is what keeps the target's size.
    fr_camera a = *from, b = *to;
    fr_camera_set_parallel(&a, true);
    fr_camera_set_parallel(&b, true);
    fr_camera result = b;
    fr_volume *v = &result.volume;
    v->left = mix(a.volume.left, b.volume.left, t);
    v->right = mix(a.volume.right, b.volume.right, t);
    v->bottom = mix(a.volume.bottom, b.volume.bottom, t);
    v->top = mix(a.volume.top, b.volume.top, t);
    v->shear_x = mix(a.volume.shear_x, b.volume.shear_x, t);
    v->shear_y = mix(a.volume.shear_y, b.volume.shear_y, t);

    // A parallel lens is a perspective one from infinitely far, so 1 / distance is the thing to mix.
    bool parallel = from->volume.parallel && to->volume.parallel;
    double plain_distance = mix(fr_camera_distance(from), fr_camera_distance(to), t);
    double closeness = mix(!from->volume.parallel / fr_camera_distance(from),
                           !to->volume.parallel / fr_camera_distance(to), t);
    double distance = parallel ? plain_distance : fmin(1 / closeness, 1000 * plain_distance);
    v->shear_distance = distance;
    v->z_near += distance - plain_distance;
    v->z_far += distance - plain_distance;

    fr_axes axes = blend_axes(fr_camera_axes(from), fr_camera_axes(to), t);
    result.target = fr_lerp(from->target, to->target, t);
    result.eye = fr_step(result.target, axes.w, distance);
    result.up = axes.v;
    fr_camera_set_parallel(&result, parallel);
    return result;
}
