// MoltenVK's rules, which the validation layer cannot check here: it sees the real driver.
#define VK_ENABLE_BETA_EXTENSIONS
#include "disguise.h"

static VkPhysicalDevicePortabilitySubsetFeaturesKHR enabled;
static VkImage transient_images[16];
static VkImageView transient_views[16];

FAKE(void, vkGetPhysicalDeviceFeatures2, VkPhysicalDevice device, VkPhysicalDeviceFeatures2 *features) {
    real_vkGetPhysicalDeviceFeatures2(device, features);
    for (VkBaseOutStructure *link = features->pNext; link; link = link->pNext)
        if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR)
            ((VkPhysicalDevicePortabilitySubsetFeaturesKHR *)link)->mutableComparisonSamplers = VK_TRUE;
}

FAKE(void, vkGetPhysicalDeviceProperties2, VkPhysicalDevice device, VkPhysicalDeviceProperties2 *properties) {
    real_vkGetPhysicalDeviceProperties2(device, properties);
    for (VkBaseOutStructure *link = properties->pNext; link; link = link->pNext)
        if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_PROPERTIES_KHR)
            ((VkPhysicalDevicePortabilitySubsetPropertiesKHR *)link)->minVertexInputBindingStrideAlignment =
                4;
}

FAKE(VkResult, vkCreateDevice, VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
     const VkAllocationCallbacks *host, VkDevice *device) {
    VkDeviceCreateInfo real = *info;
    enabled = (VkPhysicalDevicePortabilitySubsetFeaturesKHR){0};
    for (VkBaseOutStructure *link = (VkBaseOutStructure *)&real; link && link->pNext; link = link->pNext)
        if (link->pNext->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR) {
            enabled = *(VkPhysicalDevicePortabilitySubsetFeaturesKHR *)link->pNext;
            link->pNext = link->pNext->pNext;
        }
    assert_false(enabled.triangleFans); // it is not offered
    memset(transient_images, 0, sizeof transient_images);
    memset(transient_views, 0, sizeof transient_views);
    return real_vkCreateDevice(physical, &real, host, device);
}

FAKE(VkResult, vkCreateSampler, VkDevice device, const VkSamplerCreateInfo *info,
     const VkAllocationCallbacks *host, VkSampler *sampler) {
    driver.comparison_samplers += (int)info->compareEnable;
    assert_true(!info->compareEnable || enabled.mutableComparisonSamplers);
    return real_vkCreateSampler(device, info, host, sampler);
}

FAKE(VkResult, vkCreateGraphicsPipelines, VkDevice device, VkPipelineCache cache, uint32_t count,
     const VkGraphicsPipelineCreateInfo *info, const VkAllocationCallbacks *host, VkPipeline *pipeline) {
    for (uint32_t i = 0; i < info->pVertexInputState->vertexBindingDescriptionCount; i++) {
        const uint32_t stride = info->pVertexInputState->pVertexBindingDescriptions[i].stride;
        assert_true(stride >= 4 && stride % 4 == 0);
    }
    return real_vkCreateGraphicsPipelines(device, cache, count, info, host, pipeline);
}

// COUNT(transient_images) where it is not there.
static size_t slot_of(VkImage image) {
    size_t slot = 0;
    while (slot < COUNT(transient_images) && transient_images[slot] != image)
        slot++;
    return slot;
}

FAKE(VkResult, vkCreateImage, VkDevice device, const VkImageCreateInfo *info,
     const VkAllocationCallbacks *host, VkImage *image) {
    const VkResult result = real_vkCreateImage(device, info, host, image);
    const size_t slot = slot_of(VK_NULL_HANDLE);
    expect(slot < COUNT(transient_images), "too many transient images");
    if (info->usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT)
        transient_images[slot] = *image;
    return result;
}

FAKE(VkResult, vkCreateImageView, VkDevice device, const VkImageViewCreateInfo *info,
     const VkAllocationCallbacks *host, VkImageView *view) {
    const VkResult result = real_vkCreateImageView(device, info, host, view);
    const size_t slot = slot_of(info->image);
    if (slot < COUNT(transient_images))
        transient_views[slot] = *view;
    return result;
}

FAKE(void, vkDestroyImage, VkDevice device, VkImage image, const VkAllocationCallbacks *host) {
    const size_t slot = slot_of(image);
    if (slot < COUNT(transient_images)) {
        transient_images[slot] = VK_NULL_HANDLE;
        transient_views[slot] = VK_NULL_HANDLE;
    }
    real_vkDestroyImage(device, image, host);
}

// A transient image exists only in tile memory, so there is nothing to load. Here it comes back magenta.
static VkRenderingAttachmentInfo without_memory(VkRenderingAttachmentInfo attachment) {
    for (size_t i = 0; i < COUNT(transient_views); i++)
        if (attachment.imageView == transient_views[i] && attachment.loadOp == VK_ATTACHMENT_LOAD_OP_LOAD) {
            attachment.loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
            attachment.clearValue = (VkClearValue){.color.float32 = {1, 0, 1, 1}};
        }
    return attachment;
}

FAKE(void, vkCmdBeginRendering, VkCommandBuffer commands, const VkRenderingInfo *info) {
    VkRenderingInfo real = *info;
    VkRenderingAttachmentInfo colors[FR_MAX_COLORS], depth;
    for (uint32_t i = 0; i < info->colorAttachmentCount; i++)
        colors[i] = without_memory(info->pColorAttachments[i]);
    real.pColorAttachments = colors;
    if (info->pDepthAttachment) {
        depth = without_memory(*info->pDepthAttachment);
        real.pDepthAttachment = &depth;
    }
    real_vkCmdBeginRendering(commands, &real);
}

void disguise_portability(bool device_level) {
    if (!driver.portability_subset)
        return;
    if (!device_level) {
        SWAP(vkGetPhysicalDeviceFeatures2);
        SWAP(vkGetPhysicalDeviceProperties2);
        SWAP(vkCreateDevice);
        return;
    }
    SWAP(vkCreateSampler);
    SWAP(vkCreateGraphicsPipelines);
    SWAP(vkCreateImage);
    SWAP(vkCreateImageView);
    SWAP(vkDestroyImage);
    SWAP(vkCmdBeginRendering);
}
