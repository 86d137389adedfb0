// Draws a scene. draw_mesh is the heart of it: bind, push, draw.
#include "base/shader_interface.h"
#include "render/material.h"
#include "render/shading.h"
#include "render/visibility.h"

#include <frusta/shorthands.h>

// A large mesh gains nothing from instancing, and would lose the culling of its clusters.
enum { LARGEST_INSTANCED_MESH = 3 * 20000 };

// Nodes with one mesh and one material.
typedef struct batch {
    const fr_visible *nodes;
    size_t count;
    const fr_instance *first;
    const fr_stored_mesh *mesh;
    const fr_material *material;
} batch;

typedef struct scene_walk {
    fr_renderer *renderer;
    const fr_gpu_scene *gpu;
    const fr_scene *scene;
    const fr_render_state *state;
    fr_scene_drawing drawing;
    fr_piece_rules rules;

    // What is bound, so that it is bound again only when it changes.
    bool has_view;
    const fr_material *material, *maps;
} scene_walk;

static const fr_instance *instance_of(const scene_walk *walk, const fr_visible *visible) {
    return &walk->scene->instances.items[visible->instance];
}

static bool bind_material(scene_walk *walk, const fr_material *material) {
    fr_renderer *renderer = walk->renderer;
    if (!walk->has_view && !fr_bind_view_uniforms(renderer, walk->scene->environment.sun))
        return false;
    walk->has_view = true;
    if (material != walk->material && !fr_bind_material_uniforms(renderer, material))
        return false;
    walk->material = material;
    if (material == walk->maps || !(renderer->binder.program->used_sets & 1u << FR_SET_MAPS))
        return true;
    walk->maps = material;
    return fr_bind_material_maps(renderer, walk->gpu, material);
}

// Those that follow from the mesh, the nodes and the scene, and not from the material.
static uint32_t batch_features(const scene_walk *walk, const batch *b) {
    uint32_t features = 0;
    if (b->first->projective)
        features |= FEATURE_PROJECTIVE;
    if (b->mesh->faceted)
        features |= FEATURE_FACETED;
    if (fr_length(walk->scene->environment.sun) > 0)
        features |= FEATURE_SUN;
    for (size_t i = 0; i < b->count; i++)
        if (instance_of(walk, &b->nodes[i])->stretched)
            features |= FEATURE_STRETCHED;
    return features;
}

// Binds the pipeline that suits the batch, and says how that shades it.
static bool bind_shader(const scene_walk *walk, const batch *b, fr_shader *shader, fr_shading *shading) {
    fr_renderer *renderer = walk->renderer;
    const fr_surface_kind surface = {
        .material = b->material,
        .primitive = b->mesh->primitive,
        .absent = walk->gpu->store.meshes.items[b->first->mesh - 1].absent,
        .features = batch_features(walk, b),
        .instanced = b->count > 1,
        .solid = walk->drawing.solid,
    };
    *shading = fr_choose_shading(renderer, shader, &surface);
    fr_program *program = fr_get_program(renderer, shader, shading->variant);
    if (!program || !fr_suits_log_depth(renderer, &renderer->view, program))
        return false;
    if (!fr_frame_note(renderer, fr_bind_program(&renderer->binder, program, shading->key,
                                                 FR_FIRST_USER_CONSTANT, &fr_mesh_layout)))
        return false;
    vkCmdSetDepthTestEnable(renderer->commands, !shader->desc.no_depth_test);
    vkCmdSetDepthWriteEnable(renderer->commands, !shader->desc.no_depth_write && !shading->see_through);
    return true;
}

static fr_cull cull_for(const fr_view *view, const fr_material *material) {
    if (view->cull != FR_CULL_AUTO)
        return view->cull;
    return material->single_sided ? FR_CULL_BACK : FR_CULL_NONE;
}

// Their matrices are taken relative to the eye, in double, so that floats suffice far from the origin.
static bool bind_instances(const scene_walk *walk, const batch *b) {
    fr_renderer *renderer = walk->renderer;
    const fr_vec3 eye = renderer->view.camera.eye;
    fr_slice slice;
    if (!fr_frame_take(renderer, b->count * sizeof(vec4[3]), &slice))
        return false;
    vec4 *rows = slice.data;
    for (size_t i = 0; i < b->count; i++) {
        const fr_mat4 *m = &instance_of(walk, &b->nodes[i])->to_world;
        const double origin[] = {eye.x, eye.y, eye.z};
        for (int row = 0; row < 3; row++)
            *rows++ = (vec4){(float)m->m[0][row], (float)m->m[1][row], (float)m->m[2][row],
                             (float)(m->m[3][row] - origin[row])};
    }
    vkCmdBindVertexBuffers(renderer->commands, FR_INSTANCE_BINDING, 1, &slice.buffer, &slice.offset);
    fr_push_matrices(renderer->commands, renderer->binder.program->layout, &renderer->view,
                     fr_translation(eye));
    return true;
}

// A shader that takes no instances gets a push and a draw for each node.
static void draw_node_by_node(const scene_walk *walk, const batch *b) {
    fr_renderer *renderer = walk->renderer;
    const fr_piece *pieces = walk->state->pieces.items;
    for (size_t first = 0, end = 1; first < walk->state->pieces.count; first = end++) {
        while (end < walk->state->pieces.count && pieces[end].instance == pieces[first].instance)
            end++;
        fr_push_matrices(renderer->commands, renderer->binder.program->layout, &renderer->view,
                         *pieces[first].to_world);
        fr_draw_pieces(renderer, b->mesh->primitive, &pieces[first], end - first, false);
    }
}

static void draw_mesh(scene_walk *walk, const batch *b, fr_shader *shader, fr_indirect more) {
    fr_renderer *renderer = walk->renderer;
    fr_shading shading;
    if (!shader || !bind_shader(walk, b, shader, &shading) || !bind_material(walk, b->material) ||
        !fr_bind_mesh(renderer, walk->gpu, b->first, shading.key.absent_inputs ? b->count : 0))
        return;
    VkCommandBuffer commands = renderer->commands;
    fr_cull cull = cull_for(&renderer->view, b->material);
    fr_set_winding(commands, &renderer->view, b->first->mirrored);
    // Of a surface that is seen through, the far side is drawn first.
    if (shading.see_through && cull == FR_CULL_NONE && b->mesh->primitive == FR_TRIANGLES) {
        vkCmdSetCullMode(commands, VK_CULL_MODE_FRONT_BIT);
        draw_node_by_node(walk, b);
        cull = FR_CULL_BACK;
    }
    vkCmdSetCullMode(commands, fr_cull_mode(cull));
    const bool takes_instances =
        renderer->binder.program->reflection.vertex_inputs >> FR_INSTANCE_LOCATION & 1;
    if (!takes_instances)
        draw_node_by_node(walk, b);
    else if (bind_instances(walk, b))
        fr_draw_pieces(renderer, b->mesh->primitive, walk->state->pieces.items, walk->state->pieces.count,
                       true);
    fr_draw_more(renderer, walk->gpu, b->first, more);
}

static void draw_batch(scene_walk *walk, const fr_visible *nodes, size_t count) {
    fr_renderer *renderer = walk->renderer;
    const fr_instance *first = instance_of(walk, nodes);
    const batch b = {
        .nodes = nodes,
        .count = count,
        .first = first,
        .mesh = fr_instance_mesh(walk->scene, first),
        .material = fr_scene_material(walk->scene, (fr_material_id){first->material}),
    };
    const bool blended = b.material->alpha == FR_ALPHA_BLEND;
    if (walk->drawing.surfaces == (blended ? FR_SURFACES_OPAQUE : FR_SURFACES_BLENDED))
        return;
    fr_scene_draw draw = {.shader = walk->drawing.shader, .node_count = (uint32_t)count};
    fr_shader *own =
        first->material < walk->gpu->shaders.count ? walk->gpu->shaders.items[first->material] : NULL;
    if (!draw.shader && own && own->store && fr_shows_colors(renderer))
        draw.shader = own;
    if (!fr_list_pieces(walk->gpu, &walk->rules, nodes, count) || !walk->state->pieces.count ||
        !fr_offer_draw(renderer, walk->gpu, first, &walk->drawing, &draw))
        return;
    if (draw.shader && draw.shader->store && !draw.shader->desc.for_meshes)
        fr_refuse(renderer, "a shader that draws a scene needs `for_meshes`");
    else
        draw_mesh(walk, &b, draw.shader ? draw.shader : fr_mesh_shader(renderer, walk->gpu->state),
                  draw.more);
}

static bool share_a_draw(const fr_scene *scene, const fr_instance *a, const fr_instance *b) {
    return fr_instance_mesh(scene, a)->index_count <= LARGEST_INSTANCED_MESH && a->mesh == b->mesh &&
           a->material == b->material && a->mirrored == b->mirrored && !a->projective && !b->projective &&
           a->pose == b->pose;
}

void fr_draw_scene_with(fr_renderer *renderer, const fr_gpu_scene *gpu_scene,
                        const fr_scene_drawing *drawing) {
    if (!fr_begin_world_draws(renderer) || !fr_prepare_gpu_scene(renderer, gpu_scene))
        return;
    scene_walk walk = {
        .renderer = renderer,
        .gpu = gpu_scene,
        .scene = gpu_scene->scene,
        .state = gpu_scene->state,
        .drawing = drawing ? *drawing : (fr_scene_drawing){0},
    };
    const fr_view *choosing = walk.drawing.chosen_for ? walk.drawing.chosen_for : &renderer->view;
    walk.rules = fr_piece_rules_for(choosing, walk.drawing.piece_pixels);
    if (!fr_find_visible(gpu_scene, choosing, fr_shows_colors(renderer) && !walk.drawing.solid))
        return;
    const bool sharing = !walk.drawing.before_draw || walk.drawing.share_draws;
    const fr_visible *visible = walk.state->visible.items;
    for (size_t first = 0, end = 1; first < walk.state->visible.count && renderer->commands; first = end++) {
        while (
            sharing && end < walk.state->visible.count &&
            share_a_draw(walk.scene, instance_of(&walk, &visible[first]), instance_of(&walk, &visible[end])))
            end++;
        draw_batch(&walk, &visible[first], end - first);
    }
    for (size_t i = 0; i < walk.state->blended.count && renderer->commands; i++)
        draw_batch(&walk, &walk.state->blended.items[i], 1);
}

void fr_draw_scene(fr_renderer *renderer, const fr_gpu_scene *gpu_scene) {
    fr_draw_scene_with(renderer, gpu_scene, NULL);
}
