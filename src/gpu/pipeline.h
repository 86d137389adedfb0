// What pipelines need beyond frusta/gpu.h.
#pragma once

#include "gpu/image.h"

enum { FR_MAX_CONSTANTS = 16 };

static inline VkFormat fr_color_format(const fr_attachment_formats *formats, uint32_t index) {
    return index ? formats->more_colors[index - 1] : formats->color;
}

uint32_t fr_color_count(const fr_attachment_formats *formats);
// Takes the layout, the name and the constants from `desc`.
fr_status fr_compute_pipeline_create(const fr_device *device, const fr_pipeline_desc *desc, fr_spirv code,
                                     VkPipeline *pipeline);
