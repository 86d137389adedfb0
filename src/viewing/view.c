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
