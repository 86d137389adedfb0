// Calls that fail, a device that is lost, and a count of the objects that live.
#include "disguise.h"

static bool fails_now(void) {
    return ++driver.calls == driver.failing_call;
}

static bool is_lost(void) {
    return driver.lost_at_submit && driver.submits >= driver.lost_at_submit;
}

// A failed call leaves rubbish in its result, as the specification allows.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types
#define OBJECT(create, destroy, Info, Handle)                                                                \
    FAKE(VkResult, create, VkDevice device, const Info *info, const VkAllocationCallbacks *host,             \
         Handle *handle) {                                                                                   \
        if (fails_now()) {                                                                                   \
            memset(handle, 0xBD, sizeof(uint64_t));                                                          \
            return VK_ERROR_OUT_OF_DEVICE_MEMORY;                                                            \
        }                                                                                                    \
        const VkResult result = real_##create(device, info, host, handle);                                   \
        driver.live_objects += result == VK_SUCCESS;                                                         \
        driver.unnamed_objects += result == VK_SUCCESS;                                                      \
        driver.allocations += strcmp(#create, "vkAllocateMemory") == 0;                                      \
        return result;                                                                                       \
    }                                                                                                        \
    FAKE(void, destroy, VkDevice device, Handle handle, const VkAllocationCallbacks *host) {                 \
        driver.live_objects -= handle != VK_NULL_HANDLE;                                                     \
        real_##destroy(device, handle, host);                                                                \
    }

// NOLINTEND(bugprone-macro-parentheses)

// clang-format off
#define EACH_OBJECT(X) \
    X(vkAllocateMemory, vkFreeMemory, VkMemoryAllocateInfo, VkDeviceMemory) \
    X(vkCreateBuffer, vkDestroyBuffer, VkBufferCreateInfo, VkBuffer) \
    X(vkCreateImage, vkDestroyImage, VkImageCreateInfo, VkImage) \
    X(vkCreateImageView, vkDestroyImageView, VkImageViewCreateInfo, VkImageView) \
    X(vkCreateSampler, vkDestroySampler, VkSamplerCreateInfo, VkSampler) \
    X(vkCreateFence, vkDestroyFence, VkFenceCreateInfo, VkFence) \
    X(vkCreateSemaphore, vkDestroySemaphore, VkSemaphoreCreateInfo, VkSemaphore) \
    X(vkCreateQueryPool, vkDestroyQueryPool, VkQueryPoolCreateInfo, VkQueryPool) \
    X(vkCreateCommandPool, vkDestroyCommandPool, VkCommandPoolCreateInfo, VkCommandPool) \
    X(vkCreateShaderModule, vkDestroyShaderModule, VkShaderModuleCreateInfo, VkShaderModule) \
    X(vkCreatePipelineLayout, vkDestroyPipelineLayout, VkPipelineLayoutCreateInfo, VkPipelineLayout) \
    X(vkCreateDescriptorPool, vkDestroyDescriptorPool, VkDescriptorPoolCreateInfo, VkDescriptorPool) \
    X(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout, VkDescriptorSetLayoutCreateInfo, \
      VkDescriptorSetLayout) \
    X(vkCreateSwapchainKHR, vkDestroySwapchainKHR, VkSwapchainCreateInfoKHR, VkSwapchainKHR)
// clang-format on
EACH_OBJECT(OBJECT)

#define MAY_FAIL(call) (fails_now() ? VK_ERROR_OUT_OF_HOST_MEMORY : real_##call)

FAKE(VkResult, vkCreateDevice, VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
     const VkAllocationCallbacks *host, VkDevice *device) {
    return MAY_FAIL(vkCreateDevice(physical, info, host, device));
}

FAKE(VkResult, vkCreateGraphicsPipelines, VkDevice device, VkPipelineCache cache, uint32_t count,
     const VkGraphicsPipelineCreateInfo *info, const VkAllocationCallbacks *host, VkPipeline *pipeline) {
    driver.unnamed_objects++;
    return MAY_FAIL(vkCreateGraphicsPipelines(device, cache, count, info, host, pipeline));
}

FAKE(VkResult, vkCreateComputePipelines, VkDevice device, VkPipelineCache cache, uint32_t count,
     const VkComputePipelineCreateInfo *info, const VkAllocationCallbacks *host, VkPipeline *pipeline) {
    driver.unnamed_objects++;
    return MAY_FAIL(vkCreateComputePipelines(device, cache, count, info, host, pipeline));
}

FAKE(VkResult, vkAllocateCommandBuffers, VkDevice device, const VkCommandBufferAllocateInfo *info,
     VkCommandBuffer *buffer) {
    driver.unnamed_objects++;
    return MAY_FAIL(vkAllocateCommandBuffers(device, info, buffer));
}

FAKE(VkResult, vkAllocateDescriptorSets, VkDevice device, const VkDescriptorSetAllocateInfo *info,
     VkDescriptorSet *set) {
    driver.unnamed_objects++;
    return MAY_FAIL(vkAllocateDescriptorSets(device, info, set));
}

FAKE(VkResult, vkMapMemory, VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size,
     VkMemoryMapFlags flags, void **data) {
    return MAY_FAIL(vkMapMemory(device, memory, offset, size, flags, data));
}

FAKE(VkResult, vkSetDebugUtilsObjectNameEXT, VkDevice device, const VkDebugUtilsObjectNameInfoEXT *info) {
    driver.unnamed_objects -=
        info->objectType != VK_OBJECT_TYPE_DEVICE && info->objectType != VK_OBJECT_TYPE_QUEUE &&
        (info->objectType != VK_OBJECT_TYPE_IMAGE || strcmp(info->pObjectName, "swapchain image") != 0);
    return real_vkSetDebugUtilsObjectNameEXT(device, info);
}

FAKE(VkResult, vkQueueSubmit2, VkQueue queue, uint32_t count, const VkSubmitInfo2 *submits, VkFence fence) {
    driver.submits++;
    return is_lost() ? VK_ERROR_DEVICE_LOST : real_vkQueueSubmit2(queue, count, submits, fence);
}

// On a lost device a wait returns, and the work counts as ended.
FAKE(VkResult, vkWaitForFences, VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
     uint64_t timeout) {
    VkResult result = real_vkWaitForFences(device, count, fences, all, timeout);
    return is_lost() ? VK_ERROR_DEVICE_LOST : result;
}

FAKE(VkResult, vkDeviceWaitIdle, VkDevice device) {
    VkResult result = real_vkDeviceWaitIdle(device);
    driver.idle_waits++;
    return is_lost() ? VK_ERROR_DEVICE_LOST : result;
}

void disguise_failures(bool device_level) {
    if (!device_level) {
        SWAP(vkCreateDevice);
        SWAP(vkSetDebugUtilsObjectNameEXT);
        return;
    }
#define SWAP_OBJECT(create, destroy, Info, Handle) SWAP(create), SWAP(destroy);
    EACH_OBJECT(SWAP_OBJECT)
    SWAP(vkCreateGraphicsPipelines);
    SWAP(vkCreateComputePipelines);
    SWAP(vkAllocateCommandBuffers);
    SWAP(vkAllocateDescriptorSets);
    SWAP(vkMapMemory);
    SWAP(vkQueueSubmit2);
    SWAP(vkWaitForFences);
    SWAP(vkDeviceWaitIdle);
}
