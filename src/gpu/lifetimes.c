// Puts off destroying an object until no frame can be using it.
#include "gpu/lifetimes.h"

#include <stdlib.h>

// NOLINTBEGIN(performance-no-int-to-ptr): Vulkan's own way to hold a handle of any type
static void destroy(VkDevice device, fr_retired object) {
    switch (object.type) {
    case VK_OBJECT_TYPE_BUFFER: vkDestroyBuffer(device, (VkBuffer)object.handle, NULL); break;
    case VK_OBJECT_TYPE_IMAGE: vkDestroyImage(device, (VkImage)object.handle, NULL); break;
    case VK_OBJECT_TYPE_IMAGE_VIEW: vkDestroyImageView(device, (VkImageView)object.handle, NULL); break;
    case VK_OBJECT_TYPE_DEVICE_MEMORY: vkFreeMemory(device, (VkDeviceMemory)object.handle, NULL); break;
    case VK_OBJECT_TYPE_DESCRIPTOR_POOL:
        vkDestroyDescriptorPool(device, (VkDescriptorPool)object.handle, NULL);
        break;
    case VK_OBJECT_TYPE_ACCELERATION_STRUCTURE_KHR:
        vkDestroyAccelerationStructureKHR(device, (VkAccelerationStructureKHR)object.handle, NULL);
        break;
    case VK_OBJECT_TYPE_PIPELINE: vkDestroyPipeline(device, (VkPipeline)object.handle, NULL); break;
    case VK_OBJECT_TYPE_PIPELINE_LAYOUT:
        vkDestroyPipelineLayout(device, (VkPipelineLayout)object.handle, NULL);
        break;
    default: vkDestroyDescriptorSetLayout(device, (VkDescriptorSetLayout)object.handle, NULL); break;
    }
}
// NOLINTEND(performance-no-int-to-ptr)

static void forget_frames(fr_lifetimes *lifetimes, VkFence fence, uint64_t number) {
    size_t kept = 0;
    for (size_t i = 0; i < lifetimes->open.count; i++) {
        const fr_open_frame frame = lifetimes->open.items[i];
        if (frame.number != number && (!fence || frame.fence != fence))
            lifetimes->open.items[kept++] = frame;
    }
    lifetimes->open.count = kept;
}

bool fr_frames_have_finished(const fr_lifetimes *lifetimes, uint64_t number) {
    return lifetimes->open.count == 0 || number < lifetimes->open.items[0].number;
}

static void destroy_unused(VkDevice device, fr_lifetimes *lifetimes) {
    size_t kept = 0;
    for (size_t i = 0; i < lifetimes->retired.count; i++) {
        const fr_retired object = lifetimes->retired.items[i];
        if (fr_frames_have_finished(lifetimes, object.last_frame))
            destroy(device, object);
        else
            lifetimes->retired.items[kept++] = object;
    }
    lifetimes->retired.count = kept;
}

uint64_t fr_note_frame_begun(fr_lifetimes *lifetimes) {
    // The room to note a failure is taken now, since that must not fail.
    const bool noted = FR_RESERVE(lifetimes->failed, lifetimes->open.count + 1) &&
                       FR_PUSH(lifetimes->open, (fr_open_frame){.number = lifetimes->last_frame + 1});
    return noted ? ++lifetimes->last_frame : 0;
}

void fr_note_frame_submitted(fr_lifetimes *lifetimes, uint64_t number, VkFence fence) {
    for (size_t i = 0; i < lifetimes->open.count; i++)
        if (lifetimes->open.items[i].number == number)
            lifetimes->open.items[i].fence = fence;
}

void fr_note_frame_failed(fr_lifetimes *lifetimes, uint64_t number) {
    forget_frames(lifetimes, VK_NULL_HANDLE, number);
    const size_t count = lifetimes->failed.count;
    if (count && lifetimes->failed.items[count - 1].last + 1 == number)
        lifetimes->failed.items[count - 1].last = number;
    else
        lifetimes->failed.items[lifetimes->failed.count++] =
            (fr_frame_range){.first = number, .last = number};
}

bool fr_frame_has_failed(const fr_lifetimes *lifetimes, uint64_t number) {
    for (size_t i = 0; i < lifetimes->failed.count; i++)
        if (number >= lifetimes->failed.items[i].first && number <= lifetimes->failed.items[i].last)
            return true;
    return false;
}

void fr_note_fence_passed(VkDevice device, fr_lifetimes *lifetimes, VkFence fence) {
    forget_frames(lifetimes, fence, 0);
    destroy_unused(device, lifetimes);
}

void fr_retire_object(VkDevice device, fr_lifetimes *lifetimes, VkObjectType type, uint64_t handle) {
    if (!handle)
        return;
    // A program that has stopped drawing waits for no fence, so they are asked here.
    while (lifetimes->open.count && lifetimes->open.items[0].fence &&
           vkGetFenceStatus(device, lifetimes->open.items[0].fence) == VK_SUCCESS)
        fr_note_fence_passed(device, lifetimes, lifetimes->open.items[0].fence);
    const fr_retired object = {.type = type, .handle = handle, .last_frame = lifetimes->last_frame};
    if (lifetimes->open.count == 0)
        destroy(device, object);
    else
        (void)FR_PUSH(lifetimes->retired, object); // with no memory left, a leak is the lesser harm
}

void fr_end_lifetimes(VkDevice device, fr_lifetimes *lifetimes) {
    lifetimes->open.count = 0;
    destroy_unused(device, lifetimes);
    free(lifetimes->open.items);
    free(lifetimes->retired.items);
    free(lifetimes->failed.items);
}
