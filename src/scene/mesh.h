// A mesh as a scene keeps it: checked, indexed, with normals and with a BVH over clusters of its primitives.
#pragma once

#include "base/base.h"
#include "scene/bvh.h"

#include <frusta/scene.h>

#include <string.h>

enum { FR_CLUSTER_SIZE = 64 }; // primitives, which are a leaf of the mesh's BVH

typedef struct fr_joint_rows {
    float rows[3][4];
} fr_joint_rows;

typedef struct fr_active_target {
    uint32_t index;
    float weight;
} fr_active_target;

// What moves the vertices of one instance. Zero moves nothing.
typedef struct fr_deformation {
    FR_ARRAY(fr_joint_rows) joints;
    FR_ARRAY(fr_active_target) targets;
} fr_deformation;

// What bounds a deformed cluster without a look at its vertices.
typedef struct fr_reach {
    uint32_t joint_count;      // that a skin must have
    FR_ARRAY(uint16_t) joints; // those of the first cluster, then those of the second, ...
    uint32_t *joints_end;      // for each cluster
    fr_box *offsets;           // for each morph target
} fr_reach;

enum { FR_LOD_CHILDREN = 4 }; // at most

// A part of a mesh, at one level of detail. It stands in for its children.
typedef struct fr_lod_group {
    size_t first_index, index_count;
    double error; // how far it may be from the mesh's own surface
    uint32_t first_child, child_count;
    fr_box bounds; // of that surface
    fr_bvh clusters;
} fr_lod_group;

typedef struct fr_stored_mesh {
    fr_primitive primitive;
    fr_vec3 origin;
    uint32_t vertex_count, index_count, influences, target_count;
    float *positions, *normals, *uvs, *second_uvs, *tangents; // all owned
    uint8_t *colors;
    uint16_t *joints;
    float *weights, *target_positions, *target_normals, *target_tangents;
    uint32_t *indices;
    bool faceted;
    fr_bvh clusters;
    bool clustered;
    FR_ARRAY(fr_lod_group) lod_groups; // none, or a tree whose root comes last
    // Of the LOD groups above the leaves. They follow the mesh's own in `indices`.
    uint32_t coarse_index_count;
    fr_reach reach;
    fr_deformation deformation; // only in a posed mesh, which borrows all but this and `clusters`
    uint32_t revision;          // tells the renderer that its copy is out of date
} fr_stored_mesh;

// One of a mesh's arrays that have an entry for each vertex, for code that treats them all alike.
typedef struct fr_vertex_array {
    void *pointer; // to the mesh's own pointer
    size_t stride;
} fr_vertex_array;

enum { FR_VERTEX_ARRAYS = 11 };
fr_vertex_array fr_mesh_vertex_array(fr_stored_mesh *mesh, int index);

static inline char *fr_array_data(fr_vertex_array array) {
    char *data;
    memcpy(&data, array.pointer, sizeof data);
    return data;
}

// Checks the arrays, and derives the rest. Every mesh passes through here, whatever made it.
fr_status fr_mesh_prepare(fr_stored_mesh *mesh);
fr_status fr_mesh_copy(const fr_mesh *source, fr_stored_mesh *mesh);
void fr_mesh_free(fr_stored_mesh *mesh);
// A tree with a leaf for every `run_corners` indices.
bool fr_bound_clusters(const float *positions, const uint32_t *indices, size_t index_count,
                       size_t cluster_corners, fr_bvh *clusters);

// `welded` maps each vertex to the first one at the same position.
bool fr_mesh_make_normals(fr_stored_mesh *mesh, const uint32_t *welded);

// deform.c
fr_status fr_mesh_measure_reach(fr_stored_mesh *mesh); // checks and normalises the weights too
bool fr_mesh_bound_posed_clusters(const fr_stored_mesh *rest, fr_stored_mesh *posed);
fr_vec3 fr_deform_vertex(const fr_stored_mesh *posed, size_t vertex);

static inline bool fr_is_deformed(const fr_stored_mesh *mesh) {
    return mesh->deformation.joints.count || mesh->deformation.targets.count;
}

static inline uint32_t fr_corner_count(fr_primitive primitive) {
    switch (primitive) {
    case FR_TRIANGLES: return 3;
    case FR_LINES: return 2;
    default: return 1;
    }
}

static inline fr_vec3 fr_corner_position(const fr_stored_mesh *mesh, size_t corner) {
    return fr_load3(mesh->positions, mesh->indices[corner]);
}

static inline fr_vec3 fr_posed_corner(const fr_stored_mesh *mesh, size_t corner) {
    return fr_is_deformed(mesh) ? fr_deform_vertex(mesh, mesh->indices[corner])
                                : fr_corner_position(mesh, corner);
}

// The normal of the triangle that starts at `corner`, twice as long as its area.
static inline fr_vec3 fr_face_normal(const fr_stored_mesh *mesh, size_t corner) {
    fr_vec3 a = fr_corner_position(mesh, corner);
    return fr_cross(fr_sub(fr_corner_position(mesh, corner + 1), a),
                    fr_sub(fr_corner_position(mesh, corner + 2), a));
}

// The corners of a cluster: first up to, but without, end.
typedef struct fr_corner_range {
    size_t first, end;
} fr_corner_range;

static inline fr_corner_range fr_cluster_corners(const fr_stored_mesh *mesh, size_t cluster) {
    size_t length = (size_t)FR_CLUSTER_SIZE * fr_corner_count(mesh->primitive);
    return (fr_corner_range){
        .first = cluster * length,
        .end = FR_MIN((cluster + 1) * length, mesh->index_count),
    };
}
