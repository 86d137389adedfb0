// Makes and frees what the drawing of scenes keeps with a renderer.
#include "render/render_state.h"

#include <stdlib.h>

static void release_state(void *object) {
    fr_render_state *state = object;
    fr_release_all(&state->gpu_scenes);
    fr_shader_destroy(state->mesh_shader);
    fr_shader_destroy(state->log_depth_shader);
    fr_shader_destroy(state->deform_shader);
    free(state->visible.items);
    free(state->blended.items);
    free(state->pieces.items);
    free(state);
}

fr_status fr_get_render_state(fr_renderer *renderer, fr_render_state **state) {
    *state = fr_layer_state(renderer, sizeof **state, release_state);
    if (!*state)
        return fr_out_of_memory();
    if (!(*state)->mesh_shader) {
        const fr_shader_desc desc = {.fragment = "mesh.frag", .for_meshes = true};
        FR_TRY(fr_shader_create(renderer, &desc, &(*state)->mesh_shader));
        (*state)->mesh_shader->is_mesh_shader = true;
    }
    return fr_ok();
}

// A shader that may write depth loses the early depth test, so that is a shader of its own.
fr_shader *fr_mesh_shader(fr_renderer *renderer, fr_render_state *state) {
    if (renderer->view.state.log_far == 0)
        return state->mesh_shader;
    if (!state->log_depth_shader) {
        const fr_shader_desc desc = {
            .fragment = "mesh.frag", .for_meshes = true, .macros = (const char *[]){"LOG_DEPTH", NULL}};
        if (fr_frame_note(renderer, fr_shader_create(renderer, &desc, &state->log_depth_shader)))
            state->log_depth_shader->is_mesh_shader = true;
    }
    return state->log_depth_shader;
}
