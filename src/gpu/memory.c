// Memory types, and buffers.
#include "gpu/memory.h"

#include "gpu/transfer.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    VISIBLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT
};

// Higher is better; negative cannot serve.
static int suitability(VkMemoryPropertyFlags flags, fr_memory kind) {
    // Lazy, protected and vendor types.
    if (flags & ~(VkMemoryPropertyFlags)(LOCAL | VISIBLE | COHERENT | CACHED))
        return -1;
    // Memory that is both local and mappable can be a scarce 256 MiB window, so it is never the first choice.
    if (kind == FR_MEMORY_DEVICE)
        return 2 * !!(flags & LOCAL) + !(flags & VISIBLE);
    if (!(flags & VISIBLE))
        return -1;
    // Reading uncached memory is very slow.
    return 2 * !!(flags & (kind == FR_MEMORY_READBACK ? CACHED : COHERENT)) + !(flags & LOCAL);
}

fr_status fr_allocate(const fr_device *device, VkMemoryRequirements needs, fr_memory kind, const char *name,
                      VkDeviceMemory *memory, VkMemoryPropertyFlags *flags) {
    VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                 .allocationSize = needs.size};
    int best = -1;
    for (uint32_t i = 0; i < device->memory.memoryTypeCount; i++) {
        VkMemoryType type = device->memory.memoryTypes[i];
        bool allowed =
            needs.memoryTypeBits >> i & 1 && needs.size <= device->memory.memoryHeaps[type.heapIndex].size;
        if (allowed && suitability(type.propertyFlags, kind) > best) {
            best = suitability(type.propertyFlags, kind);
            info.memoryTypeIndex = i;
            *flags = type.propertyFlags;
        }
    }
    if (best < 0 || needs.size > device->adapter.largest_allocation)
        return fr_creation_failure(VK_ERROR_OUT_OF_DEVICE_MEMORY, name);
    FR_CREATE(device, vkAllocateMemory, &info, *memory, DEVICE_MEMORY, name);
    return fr_ok();
}

static fr_status build_buffer(fr_device *device, const fr_buffer_desc *desc, fr_buffer *buffer) {
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = desc->size,
        .usage = desc->usage | (desc->memory == FR_MEMORY_DEVICE ? VK_BUFFER_USAGE_TRANSFER_DST_BIT : 0),
    };
    if (desc->size > device->adapter.largest_allocation)
        return fr_creation_failure(VK_ERROR_OUT_OF_DEVICE_MEMORY, desc->name);
    FR_CREATE(device, vkCreateBuffer, &info, buffer->handle, BUFFER, desc->name);
    VkMemoryRequirements needs;
    VkMemoryPropertyFlags flags = 0;
    vkGetBufferMemoryRequirements(device->vk.device, buffer->handle, &needs);
    FR_TRY(fr_allocate(device, needs, desc->memory, desc->name, &buffer->memory, &flags));
    FR_VK(vkBindBufferMemory(device->vk.device, buffer->handle, buffer->memory, 0), "bind a buffer's memory");
    buffer->coherent = flags & COHERENT;
    if (flags & VISIBLE)
        FR_VK(vkMapMemory(device->vk.device, buffer->memory, 0, VK_WHOLE_SIZE, 0, &buffer->mapped),
              "map a buffer");
    if (!desc->data)
        return fr_ok();
    fr_transfer transfer = {.device = device};
    return fr_transfer_finish(&transfer, fr_transfer_to_buffer(&transfer, buffer, 0, desc->data, desc->size));
}

fr_status fr_buffer_create(fr_device *device, const fr_buffer_desc *desc, fr_buffer *buffer) {
    *buffer = (fr_buffer){.size = desc->size};
    fr_status status = build_buffer(device, desc, buffer);
    if (status.code != FR_OK)
        fr_buffer_destroy(device, buffer);
    return status;
}

// The whole size needs no rounding to nonCoherentAtomSize.
static VkMappedMemoryRange whole_range(const fr_buffer *buffer) {
    return (VkMappedMemoryRange){
        .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, .memory = buffer->memory, .size = VK_WHOLE_SIZE};
}

fr_status fr_buffer_flush(const fr_device *device, const fr_buffer *buffer) {
    VkMappedMemoryRange range = whole_range(buffer);
    return buffer->coherent || !buffer->mapped
               ? fr_ok()
               : fr_vk_check(vkFlushMappedMemoryRanges(device->vk.device, 1, &range), "flush a buffer");
}

fr_status fr_buffer_invalidate(const fr_device *device, const fr_buffer *buffer) {
    VkMappedMemoryRange range = whole_range(buffer);
    return buffer->coherent || !buffer->mapped
               ? fr_ok()
               : fr_vk_check(vkInvalidateMappedMemoryRanges(device->vk.device, 1, &range), "read a buffer");
}

void fr_buffer_destroy(const fr_device *device, fr_buffer *buffer) {
    vkDestroyBuffer(device->vk.device, buffer->handle, NULL);
    vkFreeMemory(device->vk.device, buffer->memory, NULL);
    *buffer = (fr_buffer){0};
}
