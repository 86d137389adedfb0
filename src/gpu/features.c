// Chooses among a device's features. Each of Vulkan's feature structs is a run of VkBool32.
#include "gpu/device.h"

#include <stdio.h>
#include <string.h>

// The names in each run, so that a message can say which one is missing.
static const char VULKAN10[] =
    "robustBufferAccess fullDrawIndexUint32 imageCubeArray independentBlend geometryShader "
    "tessellationShader sampleRateShading dualSrcBlend logicOp multiDrawIndirect "
    "drawIndirectFirstInstance depthClamp depthBiasClamp fillModeNonSolid depthBounds wideLines "
    "largePoints alphaToOne multiViewport samplerAnisotropy textureCompressionETC2 "
    "textureCompressionASTC_LDR textureCompressionBC occlusionQueryPrecise pipelineStatisticsQuery "
    "vertexPipelineStoresAndAtomics fragmentStoresAndAtomics shaderTessellationAndGeometryPointSize "
    "shaderImageGatherExtended shaderStorageImageExtendedFormats shaderStorageImageMultisample "
    "shaderStorageImageReadWithoutFormat shaderStorageImageWriteWithoutFormat "
    "shaderUniformBufferArrayDynamicIndexing shaderSampledImageArrayDynamicIndexing "
    "shaderStorageBufferArrayDynamicIndexing shaderStorageImageArrayDynamicIndexing shaderClipDistance "
    "shaderCullDistance shaderFloat64 shaderInt64 shaderInt16 shaderResourceResidency "
    "shaderResourceMinLod sparseBinding sparseResidencyBuffer sparseResidencyImage2D "
    "sparseResidencyImage3D sparseResidency2Samples sparseResidency4Samples sparseResidency8Samples "
    "sparseResidency16Samples sparseResidencyAliased variableMultisampleRate inheritedQueries ";
static const char VULKAN11[] =
    "storageBuffer16BitAccess uniformAndStorageBuffer16BitAccess storagePushConstant16 "
    "storageInputOutput16 multiview multiviewGeometryShader multiviewTessellationShader "
    "variablePointersStorageBuffer variablePointers protectedMemory samplerYcbcrConversion "
    "shaderDrawParameters ";
static const char VULKAN12[] =
    "samplerMirrorClampToEdge drawIndirectCount storageBuffer8BitAccess uniformAndStorageBuffer8BitAccess "
    "storagePushConstant8 shaderBufferInt64Atomics shaderSharedInt64Atomics shaderFloat16 shaderInt8 "
    "descriptorIndexing shaderInputAttachmentArrayDynamicIndexing "
    "shaderUniformTexelBufferArrayDynamicIndexing shaderStorageTexelBufferArrayDynamicIndexing "
    "shaderUniformBufferArrayNonUniformIndexing shaderSampledImageArrayNonUniformIndexing "
    "shaderStorageBufferArrayNonUniformIndexing shaderStorageImageArrayNonUniformIndexing "
    "shaderInputAttachmentArrayNonUniformIndexing shaderUniformTexelBufferArrayNonUniformIndexing "
    "shaderStorageTexelBufferArrayNonUniformIndexing descriptorBindingUniformBufferUpdateAfterBind "
    "descriptorBindingSampledImageUpdateAfterBind descriptorBindingStorageImageUpdateAfterBind "
    "descriptorBindingStorageBufferUpdateAfterBind descriptorBindingUniformTexelBufferUpdateAfterBind "
    "descriptorBindingStorageTexelBufferUpdateAfterBind descriptorBindingUpdateUnusedWhilePending "
    "descriptorBindingPartiallyBound descriptorBindingVariableDescriptorCount runtimeDescriptorArray "
    "samplerFilterMinmax scalarBlockLayout imagelessFramebuffer uniformBufferStandardLayout "
    "shaderSubgroupExtendedTypes separateDepthStencilLayouts hostQueryReset timelineSemaphore "
    "bufferDeviceAddress bufferDeviceAddressCaptureReplay bufferDeviceAddressMultiDevice "
    "vulkanMemoryModel vulkanMemoryModelDeviceScope vulkanMemoryModelAvailabilityVisibilityChains "
    "shaderOutputViewportIndex shaderOutputLayer subgroupBroadcastDynamicId ";
static const char VULKAN13[] =
    "robustImageAccess inlineUniformBlock descriptorBindingInlineUniformBlockUpdateAfterBind "
    "pipelineCreationCacheControl privateData shaderDemoteToHelperInvocation shaderTerminateInvocation "
    "subgroupSizeControl computeFullSubgroups synchronization2 textureCompressionASTC_HDR "
    "shaderZeroInitializeWorkgroupMemory dynamicRendering shaderIntegerDotProduct maintenance4 ";

static const struct {
    size_t offset;
    const char *names;
} RUNS[] = {
    {offsetof(fr_features, vulkan10.robustBufferAccess), VULKAN10},
    {offsetof(fr_features, vulkan11.storageBuffer16BitAccess), VULKAN11},
    {offsetof(fr_features, vulkan12.samplerMirrorClampToEdge), VULKAN12},
    {offsetof(fr_features, vulkan13.robustImageAccess), VULKAN13},
};

void *fr_chain_features(fr_features *features, void *next) {
    features->vulkan11.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES;
    features->vulkan12.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES;
    features->vulkan13.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES;
    features->vulkan11.pNext = &features->vulkan12;
    features->vulkan12.pNext = &features->vulkan13;
    features->vulkan13.pNext = next;
    return &features->vulkan11;
}

const void *fr_find_in_chain(const void *chain, VkStructureType type) {
    const VkBaseInStructure *link = chain;
    while (link && link->sType != type)
        link = link->pNext;
    return link;
}

bool fr_has_feature(const fr_features *features, size_t offset) {
    VkBool32 value;
    memcpy(&value, (const char *)features + offset, sizeof value);
    return value;
}

const char *fr_choose_features(const fr_features *offered, const fr_features *required,
                               const fr_features *optional, fr_features *enabled, char name[64]) {
    for (size_t run = 0; run < FR_COUNT(RUNS); run++) {
        size_t offset = RUNS[run].offset;
        for (const char *at = RUNS[run].names; *at; at += strcspn(at, " ") + 1, offset += sizeof(VkBool32)) {
            if (fr_has_feature(required, offset) && !fr_has_feature(offered, offset)) {
                snprintf(name, 64, "%.*s", (int)strcspn(at, " "), at);
                return name;
            }
            if (fr_has_feature(offered, offset) &&
                (fr_has_feature(required, offset) || fr_has_feature(optional, offset)))
                memcpy((char *)enabled + offset, &(VkBool32){VK_TRUE}, sizeof(VkBool32));
        }
    }
    return NULL;
}

fr_status fr_lacks(const char *feature) {
    return fr_fail(FR_ERROR_UNSUPPORTED, "this device lacks %s; try another", feature);
}
