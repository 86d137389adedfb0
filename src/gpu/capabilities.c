// Which feature each of SPIR-V's capabilities needs, by the table in Vulkan's appendix on SPIR-V. Each is
// enabled where the device has it, and none is required.
#include "gpu/spirv.h"

#include <string.h>

enum { OP_CAPABILITY = 17, RAY_QUERY = 4472, MESH_SHADING = 5283, BUFFER_ADDRESSES = 5347 };

typedef struct need {
    uint32_t capability;
    size_t offset; // in fr_features
    const char *feature;
} need;

// NOLINTBEGIN(bugprone-macro-parentheses): a member's name takes none
#define NEED(number, version, name)                                                                          \
    { .capability = (number), .offset = offsetof(fr_features, version.name), .feature = #name }
// NOLINTEND(bugprone-macro-parentheses)

// clang-format off
static const need NEEDS[] = {
    NEED(2, vulkan10, geometryShader), // for a fragment's primitive id
    NEED(9, vulkan12, shaderFloat16),
    NEED(10, vulkan10, shaderFloat64),
    NEED(11, vulkan10, shaderInt64),
    NEED(22, vulkan10, shaderInt16),
    NEED(25, vulkan10, shaderImageGatherExtended),
    NEED(29, vulkan10, shaderSampledImageArrayDynamicIndexing),
    NEED(31, vulkan10, shaderStorageImageArrayDynamicIndexing),
    NEED(32, vulkan10, shaderClipDistance),
    NEED(33, vulkan10, shaderCullDistance),
    NEED(35, vulkan10, sampleRateShading),
    NEED(39, vulkan12, shaderInt8),
    NEED(4427, vulkan11, shaderDrawParameters),
    NEED(4433, vulkan11, storageBuffer16BitAccess),
    NEED(4439, vulkan11, multiview),
    NEED(4448, vulkan12, storageBuffer8BitAccess),
    NEED(5302, vulkan12, runtimeDescriptorArray),
    NEED(5307, vulkan12, shaderSampledImageArrayNonUniformIndexing),
    NEED(5309, vulkan12, shaderStorageImageArrayNonUniformIndexing),
    NEED(BUFFER_ADDRESSES, vulkan12, bufferDeviceAddress),
    NEED(5379, vulkan13, shaderDemoteToHelperInvocation),
};
// clang-format on

void fr_want_shader_features(fr_features *optional) {
    for (const need *n = NEEDS; n < NEEDS + FR_COUNT(NEEDS); n++)
        memcpy((char *)optional + n->offset, &(VkBool32){VK_TRUE}, sizeof(VkBool32));
    // Shaders use these without a capability of their own.
    optional->vulkan10.shaderStorageImageReadWithoutFormat = VK_TRUE;
    optional->vulkan10.shaderStorageImageWriteWithoutFormat = VK_TRUE;
    optional->vulkan12.scalarBlockLayout = VK_TRUE;
    optional->vulkan12.uniformBufferStandardLayout = VK_TRUE;
    optional->vulkan13.maintenance4 = VK_TRUE;
}

static const char *missing_feature(const fr_adapter *adapter, uint32_t capability) {
    if (capability == MESH_SHADING && !adapter->info.mesh_shaders)
        return "meshShader (VK_EXT_mesh_shader)";
    if (capability == RAY_QUERY && !adapter->info.ray_queries)
        return "rayQuery (VK_KHR_ray_query)";
    for (const need *n = NEEDS; n < NEEDS + FR_COUNT(NEEDS); n++)
        if (n->capability == capability && !fr_has_feature(&adapter->features, n->offset))
            return n->feature;
    return NULL;
}

fr_status fr_check_capabilities(const fr_device *device, fr_spirv code) {
    for (fr_instruction i = {0}; fr_next_instruction(code, &i) && fr_opcode(i) == OP_CAPABILITY;) {
        const char *missing = missing_feature(&device->adapter, fr_word(i, 1));
        if (missing)
            return fr_lacks(missing);
    }
    return fr_ok();
}

bool fr_uses_addresses(fr_spirv code) {
    for (fr_instruction i = {0}; fr_next_instruction(code, &i) && fr_opcode(i) == OP_CAPABILITY;)
        if (fr_word(i, 1) == BUFFER_ADDRESSES)
            return true;
    return false;
}
