// A scene's draws as the user sees them, and drawing them with a raw pipeline.
#include "render/visibility.h"

#include <frusta/render/raw.h>

void fr_describe_draw(const fr_gpu_scene *gpu_scene, const fr_instance *first, uint32_t node_count,
                      fr_shader *shader, fr_scene_draw *draw) {
    const fr_gpu_material *material = fr_gpu_material_of(gpu_scene, first);
    draw->node.id = first->node;
    draw->node_count = node_count;
    draw->mesh.id = first->mesh;
    draw->material.id = first->material;
    draw->to_world = first->to_world;
    for (int i = 0; i < FR_MAP_COUNT; i++) {
        draw->maps[i] = fr_texture_image(gpu_scene, material->textures[i]);
        draw->samplers[i] = material->samplers[i];
    }
    draw->pieces = gpu_scene->state->pieces.items;
    draw->piece_count = gpu_scene->state->pieces.count;
    draw->index_base = fr_index_base(fr_gpu_mesh_of(gpu_scene, first));
    draw->shader = shader;
    draw->skip = false;
    draw->more = (fr_indirect){0};
    draw->material_shader = material->shader && material->shader->store ? material->shader : NULL;
    draw->displaced = fr_has_own_vertices(material->shader);
}

static uint64_t count_changes(const fr_scene *scene) {
    return scene->revision + scene->material_revision + scene->upload_revision;
}

bool fr_offer_draw(const fr_gpu_scene *gpu_scene, const fr_scene_drawing *drawing, fr_scene_draw *draw) {
    const uint64_t changes = count_changes(gpu_scene->scene);
    if (drawing->before_draw)
        drawing->before_draw(drawing->user, draw);
    if (count_changes(gpu_scene->scene) != changes)
        fr_refuse(gpu_scene->renderer, "`before_draw` changed the scene while it was being drawn");
    return gpu_scene->renderer->commands && !draw->skip;
}

static void take_mesh_inputs(fr_pipeline_desc *desc, uint32_t count) {
    if (desc) {
        desc->bindings = fr_mesh_layout.bindings;
        desc->attributes = fr_mesh_layout.attributes;
        desc->binding_count = desc->attribute_count = count;
    }
}

void fr_mesh_vertex_input(fr_pipeline_desc *desc, bool normals) {
    take_mesh_inputs(desc, normals ? 2 : 1);
}

void fr_mesh_full_vertex_input(fr_pipeline_desc *desc) {
    take_mesh_inputs(desc, FR_INSTANCE_LOCATION);
}

// Vulkan cannot be asked what a command buffer holds. But a user who never took it has bound no pipeline.
static bool may_draw_raw(fr_renderer *renderer) {
    if (renderer->commands_handed_out)
        return true;
    if (!renderer->pass.open)
        return fr_refuse(renderer, "meshes must be recorded within a pass, Frusta's or your own");
    return fr_refuse(renderer, "bind a pipeline of your own before recording meshes");
}

void fr_record_meshes_with(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, VkPipelineLayout layout,
                           const fr_view *view, void (*before_draw)(void *user, fr_scene_draw *draw),
                           void *user) {
    if (!fr_in_frame(renderer) ||
        !fr_require(renderer, view && layout, "recording meshes needs a view and a layout") ||
        !fr_prepare_gpu_scene(renderer, gpu_scene) || !fr_find_visible(gpu_scene, view, false))
        return;
    const fr_scene *scene = gpu_scene->scene;
    const fr_render_state *state = gpu_scene->state;
    const fr_piece_rules rules = fr_piece_rules_for(view, 0);
    const fr_scene_drawing drawing = {.before_draw = before_draw, .user = user};
    for (size_t i = 0; i < state->visible.count && renderer->commands; i++) {
        const fr_instance *instance = &scene->instances.items[state->visible.items[i].instance];
        if (fr_instance_mesh(scene, instance)->primitive != FR_TRIANGLES ||
            !fr_list_pieces(gpu_scene, &rules, &state->visible.items[i], 1))
            continue;
        fr_scene_draw draw;
        fr_describe_draw(gpu_scene, instance, 1, NULL, &draw);
        if (!fr_offer_draw(gpu_scene, &drawing, &draw) || !may_draw_raw(renderer) ||
            !fr_bind_vertices(renderer, gpu_scene, instance, FR_INDICES, 0))
            continue;
        const fr_gpu_mesh *mesh = fr_gpu_mesh_of(gpu_scene, instance);
        VkBuffer indices = VK_NULL_HANDLE; // the user may have bound their own
        fr_bind_indices(renderer, gpu_scene, mesh, &indices);
        fr_set_winding(renderer->commands, view, instance->mirrored);
        fr_push_matrices(renderer->commands, layout, view, instance->to_world);
        fr_draw_pieces(renderer, mesh, 0, state->pieces.items, state->pieces.count, false);
        if (draw.more.buffer)
            fr_record_indirect(renderer, draw.more, FR_DRAW_INDICES);
    }
}

void fr_record_meshes(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, VkPipelineLayout layout,
                      const fr_view *view) {
    fr_record_meshes_with(renderer, gpu_scene, layout, view, NULL, NULL);
}
