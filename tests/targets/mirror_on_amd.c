// Linked into the program, this makes a twin of each pipeline on the null device of Mesa's Radeon driver.
// That device compiles for a real chip, and can do nothing else, so the drawing stays on lavapipe.
#include "pass/shaders/compiler.h"
#include "support/disguise.h"

static struct VolkDeviceTable amd;
static VkDevice twin_device;
static VkInstance instance;

static struct {
    const void *original;
    void *twin;
} twins[8192];
static size_t twin_count;

static void must(bool condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "the AMD device failed to %s\n", what);
        abort();
    }
}

static void note_twin(const void *original, void *twin) {
    must(twin_count < COUNT(twins), "hold so many objects");
    twins[twin_count].original = original;
    twins[twin_count++].twin = twin;
}

// The newest, since handles are used again.
static void *twin_of(const void *original) {
    for (size_t i = twin_count; i > 0; i--)
        if (twins[i - 1].original == original)
            return twins[i - 1].twin;
    return NULL;
}

// With the features that it has, which are not all that lavapipe has.
static void open_twin(PFN_vkCreateDevice create, VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
                      const VkAllocationCallbacks *host) {
    VkPhysicalDeviceVulkan13Features newest = {.sType =
                                                   VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES};
    VkPhysicalDeviceVulkan12Features newer = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                                              .pNext = &newest};
    VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                          .pNext = &newer};
    vkGetPhysicalDeviceFeatures2(physical, &features);
    features.features.robustBufferAccess = newest.robustImageAccess = VK_FALSE; // which would change the code
    VkDeviceCreateInfo theirs = *info;
    theirs.pNext = &features;
    theirs.pEnabledFeatures = NULL;
    must(create(physical, &theirs, host, &twin_device) == VK_SUCCESS, "open");
}

FAKE(VkResult, vkCreateDevice, VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
     const VkAllocationCallbacks *host, VkDevice *device) {
    VkPhysicalDevice devices[8];
    uint32_t count = COUNT(devices);
    vkEnumeratePhysicalDevices(instance, &count, devices);
    for (uint32_t i = 0; i < count && !twin_device; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(devices[i], &properties);
        if (strstr(properties.deviceName, "RADV"))
            open_twin(real_vkCreateDevice, devices[i], info, host);
    }
    must(twin_device, "appear");
    volkLoadDeviceTable(&amd, twin_device);
    return real_vkCreateDevice(physical, info, host, device);
}

FAKE(VkResult, vkCreateShaderModule, VkDevice device, const VkShaderModuleCreateInfo *info,
     const VkAllocationCallbacks *host, VkShaderModule *module) {
    for (const fr_built_in_shader *shader = fr_built_in_shaders; shader->name; shader++)
        if (shader->code->size == info->codeSize &&
            memcmp(shader->code->data, info->pCode, info->codeSize) == 0)
            fprintf(stderr, "compiling %s\n", shader->name);
    VkShaderModule twin;
    must(amd.vkCreateShaderModule(twin_device, info, host, &twin) == VK_SUCCESS, "take a shader");
    const VkResult result = real_vkCreateShaderModule(device, info, host, module);
    note_twin(*module, twin);
    return result;
}

FAKE(VkResult, vkCreateDescriptorSetLayout, VkDevice device, const VkDescriptorSetLayoutCreateInfo *info,
     const VkAllocationCallbacks *host, VkDescriptorSetLayout *layout) {
    VkDescriptorSetLayout twin;
    must(amd.vkCreateDescriptorSetLayout(twin_device, info, host, &twin) == VK_SUCCESS, "make a set layout");
    const VkResult result = real_vkCreateDescriptorSetLayout(device, info, host, layout);
    note_twin(*layout, twin);
    return result;
}

FAKE(VkResult, vkCreatePipelineLayout, VkDevice device, const VkPipelineLayoutCreateInfo *info,
     const VkAllocationCallbacks *host, VkPipelineLayout *layout) {
    VkDescriptorSetLayout sets[8];
    VkPipelineLayoutCreateInfo theirs = *info;
    for (uint32_t i = 0; i < info->setLayoutCount; i++)
        sets[i] = twin_of(info->pSetLayouts[i]);
    theirs.pSetLayouts = sets;
    VkPipelineLayout twin;
    must(amd.vkCreatePipelineLayout(twin_device, &theirs, host, &twin) == VK_SUCCESS, "make a layout");
    const VkResult result = real_vkCreatePipelineLayout(device, info, host, layout);
    note_twin(*layout, twin);
    return result;
}

FAKE(VkResult, vkCreateGraphicsPipelines, VkDevice device, VkPipelineCache cache, uint32_t count,
     const VkGraphicsPipelineCreateInfo *info, const VkAllocationCallbacks *host, VkPipeline *pipeline) {
    VkPipelineShaderStageCreateInfo stages[2];
    VkGraphicsPipelineCreateInfo theirs = *info;
    for (uint32_t i = 0; i < info->stageCount; i++) {
        stages[i] = info->pStages[i];
        stages[i].module = twin_of(stages[i].module);
    }
    theirs.pStages = stages;
    theirs.layout = twin_of(info->layout);
    VkPipeline twin;
    must(amd.vkCreateGraphicsPipelines(twin_device, NULL, 1, &theirs, host, &twin) == VK_SUCCESS, "compile");
    return real_vkCreateGraphicsPipelines(device, cache, count, info, host, pipeline);
}

FAKE(VkResult, vkCreateComputePipelines, VkDevice device, VkPipelineCache cache, uint32_t count,
     const VkComputePipelineCreateInfo *info, const VkAllocationCallbacks *host, VkPipeline *pipeline) {
    VkComputePipelineCreateInfo theirs = *info;
    theirs.stage.module = twin_of(info->stage.module);
    theirs.layout = twin_of(info->layout);
    VkPipeline twin;
    must(amd.vkCreateComputePipelines(twin_device, NULL, 1, &theirs, host, &twin) == VK_SUCCESS, "compile");
    return real_vkCreateComputePipelines(device, cache, count, info, host, pipeline);
}

FAKE(void, vkDestroyDevice, VkDevice device, const VkAllocationCallbacks *host) {
    amd.vkDestroyDevice(twin_device, host);
    twin_device = NULL;
    real_vkDestroyDevice(device, host);
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the names are the linker's
void __real_volkLoadInstanceOnly(VkInstance made), __wrap_volkLoadInstanceOnly(VkInstance made);
void __real_volkLoadDevice(VkDevice device), __wrap_volkLoadDevice(VkDevice device);

void __wrap_volkLoadInstanceOnly(VkInstance made) {
    __real_volkLoadInstanceOnly(made);
    instance = made;
    SWAP(vkCreateDevice);
}

void __wrap_volkLoadDevice(VkDevice device) {
    __real_volkLoadDevice(device);
    SWAP(vkCreateShaderModule);
    SWAP(vkCreateDescriptorSetLayout);
    SWAP(vkCreatePipelineLayout);
    SWAP(vkCreateGraphicsPipelines);
    SWAP(vkCreateComputePipelines);
    SWAP(vkDestroyDevice);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
