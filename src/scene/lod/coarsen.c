// Makes one LOD group's triangles from those of its children, and finds its error.
#include "scene/lod/preparation.h"

#include <stdlib.h>

// The triangles of some LOD groups that follow each other, and the largest of their errors.
typedef struct level {
    fr_triangles triangles;
    double error;
} level;

// One try at simplifying a LOD group.
typedef struct attempt {
    uint32_t *indices;  // with room for the fine triangles
    size_t index_count; // 0 if it failed
    double error;
} attempt;

typedef struct coarsening {
    const fr_stored_mesh *mesh;
    const fr_lod_group *group;
    level children;
    size_t index_count; // that is wanted
    fr_shared *stop;
} coarsening;

static level level_of(const fr_stored_mesh *mesh, const fr_lod_group *first, const fr_lod_group *last) {
    level found = {.triangles = {
                       .indices = &mesh->indices[first->first_index],
                       .index_count = last->first_index + last->index_count - first->first_index,
                   }};
    for (const fr_lod_group *group = first; group <= last; group++)
        found.error = fmax(found.error, group->error);
    return found;
}

// The finest level below the group that has at most `most` indices, or else that of its children.
static level finest_level(const coarsening *c, size_t most) {
    const fr_lod_group *groups = c->mesh->lod_groups.items, *first = c->group, *last = c->group;
    level found = c->children;
    while (first->child_count) {
        first = &groups[first->first_child];
        last = &groups[last->first_child + last->child_count - 1];
        const level below = level_of(c->mesh, first, last);
        if (below.triangles.index_count > most)
            break;
        found = below;
    }
    return found;
}

static fr_triangles triangles_in(const attempt *a) {
    return (fr_triangles){.indices = a->indices, .index_count = a->index_count};
}

// Errors add up from level to level. Measuring against one of some sixteen times the triangles leaves far
// less to add.
static double error_of(const coarsening *c, const attempt *a) {
    if (!a->index_count)
        return INFINITY;
    const level fine = finest_level(c, 18 * a->index_count);
    return fine.error + fr_surface_gap(c->mesh, fine.triangles, triangles_in(a));
}

// It fails unless it saves a fifth.
static void collapse_into(const coarsening *c, fr_collapse_goal goal, attempt *a) {
    const fr_triangles fine = c->children.triangles;
    a->index_count = a->indices ? fr_collapse_edges(c->mesh, fine, goal, a->indices) : 0;
    if (a->index_count > fine.index_count / 5 * 4 ||
        !fr_sort_triangles(a->indices, a->index_count, c->mesh->positions, c->stop))
        a->index_count = 0;
}

static attempt try_freely(const coarsening *c) {
    attempt a = {.indices = malloc(c->children.triangles.index_count * sizeof *a.indices)};
    collapse_into(c, (fr_collapse_goal){.index_count = c->index_count}, &a);
    a.error = error_of(c, &a);
    return a;
}

// Pins the triangles where the result strays by more than `tolerance`, and simplifies the rest again.
static attempt try_within(const coarsening *c, double tolerance) {
    enum { MOST_ROUNDS = 8 };
    const fr_triangles fine = c->children.triangles;
    bool *pinned = calloc(fine.index_count / 3, sizeof *pinned);
    attempt a = {.indices = pinned ? malloc(fine.index_count * sizeof *a.indices) : NULL};
    // The simplifier's own error is a mean, which a measured gap passes about twofold.
    const fr_collapse_goal goal = {
        .index_count = c->index_count, .most_error = tolerance / 2, .pinned = pinned};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        collapse_into(c, goal, &a);
        if (!a.index_count || !fr_pin_strays(c->mesh, fine, triangles_in(&a), tolerance, pinned))
            break;
    }
    free(pinned);
    a.error = error_of(c, &a);
    return a;
}

// The simplifier knows nothing of textures or colours, and the few places where one slides would set the
// error of the whole group. So where the worst place is far worse than the usual one, a second try spares
// those.
static attempt best_attempt(const coarsening *c) {
    const attempt first = try_freely(c);
    if (!first.index_count || !(c->mesh->uvs || c->mesh->colors))
        return first;
    const double usual = fr_usual_gap(c->mesh, c->children.triangles, triangles_in(&first));
    const double tolerance = fmax(2 * usual, 1.5 * c->children.error);
    if (first.error <= 3 * tolerance)
        return first;
    const attempt second = try_within(c, tolerance);
    const bool is_better = second.error < first.error;
    free(is_better ? first.indices : second.indices);
    return is_better ? second : first;
}

uint32_t *fr_coarsen_group(const fr_stored_mesh *mesh, fr_lod_group *group, size_t divisor, fr_shared *stop) {
    const fr_lod_group *first = &mesh->lod_groups.items[group->first_child];
    const fr_lod_group *last = first + group->child_count - 1;
    group->bounds = fr_box_empty();
    for (const fr_lod_group *child = first; child <= last; child++)
        group->bounds = fr_box_union(group->bounds, child->bounds);
    group->error = INFINITY;

    const level children = level_of(mesh, first, last);
    const size_t fine_count = children.triangles.index_count;
    // Groups grow where they save little. Past this size they would take long, to save no more.
    if (!isfinite(children.error) || !fine_count || fine_count > (size_t)64 * FR_LOD_LEAF_CORNERS)
        return NULL;
    const attempt best = best_attempt(&(coarsening){
        .mesh = mesh,
        .group = group,
        .children = children,
        .index_count = fine_count / divisor,
        .stop = stop,
    });
    uint32_t *kept = NULL;
    if (isfinite(best.error) && fr_bound_clusters(mesh->positions, best.indices, best.index_count,
                                                  3 * FR_CLUSTER_SIZE, &group->clusters)) {
        group->error = best.error;
        group->index_count = best.index_count;
        kept = fr_duplicate(best.indices, best.index_count * sizeof *kept);
    }
    free(best.indices);
    return kept;
}
