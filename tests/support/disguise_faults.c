// A driver that gets one thing wrong. Linked into the program, this takes the fault from the variable FAULT.
#include "disguise.h"

static const char *fault = "";
static float grid_step;   // of the rasteriser, in pixels
static bool multisampled; // the pass in hand

static bool has(const char *name) {
    return strcmp(fault, name) == 0;
}

__attribute__((constructor)) static void read_fault(void) {
    const char *asked = getenv("FAULT");
    fault = asked ? asked : "";
    driver.no_clip_control = driver.portability_subset = has("moltenvk");
    driver.discrete_memory = driver.few_features = has("few-features");
    grid_step = on_swiftshader() ? 1.0f / 16 : 1.0f / 256;
}

FAKE(void, vkCmdSetViewport, VkCommandBuffer commands, uint32_t first, uint32_t count,
     const VkViewport *given) {
    VkViewport viewport = *given;
    if (has("y") && viewport.height < 0) {
        viewport.y += viewport.height;
        viewport.height = -viewport.height;
    }
    if (has("depth"))
        viewport.maxDepth = multisampled ? 0.99f : 0.9999f;
    if (has("half-pixel") || (has("samples") && multisampled))
        viewport.x += 0.5f;
    if (has("sloppy")) { // as far as truncating to the grid and float arithmetic may take it
        viewport.x -= 0.49f * grid_step;
        viewport.y += 0.49f * grid_step;
        viewport.maxDepth = 1 - 5e-6f;
    }
    real_vkCmdSetViewport(commands, first, count, &viewport);
}

FAKE(void, vkCmdSetFrontFace, VkCommandBuffer commands, VkFrontFace face) {
    real_vkCmdSetFrontFace(commands, has("winding") ? VK_FRONT_FACE_COUNTER_CLOCKWISE : face);
}

FAKE(void, vkCmdBeginRendering, VkCommandBuffer commands, const VkRenderingInfo *info) {
    multisampled = info->pDepthAttachment && info->pDepthAttachment->resolveImageView;
    real_vkCmdBeginRendering(commands, info);
}

FAKE(VkResult, vkCreateSampler, VkDevice device, const VkSamplerCreateInfo *given,
     const VkAllocationCallbacks *host, VkSampler *sampler) {
    VkSamplerCreateInfo info = *given;
    if (has("shadows"))
        info.compareOp = VK_COMPARE_OP_LESS_OR_EQUAL;
    if (has("validation"))
        info.mipLodBias = 1000;
    return real_vkCreateSampler(device, &info, host, sampler);
}

FAKE(void, vkCmdDrawIndexedIndirect, VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset,
     uint32_t count, uint32_t stride) {
    if (!has("indirect"))
        real_vkCmdDrawIndexedIndirect(commands, buffer, offset, count, stride);
}

// Only the skinning shader has these constants. Without them it leaves the mesh at rest.
FAKE(VkResult, vkCreateComputePipelines, VkDevice device, VkPipelineCache cache, uint32_t count,
     const VkComputePipelineCreateInfo *given, const VkAllocationCallbacks *host, VkPipeline *pipeline) {
    VkComputePipelineCreateInfo info = *given;
    const uint32_t *constants = info.stage.pSpecializationInfo->pData;
    if (has("skinning") && constants[1] == 4 && constants[3] == 1)
        info.stage.pSpecializationInfo = NULL;
    return real_vkCreateComputePipelines(device, cache, count, &info, host, pipeline);
}

void disguise_faults(void) {
    if (!*fault)
        return;
    SWAP(vkCmdSetViewport);
    SWAP(vkCmdSetFrontFace);
    SWAP(vkCmdBeginRendering);
    SWAP(vkCreateSampler);
    SWAP(vkCmdDrawIndexedIndirect);
    SWAP(vkCreateComputePipelines);
}
