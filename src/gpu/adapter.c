// Asks each physical device what it can do. Nothing that Vulkan leaves optional is assumed.
#include "gpu/spirv.h"

#include <stdio.h>
#include <stdlib.h>

static fr_device_type type_of(VkPhysicalDeviceType type) {
    switch (type) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return FR_DEVICE_DISCRETE;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU: return FR_DEVICE_INTEGRATED;
    case VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU: return FR_DEVICE_VIRTUAL;
    case VK_PHYSICAL_DEVICE_TYPE_CPU: return FR_DEVICE_CPU;
    default: return FR_DEVICE_OTHER;
    }
}

static void rule_out(fr_adapter *adapter, const char *reason) {
    if (!*adapter->info.unusable)
        snprintf(adapter->info.unusable, sizeof adapter->info.unusable, "%s", reason);
}

static void rule_out_for_lack(fr_adapter *adapter, const char *name) {
    char reason[sizeof adapter->info.unusable];
    snprintf(reason, sizeof reason, "it lacks %s", name);
    rule_out(adapter, reason);
}

static bool is_depth_attachment(const fr_adapter *adapter, VkFormat format) {
    const VkFormatFeatureFlags needed =
        VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_FORMAT_FEATURE_TRANSFER_SRC_BIT;
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(adapter->handle, format, &properties);
    return (properties.optimalTilingFeatures & needed) == needed;
}

static void query_depth_formats(fr_adapter *adapter) {
    // The second choice has a stencil part that we leave unused.
    static const VkFormat candidates[3][2] = {
        [FR_DEPTH_D32F] = {VK_FORMAT_D32_SFLOAT, VK_FORMAT_D32_SFLOAT_S8_UINT},
        [FR_DEPTH_D24] = {VK_FORMAT_X8_D24_UNORM_PACK32, VK_FORMAT_D24_UNORM_S8_UINT},
        [FR_DEPTH_D16] = {VK_FORMAT_D16_UNORM, VK_FORMAT_D16_UNORM_S8_UINT},
    };
    for (int format = 0; format < 3; format++) {
        for (int i = 1; i >= 0; i--)
            if (is_depth_attachment(adapter, candidates[format][i]))
                adapter->depth_formats[format] = candidates[format][i];
        adapter->info.depth_formats[format] = adapter->depth_formats[format] != VK_FORMAT_UNDEFINED;
        if (!adapter->stencil_format && is_depth_attachment(adapter, candidates[format][1]))
            adapter->stencil_format = candidates[format][1];
    }
}

// Prefers one family that both draws and presents.
static void query_queues(fr_adapter *adapter, VkSurfaceKHR surface) {
    VkQueueFamilyProperties families[32];
    uint32_t count = FR_COUNT(families);
    vkGetPhysicalDeviceQueueFamilyProperties(adapter->handle, &count, families);
    adapter->graphics_family = adapter->present_family = UINT32_MAX;
    for (uint32_t i = 0; i < count; i++) {
        VkBool32 presents = !surface;
        if (surface &&
            vkGetPhysicalDeviceSurfaceSupportKHR(adapter->handle, i, surface, &presents) != VK_SUCCESS)
            presents = VK_FALSE;
        const VkQueueFlags both = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
        const bool draws = (families[i].queueFlags & both) == both;
        if (draws) {
            adapter->graphics_family = i;
            adapter->timestamp_bits = families[i].timestampValidBits;
        }
        if (presents)
            adapter->present_family = i;
        if (draws && presents)
            break;
    }
    if (adapter->graphics_family == UINT32_MAX)
        rule_out(adapter, "it has no graphics queue");
    if (adapter->present_family == UINT32_MAX)
        rule_out(adapter, "it cannot present to this window");
}

static void choose_features(fr_adapter *adapter, const fr_features *offered, const fr_device_extras *extras) {
    const fr_features required = {.vulkan13 = {.dynamicRendering = VK_TRUE, .synchronization2 = VK_TRUE}};
    fr_features optional = {
        .vulkan10 = {.fullDrawIndexUint32 = VK_TRUE,
                     .fillModeNonSolid = VK_TRUE,
                     .depthClamp = VK_TRUE,
                     .depthBiasClamp = VK_TRUE,
                     .wideLines = VK_TRUE,
                     .largePoints = VK_TRUE,
                     .independentBlend = VK_TRUE,
                     .dualSrcBlend = VK_TRUE,
                     .textureCompressionBC = VK_TRUE,
                     .multiDrawIndirect = VK_TRUE,
                     .drawIndirectFirstInstance = VK_TRUE,
                     .shaderStorageImageExtendedFormats = VK_TRUE,
                     // Nearly free in hardware, but it multiplies the frame time in software.
                     .samplerAnisotropy = adapter->info.type != FR_DEVICE_CPU},
        .vulkan12 = {.drawIndirectCount = VK_TRUE},
    };
    fr_want_shader_features(&optional);
    char name[64];
    if (fr_choose_features(offered, &required, &optional, &adapter->features, name) ||
        (extras &&
         fr_choose_features(offered, &extras->required, &extras->optional, &adapter->features, name)))
        rule_out_for_lack(adapter, name);
    adapter->info.wireframe = offered->vulkan10.fillModeNonSolid;
}

static fr_status query_features(fr_adapter *adapter, bool presents, const fr_device_extras *extras) {
    uint32_t count = 0;
    FR_VK(vkEnumerateDeviceExtensionProperties(adapter->handle, NULL, &count, NULL),
          "list a device's extensions");
    VkExtensionProperties *extensions = calloc(count + 1u, sizeof *extensions);
    if (!extensions)
        return fr_out_of_memory();
    VkResult result = vkEnumerateDeviceExtensionProperties(adapter->handle, NULL, &count, extensions);

    adapter->portability_subset = fr_has_extension(extensions, count, "VK_KHR_portability_subset");
    if (presents && !fr_has_extension(extensions, count, VK_KHR_SWAPCHAIN_EXTENSION_NAME))
        rule_out(adapter, "it has no swapchains");
    for (const char *const *name = extras ? extras->extensions : NULL; name && *name; name++)
        if (!fr_has_extension(extensions, count, *name))
            rule_out_for_lack(adapter, *name);

    fr_features offered = {0};
    VkPhysicalDeviceFeatures2 all = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
        .pNext = fr_chain_features(&offered, NULL),
    };
    vkGetPhysicalDeviceFeatures2(adapter->handle, &all);
    offered.vulkan10 = all.features;
    choose_features(adapter, &offered, extras);
    fr_query_extensions(adapter, extensions, count, extras ? extras->extension_features : NULL);
    free(extensions);
    FR_VK(result, "list a device's extensions");
    if (adapter->portability_subset)
        fr_query_portability(adapter);
    return fr_ok();
}

static fr_status query_adapter(fr_adapter *adapter, VkSurfaceKHR surface, const fr_device_extras *extras) {
    fr_device_info *info = &adapter->info;
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(adapter->handle, &properties);
    const VkPhysicalDeviceLimits *limits = &properties.limits;
    const uint32_t version = properties.apiVersion;
    snprintf(info->name, sizeof info->name, "%s", properties.deviceName);
    snprintf(info->api_version, sizeof info->api_version, "%u.%u.%u", VK_API_VERSION_MAJOR(version),
             VK_API_VERSION_MINOR(version), VK_API_VERSION_PATCH(version));
    fr_make_printable(info->name);
    info->type = type_of(properties.deviceType);
    info->sample_counts = limits->framebufferColorSampleCounts & limits->framebufferDepthSampleCounts;
    info->max_image_size = (int)FR_MIN(limits->maxImageDimension2D,
                                       FR_MIN(limits->maxFramebufferWidth, limits->maxFramebufferHeight));
    adapter->limits = *limits;
    query_depth_formats(adapter);
    if (version < VK_API_VERSION_1_3) {
        snprintf(info->unusable, sizeof info->unusable, "it has Vulkan %s, and 1.3 is needed",
                 info->api_version);
        return fr_ok();
    }
    VkPhysicalDeviceMultiviewProperties views = {.sType =
                                                     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_PROPERTIES};
    VkPhysicalDeviceMaintenance3Properties sizes = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES,
        .pNext = &views,
    };
    VkPhysicalDeviceDriverProperties driver = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES,
        .pNext = &sizes,
    };
    vkGetPhysicalDeviceProperties2(
        adapter->handle, &(VkPhysicalDeviceProperties2){
                             .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &driver});
    snprintf(info->driver, sizeof info->driver, "%s%s%s", driver.driverName, *driver.driverInfo ? " " : "",
             driver.driverInfo);
    fr_make_printable(info->driver);
    adapter->largest_allocation = sizes.maxMemoryAllocationSize;
    adapter->most_views = FR_MIN(views.maxMultiviewViewCount, 31);
    query_queues(adapter, surface);
    return query_features(adapter, surface != VK_NULL_HANDLE, extras);
}

fr_status fr_find_adapters(const fr_device *device, const fr_device_extras *extras,
                           fr_adapter adapters[FR_MOST_DEVICES], uint32_t *count) {
    VkPhysicalDevice handles[FR_MOST_DEVICES];
    *count = FR_MOST_DEVICES;
    VkResult result = vkEnumeratePhysicalDevices(device->vk.instance, count, handles);
    // The loader says "initialization failed" when drivers are installed but none finds its hardware.
    if (result == VK_ERROR_INITIALIZATION_FAILED || (result == VK_SUCCESS && *count == 0))
        result = VK_ERROR_INCOMPATIBLE_DRIVER;
    FR_VK(result, "list the devices");
    for (uint32_t i = 0; i < *count; i++) {
        adapters[i] = (fr_adapter){.handle = handles[i]};
        FR_TRY(query_adapter(&adapters[i], device->surface, extras));
    }
    return fr_ok();
}
