// Binds pipelines and descriptor sets in a frame's command buffer.
#pragma once

#include "pass/attachments.h"
#include "pass/bindings.h"

typedef struct fr_binder {
    const fr_device *device;
    fr_open_pass *pass;
    fr_samplers samplers;

    // Of the frame in hand.
    VkCommandBuffer commands;
    uint64_t frame;
    fr_descriptor_arena *arena;
    fr_bindings named;
    bool named_changed;
    // The one that is bound. Set it to NULL where the user may have bound their own.
    const fr_program *program;
    VkPipeline pipeline; // the last graphics one that we bound
    uint64_t pipelines_made;
} fr_binder;

// Binds the pipeline for a key, and whatever the program takes by name. Constants below `first_constant` are
// the key's.
fr_status fr_bind_program(fr_binder *binder, fr_program *program, fr_pipeline_key key,
                          uint32_t first_constant, const fr_vertex_layout *vertices);
// These bind for the program that is bound.
void fr_bind_dynamic_set(const fr_binder *binder, uint32_t index, VkDescriptorSet set, uint32_t offset);
fr_status fr_bind_maps(fr_binder *binder, VkDescriptorSetLayout layout,
                       const VkDescriptorImageInfo maps[FR_MAP_BINDINGS]);
// One image as every map.
fr_status fr_bind_one_map(fr_binder *binder, VkDescriptorSetLayout layout, fr_image *image, fr_sampling how);
void fr_binder_destroy(fr_binder *binder);
