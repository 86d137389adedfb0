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

// groups.c. Gives a clustered mesh its LOD groups.
bool fr_mesh_simplify(fr_stored_mesh *mesh, fr_shared *stop);

// Triangles of one mesh, in the order of fr_sort_triangles.
typedef struct fr_triangles {
    const uint32_t *indices;
    size_t index_count;
} fr_triangles;

// collapse.c. Writes about a quarter as many, with the same border and seams, and gives the count of their
// indices.
size_t fr_collapse_edges(const fr_stored_mesh *mesh, fr_triangles fine, uint32_t *coarse);
// surface_gap.c. How far the two surfaces are from each other at most, or INFINITY when memory runs out.
double fr_surface_gap(const fr_stored_mesh *mesh, fr_triangles fine, fr_triangles coarse);
