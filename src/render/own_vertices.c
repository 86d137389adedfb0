// A material's own vertex shader must move it in Frusta's passes too: in depth, shadows, ids and the rest.
#include "render/walk.h"

static fr_status join(fr_shader *own, fr_shader *built_in, fr_shader **joined) {
    enum { SURFACE_OUTPUTS = 0xF }; // the locations that shaders/surface.glsl reads
    FR_TRY(fr_join_shaders(own, built_in, joined));
    if (!(*joined)->programs[FR_MESH_FULL])
        FR_TRY(fr_make_program(*joined, FR_MESH_FULL));
    if (((*joined)->programs[FR_MESH_FULL]->reflection.vertex_outputs & SURFACE_OUTPUTS) != SURFACE_OUTPUTS)
        return fr_fail(FR_ERROR_SHADER,
                       "%s displaces a material, so it must write locations 0 to 3 as mesh.vert does; "
                       "<displace.glsl> does that",
                       own->desc.vertex);
    return fr_ok();
}

// One whose material has no `displacement` may not be meant for these passes, and is used only if it can be.
fr_shader *fr_with_own_vertices(const fr_scene_walk *walk, const fr_batch *batch, fr_shader *shader) {
    fr_shader *own = batch->material->shader;
    fr_renderer *renderer = walk->renderer;
    if (!fr_has_own_vertices(own) || !shader || shader == own || shader->store != own->store ||
        shader->desc.folder)
        return shader;
    fr_shader *joined = NULL;
    const fr_status status = join(own, shader, &joined);
    if (batch->first->margin > 0)
        return fr_frame_note(renderer, status) ? joined : NULL;
    const bool can_run = status.code == FR_OK && joined &&
                         fr_has_bindings_for(&renderer->binder, joined->programs[FR_MESH_FULL]);
    return can_run ? joined : shader;
}
