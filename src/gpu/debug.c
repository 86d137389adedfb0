// Vulkan's errors in plain words, and the names and labels that debuggers show.
#include "gpu/device.h"

#include <stdio.h>

fr_status fr_vk_check(VkResult result, const char *action) {
    switch (result) {
    case VK_SUCCESS:
    case VK_INCOMPLETE: return fr_ok();
    case VK_ERROR_OUT_OF_HOST_MEMORY:
        return fr_fail(FR_ERROR_MEMORY,
                       "cannot %s: out of memory; close other programs, or use a smaller model or image",
                       action);
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        return fr_fail(FR_ERROR_MEMORY,
                       "cannot %s: out of device memory; use a smaller model or image, or fewer samples",
                       action);
    case VK_ERROR_DEVICE_LOST:
        return fr_fail(FR_ERROR_DEVICE,
                       "cannot %s: the device was lost; start again, and update the driver if it recurs",
                       action);
    case VK_ERROR_SURFACE_LOST_KHR:
        return fr_fail(FR_ERROR_DEVICE, "cannot %s: the window's surface was lost; start again", action);
    case VK_ERROR_INCOMPATIBLE_DRIVER:
        return fr_fail(FR_ERROR_UNSUPPORTED, "no Vulkan driver was found; " FR_GET_DRIVER);
    default:
        return fr_fail(FR_ERROR_DEVICE,
                       "cannot %s: the driver returned VkResult %d; update it, or try another device", action,
                       result);
    }
}

fr_status fr_creation_failure(VkResult result, const char *name) {
    char action[128];
    snprintf(action, sizeof action, "create the %s", name ? name : "object");
    return fr_vk_check(result < 0 ? result : VK_ERROR_UNKNOWN, action);
}

void fr_name_object(const fr_device *device, VkObjectType type, uint64_t handle, const char *name) {
    VkDebugUtilsObjectNameInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
        .objectType = type,
        .objectHandle = handle,
        .pObjectName = name,
    };
    if (device->debug_utils && name)
        vkSetDebugUtilsObjectNameEXT(device->vk.device, &info);
}

void fr_begin_label(const fr_device *device, VkCommandBuffer commands, const char *name) {
    if (commands && device->debug_utils)
        vkCmdBeginDebugUtilsLabelEXT(commands,
                                     &(VkDebugUtilsLabelEXT){.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                                             .pLabelName = name ? name : "pass"});
}

void fr_end_label(const fr_device *device, VkCommandBuffer commands) {
    if (commands && device->debug_utils)
        vkCmdEndDebugUtilsLabelEXT(commands);
}
