// Collects polygons as files list them, with an index for each attribute of each corner, and turns them
// into meshes with one index per vertex: a mesh for each object, material and kind of primitive.
#pragma once

#include "formats/loader.h"

// Each attribute is an index plus 1, and 0 where the corner has none.
typedef struct fr_corner {
    uint32_t position, normal, uv, color;
} fr_corner;

typedef struct fr_float2 {
    float v[2];
} fr_float2;
typedef struct fr_float3 {
    float v[3];
} fr_float3;
typedef struct fr_float4 {
    float v[4];
} fr_float4;

typedef struct fr_builder_part {
    fr_material_id material;
    fr_primitive primitive;
    bool has_normals, has_uvs, has_colors;
    uint32_t object; // counted from 1; 0 before the first
    uint32_t vertex_count;
    FR_ARRAY(uint32_t) indices;
    fr_mesh_id mesh; // set by fr_builder_finish
} fr_builder_part;

typedef struct fr_builder_vertex {
    fr_corner corner;
    uint32_t part, index; // in that part's mesh
    uint32_t previous;    // the vertex before it with the same position, plus 1
} fr_builder_vertex;

typedef struct fr_mesh_builder {
    fr_loader *loader;
    // The reader fills these. All positions come before the first primitive.
    FR_ARRAY(fr_vec3) positions;
    FR_ARRAY(fr_float3) normals;
    FR_ARRAY(fr_float2) uvs;     // v points up
    FR_ARRAY(fr_float4) colors;  // sRGB, in 0..1 or all in 0..255
    FR_ARRAY(fr_corner) corners; // of the primitive being read
    fr_material_id material;
    // For each position, as fr_mesh has them for each vertex. They may be left zero, and are freed with the
    // rest.
    uint32_t influences, target_count;
    uint16_t *joints;
    float *weights, *target_positions, *target_normals;

    FR_ARRAY(fr_builder_part) parts;
    size_t last_part, first_part_of_object;
    FR_ARRAY(char *) object_names;
    FR_ARRAY(fr_builder_vertex) vertices;
    FR_ARRAY(uint32_t) latest_vertex; // for each position, plus 1
    uint64_t cutting_work;
    size_t expected_triangles; // where the reader knows; spares the first mesh its growing
} fr_mesh_builder;

// What is added from now on goes to a node of this name. False when memory runs out.
bool fr_builder_begin_object(fr_mesh_builder *builder, const char *name);
// Empties `corners` into a polygon, a polyline or points. False when memory runs out.
bool fr_builder_add(fr_mesh_builder *builder, fr_primitive primitive);
bool fr_builder_add_cloud(
    fr_mesh_builder *builder); // every position as a point, with the attributes of the same index
// Adds the meshes to the scene and frees all but `parts`.
fr_status fr_builder_finish(fr_mesh_builder *builder);
// The end of a reader whose file is one list of polygons: meshes, their nodes and clean-up. Passes a failure
// through.
fr_status fr_builder_close(fr_mesh_builder *builder, fr_status status);
void fr_builder_free(fr_mesh_builder *builder);

// Cuts `corners` into count - 2 triangles, as indices into them. Concave polygons keep their outline.
bool fr_triangulate(fr_mesh_builder *builder, uint32_t *triangles);

// Formats that list faces write lines and points as faces of two corners and of one.
static inline fr_primitive fr_primitive_of_face(size_t corners) {
    if (corners >= 3)
        return FR_TRIANGLES;
    return corners == 2 ? FR_LINES : FR_POINTS;
}
