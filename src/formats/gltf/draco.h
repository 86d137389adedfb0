// Draco's decoder, which has only a C++ interface, as C sees it.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_draco_mesh fr_draco_mesh;

// NULL for data that is damaged. A point cloud has no indices.
fr_draco_mesh *fr_draco_decode(const uint8_t *data, size_t size, size_t *vertex_count, size_t *index_count);
void fr_draco_indices(const fr_draco_mesh *mesh, uint32_t *indices);
// `width` floats for each vertex, not normalised. False when there is no such attribute.
bool fr_draco_attribute(fr_draco_mesh *mesh, uint32_t id, size_t width, float *values);
void fr_draco_free(fr_draco_mesh *mesh);

#ifdef __cplusplus
}
#endif
