// What a build without Draco links in its place. The reader names the package before it gets here.
#include "formats/gltf/draco.h"

// NOLINTBEGIN(misc-unused-parameters, readability-non-const-parameter)
fr_draco_mesh *fr_draco_decode(const uint8_t *data, size_t size, size_t *vertex_count, size_t *index_count) {
    return NULL;
}

void fr_draco_indices(const fr_draco_mesh *mesh, uint32_t *indices) {}

bool fr_draco_attribute(fr_draco_mesh *mesh, uint32_t id, size_t width, float *values) {
    return false;
}

void fr_draco_free(fr_draco_mesh *mesh) {}
// NOLINTEND(misc-unused-parameters, readability-non-const-parameter)
