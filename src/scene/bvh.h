// A bounding volume hierarchy (BVH; Rubin and Whitted, 1980), with eight children to a node, over things in
// the order they come. What a query finds is then ranges that can be drawn as they lie. It serves well where
// neighbours come together, as clusters.c makes sure for a mesh.
#pragma once

#include <frusta/transform.h>

#include <stddef.h>

typedef struct fr_bvh {
    fr_box *boxes; // the leaves, then each level above them
    size_t leaf_count, level_start[12];
    int level_count;
} fr_bvh;

// A convex region: the points p with plane·(p, 1) >= 0 for every plane.
typedef struct fr_region {
    fr_vec4 planes[6];
    int count;
} fr_region;

// Called in order for each leaf that may touch the region. `inside` says that it lies wholly within.
typedef void fr_leaf_visitor(void *user, size_t leaf, bool inside);

bool fr_bvh_resize(fr_bvh *tree, size_t leaf_count); // then fill in the leaves and refit
void fr_bvh_refit(fr_bvh *tree);
fr_box fr_bvh_bounds(const fr_bvh *tree);
void fr_bvh_visit(const fr_bvh *tree, const fr_region *region, fr_leaf_visitor *visit, void *user);

// A box of the tree, with the leaves below it.
typedef struct fr_bvh_node {
    const fr_box *box;
    size_t first_leaf, end_leaf;
    bool is_leaf, inside;
} fr_bvh_node;

typedef bool fr_bvh_node_test(void *user, const fr_bvh_node *node);

// Visits each BVH node that may touch the region, from the root down, and goes on below it only if `enter`
// says so.
void fr_bvh_walk(const fr_bvh *tree, const fr_region *region, fr_bvh_node_test *enter, void *user);
// The same, but where `sorts` says so, a BVH node's children are taken in their order along `gaze`.
void fr_bvh_walk_along(const fr_bvh *tree, const fr_region *region, fr_vec3 gaze, fr_bvh_node_test *sorts,
                       fr_bvh_node_test *enter, void *user);

// Looks for the highest point over a plane. `visit` raises *highest to what a leaf holds; leaves whose boxes
// cannot are skipped.
void fr_bvh_climb(const fr_bvh *tree, fr_vec4 plane, const double *highest,
                  void (*visit)(void *user, size_t leaf), void *user);

// The clip volume before `to_clip`: left, right, bottom and top, then z >= lowest_z·w and z <= w.
fr_region fr_clip_region(fr_mat4 to_clip, double lowest_z);
fr_region fr_region_before(const fr_region *region, const fr_mat4 *transform);

static inline double fr_plane_at(fr_vec4 plane, fr_vec3 point) {
    return fr_dot(fr_xyz(plane), point) + plane.w;
}

// Its value at a point is the most that the plane has within `margin` of that point.
static inline fr_vec4 fr_widen_plane(fr_vec4 plane, double margin) {
    plane.w += margin * fr_length(fr_xyz(plane));
    return plane;
}

static inline void fr_widen_region(fr_region *region, double margin) {
    for (int i = 0; margin > 0 && i < region->count; i++)
        region->planes[i] = fr_widen_plane(region->planes[i], margin);
}

typedef struct fr_range {
    double min, max;
} fr_range;

static inline fr_range fr_plane_over_box(fr_vec4 plane, const fr_box *box) {
    fr_vec3 size = fr_sub(box->max, box->min);
    double middle = fr_plane_at(plane, fr_step(box->min, size, 0.5));
    double reach = (fabs(plane.x) * size.x + fabs(plane.y) * size.y + fabs(plane.z) * size.z) / 2;
    return (fr_range){middle - reach, middle + reach};
}
