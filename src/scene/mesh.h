// A mesh as a scene keeps it: checked, indexed, with normals and with bounds for runs of primitives.
#pragma once

#include "base/base.h"
#include "scene/box_tree.h"

#include <frusta/scene.h>

enum { FR_RUN_LENGTH = 64 }; // primitives in a leaf of the tree

typedef struct fr_stored_mesh {
    fr_primitive primitive;
    fr_vec3 origin;
    uint32_t vertex_count, index_count;
    float *positions, *normals, *uvs; // all owned
    uint8_t *colors;
    uint32_t *indices;
    fr_box_tree runs;
    bool solid;        // closed and wound outward, so no back face shows from outside
    uint32_t revision; // tells the renderer that its copy is out of date
} fr_stored_mesh;

// Checks the arrays, and derives the rest. Every mesh passes through here, whatever made it.
fr_status fr_mesh_prepare(fr_stored_mesh *mesh);
fr_status fr_mesh_copy(const fr_mesh *source, fr_stored_mesh *mesh);
void fr_mesh_free(fr_stored_mesh *mesh);

// `welded` maps each vertex to the first one at the same position.
bool fr_mesh_make_normals(fr_stored_mesh *mesh, const uint32_t *welded);
bool fr_mesh_is_solid(const fr_stored_mesh *mesh, const uint32_t *welded);

static inline uint32_t fr_corner_count(fr_primitive primitive) {
    return primitive == FR_TRIANGLES ? 3 : primitive == FR_LINES ? 2 : 1;
}

static inline fr_vec3 fr_corner_position(const fr_stored_mesh *mesh, size_t corner) {
    return fr_load3(mesh->positions, mesh->indices[corner]);
}

// The normal of the triangle that starts at `corner`, twice as long as its area.
static inline fr_vec3 fr_face_normal(const fr_stored_mesh *mesh, size_t corner) {
    fr_vec3 a = fr_corner_position(mesh, corner);
    return fr_cross(fr_sub(fr_corner_position(mesh, corner + 1), a),
                    fr_sub(fr_corner_position(mesh, corner + 2), a));
}

// The corners of a run: first up to, but without, end.
typedef struct fr_run {
    size_t first, end;
} fr_run;

static inline fr_run fr_mesh_run(const fr_stored_mesh *mesh, size_t run) {
    size_t length = (size_t)FR_RUN_LENGTH * fr_corner_count(mesh->primitive);
    return (fr_run){run * length, FR_MIN((run + 1) * length, mesh->index_count)};
}
