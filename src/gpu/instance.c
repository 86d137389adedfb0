// The loader, the instance and the validation layer.
#include "gpu/device.h"

#include <stdlib.h>
#include <string.h>

static const char *const VALIDATION_LAYER = "VK_LAYER_KHRONOS_validation";

bool fr_has_extension(const VkExtensionProperties *extensions, uint32_t count, const char *name) {
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(extensions[i].extensionName, name) == 0)
            return true;
    return false;
}

static VKAPI_ATTR VkBool32 VKAPI_CALL on_finding(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                 VkDebugUtilsMessageTypeFlagsEXT types,
                                                 const VkDebugUtilsMessengerCallbackDataEXT *data,
                                                 void *user) {
    (void)severity;
    (void)types;
    fr_device *device = user;
    device->findings++;
    fr_log_line(device->log, "%s", data->pMessage);
    return VK_FALSE;
}

static fr_status load_vulkan(void) {
    if (volkInitialize() != VK_SUCCESS)
        return fr_fail(FR_ERROR_UNSUPPORTED,
                       "no Vulkan loader was found; install libvulkan1, or your GPU's driver");
    if (volkGetInstanceVersion() < VK_API_VERSION_1_1)
        return fr_fail(FR_ERROR_UNSUPPORTED,
                       "the Vulkan loader is version 1.0, and 1.3 is needed; update libvulkan1");
    return fr_ok();
}

fr_status fr_open_instance(fr_device *device, const fr_device_desc *desc) {
    FR_TRY(load_vulkan());
    VkExtensionProperties offered[128];
    uint32_t offered_count = FR_COUNT(offered), count = 0;
    FR_VK(vkEnumerateInstanceExtensionProperties(NULL, &offered_count, offered), "list Vulkan's extensions");

    const char *extensions[16];
    for (uint32_t i = 0;
         desc->surface && i < desc->surface->extension_count && count + 3 < FR_COUNT(extensions); i++)
        extensions[count++] = desc->surface->extensions[i];
    device->debug_utils =
        desc->validate || fr_has_extension(offered, offered_count, VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    if (device->debug_utils)
        extensions[count++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    if (desc->validate)
        extensions[count++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;
    // MoltenVK is listed only to those who ask for drivers that are not fully conformant.
    bool portability =
        fr_has_extension(offered, offered_count, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    if (portability)
        extensions[count++] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;

    // General messages are the loader's remarks on other vendors' drivers, not findings about us.
    VkDebugUtilsMessengerCreateInfoEXT messenger = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity =
            VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType =
            VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = on_finding,
        .pUserData = device,
    };
    VkValidationFeaturesEXT checks = {
        .sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .pNext = &messenger, // covers the creation and destruction of the instance itself
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures =
            &(VkValidationFeatureEnableEXT){VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT},
    };
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = desc->validate ? &checks : NULL,
        .flags = portability ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .pEngineName = "Frusta",
                                                 .apiVersion = VK_API_VERSION_1_3},
        .enabledLayerCount = desc->validate,
        .ppEnabledLayerNames = &VALIDATION_LAYER,
        .enabledExtensionCount = count,
        .ppEnabledExtensionNames = extensions,
    };
    VkInstance instance;
    VkResult result = vkCreateInstance(&info, NULL, &instance);
    if (result == VK_ERROR_LAYER_NOT_PRESENT && desc->validate)
        return fr_fail(FR_ERROR_UNSUPPORTED,
                       "the validation layer is missing; install vulkan-validationlayers or the Vulkan SDK");
    FR_VK(result, "start Vulkan");
    device->vk.instance = instance;
    volkLoadInstanceOnly(instance);

    if (desc->validate) {
        VkDebugUtilsMessengerEXT created;
        FR_VK(vkCreateDebugUtilsMessengerEXT(instance, &messenger, NULL, &created),
              "listen to the validation layer");
        device->messenger = created;
    }
    if (desc->surface) {
        VkSurfaceKHR created;
        FR_VK(desc->surface->create(desc->surface->user, instance, &created), "create the window's surface");
        device->surface = created;
    }
    return fr_ok();
}
