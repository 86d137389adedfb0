// A view: a camera's two matrices under a convention, with the state that must go with them.
#include <frusta/view.h>

fr_view fr_make_view(const fr_camera *camera, fr_convention convention, fr_rect rect) {
    if (!camera)
        return (fr_view){0};
    const fr_volume *volume = &camera->volume;
    return (fr_view){
        .camera = *camera,
        .convention = convention,
        .rect = rect,
        .view = fr_view_matrix(camera, convention),
        .projection = fr_projection_matrix(*volume, convention),
        .state = fr_camera_state(camera, convention),
        .line_width = 1,
        .point_size = 2,
        .ramp_near = volume->z_near,
        .ramp_far = isfinite(volume->z_far) ? volume->z_far : volume->z_near + 2 * fr_camera_distance(camera),
    };
}

bool fr_view_is_upside_down(const fr_view *view) {
    const fr_vec3 up = fr_transform_direction(view->view, fr_camera_axes(&view->camera).v);
    const bool clip_y_is_up = fr_dot(fr_xyz(fr_mat4_row(view->projection, 1)), up) > 0;
    const bool flipped = clip_y_is_up != view->state.negative_viewport;
    const bool lens_is_flipped = view->camera.volume.bottom > view->camera.volume.top;
    return flipped != lens_is_flipped;
}

static fr_vec4 combined(double a, fr_vec4 row, double b, fr_vec4 w) {
    return fr_v4(fr_step(fr_mul(fr_xyz(row), a), fr_xyz(w), b), a * row.w + b * w.w);
}

// Each bound of clip space, such as x >= -w, is a sum of the matrix's rows (Gribb and Hartmann, 2001).
void fr_view_planes(const fr_view *view, fr_vec4 planes[6]) {
    const fr_vec4 x = fr_mat4_row(view->projection, 0), y = fr_mat4_row(view->projection, 1);
    const fr_vec4 z = fr_mat4_row(view->projection, 2), w = fr_mat4_row(view->projection, 3);
    const double up = view->state.negative_viewport ? 1 : -1;
    const fr_vec4 low = combined(1, z, view->state.minus_one_to_one ? 1 : 0, w), high = combined(-1, z, 1, w);
    // The matrix says which is near, whatever the state expects: it shuts the eye out, or else faces ahead.
    const bool parallel = fr_length(fr_xyz(w)) == 0;
    const bool low_is_near = parallel ? (low.z > 0) == view->convention.left_handed : low.w < high.w;
    const fr_vec4 in_eye_space[6] = {combined(1, x, 1, w),     combined(-1, x, 1, w),
                                     combined(up, y, 1, w),    combined(-up, y, 1, w),
                                     low_is_near ? low : high, low_is_near ? high : low};
    // Some engines keep an infinite far a few float steps inside the range.
    const double least_for_far = isinf(view->camera.volume.z_far) ? 1e-5 : 0;
    for (int i = 0; i < 6; i++) {
        const fr_vec4 plane = fr_transform(fr_mat4_transpose(view->view), in_eye_space[i]);
        const double length = fr_length(fr_xyz(plane));
        const bool is_finite = length > (i == 5 ? least_for_far : 0);
        planes[i] = is_finite ? fr_v4(fr_mul(fr_xyz(plane), 1 / length), plane.w / length) : (fr_vec4){0};
    }
}
