// Images and their barriers.
#include "gpu/memory.h"

#include <stdlib.h>

static VkImageAspectFlags aspects_of(VkFormat format) {
    switch (format) {
    case VK_FORMAT_D16_UNORM:
    case VK_FORMAT_X8_D24_UNORM_PACK32:
    case VK_FORMAT_D32_SFLOAT: return VK_IMAGE_ASPECT_DEPTH_BIT;
    case VK_FORMAT_D16_UNORM_S8_UINT:
    case VK_FORMAT_D24_UNORM_S8_UINT:
    case VK_FORMAT_D32_SFLOAT_S8_UINT: return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    default: return VK_IMAGE_ASPECT_COLOR_BIT;
    }
}

fr_status fr_image_create_view(const fr_device *device, fr_image *image, const char *name) {
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image->handle,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = image->format,
        .subresourceRange = {aspects_of(image->format) & ~(VkImageAspectFlags)VK_IMAGE_ASPECT_STENCIL_BIT, 0,
                             (uint32_t)image->levels, 0, 1},
    };
    FR_CREATE(device, vkCreateImageView, &info, image->view, IMAGE_VIEW, name);
    return fr_ok();
}

static fr_status take_from_pool(const fr_device *device, fr_image_pool *pool, VkMemoryRequirements needs,
                                VkDeviceMemory *memory, VkDeviceSize *offset) {
    const VkDeviceSize smallest_block = 4u << 20, largest_block = 256u << 20;
    *offset = fr_align_up(pool->used, needs.alignment);
    if (!pool->blocks.count || pool->type_bits != needs.memoryTypeBits || *offset + needs.size > pool->size) {
        if (!FR_RESERVE(pool->blocks, 1))
            return fr_out_of_memory();
        VkMemoryRequirements block = needs;
        VkMemoryPropertyFlags flags;
        block.size = FR_MAX(needs.size, FR_MIN(FR_MAX(2 * pool->size, smallest_block), largest_block));
        FR_TRY(fr_allocate(device, block, FR_MEMORY_DEVICE, "texture memory",
                           &pool->blocks.items[pool->blocks.count], &flags));
        pool->blocks.count++;
        pool->size = block.size;
        pool->type_bits = needs.memoryTypeBits;
        *offset = 0;
    }
    *memory = pool->blocks.items[pool->blocks.count - 1];
    pool->used = *offset + needs.size;
    return fr_ok();
}

static fr_status build_image(fr_device *device, fr_image_pool *pool, const fr_image_desc *desc,
                             fr_image *image) {
    const int largest = device->adapter.info.max_image_size;
    if (FR_MIN(desc->width, desc->height) < 1 || FR_MAX(desc->width, desc->height) > largest)
        return fr_fail(FR_ERROR_LIMIT,
                       "an image of %dx%d is past this device's limit; each side must be 1 to %d",
                       desc->width, desc->height, largest);
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = desc->format,
        .extent = {(uint32_t)desc->width, (uint32_t)desc->height, 1},
        .mipLevels = (uint32_t)image->levels,
        .arrayLayers = 1,
        .samples = (VkSampleCountFlagBits)FR_MAX(desc->samples, 1),
        .usage = desc->usage,
    };
    FR_CREATE(device, vkCreateImage, &info, image->handle, IMAGE, desc->name);
    VkMemoryRequirements needs;
    VkMemoryPropertyFlags flags;
    VkDeviceMemory shared = VK_NULL_HANDLE;
    VkDeviceSize offset = 0;
    vkGetImageMemoryRequirements(device->vk.device, image->handle, &needs);
    FR_TRY(pool ? take_from_pool(device, pool, needs, &shared, &offset)
                : fr_allocate(device, needs, FR_MEMORY_DEVICE, desc->name, &image->memory, &flags));
    FR_VK(vkBindImageMemory(device->vk.device, image->handle, pool ? shared : image->memory, offset),
          "bind an image's memory");
    return fr_image_create_view(device, image, desc->name);
}

fr_status fr_pooled_image_create(fr_device *device, fr_image_pool *pool, const fr_image_desc *desc,
                                 fr_image *image) {
    *image = (fr_image){.format = desc->format,
                        .width = desc->width,
                        .height = desc->height,
                        .levels = FR_MAX(desc->levels, 1)};
    fr_status status = build_image(device, pool, desc, image);
    if (status.code != FR_OK)
        fr_image_destroy(device, image);
    return status;
}

fr_status fr_image_create(fr_device *device, const fr_image_desc *desc, fr_image *image) {
    return fr_pooled_image_create(device, NULL, desc, image);
}

void fr_image_destroy(const fr_device *device, fr_image *image) {
    vkDestroyImageView(device->vk.device, image->view, NULL);
    vkDestroyImage(device->vk.device, image->handle, NULL);
    vkFreeMemory(device->vk.device, image->memory, NULL);
    *image = (fr_image){0};
}

void fr_image_pool_destroy(const fr_device *device, fr_image_pool *pool) {
    for (size_t i = 0; i < pool->blocks.count; i++)
        vkFreeMemory(device->vk.device, pool->blocks.items[i], NULL);
    free(pool->blocks.items);
    *pool = (fr_image_pool){0};
}

typedef struct use_scope {
    VkImageLayout layout;
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 reads, writes;
} use_scope;

static use_scope scope_of(fr_use use) {
    switch (use) {
    case FR_USE_COLOR:
        return (use_scope){VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                           VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
                           VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT, VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT};
    case FR_USE_DEPTH:
        return (use_scope){
            VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
            VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
            VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT, VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT};
    case FR_USE_SAMPLED:
        return (use_scope){VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT,
                           VK_ACCESS_2_SHADER_READ_BIT, 0};
    case FR_USE_COPY_FROM:
        return (use_scope){VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT,
                           VK_ACCESS_2_TRANSFER_READ_BIT, 0};
    case FR_USE_COPY_TO:
        return (use_scope){VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT, 0,
                           VK_ACCESS_2_TRANSFER_WRITE_BIT};
    case FR_USE_PRESENT: // the stage at which the frame waits for the acquire and signals the present
        return (use_scope){VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
                           0, 0};
    default: return (use_scope){VK_IMAGE_LAYOUT_UNDEFINED, VK_PIPELINE_STAGE_2_NONE, 0, 0};
    }
}

static void record_barrier(VkCommandBuffer commands, const fr_image *image, uint32_t level,
                           uint32_t level_count, fr_use last, fr_use next) {
    use_scope from = scope_of(last), to = scope_of(next);
    // Discarding the content does not excuse the wait: the frame before may still be writing this image.
    VkImageMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = from.stages,
        .srcAccessMask = from.writes,
        .dstStageMask = to.stages,
        .dstAccessMask = to.reads | to.writes,
        .oldLayout = to.writes ? VK_IMAGE_LAYOUT_UNDEFINED : from.layout,
        .newLayout = to.layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image->handle,
        .subresourceRange = {aspects_of(image->format), level, level_count, 0, 1},
    };
    vkCmdPipelineBarrier2(commands, &(VkDependencyInfo){.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                                        .imageMemoryBarrierCount = 1,
                                                        .pImageMemoryBarriers = &barrier});
}

void fr_image_barrier(VkCommandBuffer commands, fr_image *image, fr_use next) {
    if (next != image->use || scope_of(next).writes) // one read needs no barrier after another
        record_barrier(commands, image, 0, (uint32_t)image->levels, image->use, next);
    image->use = next;
}

void fr_level_barrier(VkCommandBuffer commands, const fr_image *image, uint32_t level, fr_use last,
                      fr_use next) {
    record_barrier(commands, image, level, 1, last, next);
}
