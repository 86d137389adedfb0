// The camera's frame, and the ways between world and pixel.
#include <frusta/camera.h>

double fr_camera_distance(const fr_camera *camera) {
    return fr_length(fr_sub(camera->eye, camera->target));
}

fr_status fr_camera_check(const fr_camera *camera) {
    if (!fr_is_finite(camera->eye) || !fr_is_finite(camera->target) || !fr_is_finite(camera->up) ||
        !isfinite(fr_camera_distance(camera) + fr_length(camera->up)))
        return fr_fail(FR_ERROR_ARGUMENT, "eye, target and up must be finite numbers, below 1e150");
    if (fr_camera_distance(camera) == 0)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "eye and target are the same point, so there is no gaze; move one of them");
    if (fr_length(camera->up) == 0)
        return fr_fail(FR_ERROR_ARGUMENT, "up is the zero vector; give a direction, such as 0,1,0");
    return fr_volume_check(camera->volume);
}

// The world's right, up and front: x, y and z after the shortest turn that takes y to `up`.
static fr_axes world_axes(fr_vec3 up) {
    up = fr_normalize(up);
    fr_vec3 right = fr_v3(1, 0, 0);
    if (up.y > -1 + 1e-6)
        right = fr_v3(1 - up.x * up.x / (1 + up.y), -up.x, -up.x * up.z / (1 + up.y));
    return (fr_axes){.u = right, .v = up, .w = fr_cross(right, up)};
}

fr_axes fr_camera_axes(const fr_camera *camera) {
    fr_vec3 w = fr_normalize(fr_sub(camera->eye, camera->target));
    fr_vec3 u = fr_cross(fr_normalize(camera->up), w);
    if (fr_length(u) < 1e-9) // looking along up: keep the world's right on the right, as a plan does
        u = fr_mul(world_axes(camera->up).u, camera->left_handed_world ? -1 : 1);
    fr_vec3 v = fr_normalize(fr_cross(w, u));
    return (fr_axes){.u = camera->left_handed_world ? fr_cross(w, v) : fr_cross(v, w), .v = v, .w = w};
}

fr_mat4 fr_view_matrix(const fr_camera *camera, fr_convention convention) {
    fr_axes axes = fr_camera_axes(camera);
    fr_vec3 z = convention.left_handed ? fr_mul(axes.w, -1) : axes.w;
    // The inverse of the camera's frame: undo the move, then the turn, whose inverse is its transpose.
    fr_mat4 turn = fr_mat4_transpose(fr_frame_to_parent(fr_v3(0, 0, 0), axes.u, axes.v, z));
    return fr_mat4_mul(turn, fr_translation(fr_mul(camera->eye, -1)));
}

fr_raster_state fr_camera_state(const fr_camera *camera, fr_convention convention) {
    const fr_volume *v = &camera->volume;
    fr_raster_state state = fr_convention_state(convention);
    // Each mirroring reverses the winding.
    const bool window_mirrors = (v->left > v->right) != (v->bottom > v->top);
    state.clockwise_front = camera->left_handed_world != window_mirrors;
    state.log_far = convention.log_depth ? v->z_far : 0;
    return state;
}

fr_camera fr_camera_transformed(const fr_camera *camera, fr_mat4 transform) {
    fr_camera moved = *camera;
    moved.eye = fr_transform_point(transform, camera->eye);
    moved.target = fr_transform_point(transform, camera->target);
    moved.up = fr_transform_direction(transform, fr_camera_axes(camera).v);
    moved.left_handed_world = camera->left_handed_world != (fr_mat4_determinant(transform) < 0);
    return moved;
}

void fr_camera_set_preset(fr_camera *camera, fr_preset preset, fr_vec3 world_up) {
    // The direction of the eye, along the world's right, up and front. Seen from the unit direction d,
    // axis i is drawn sqrt(1 - d[i]²) long.
    const fr_vec3 directions[] = {
        [FR_PRESET_FRONT] = {0, 0, 1},
        [FR_PRESET_BACK] = {0, 0, -1},
        [FR_PRESET_LEFT] = {-1, 0, 0},
        [FR_PRESET_RIGHT] = {1, 0, 0},
        [FR_PRESET_TOP] = {0, 1, 0},
        [FR_PRESET_BOTTOM] = {0, -1, 0},
        [FR_PRESET_ISOMETRIC] = {1, 1, 1},
        [FR_PRESET_DIMETRIC] = {1, 1, sqrt(7)}, // lengths 1 : 1 : 1/2, as in technical drawing
        [FR_PRESET_TRIMETRIC] = {3, 2, 4},
        [FR_PRESET_ONE_POINT] = {0, 0, 1}, // an axis has a vanishing point where d[i] is not 0
        [FR_PRESET_TWO_POINT] = {3, 0, 4},
        [FR_PRESET_THREE_POINT] = {3, 2.5, 4},
    };
    fr_axes world = world_axes(world_up);
    if (camera->left_handed_world) // its front is toward -z, so that x still points right
        world.w = fr_mul(world.w, -1);
    fr_mat4 to_world = fr_frame_to_parent(camera->target, world.u, world.v, world.w);
    camera->eye =
        fr_transform_point(to_world, fr_mul(fr_normalize(directions[preset]), fr_camera_distance(camera)));
    camera->up = world_up;
}

fr_status fr_camera_set_extrinsics(fr_camera *camera, const double rows[12]) {
    const double tolerance = 2e-3; // lets through a rotation printed with three decimals
    fr_vec3 r[3], t = {rows[3], rows[7], rows[11]};
    for (int i = 0; i < 3; i++)
        r[i] = fr_v3(rows[4 * i], rows[4 * i + 1], rows[4 * i + 2]);
    for (int i = 0; i < 3; i++)
        for (int j = i; j < 3; j++)
            if (!(fabs(fr_dot(r[i], r[j]) - (i == j)) < tolerance))
                return fr_fail(FR_ERROR_ARGUMENT,
                               "R is not a rotation: row %d · row %d is %g, not %d; give [R|t] row by row, "
                               "with no scale",
                               i + 1, j + 1, fr_dot(r[i], r[j]), i == j);
    double determinant = fr_dot(r[0], fr_cross(r[1], r[2]));
    if (determinant < 0)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "R is not a rotation but a reflection (determinant -1); one axis has the wrong sign");
    if (!fr_is_finite(t))
        return fr_fail(FR_ERROR_ARGUMENT, "the translation t must be finite");
    // R·eye + t = 0, by Cramer's rule: with R's transpose, rounding in R would grow with the distance.
    fr_vec3 eye = fr_step(fr_step(fr_mul(fr_cross(r[1], r[2]), t.x), fr_cross(r[2], r[0]), t.y),
                          fr_cross(r[0], r[1]), t.z);
    camera->eye = fr_mul(eye, -1 / determinant);
    camera->target = fr_add(camera->eye, fr_normalize(r[2]));
    camera->up = fr_mul(r[1], -1);
    return fr_ok();
}

// Eye-space position to pixel. The result's w is 0 for directions that vanish nowhere.
static fr_vec4 to_pixel(const fr_camera *camera, fr_rect rect, fr_vec3 offset_from_eye, double w) {
    const fr_convention any = {0};
    fr_axes axes = fr_camera_axes(camera);
    fr_vec4 eye = {fr_dot(offset_from_eye, axes.u), fr_dot(offset_from_eye, axes.v),
                   fr_dot(offset_from_eye, axes.w), w};
    fr_vec4 clip = fr_transform(fr_projection_matrix(camera->volume, any), eye);
    clip.z = 0; // so that near and far, which may not be fitted yet, play no part
    fr_vec4 pixel = fr_transform(fr_viewport_matrix(fr_convention_state(any), rect), clip);
    return (fr_vec4){pixel.x / pixel.w, pixel.y / pixel.w, -eye.z, pixel.w};
}

fr_vec3 fr_project(const fr_camera *camera, fr_rect rect, fr_vec3 world) {
    return fr_xyz(to_pixel(camera, rect, fr_sub(world, camera->eye), 1));
}

bool fr_vanishing_point(const fr_camera *camera, fr_rect rect, fr_vec3 direction, fr_vec3 *pixel) {
    fr_vec4 projected = to_pixel(camera, rect, fr_normalize(direction), 0);
    if (fabs(projected.w) < 1e-7)
        return false;
    *pixel = fr_v3(projected.x, projected.y, copysign(INFINITY, projected.z));
    return true;
}

fr_ray fr_pixel_ray(const fr_camera *camera, fr_rect rect, double x, double y) {
    const fr_volume *v = &camera->volume;
    fr_axes axes = fr_camera_axes(camera);
    double across = v->left + (x - rect.x) / rect.width * (v->right - v->left);
    double above = v->top - (y - rect.y) / rect.height * (v->top - v->bottom);
    fr_vec3 on_window = fr_step(fr_mul(axes.u, across), axes.v, above);
    if (!v->parallel)
        return (fr_ray){camera->eye, fr_sub(on_window, axes.w)};
    fr_vec3 shear = fr_step(fr_mul(axes.u, v->shear_x), axes.v, v->shear_y);
    return (fr_ray){fr_add(camera->eye, fr_step(on_window, shear, v->shear_distance)),
                    fr_mul(fr_add(axes.w, shear), -1)};
}

fr_vec3 fr_unproject(const fr_camera *camera, fr_rect rect, fr_vec3 pixel_and_distance) {
    fr_ray ray = fr_pixel_ray(camera, rect, pixel_and_distance.x, pixel_and_distance.y);
    return fr_step(ray.origin, ray.direction, pixel_and_distance.z);
}

fr_camera fr_stereo_eye(const fr_camera *camera, double offset, double convergence) {
    fr_camera eye = *camera;
    fr_camera_move(&eye, fr_mul(fr_camera_axes(camera).u, offset));
    // Both eyes keep the same gaze. A shear, not a turn, brings their pictures together, so y never changes.
    double shear = offset / convergence, shift = -shear;
    if (eye.volume.parallel) {
        eye.volume.shear_x += shear;
        shift *= eye.volume.shear_distance;
    }
    eye.volume.left += shift;
    eye.volume.right += shift;
    return eye;
}
