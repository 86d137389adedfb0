// Lines in the world, drawn as an unlit mesh whose vertices last for one frame.
#include "base/shader_interface.h"
#include "render/shading.h"

static bool bind_line_shader(fr_renderer *renderer, fr_color color) {
    fr_render_state *state;
    if (!fr_frame_note(renderer, fr_get_render_state(renderer, &state)))
        return false;
    fr_pipeline_key key = fr_key_for_view(renderer, &renderer->view);
    key.primitive = FR_LINES;
    key.constants[FR_CONSTANT_FEATURES] = FEATURE_FACELESS | FEATURE_UNLIT;
    if (color.a < 1) {
        key.blend = FR_BLEND_OVER;
        key.constants[FR_CONSTANT_FEATURES] |= FEATURE_BLEND;
    }
    const fr_material material = fr_make_material(color, 0, 1);
    fr_shader *shader = fr_mesh_shader(renderer, state);
    fr_program *program = shader ? fr_get_program(renderer, shader, 0) : NULL;
    return program && fr_suits_log_depth(renderer, &renderer->view, program) &&
           fr_frame_note(renderer, fr_bind_program(&renderer->binder, program, key, FR_FIRST_USER_CONSTANT,
                                                   &fr_mesh_layout)) &&
           fr_bind_view_uniforms(renderer, fr_v3(0, 0, 0)) &&
           fr_bind_material_uniforms(renderer, &material, FR_WHOLE_MATERIAL);
}

void fr_draw_lines(fr_renderer *renderer, const fr_vec3 *ends, size_t end_count, fr_color color) {
    if (end_count < 2 || !fr_begin_world_draws(renderer) || renderer->pass.distance)
        return;
    fr_slice slice;
    if (!fr_require(renderer, ends, "fr_draw_lines: `ends` is NULL") ||
        !fr_frame_take(renderer, end_count * sizeof(float[3]), &slice) || !bind_line_shader(renderer, color))
        return;
    // Relative to a point in view, so that floats suffice far from the world's origin.
    const fr_vec3 origin = renderer->view.camera.target;
    for (size_t i = 0; i < end_count; i++)
        fr_store3(slice.data, i, fr_sub(ends[i], origin));
    vkCmdSetDepthWriteEnable(renderer->commands, color.a >= 1);
    // The shader declares normals, and does not use them.
    vkCmdBindVertexBuffers(renderer->commands, 0, 2, (VkBuffer[]){slice.buffer, slice.buffer},
                           (VkDeviceSize[]){slice.offset, slice.offset});
    fr_push_matrices(renderer->commands, renderer->binder.program->layout, &renderer->view,
                     fr_translation(origin));
    vkCmdDraw(renderer->commands, (uint32_t)end_count, 1, 0, 0);
    renderer->stats.draws++;
}
