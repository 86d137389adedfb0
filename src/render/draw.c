// Draws a scene. draw_mesh is the heart of it: bind, push, draw.
#include "base/shader_interface.h"
#include "render/walk.h"

#include <frusta/shorthands.h>

// A large mesh gains nothing from instancing, and would lose the culling of its clusters.
enum { LARGEST_INSTANCED_MESH = 3 * 20000 };

static fr_cull cull_for(const fr_view *view, const fr_gpu_material *material) {
    if (view->cull != FR_CULL_AUTO)
        return view->cull;
    return material->single_sided ? FR_CULL_BACK : FR_CULL_NONE;
}

// Its uniforms and its projection serve every draw of the walk.
static bool bind_view(fr_scene_walk *walk) {
    fr_renderer *renderer = walk->renderer;
    if (walk->has_view)
        return true;
    walk->has_view = true;
    fr_push_matrices(renderer->commands, renderer->binder.program->layout, &renderer->view,
                     fr_mat4_identity());
    return fr_bind_view_uniforms(renderer, walk->scene->environment.sun);
}

// Composed in double and rounded once, so that floats suffice far from the origin.
static void compose_model_view(const fr_view *view, const fr_mat4 *to_world, float model_view[16]) {
    const fr_mat4 *v = &view->view;
    for (int column = 0; column < 4; column++) {
        const double *m = to_world->m[column];
        for (int row = 0; row < 4; row++)
            model_view[4 * column + row] = (float)(v->m[0][row] * m[0] + v->m[1][row] * m[1] +
                                                   v->m[2][row] * m[2] + v->m[3][row] * m[3]);
    }
}

static void push_model_view(const fr_renderer *renderer, const fr_mat4 *to_world) {
    float model_view[16];
    compose_model_view(&renderer->view, to_world, model_view);
    vkCmdPushConstants(renderer->commands, renderer->binder.program->layout, VK_SHADER_STAGE_VERTEX_BIT, 0,
                       sizeof model_view, model_view);
}

// For a vertex shader that takes `instanceRows`, and with the push moves on from there.
static void write_rows_from_eye(fr_vec3 eye, const fr_mat4 *m, float rows[16]) {
    const double origin[] = {eye.x, eye.y, eye.z};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            rows[4 * row + column] = (float)(m->m[column][row] - (column == 3 ? origin[row] : 0));
}

static void draw_instances(const fr_scene_walk *walk, const fr_batch *batch, bool takes_model_view) {
    fr_renderer *renderer = walk->renderer;
    const fr_view *view = &renderer->view;
    fr_slice slice;
    if (!fr_frame_take(renderer, batch->count * sizeof(mat4), &slice))
        return;
    mat4 *matrices = slice.data;
    for (size_t i = 0; i < batch->count; i++) {
        const fr_mat4 *to_world = &fr_instance_of(walk, &batch->nodes[i])->to_world;
        if (takes_model_view)
            compose_model_view(view, to_world, matrices[i]);
        else
            write_rows_from_eye(view->camera.eye, to_world, matrices[i]);
    }
    vkCmdBindVertexBuffers(renderer->commands, FR_INSTANCE_BINDING, 1, &slice.buffer, &slice.offset);
    const fr_mat4 from_eye = fr_translation(view->camera.eye);
    push_model_view(renderer, &from_eye);
    fr_draw_pieces(renderer, batch->mesh, walk->vertex_offset, walk->state->pieces.items,
                   walk->state->pieces.count, true);
}

static void draw_node_by_node(const fr_scene_walk *walk, const fr_batch *batch) {
    const fr_piece *pieces = walk->state->pieces.items;
    for (size_t first = 0, end = 1; first < walk->state->pieces.count; first = end++) {
        while (end < walk->state->pieces.count && pieces[end].instance == pieces[first].instance)
            end++;
        push_model_view(walk->renderer, pieces[first].to_world);
        fr_draw_pieces(walk->renderer, batch->mesh, walk->vertex_offset, &pieces[first], end - first, false);
    }
}

static void draw_mesh(fr_scene_walk *walk, const fr_batch *batch, fr_shader *shader, fr_indirect more) {
    fr_renderer *renderer = walk->renderer;
    if (!shader || !fr_walk_bind_pipeline(walk, batch, shader) || !bind_view(walk) ||
        !fr_walk_bind_material(walk, batch) || !fr_walk_bind_mesh(walk, batch, more.buffer != NULL))
        return;
    fr_cull cull = cull_for(&renderer->view, batch->material);
    // Of a surface that is seen through, the far side is drawn first.
    if (walk->shading.see_through && cull == FR_CULL_NONE && batch->mesh->primitive == FR_TRIANGLES) {
        fr_walk_set_faces(walk, FR_CULL_FRONT, batch->first->mirrored);
        draw_node_by_node(walk, batch);
        cull = FR_CULL_BACK;
    }
    fr_walk_set_faces(walk, cull, batch->first->mirrored);
    const uint32_t inputs = renderer->binder.program->reflection.vertex_inputs;
    if (inputs & (1u << FR_MODEL_VIEW_LOCATION | 1u << FR_INSTANCE_LOCATION))
        draw_instances(walk, batch, inputs & 1u << FR_MODEL_VIEW_LOCATION);
    else
        draw_node_by_node(walk, batch);
    if (more.buffer && renderer->commands)
        fr_record_indirect(renderer, more, FR_DRAW_INDICES);
}

// Triangles are not sorted, so what is opaque in a blended material is drawn first, with depth, to hide what
// lies behind it. A shader of the user's may not cut anything out.
static void draw_layers(fr_scene_walk *walk, const fr_batch *batch, fr_shader *shader, fr_indirect more) {
    if (batch->material->may_be_opaque && walk->shows_colors && !walk->drawing.solid && shader &&
        !shader->desc.folder && shader->desc.blend == FR_BLEND_AUTO) {
        walk->part = FR_OPAQUE_PART;
        draw_mesh(walk, batch, shader, more);
        walk->part = FR_CLEAR_PART;
    }
    if (walk->renderer->commands)
        draw_mesh(walk, batch, shader, more);
    walk->part = FR_WHOLE_MATERIAL;
}

// The one that the drawing names, or else the material's own. NULL for ours.
static fr_shader *shader_for(const fr_scene_walk *walk, const fr_gpu_material *material) {
    if (walk->drawing.shader || !walk->shows_colors)
        return walk->drawing.shader;
    fr_shader *own = material->shader;
    return own && own->store ? own : NULL;
}

static void draw_batch(fr_scene_walk *walk, const fr_visible *nodes, size_t count) {
    fr_renderer *renderer = walk->renderer;
    const fr_instance *first = fr_instance_of(walk, nodes);
    const fr_batch batch = {
        .nodes = nodes,
        .count = count,
        .first = first,
        .mesh = fr_gpu_mesh_of(walk->gpu, first),
        .material = fr_gpu_material_of(walk->gpu, first),
    };
    const bool blended = batch.material->kind.alpha == FR_ALPHA_BLEND;
    if (walk->drawing.surfaces == (blended ? FR_SURFACES_OPAQUE : FR_SURFACES_BLENDED) ||
        !fr_list_pieces(walk->gpu, &walk->rules, nodes, count) || !walk->state->pieces.count)
        return;
    fr_shader *shader = shader_for(walk, batch.material);
    fr_indirect more = {0};
    if (walk->drawing.before_draw) {
        fr_scene_draw draw;
        fr_describe_draw(walk->gpu, first, (uint32_t)count, shader, &draw);
        if (!fr_offer_draw(walk->gpu, &walk->drawing, &draw))
            return;
        shader = draw.shader;
        more = draw.more;
    }
    if (!shader)
        shader = fr_mesh_shader(renderer, walk->gpu->state);
    if (shader && shader->store && !shader->desc.for_meshes)
        fr_refuse(renderer, "a shader that draws a scene needs `for_meshes`");
    else
        draw_layers(walk, &batch, fr_with_own_vertices(walk, &batch, shader), more);
}

static bool share_a_draw(const fr_gpu_scene *gpu, const fr_instance *a, const fr_instance *b) {
    return a->mesh == b->mesh && a->material == b->material && a->mirrored == b->mirrored && !a->projective &&
           !b->projective && a->pose == b->pose &&
           fr_gpu_mesh_of(gpu, a)->index_count <= LARGEST_INSTANCED_MESH;
}

void fr_draw_scene_with(fr_renderer *renderer, const fr_gpu_scene *gpu_scene,
                        const fr_scene_drawing *drawing) {
    if (!fr_begin_world_draws(renderer) || !fr_prepare_gpu_scene(renderer, gpu_scene))
        return;
    fr_scene_walk walk = {
        .renderer = renderer,
        .gpu = (fr_gpu_scene *)gpu_scene, // it keeps the descriptor sets that draws make
        .scene = gpu_scene->scene,
        .state = gpu_scene->state,
        .drawing = drawing ? *drawing : (fr_scene_drawing){0},
        .shows_colors = fr_shows_colors(renderer),
        .scene_features = fr_length(gpu_scene->scene->environment.sun) > 0 ? FEATURE_SUN : 0,
    };
    const fr_view *choosing = walk.drawing.chosen_for ? walk.drawing.chosen_for : &renderer->view;
    walk.rules = fr_piece_rules_for(choosing, walk.drawing.piece_pixels);
    if (!fr_find_visible(gpu_scene, choosing, walk.shows_colors && !walk.drawing.solid))
        return;
    const bool sharing = !walk.drawing.before_draw || walk.drawing.share_draws;
    const fr_visible *visible = walk.state->visible.items;
    for (size_t first = 0, end = 1; first < walk.state->visible.count && renderer->commands; first = end++) {
        while (sharing && end < walk.state->visible.count &&
               share_a_draw(gpu_scene, fr_instance_of(&walk, &visible[first]),
                            fr_instance_of(&walk, &visible[end])))
            end++;
        draw_batch(&walk, &visible[first], end - first);
    }
    for (size_t i = 0; i < walk.state->blended.count && renderer->commands; i++)
        draw_batch(&walk, &walk.state->blended.items[i], 1);
}

void fr_draw_scene(fr_renderer *renderer, const fr_gpu_scene *gpu_scene) {
    fr_draw_scene_with(renderer, gpu_scene, NULL);
}
