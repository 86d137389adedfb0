// The steps of fr_scene_begin_preparing. They run beside the drawing, so they only read the mesh that is in
// use. Each is false when memory runs out or `stop` is set.
#pragma once

#include "scene/mesh.h"

#include <frusta/system.h>

// clusters.c. Orders triangles so that any aligned block of 8, 16, 32, ... of them is a compact piece of
// surface.
bool fr_sort_triangles(uint32_t *indices, size_t count, const float *positions, fr_shared *stop);
// A copy in that order, with equal vertices joined and the rest in the order of their use.
bool fr_mesh_cluster(const fr_stored_mesh *mesh, fr_stored_mesh *clustered, fr_shared *stop);

enum { FR_LOD_LEAF_CORNERS = 3 * 8192 };

// groups.c. Gives a clustered mesh its LOD groups.
bool fr_mesh_simplify(fr_stored_mesh *mesh, fr_shared *stop);

// coarsen.c. Fills in a group that knows its children, with their triangles over `divisor` or more, and
// returns its indices, to be freed. One that is no real saving gets none, and an endless error, so that its
// children are always drawn.
uint32_t *fr_coarsen_group(const fr_stored_mesh *mesh, fr_lod_group *group, size_t divisor, fr_shared *stop);

// Triangles of one mesh, in the order of fr_sort_triangles.
typedef struct fr_triangles {
    const uint32_t *indices;
    size_t index_count;
} fr_triangles;

typedef struct fr_collapse_goal {
    size_t index_count;
    double most_error;  // it stops short of the count at this. 0 is a fiftieth of the patch's size
    const bool *pinned; // for each triangle, whether it must stay as it is. NULL pins none
} fr_collapse_goal;

// collapse.c. Writes fewer triangles, with the same border and seams, and gives the count of their indices.
size_t fr_collapse_edges(const fr_stored_mesh *mesh, fr_triangles fine, fr_collapse_goal goal,
                         uint32_t *coarse);

// surface_gap.c. How far the two surfaces are from each other at most, or INFINITY when memory runs out.
double fr_surface_gap(const fr_stored_mesh *mesh, fr_triangles fine, fr_triangles coarse);
// A gap that most of the fine surface stays within, from a few samples.
double fr_usual_gap(const fr_stored_mesh *mesh, fr_triangles fine, fr_triangles coarse);
// Pins the fine triangles where the gap is wider than `tolerance`. False if that pins no further one.
bool fr_pin_strays(const fr_stored_mesh *mesh, fr_triangles fine, fr_triangles coarse, double tolerance,
                   bool *pinned);
