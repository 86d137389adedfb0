// What an fr_device holds, and the steps of opening one.
#pragma once

#include "base/base.h"

#include <frusta/gpu.h>

#include <stdatomic.h>

enum { FR_MOST_DEVICES = 32 };

typedef struct fr_adapter {
    VkPhysicalDevice handle;
    fr_device_info info;
    VkPhysicalDeviceLimits limits;
    VkPhysicalDeviceFeatures features; // the optional ones that we use, where it has them
    VkFormat depth_formats[3];         // by fr_depth_format; undefined where it has none
    uint32_t graphics_family, present_family, timestamp_bits;
    VkDeviceSize largest_allocation;
    bool portability_subset;
} fr_adapter;

struct fr_device {
    fr_vulkan vk;
    fr_adapter adapter;
    VkPhysicalDeviceMemoryProperties memory;
    VkSurfaceKHR surface;
    VkQueue present_queue;
    bool debug_utils;
    VkDebugUtilsMessengerEXT messenger;
    fr_log log;
    atomic_int findings;
};

fr_status fr_open_instance(fr_device *device, const fr_device_desc *desc);
fr_status fr_find_adapters(const fr_device *device, fr_adapter adapters[FR_MOST_DEVICES], uint32_t *count);
bool fr_has_extension(const VkExtensionProperties *extensions, uint32_t count, const char *name);

#define FR_VK(call, action) FR_TRY(fr_vk_check(call, action))
#define FR_NAME(device, type, handle, name)                                                                  \
    fr_name_object(device, VK_OBJECT_TYPE_##type, (uint64_t)(handle), name)
// Creates and names an object, or returns. A failed call may leave anything in the handle, so that is reset.
#define FR_CREATE(owner, function, info, handle, type, name)                                                 \
    do {                                                                                                     \
        const VkResult fr_result = function((owner)->vk.device, info, NULL, &(handle));                      \
        if (fr_result != VK_SUCCESS) {                                                                       \
            (handle) = VK_NULL_HANDLE;                                                                       \
            return fr_creation_failure(fr_result, name);                                                     \
        }                                                                                                    \
        FR_NAME(owner, type, handle, name);                                                                  \
    } while (0)
fr_status fr_creation_failure(VkResult result, const char *name);
