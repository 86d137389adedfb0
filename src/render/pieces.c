// Which ranges of a mesh's indices a view needs: those within its frustum, at the coarsest level that it
// cannot tell apart, and roughly from near to far.
#include "render/visibility.h"

enum { UNSORTED_TRIANGLES = 512, UNSORTED_PIXELS = 192 }; // the largest BVH node that is drawn as it lies

typedef struct piece_search {
    fr_render_state *state;
    const fr_piece_rules *rules;
    const fr_stored_mesh *mesh;
    fr_piece piece; // with what all the pieces of this instance share
    bool whole, ok;
    // In the mesh's own coordinates.
    fr_region region;
    fr_vec4 clip_xy[2], clip_w;
    fr_vec3 gaze;
    double pixels_per_unit; // where clip w is 1

    fr_corner_range range; // of the tree that is being walked
    size_t first_piece;    // that it has given
} piece_search;

static void measure_lens(piece_search *s, const fr_mat4 *to_world) {
    const fr_mat4 to_clip = fr_mat4_mul(s->rules->to_clip, *to_world);
    s->clip_xy[0] = fr_mat4_row(to_clip, 0);
    s->clip_xy[1] = fr_mat4_row(to_clip, 1);
    s->clip_w = fr_mat4_row(to_clip, 3);
    // gaze·(M·p) = (Mᵀ·gaze)·p
    s->gaze = fr_transform_direction(fr_mat4_transpose(*to_world), s->rules->gaze);
    s->pixels_per_unit = fr_length(fr_xyz(s->clip_xy[1])) * s->rules->rect.height / 2;
}

static bool looks_small(const piece_search *s, const fr_box *box, double pixels) {
    return 2 * fr_box_radius(*box) * s->pixels_per_unit <= pixels * fr_plane_over_box(s->clip_w, box).min;
}

// A move by d changes NDC x by d·(row x - NDC x·row w) / w. That holds for any matrix, so it holds for any
// lens.
static bool error_is_hidden(const piece_search *s, const fr_lod_group *group) {
    const double least_w = fr_plane_over_box(s->clip_w, &group->bounds).min;
    const double half_size[] = {s->rules->rect.width / 2.0, s->rules->rect.height / 2.0};
    bool hidden = least_w > 0;
    for (int i = 0; hidden && i < 4; i++) {
        const fr_range x = fr_plane_over_box(s->clip_xy[i / 2], &group->bounds);
        const double outermost =
            i % 2 ? fmin(fmax(x.max / least_w, 0), 1) : fmax(fmin(x.min / least_w, 0), -1);
        const double rate = fr_length(fr_step(fr_xyz(s->clip_xy[i / 2]), fr_xyz(s->clip_w), -outermost));
        hidden = group->error * rate * half_size[i / 2] <= s->rules->detail * least_w;
    }
    return hidden;
}

// With near parts drawn first, the depth test rejects much of the far side before it is shaded. Each part
// costs a draw, so only large BVH nodes are sorted. A mesh that has not been prepared keeps the order that it
// was given.
static bool sorts_node(void *user, const fr_bvh_node *node) {
    const piece_search *s = user;
    const size_t triangles = (node->end_leaf - node->first_leaf) * FR_CLUSTER_SIZE;
    return !s->whole && s->mesh->clustered && triangles > UNSORTED_TRIANGLES &&
           !looks_small(s, node->box, UNSORTED_PIXELS);
}

static bool take_node(void *user, const fr_bvh_node *node) {
    const size_t worth_a_draw = 256; // a shorter gap, in indices, costs less to draw than to skip
    piece_search *s = user;
    const double pixels = s->whole ? 0 : s->rules->piece_pixels;
    const bool too_coarse = pixels > 0 ? !looks_small(s, node->box, pixels) : !node->inside;
    if (!node->is_leaf && (too_coarse || sorts_node(s, node)))
        return true;
    const size_t cluster_corners = (size_t)FR_CLUSTER_SIZE * fr_corner_count(s->mesh->primitive);
    const size_t first = s->range.first + node->first_leaf * cluster_corners;
    const size_t end = FR_MIN(s->range.first + node->end_leaf * cluster_corners, s->range.end);
    if (pixels == 0 && s->state->pieces.count > s->first_piece) {
        fr_piece *last = &s->state->pieces.items[s->state->pieces.count - 1];
        if (first > last->first_index &&
            first <= (size_t)last->first_index + last->index_count + worth_a_draw) {
            last->index_count = (uint32_t)(end - last->first_index);
            last->box = s->piece.box;
            return false;
        }
    }
    fr_piece piece = s->piece;
    piece.box = node->box;
    piece.first_index = (uint32_t)first;
    piece.index_count = (uint32_t)(end - first);
    s->ok &= FR_PUSH(s->state->pieces, piece);
    return false;
}

static void take_clusters(piece_search *s, const fr_bvh *clusters, size_t first_index, size_t index_count) {
    s->range = (fr_corner_range){.first = first_index, .end = first_index + index_count};
    s->first_piece = s->state->pieces.count;
    s->piece.box = &clusters->boxes[clusters->level_start[clusters->level_count - 1]];
    fr_bvh_walk_along(clusters, &s->region, s->gaze, sorts_node, take_node, s);
}

static void take_group(piece_search *s, const fr_lod_group *group) {
    if (!group->child_count || error_is_hidden(s, group)) {
        take_clusters(s, &group->clusters, group->first_index, group->index_count);
        return;
    }
    const fr_lod_group *children = &s->mesh->lod_groups.items[group->first_child];
    double distances[FR_LOD_CHILDREN] = {0};
    for (size_t i = 0; !s->whole && i < group->child_count; i++)
        distances[i] = fr_dot(s->gaze, fr_box_center(children[i].bounds));
    size_t order[FR_LOD_CHILDREN];
    fr_order_by(distances, group->child_count, order);
    for (size_t i = 0; i < group->child_count; i++)
        take_group(s, &children[order[i]]);
}

fr_piece_rules fr_piece_rules_for(const fr_view *view, double piece_pixels) {
    return (fr_piece_rules){
        .region = fr_view_region(view),
        .to_clip = fr_mat4_mul(view->projection, view->view),
        .rect = view->rect,
        .detail = view->detail,
        .piece_pixels = piece_pixels,
        .gaze = fr_sub(view->camera.target, view->camera.eye),
    };
}

bool fr_list_pieces(const fr_gpu_scene *gpu_scene, const fr_piece_rules *rules, const fr_visible *nodes,
                    size_t count) {
    const fr_scene *scene = gpu_scene->scene;
    gpu_scene->state->pieces.count = 0;
    for (size_t i = 0; i < count; i++) {
        const fr_instance *instance = &scene->instances.items[nodes[i].instance];
        const fr_gpu_mesh *mesh = fr_gpu_mesh_of(gpu_scene, instance);
        if (mesh->is_one_cluster) { // with nothing to choose
            const fr_piece whole = {.node = {instance->node},
                                    .instance = (uint32_t)i,
                                    .to_world = &instance->to_world,
                                    .box = instance->pose ? fr_instance_mesh(scene, instance)->clusters.boxes
                                                          : mesh->box,
                                    .index_count = mesh->index_count};
            if (!FR_PUSH(gpu_scene->state->pieces, whole))
                return fr_frame_note(gpu_scene->renderer, fr_out_of_memory());
            continue;
        }
        // Instances share a draw only while they draw the same range, so they are not cut up.
        piece_search s = {
            .state = gpu_scene->state,
            .rules = rules,
            .mesh = fr_instance_mesh(scene, instance),
            .piece = {.node = {instance->node}, .instance = (uint32_t)i, .to_world = &instance->to_world},
            .whole = count > 1,
            .ok = true,
        };
        const bool simplifies = rules->detail > 0 && s.mesh->lod_groups.count && instance->margin == 0;
        if (!s.whole && !nodes[i].inside)
            s.region = fr_region_before(&rules->region, &instance->to_world);
        fr_widen_region(&s.region, instance->margin);
        if (simplifies || (!s.whole && (rules->piece_pixels > 0 || s.mesh->clustered)))
            measure_lens(&s, &instance->to_world);
        if (simplifies)
            take_group(&s, &s.mesh->lod_groups.items[s.mesh->lod_groups.count - 1]);
        else
            take_clusters(&s, &s.mesh->clusters, 0, s.mesh->index_count);
        if (!s.ok)
            return fr_frame_note(gpu_scene->renderer, fr_out_of_memory());
    }
    return true;
}

void fr_draw_pieces(fr_renderer *renderer, const fr_gpu_mesh *mesh, int32_t vertex_offset,
                    const fr_piece *pieces, size_t count, bool instanced) {
    for (size_t i = 0, next = 1; i < count; i = next++) {
        const fr_piece *first = &pieces[i];
        uint32_t indices = first->index_count, instances = 1;
        for (; !first->skip && next < count && !pieces[next].skip; next++) {
            const fr_piece *p = &pieces[next];
            if (instances == 1 && p->instance == first->instance &&
                p->first_index == first->first_index + indices)
                indices += p->index_count;
            else if (p->instance == first->instance + instances && p->first_index == first->first_index &&
                     p->index_count == indices)
                instances++;
            else
                break;
        }
        if (first->skip)
            continue;
        vkCmdDrawIndexed(renderer->commands, indices, instances, fr_index_base(mesh) + first->first_index,
                         vertex_offset, instanced ? first->instance : 0);
        renderer->stats.draws++;
        renderer->stats.triangles += mesh->primitive == FR_TRIANGLES ? (uint64_t)indices / 3 * instances : 0;
    }
}
