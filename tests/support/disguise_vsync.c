// The timestamps of a GPU that takes one tick from each to the next, and waits long for the display.
#include "disguise.h"

enum { TICKS_OF_VSYNC = 1000000 };

static struct stamp {
    VkQueryPool pool;
    uint32_t query;
    VkCommandBuffer commands; // until they are submitted
    bool early;               // taken when the GPU reads the command, while earlier work may still be waiting
    uint64_t ticks;
} stamps[64];

static uint64_t now, wait_began;

static struct stamp *find(VkQueryPool pool, uint32_t query) {
    for (size_t i = 0; i < COUNT(stamps); i++)
        if (!stamps[i].pool || (stamps[i].pool == pool && stamps[i].query == query))
            return &stamps[i];
    expect(false, "too many timestamps");
}

FAKE(void, vkCmdWriteTimestamp2, VkCommandBuffer commands, VkPipelineStageFlags2 stage, VkQueryPool pool,
     uint32_t query) {
    *find(pool, query) = (struct stamp){pool, query, commands, stage == VK_PIPELINE_STAGE_2_TOP_OF_PIPE_BIT};
    real_vkCmdWriteTimestamp2(commands, stage, pool, query);
}

FAKE(VkResult, vkQueueSubmit2, VkQueue queue, uint32_t count, const VkSubmitInfo2 *submit, VkFence fence) {
    if (submit->waitSemaphoreInfoCount) {
        wait_began = now;
        now += TICKS_OF_VSYNC;
    }
    for (size_t i = 0; i < COUNT(stamps); i++)
        if (stamps[i].commands == submit->pCommandBufferInfos->commandBuffer) {
            stamps[i].ticks = stamps[i].early ? wait_began : ++now;
            stamps[i].commands = VK_NULL_HANDLE;
        }
    return real_vkQueueSubmit2(queue, count, submit, fence);
}

FAKE(VkResult, vkGetQueryPoolResults, VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count,
     size_t size, void *results, VkDeviceSize stride, VkQueryResultFlags flags) {
    const VkResult result =
        real_vkGetQueryPoolResults(device, pool, first, count, size, results, stride, flags);
    for (uint32_t i = 0; i < count; i++)
        ((uint64_t *)results)[i] = find(pool, first + i)->ticks;
    return result;
}

void disguise_vsync(void) {
    if (!driver.vsync)
        return;
    memset(stamps, 0, sizeof stamps);
    SWAP(vkCmdWriteTimestamp2);
    SWAP(vkQueueSubmit2);
    SWAP(vkGetQueryPoolResults);
}
