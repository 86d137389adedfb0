// Samplers, each made when it is first needed.
#include "gpu/descriptors.h"

#include <stdlib.h>
#include <string.h>

fr_status fr_get_sampler(const fr_device *device, fr_samplers *samplers, fr_sampler_key key,
                         VkSampler *sampler) {
    for (size_t i = 0; i < samplers->count; i++)
        if (memcmp(&samplers->items[i].key, &key, sizeof key) == 0) {
            *sampler = samplers->items[i].handle;
            return fr_ok();
        }
    if (key.compare != VK_COMPARE_OP_NEVER && device->adapter.lacks_comparison_samplers)
        return fr_fail(FR_ERROR_UNSUPPORTED,
                       "this device has no shadow samplers (mutableComparisonSamplers); try another");

    const VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = key.magnify_nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR,
        .minFilter = key.minify_nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR,
        .mipmapMode = key.mipmap,
        .addressModeU = key.wrap_u,
        .addressModeV = key.wrap_v,
        .anisotropyEnable = key.anisotropic && device->adapter.features.vulkan10.samplerAnisotropy,
        .maxAnisotropy = FR_MIN(device->adapter.limits.maxSamplerAnisotropy, 8),
        .compareEnable = key.compare != VK_COMPARE_OP_NEVER,
        .compareOp = key.compare,
        // 0.25 stays on the first level, but still tells minification from magnification.
        .maxLod = key.first_level_only ? 0.25f : VK_LOD_CLAMP_NONE,
    };
    if (!FR_RESERVE(*samplers, 1))
        return fr_out_of_memory();
    FR_CREATE(device, vkCreateSampler, &info, *sampler, SAMPLER, "sampler");
    samplers->items[samplers->count++] = (fr_kept_sampler){.key = key, .handle = *sampler};
    return fr_ok();
}

void fr_samplers_destroy(const fr_device *device, fr_samplers *samplers) {
    for (size_t i = 0; i < samplers->count; i++)
        vkDestroySampler(device->vk.device, samplers->items[i].handle, NULL);
    free(samplers->items);
}
