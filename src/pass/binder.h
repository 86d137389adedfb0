// Binds pipelines and descriptor sets in a frame's command buffer.
#pragma once

#include "pass/attachments.h"
#include "pass/bindings.h"

typedef struct fr_binder {
    const fr_device *device;
    fr_open_pass *pass;
    fr_samplers samplers;
    fr_names names;
    FR_ARRAY(VkDescriptorImageInfo) images; // room for those of one set

    // Of the frame in hand.
    VkCommandBuffer commands;
    uint64_t frame;
    fr_descriptor_arena *arena;
    fr_program *program; // the one that is bound, with its pipeline
    VkPipeline pipeline;
    uint64_t epoch;            // counts the calls of fr_forget_bound
    fr_dispatch_writes writes; // of the last descriptor set that was written
    uint64_t pipelines_made;
} fr_binder;

// Each public call that draws begins with this: since the last one, the user may have bound a pipeline of
// their own, or changed an image.
void fr_forget_bound(fr_binder *binder);
// Binds the pipeline for a key, and whatever the program takes by name. Constants below `first_constant` are
// the key's.
fr_status fr_bind_program(fr_binder *binder, fr_program *program, fr_pipeline_key key,
                          uint32_t first_constant, const fr_vertex_layout *vertices);
// Whether there is something under each name that a program takes.
bool fr_has_bindings_for(fr_binder *binder, fr_program *program);
// These bind for the program that is bound.
void fr_bind_dynamic_set(const fr_binder *binder, uint32_t index, VkDescriptorSet set, uint32_t offset);
// One image as every map.
fr_status fr_bind_one_map(fr_binder *binder, VkDescriptorSetLayout layout, fr_image *image, fr_sampling how);
void fr_binder_destroy(fr_binder *binder);

// own_set.c. The set that holds what the bound program takes by name. The first is false where its last set
// will not do, and the second then writes another. `is_bound` says that the last one still is.
bool fr_reuse_own_set(fr_binder *binder, bool is_bound);
fr_status fr_bind_own_set(fr_binder *binder);
fr_status fr_fit_unsized_arrays(const fr_binder *binder, fr_program *program); // to what is bound
// Describes an image, and between passes brings it into the use that the resource needs.
fr_status fr_prepare_image(fr_binder *binder, const fr_resource *resource, fr_image *image, fr_sampling how,
                           VkDescriptorImageInfo *descriptor);
fr_status fr_about_resource(const fr_program *program, const fr_resource *resource, fr_status status);

static inline VkPipelineBindPoint fr_bind_point(const fr_program *program) {
    return program->compute.words ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS;
}
