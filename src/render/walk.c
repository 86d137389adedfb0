// Binds a batch's pipeline, material and mesh, where they are not bound already.
#include "render/walk.h"

#include "base/shader_interface.h"

// Those that follow from the mesh, the nodes and the scene, and not from the material.
static uint32_t batch_features(const fr_scene_walk *walk, const fr_batch *batch) {
    uint32_t features = walk->scene_features;
    if (batch->first->projective)
        features |= FEATURE_PROJECTIVE;
    if (batch->mesh->faceted)
        features |= FEATURE_FACETED;
    for (size_t i = 0; i < batch->count; i++)
        if (fr_instance_of(walk, &batch->nodes[i])->stretched)
            features |= FEATURE_STRETCHED;
    return features;
}

// Up to the last that the vertex shader reads.
static uint32_t count_vertex_arrays(const fr_program *program) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < fr_mesh_layout.attribute_count; i++) {
        const VkVertexInputAttributeDescription *attribute = &fr_mesh_layout.attributes[i];
        if (attribute->binding != FR_INSTANCE_BINDING &&
            program->reflection.vertex_inputs >> attribute->location & 1)
            count = FR_MAX(count, attribute->binding + 1);
    }
    return count;
}

static bool change_pipeline(fr_scene_walk *walk, fr_shader *shader, const fr_surface_kind *surface) {
    fr_renderer *renderer = walk->renderer;
    const fr_shading shading = fr_choose_shading(renderer, shader, surface);
    fr_program *program = fr_get_program(renderer, shader, shading.variant);
    if (!program || !fr_suits_log_depth(renderer, &renderer->view, program) ||
        !fr_frame_note(renderer, fr_bind_program(&renderer->binder, program, shading.key,
                                                 FR_FIRST_USER_CONSTANT, &fr_mesh_layout)))
        return false;
    if (shader != walk->shader || shading.see_through != walk->shading.see_through)
        fr_set_depth_state(renderer, &renderer->view, shader, true, !shading.see_through);
    walk->shader = shader;
    walk->surface = *surface;
    walk->constants_changed = renderer->binder.names.constants_changed;
    walk->shading = shading;
    walk->used_sets = shading.key.depth_only ? program->vertex_sets : program->used_sets;
    walk->vertex_arrays = count_vertex_arrays(program);
    return true;
}

bool fr_walk_bind_pipeline(fr_scene_walk *walk, const fr_batch *batch, fr_shader *shader) {
    fr_binder *binder = &walk->renderer->binder;
    const fr_surface_kind surface = {
        .material = batch->material->kind,
        .primitive = batch->mesh->primitive,
        .absent = batch->mesh->absent,
        .features = batch_features(walk, batch),
        .instanced = batch->count > 1,
        .solid = walk->drawing.solid || walk->part == FR_OPAQUE_PART,
    };
    const bool is_bound = binder->program && shader == walk->shader &&
                          memcmp(&surface, &walk->surface, sizeof surface) == 0 &&
                          binder->names.constants_changed == walk->constants_changed;
    return (is_bound && fr_reuse_own_set(binder, true)) || change_pipeline(walk, shader, &surface);
}

static bool bind_kept_material(fr_scene_walk *walk, const fr_batch *batch) {
    fr_renderer *renderer = walk->renderer;
    fr_material_store *materials = &walk->gpu->materials;
    fr_gpu_material *material = batch->material;
    const bool needs_maps = walk->used_sets & 1u << FR_SET_MAPS;
    const bool needs_factors = walk->used_sets & 1u << FR_SET_MATERIAL;
    if (needs_maps && !material->maps && !fr_frame_note(renderer, fr_make_map_set(walk->gpu, material)))
        return false;
    const bool new_maps = needs_maps && material->maps != walk->maps;
    if (!new_maps && (!needs_factors || material == walk->factors))
        return true;
    // The two sets are neighbours, so one call binds both.
    const VkDescriptorSet sets[] = {materials->factor_set, material->maps};
    const uint32_t offset = batch->first->material_slot * materials->stride;
    vkCmdBindDescriptorSets(renderer->commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                            renderer->binder.program->layout, FR_SET_MATERIAL, new_maps ? 2 : 1, sets, 1,
                            &offset);
    renderer->stats.material_binds++;
    walk->factors = material;
    if (new_maps)
        walk->maps = material->maps;
    return true;
}

bool fr_walk_bind_material(fr_scene_walk *walk, const fr_batch *batch) {
    if (!bind_kept_material(walk, batch))
        return false;
    if (walk->part == FR_WHOLE_MATERIAL)
        return true;
    walk->factors = NULL;
    const fr_material *material = fr_scene_material(walk->scene, (fr_material_id){batch->first->material});
    return fr_bind_material_uniforms(walk->renderer, material, walk->part);
}

bool fr_walk_bind_mesh(fr_scene_walk *walk, const fr_batch *batch, bool exactly) {
    const fr_gpu_mesh *mesh = batch->mesh;
    const fr_gpu_mesh *bound = walk->vertices;
    fr_bind_indices(walk->renderer, walk->gpu, mesh, &walk->indices);
    // A vertex offset shows in gl_VertexIndex, so a shader of the user's gets none.
    const bool may_share = mesh->sharers && !walk->renderer->binder.program->is_users;
    if (may_share && !exactly && bound && bound->sharers == mesh->sharers && bound <= mesh &&
        walk->vertex_arrays <= walk->bound_arrays) {
        walk->vertex_offset = (int32_t)(mesh->first_vertex - bound->first_vertex);
        return true;
    }
    walk->vertices = may_share ? mesh : NULL;
    walk->bound_arrays = walk->vertex_arrays;
    walk->vertex_offset = 0;
    const size_t blanks = walk->shading.key.absent_inputs ? batch->count : 0;
    return fr_bind_vertices(walk->renderer, walk->gpu, batch->first, walk->vertex_arrays, blanks);
}

void fr_walk_set_faces(fr_scene_walk *walk, fr_cull cull, bool mirrored) {
    fr_renderer *renderer = walk->renderer;
    if (cull != walk->cull)
        vkCmdSetCullMode(renderer->commands, fr_cull_mode(cull));
    if (!walk->has_winding || mirrored != walk->mirrored)
        fr_set_winding(renderer->commands, &renderer->view, mirrored);
    walk->cull = cull;
    walk->has_winding = true;
    walk->mirrored = mirrored;
}
