#include "scene/bvh.h"

#include "base/base.h"

#include <stdlib.h>

enum { BRANCHES = 1 << 3 };

bool fr_bvh_resize(fr_bvh *tree, size_t leaf_count) {
    if (tree->boxes && tree->leaf_count == leaf_count)
        return true;
    free(tree->boxes);
    *tree = (fr_bvh){0};
    if (leaf_count == 0)
        return true;
    fr_bvh made = {.leaf_count = leaf_count};
    size_t total = 0;
    for (size_t count = leaf_count;; count = (count + BRANCHES - 1) / BRANCHES) {
        total += count;
        made.level_start[++made.level_count] = total;
        if (count == 1)
            break;
    }
    made.boxes = malloc(total * sizeof *made.boxes);
    if (made.boxes)
        *tree = made;
    return made.boxes != NULL;
}

static size_t level_size(const fr_bvh *tree, int level) {
    return tree->level_start[level + 1] - tree->level_start[level];
}

void fr_bvh_refit(fr_bvh *tree) {
    for (int level = 1; level < tree->level_count; level++) {
        const fr_box *children = tree->boxes + tree->level_start[level - 1];
        fr_box *parents = tree->boxes + tree->level_start[level];
        for (size_t i = 0; i < level_size(tree, level - 1); i++)
            parents[i / BRANCHES] =
                i % BRANCHES ? fr_box_union(parents[i / BRANCHES], children[i]) : children[i];
    }
}

fr_box fr_bvh_bounds(const fr_bvh *tree) {
    return tree->level_count ? tree->boxes[tree->level_start[tree->level_count - 1]] : fr_box_empty();
}

typedef struct tree_query {
    const fr_bvh *tree;
    const fr_region *region;
    fr_vec3 gaze;
    fr_bvh_node_test *sorts, *enter; // the first may be NULL
    void *user;
} tree_query;

// `undecided` has a bit for each plane that the parent's box straddled; only those need testing.
static void descend(const tree_query *query, int level, size_t index, unsigned undecided) {
    const fr_box *box = &query->tree->boxes[query->tree->level_start[level] + index];
    for (int i = 0; undecided >> i; i++) {
        if (!(undecided >> i & 1))
            continue;
        fr_range range = fr_plane_over_box(query->region->planes[i], box);
        if (range.max < 0)
            return;
        if (range.min > 0)
            undecided &= ~(1u << i);
    }
    const fr_bvh_node node = {
        .box = box,
        .first_leaf = index << 3 * level,
        .end_leaf = FR_MIN((index + 1) << 3 * level, query->tree->leaf_count),
        .is_leaf = level == 0,
        .inside = !undecided,
    };
    if (!query->enter(query->user, &node) || level == 0)
        return;
    const size_t first = index * BRANCHES;
    const size_t count = FR_MIN(BRANCHES, level_size(query->tree, level - 1) - first);
    const fr_box *children = &query->tree->boxes[query->tree->level_start[level - 1] + first];
    const bool sorted = query->sorts && query->sorts(query->user, &node);
    double distances[BRANCHES] = {0};
    for (size_t i = 0; sorted && i < count; i++)
        distances[i] = fr_dot(query->gaze, fr_box_center(children[i]));
    size_t order[BRANCHES];
    fr_order_by(distances, count, order);
    for (size_t i = 0; i < count; i++)
        descend(query, level - 1, first + order[i], undecided);
}

void fr_bvh_walk_along(const fr_bvh *tree, const fr_region *region, fr_vec3 gaze, fr_bvh_node_test *sorts,
                       fr_bvh_node_test *enter, void *user) {
    if (tree->level_count)
        descend(
            &(tree_query){
                .tree = tree, .region = region, .gaze = gaze, .sorts = sorts, .enter = enter, .user = user},
            tree->level_count - 1, 0, (1u << region->count) - 1);
}

void fr_bvh_walk(const fr_bvh *tree, const fr_region *region, fr_bvh_node_test *enter, void *user) {
    fr_bvh_walk_along(tree, region, (fr_vec3){0}, NULL, enter, user);
}

typedef struct leaf_query {
    fr_leaf_visitor *visit;
    void *user;
} leaf_query;

static bool pass_leaves_on(void *user, const fr_bvh_node *node) {
    const leaf_query *query = user;
    if (!node->is_leaf && !node->inside)
        return true;
    for (size_t leaf = node->first_leaf; leaf < node->end_leaf; leaf++)
        query->visit(query->user, leaf, node->inside);
    return false;
}

void fr_bvh_visit(const fr_bvh *tree, const fr_region *region, fr_leaf_visitor *visit, void *user) {
    fr_bvh_walk(tree, region, pass_leaves_on, &(leaf_query){.visit = visit, .user = user});
}

typedef struct climb {
    const fr_bvh *tree;
    fr_vec4 plane;
    const double *highest;
    void (*visit)(void *user, size_t leaf);
    void *user;
} climb;

// The most promising box goes first, which rules out most of the others.
static void climb_among(const climb *c, int level, size_t first) {
    const size_t count = FR_MIN(BRANCHES, level_size(c->tree, level) - first);
    double tops[BRANCHES] = {0};
    for (size_t i = 0; i < count; i++)
        tops[i] = fr_plane_over_box(c->plane, &c->tree->boxes[c->tree->level_start[level] + first + i]).max;
    for (;;) {
        size_t best = 0;
        for (size_t i = 1; i < count; i++)
            best = tops[i] > tops[best] ? i : best;
        if (!(tops[best] - 1e-13 * fabs(tops[best]) > *c->highest))
            return;
        tops[best] = -INFINITY;
        if (level == 0)
            c->visit(c->user, first + best);
        else
            climb_among(c, level - 1, (first + best) * BRANCHES);
    }
}

void fr_bvh_climb(const fr_bvh *tree, fr_vec4 plane, const double *highest,
                  void (*visit)(void *user, size_t leaf), void *user) {
    if (tree->level_count)
        climb_among(&(climb){.tree = tree, .plane = plane, .highest = highest, .visit = visit, .user = user},
                    tree->level_count - 1, 0);
}

fr_region fr_region_before(const fr_region *region, const fr_mat4 *transform) {
    // plane·(M·p) = (Mᵀ·plane)·p
    fr_mat4 transposed = fr_mat4_transpose(*transform);
    fr_region result = {.count = region->count};
    for (int i = 0; i < region->count; i++)
        result.planes[i] = fr_transform(transposed, region->planes[i]);
    return result;
}

fr_region fr_clip_region(fr_mat4 to_clip, double lowest_z) {
    fr_region clip = {
        .planes =
            {{1, 0, 0, 1}, {-1, 0, 0, 1}, {0, 1, 0, 1}, {0, -1, 0, 1}, {0, 0, 1, -lowest_z}, {0, 0, -1, 1}},
        .count = 6,
    };
    return fr_region_before(&clip, &to_clip);
}
