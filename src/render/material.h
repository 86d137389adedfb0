// A scene's materials on the device: their factors for descriptor set 1, and their maps for set 2. Both are
// made when a material changes, so that a draw only binds them.
#pragma once

#include "pass/renderer.h"
#include "render/store.h"

#include <frusta/render/scenes.h>

// What decides a material's pipeline and state.
typedef struct fr_material_kind {
    uint32_t features; // of shaders/interface.h, for a mesh that has texture coordinates
    fr_alpha alpha;
} fr_material_kind;

typedef struct fr_gpu_material {
    fr_material_kind kind;
    bool single_sided;
    bool may_be_opaque;    // it blends, and its own alpha leaves that to its map and its vertices
    fr_shader *shader;     // its own, or NULL
    uint32_t id, revision; // of what was uploaded, plus 1
    VkDescriptorSet maps;  // null until it is first drawn
    fr_texture_id textures[FR_MAP_COUNT];
    VkSampler samplers[FR_MAP_COUNT];
} fr_gpu_material;

// Zero is empty.
typedef struct fr_material_store {
    FR_ARRAY(fr_gpu_material) by_slot; // the first is the plain one
    uint64_t revision;                 // the scene's material_revision, plus 1

    fr_buffer factors;
    uint32_t stride;
    VkDescriptorPool factor_pool;
    VkDescriptorSet factor_set;

    // A set that a frame may be using cannot be changed, so a new one is made. All go once most are stale.
    fr_descriptor_arena map_sets;
    VkDescriptorSet no_maps; // shared by all that have none
    size_t stale_sets;
    uint64_t textures_replaced;
} fr_material_store;

// Drops those that were removed and makes room for new ones, so that each lies at its slot.
fr_status fr_follow_materials(fr_material_store *materials, const fr_roster *ids);
// After the textures. Nothing happens where neither they nor a material have changed.
fr_status fr_update_materials(fr_renderer *renderer, fr_material_store *materials, const fr_scene *scene,
                              const fr_store *store, fr_upload *upload);
// Fills in the material's `maps`.
fr_status fr_make_map_set(fr_gpu_scene *gpu, fr_gpu_material *material);
void fr_material_store_destroy(const fr_device *device, fr_material_store *materials);

// From this alpha on, a fragment of a blended material counts as opaque.
#define FR_NEARLY_OPAQUE 0.99f
typedef enum fr_material_part { FR_WHOLE_MATERIAL, FR_OPAQUE_PART, FR_CLEAR_PART } fr_material_part;

// One that belongs to no scene, for the program that is bound. False after failing the frame.
bool fr_bind_material_uniforms(fr_renderer *renderer, const fr_material *material, fr_material_part part);
