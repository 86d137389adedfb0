// VK_KHR_portability_subset: a driver such as MoltenVK, which lacks some of Vulkan, says what it does have.
// The extension is still provisional, so its types are asked for here and nowhere else.
#define VK_ENABLE_BETA_EXTENSIONS
#include "gpu/device.h"

static VkPhysicalDevicePortabilitySubsetFeaturesKHR offered_features(VkPhysicalDevice physical) {
    VkPhysicalDevicePortabilitySubsetFeaturesKHR subset = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR,
    };
    VkPhysicalDeviceFeatures2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &subset};
    vkGetPhysicalDeviceFeatures2(physical, &all);
    return subset;
}

void fr_query_portability(fr_adapter *adapter) {
    VkPhysicalDevicePortabilitySubsetPropertiesKHR subset = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_PROPERTIES_KHR,
    };
    VkPhysicalDeviceProperties2 all = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
        .pNext = &subset,
    };
    vkGetPhysicalDeviceProperties2(adapter->handle, &all);
    adapter->stride_alignment = subset.minVertexInputBindingStrideAlignment;
    adapter->lacks_comparison_samplers = !offered_features(adapter->handle).mutableComparisonSamplers;
}

// Like any other features, these are off until they are enabled. So all that are offered are.
VkResult fr_create_portable_device(VkPhysicalDevice physical, VkDeviceCreateInfo info, VkDevice *device) {
    VkPhysicalDevicePortabilitySubsetFeaturesKHR subset = offered_features(physical);
    if (!fr_find_in_chain(info.pNext, subset.sType)) {
        subset.pNext = (void *)info.pNext;
        info.pNext = &subset;
    }
    return vkCreateDevice(physical, &info, NULL, device);
}
