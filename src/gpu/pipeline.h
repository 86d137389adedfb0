// What pipelines need beyond frusta/gpu.h.
#pragma once

#include "gpu/image.h"

enum { FR_MAX_CONSTANTS = 16 };

static inline VkFormat fr_color_format(const fr_attachment_formats *formats, uint32_t index) {
    return index ? formats->more_colors[index - 1] : formats->color;
}

static inline uint32_t fr_view_mask(const fr_attachment_formats *formats) {
    return (1u << formats->views) - 1;
}

uint32_t fr_color_count(const fr_attachment_formats *formats);
fr_status fr_check_view_count(const fr_device *device, int views);
fr_status fr_describe_blending(const fr_device *device, const fr_pipeline_desc *desc,
                               VkPipelineColorBlendAttachmentState states[FR_MAX_COLORS]);
// As fr_pipeline_layout_create, but the two matrices are pushed to those stages.
fr_status fr_layout_for_stages(const fr_device *device, const char *name, const VkDescriptorSetLayout *sets,
                               uint32_t set_count, VkShaderStageFlags stages, VkPipelineLayout *layout);
// Takes the layout, the name and the constants from `desc`.
fr_status fr_compute_pipeline_create(const fr_device *device, const fr_pipeline_desc *desc, fr_spirv code,
                                     VkPipeline *pipeline);
