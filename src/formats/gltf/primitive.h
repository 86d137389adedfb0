// One primitive while it is being read.
#pragma once

#include "formats/gltf/draco.h"
#include "formats/gltf/gltf.h"

typedef struct gltf_primitive {
    gltf_reader *g;
    const json_t *source, *attributes;
    const json_t *draco_attributes; // these two are NULL unless it is compressed
    fr_draco_mesh *draco;
    size_t all_vertices; // in its accessors. The mesh takes those from `first_vertex` to the last that an
                         // index names
    size_t first_vertex;
    fr_stored_mesh mesh;
} gltf_primitive;

fr_status gltf_read_vertices(gltf_primitive *p, const gltf_material *material); // vertices.c
