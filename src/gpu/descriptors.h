// Descriptor sets and samplers.
#pragma once

#include "gpu/device.h"

// The sets of every shader. The first three have one layout each, so they stay bound when the pipeline
// changes.
enum { FR_SET_VIEW, FR_SET_MATERIAL, FR_SET_MAPS, FR_SET_OWN, FR_SET_COUNT };
enum { FR_UNIFORM_RANGE = 512 }; // the most that the first two hold
enum { FR_MAP_BINDINGS = 5 };    // the samplers of FR_SET_MAPS

// For sets whose bindings are all of one type.
fr_status fr_descriptor_layout_create(const fr_device *device, const char *name, VkDescriptorType type,
                                      uint32_t bindings, VkShaderStageFlags stages,
                                      VkDescriptorSetLayout *layout);
fr_status fr_descriptor_pool_create(const fr_device *device, const char *name, VkDescriptorType type,
                                    uint32_t sets, uint32_t bindings, VkDescriptorPool *pool);
fr_status fr_descriptor_set_create(const fr_device *device, const char *name, VkDescriptorPool pool,
                                   VkDescriptorSetLayout layout, VkDescriptorSet *set);
// For a set of the view's or the material's layout, whose offset is given when it is bound.
void fr_write_dynamic_uniforms(const fr_device *device, VkDescriptorSet set, VkBuffer buffer);

typedef struct fr_arena_pool {
    VkDescriptorPool handle;
    uint32_t size; // in sets, and in descriptors of each type
} fr_arena_pool;

// Sets that are freed all at once, such as those of one frame. It grows as they are needed. Zero is empty.
typedef struct fr_descriptor_arena {
    FR_ARRAY(fr_arena_pool) pools;
    size_t current;
    uint32_t used; // descriptors in the current pool
    bool only_maps;
} fr_descriptor_arena;

// Makes a set and fills it. The writes need no sType or dstSet.
fr_status fr_arena_write_set(const fr_device *device, fr_descriptor_arena *arena,
                             VkDescriptorSetLayout layout, VkWriteDescriptorSet *writes, uint32_t count,
                             VkDescriptorSet *set);
// The same, for the layout of FR_SET_MAPS.
fr_status fr_arena_write_maps(const fr_device *device, fr_descriptor_arena *arena,
                              VkDescriptorSetLayout layout, const VkDescriptorImageInfo maps[FR_MAP_BINDINGS],
                              VkDescriptorSet *set);
// Once the GPU has finished that frame.
void fr_arena_rewind(const fr_device *device, fr_descriptor_arena *arena);
void fr_arena_destroy(const fr_device *device,
                      fr_descriptor_arena *arena); // frames in flight keep their sets

// All 32-bit, so that keys compare as bytes.
typedef struct fr_sampler_key {
    VkSamplerAddressMode wrap_u, wrap_v;
    VkSamplerMipmapMode mipmap;
    uint32_t first_level_only, magnify_nearest, minify_nearest, anisotropic;
    VkCompareOp compare; // NEVER for a plain sampler
} fr_sampler_key;

typedef struct fr_kept_sampler {
    fr_sampler_key key;
    VkSampler handle;
} fr_kept_sampler;
typedef FR_ARRAY(fr_kept_sampler) fr_samplers;

fr_status fr_get_sampler(const fr_device *device, fr_samplers *samplers, fr_sampler_key key,
                         VkSampler *sampler);
void fr_samplers_destroy(const fr_device *device, fr_samplers *samplers);
