// matrix --to: what differs from fr_convert_camera, by the options or by what a file format can hold.
#include "output/conversion.h"

static bool is_z_up(const settings *asked) {
    if (asked->pose.has_up)
        return fabs(asked->pose.up.z) > fabs(asked->pose.up.y);
    return fr_describe_tool(asked->source.tool)->z_up;
}

// glTF's parallel lens is centred and starts at or before the eye. Moving the eye gives the same view.
static void suit_parallel_lens_to_gltf(fr_camera *camera) {
    fr_volume *v = &camera->volume;
    const fr_axes axes = fr_camera_axes(camera);
    const double right = (v->left + v->right) / 2, up = (v->bottom + v->top) / 2, back = fmax(0, -v->z_near);
    fr_camera_move(camera, fr_step(fr_step(fr_mul(axes.u, right), axes.v, up), axes.w, back));
    v->left -= right;
    v->right -= right;
    v->bottom -= up;
    v->top -= up;
    v->z_near += back;
    v->z_far += back;
    v->shear_distance += back;
}

// The tool's own rows for x and w, with those for y and z as another clip space has them.
static fr_mat4 projection_in(const conversion *c, fr_convention clip) {
    const fr_mat4 from_theirs =
        fr_change_of_basis(fr_describe_tool(c->tool)->view_basis, fr_convention_basis(clip));
    const fr_mat4 wanted = fr_mat4_mul(fr_projection_matrix(c->volume, clip), from_theirs);
    fr_mat4 projection = c->camera.projection;
    for (int column = 0; column < 4; column++) {
        if (!fr_convention_state(clip).negative_viewport)
            projection.m[column][1] *= -1;
        projection.m[column][2] = wanted.m[column][2];
    }
    return projection;
}

conversion convert_for_tool(const settings *asked, const fr_view *view) {
    const fr_tool_info *tool = fr_describe_tool(asked->output.to);
    fr_camera camera = view->camera;
    conversion c = {.tool = asked->output.to, .width = view->rect.width, .height = view->rect.height};
    // Mirroring z would turn a z-up world upside down.
    if (camera.left_handed_world != tool->left_handed_world && tool->z_up && is_z_up(asked)) {
        camera = fr_camera_transformed(&camera, fr_scaling(fr_v3(1, -1, 1)));
        c.mirrored_axis = "y";
    }
    if (c.tool == FR_TOOL_GLTF && camera.volume.parallel)
        suit_parallel_lens_to_gltf(&camera);
    c.volume = camera.volume;
    c.camera = fr_convert_camera(&camera, c.width, c.height, c.tool);
    if (c.camera.mirrored_z)
        c.mirrored_axis = "z";

    const fr_convention named = asked->view.convention;
    if (asked->output.converts &&
        (named.log_depth || named.depth_clamp || has_depth_bias(named) || has_depth_range(named)))
        fr_log_line(
            WARNINGS,
            "a depth range, bias or clamp, or logarithmic depth, is no part of a camera; set it in the tool");
    c.is_tools_own_clip = !asked->view.names_state;
    c.clip = (fr_convention){.api = tool->zero_to_one ? FR_API_D3D : FR_API_OPENGL,
                             .reversed_z = tool->reversed_z};
    if (!c.is_tools_own_clip) {
        c.clip = asked->view.convention;
        c.clip.reversed_z = asked->has_reversed_z;
        // Reversed depth gains nothing in -1..1, so tools that offer it use 0..1, and y stays up.
        if (!asked->has_api && !asked->has_y_flip)
            c.clip.api = FR_API_D3D;
        c.camera.projection = projection_in(&c, c.clip);
    }
    c.has_gpu_projection = c.is_tools_own_clip && tool->stores_reversed && !tool->reversed_z;
    if (c.has_gpu_projection)
        c.gpu_projection = projection_in(&c, (fr_convention){.api = FR_API_D3D, .reversed_z = true});
    return c;
}
