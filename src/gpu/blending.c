// The blend state of each of a pipeline's colour attachments.
#include "gpu/pipeline.h"

#include <string.h>

static bool is_given(fr_blend_factors f) {
    return f.source || f.destination || f.source_alpha || f.destination_alpha;
}

static fr_status check_factors(const fr_device *device, fr_blend_factors f, uint32_t color_count) {
    const VkBlendFactor factors[] = {f.source, f.destination, f.source_alpha, f.destination_alpha};
    if ((unsigned)f.operation > VK_BLEND_OP_MAX || (unsigned)f.alpha_operation > VK_BLEND_OP_MAX)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a blend operation must add, subtract, or take the least or the greatest");
    for (size_t i = 0; i < FR_COUNT(factors); i++) {
        const bool is_constant = factors[i] >= VK_BLEND_FACTOR_CONSTANT_COLOR &&
                                 factors[i] <= VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_ALPHA;
        if (is_constant || (unsigned)factors[i] > VK_BLEND_FACTOR_ONE_MINUS_SRC1_ALPHA)
            return fr_fail(FR_ERROR_ARGUMENT,
                           "VkBlendFactor %d does not exist, or takes a blend constant, which there is not",
                           factors[i]);
        const bool is_dual = factors[i] >= VK_BLEND_FACTOR_SRC1_COLOR;
        if (is_dual && (!device->adapter.features.vulkan10.dualSrcBlend ||
                        color_count > device->adapter.limits.maxFragmentDualSrcAttachments))
            return fr_lacks("dualSrcBlend for that many attachments");
    }
    return fr_ok();
}

static VkPipelineColorBlendAttachmentState state_for(const fr_pipeline_desc *desc, uint32_t index,
                                                     bool can_blend) {
    const VkBlendFactor behind = desc->add ? VK_BLEND_FACTOR_ONE : VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
    const fr_blend_factors usual = {.source = VK_BLEND_FACTOR_ONE,
                                    .destination = behind,
                                    .source_alpha = VK_BLEND_FACTOR_ONE,
                                    .destination_alpha = behind};
    const bool has_factors = is_given(desc->blend_factors[index]);
    const fr_blend_factors f = has_factors ? desc->blend_factors[index] : usual;
    return (VkPipelineColorBlendAttachmentState){
        .blendEnable = (desc->blend || desc->add || has_factors) && can_blend,
        .srcColorBlendFactor = f.source,
        .dstColorBlendFactor = f.destination,
        .colorBlendOp = f.operation,
        .srcAlphaBlendFactor = f.source_alpha,
        .dstAlphaBlendFactor = f.destination_alpha,
        .alphaBlendOp = f.alpha_operation,
        .colorWriteMask = desc->masked_colors >> index & 1 ? 0 : 0xF & ~desc->masked_channels,
    };
}

fr_status fr_describe_blending(const fr_device *device, const fr_pipeline_desc *desc,
                               VkPipelineColorBlendAttachmentState states[FR_MAX_COLORS]) {
    const bool independent = device->adapter.features.vulkan10.independentBlend;
    const uint32_t count = fr_color_count(&desc->formats);
    for (uint32_t i = 0; i < count; i++) {
        const VkFormat format = fr_color_format(&desc->formats, i);
        const bool can_blend =
            fr_format_features(device, format) & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT;
        FR_TRY(check_factors(device, desc->blend_factors[i], count));
        if (is_given(desc->blend_factors[i]) && !can_blend)
            return fr_fail(FR_ERROR_UNSUPPORTED, "this device cannot blend attachment %u, of VkFormat %d", i,
                           format);
        if (!independent &&
            memcmp(&desc->blend_factors[i], &desc->blend_factors[0], sizeof(fr_blend_factors)) != 0)
            return fr_lacks("independentBlend");
        states[i] = independent || i == 0 ? state_for(desc, i, can_blend) : states[0];
    }
    return fr_ok();
}
