// A scene's draws as the user sees them, and drawing them with a raw pipeline.
#include "render/material.h"
#include "render/visibility.h"

#include <frusta/render/raw.h>

bool fr_offer_draw(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_instance *instance,
                   const fr_scene_drawing *drawing, fr_scene_draw *draw) {
    if (!drawing->before_draw)
        return true;
    const fr_scene *scene = gpu_scene->scene;
    const uint64_t revision = scene->revision;
    draw->node.id = instance->node;
    draw->mesh.id = instance->mesh;
    draw->material.id = instance->material;
    draw->to_world = instance->to_world;
    draw->pieces = gpu_scene->state->pieces.items;
    draw->piece_count = gpu_scene->state->pieces.count;
    draw->index_base = fr_index_base(gpu_scene, instance);
    if (fr_find_maps(renderer, gpu_scene, fr_scene_material(scene, draw->material), draw->maps,
                     draw->samplers))
        drawing->before_draw(drawing->user, draw);
    if (scene->revision != revision)
        fr_refuse(renderer, "`before_draw` changed the scene while it was being drawn");
    return renderer->commands && !draw->skip;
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
        fr_scene_draw draw = {.node_count = 1};
        if (fr_instance_mesh(scene, instance)->primitive != FR_TRIANGLES ||
            !fr_list_pieces(gpu_scene, &rules, &state->visible.items[i], 1) ||
            !fr_offer_draw(renderer, gpu_scene, instance, &drawing, &draw) || !may_draw_raw(renderer) ||
            !fr_bind_mesh(renderer, gpu_scene, instance, 0))
            continue;
        fr_set_winding(renderer->commands, view, instance->mirrored);
        fr_push_matrices(renderer->commands, layout, view, instance->to_world);
        fr_draw_pieces(renderer, FR_TRIANGLES, state->pieces.items, state->pieces.count, false);
        fr_draw_more(renderer, gpu_scene, instance, draw.more);
    }
}

void fr_record_meshes(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, VkPipelineLayout layout,
                      const fr_view *view) {
    fr_record_meshes_with(renderer, gpu_scene, layout, view, NULL, NULL);
}
