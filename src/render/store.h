// Numbered meshes and textures in device-local memory. Each is uploaded once for each of its revisions.
#pragma once

#include "gpu/transfer.h"

#include "pass/shaders/program.h"
#include "scene/roster.h"
#include <frusta/scene.h>

// Each attribute has an array of its own, so a pass that wants only positions reads only those.
typedef enum fr_mesh_array {
    FR_POSITIONS,
    FR_NORMALS,
    FR_UVS,
    FR_COLORS,
    FR_SECOND_UVS,
    FR_TANGENTS,
    FR_INDICES, // those before it are vertex attributes, and those after it are read by shaders/deform.comp
    FR_JOINTS,
    FR_WEIGHTS,
    FR_TARGET_POSITIONS,
    FR_TARGET_NORMALS,
    FR_TARGET_TANGENTS,
    FR_MESH_ARRAYS
} fr_mesh_array;
// An instance's matrix comes as the model-view, or as three rows that lead to the world, less the eye.
enum { FR_INSTANCE_BINDING = FR_INDICES, FR_INSTANCE_LOCATION = 4, FR_MODEL_VIEW_LOCATION = 9 };

extern const fr_vertex_layout fr_mesh_layout;

// Where a mesh's arrays lie. Many meshes share a buffer. Small neighbours with the same attributes are laid
// out as a run: all their positions, then all their normals, and so on. Those can be drawn without binding
// anything in between.
typedef struct fr_gpu_mesh {
    // All that a draw needs comes first, so that it reads few cache lines.
    fr_primitive primitive;
    bool faceted, is_one_cluster;
    uint32_t index_count;
    uint32_t absent;       // a bit for each array that the mesh lacks
    uint32_t first_vertex; // in its run
    uint32_t *sharers;     // how many hold its range, where that is a run's; else NULL
    const fr_box *box;     // of its first cluster, in the scene
    fr_block_range range;  // its block is the buffer
    VkDeviceSize offsets[FR_MESH_ARRAYS];

    uint32_t id, revision; // of what was uploaded, plus 1
    fr_mesh wanted;        // what is to be uploaded next; its arrays are borrowed
    uint32_t wanted_revision;
} fr_gpu_mesh;

typedef struct fr_mesh_buffer {
    fr_buffer buffer;
    bool is_new; // no frame can be reading it
} fr_mesh_buffer;

typedef struct fr_gpu_texture {
    fr_pooled_image pooled;
    uint32_t id, revision;
} fr_gpu_texture;

// Zero is empty.
typedef struct fr_store {
    fr_suballocator mesh_memory;
    FR_ARRAY(fr_mesh_buffer) buffers;
    FR_ARRAY(fr_gpu_mesh) meshes;
    fr_image_pool texture_memory;
    FR_ARRAY(fr_gpu_texture) textures;
    uint64_t textures_replaced; // by other images, which descriptors must then name
} fr_store;

typedef struct fr_upload {
    fr_transfer *transfer;
    bool in_place;  // the old copies may be overwritten
    uint64_t bytes; // uploaded so far
} fr_upload;

static inline const fr_buffer *fr_buffer_of(const fr_store *store, const fr_gpu_mesh *mesh) {
    return &store->buffers.items[mesh->range.block].buffer;
}

// Frees what was removed. Meshes then lie at their slots less 1, and textures at their slots, after one that
// has the id 0.
fr_status fr_store_follow(fr_device *device, fr_store *store, const fr_roster *meshes,
                          const fr_roster *textures);
// Those whose `wanted_revision` is not the one that was uploaded.
fr_status fr_store_upload_meshes(fr_store *store, fr_upload *upload);
fr_status fr_store_upload_texture(fr_store *store, fr_upload *upload, size_t slot, const fr_texture *texture,
                                  uint32_t revision);
void fr_store_destroy(const fr_device *device, fr_store *store);
