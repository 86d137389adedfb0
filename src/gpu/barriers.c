// Barriers, from a table of what each use of an image means, and the copies that need one for each level.
#include "gpu/image.h"

// A macro, since Vulkan's 64-bit flags are variables, which cannot initialise a static one in standard C.
#define SHADER_STAGES                                                                                        \
    (VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT |           \
     VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT)

typedef struct use_scope {
    VkImageLayout layout;
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 reads, writes;
} use_scope;

static use_scope scope_of(fr_use use) {
    switch (use) {
    case FR_USE_COLOR:
        return (use_scope){
            .layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
            .stages = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
            .reads = VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT,
            .writes = VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
        };
    case FR_USE_DEPTH: // Vulkan counts resolving it as colour output
        return (use_scope){
            .layout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
            .stages = VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT |
                      VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT |
                      VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
            .reads = VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT | VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT,
            .writes = VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT | VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
        };
    case FR_USE_SAMPLED:
        return (use_scope){
            .layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
            .stages = SHADER_STAGES,
            .reads = VK_ACCESS_2_SHADER_READ_BIT,
            .writes = 0,
        };
    case FR_USE_STORAGE:
        return (use_scope){
            .layout = VK_IMAGE_LAYOUT_GENERAL,
            .stages = SHADER_STAGES,
            .reads = VK_ACCESS_2_SHADER_READ_BIT,
            .writes = VK_ACCESS_2_SHADER_WRITE_BIT,
        };
    case FR_USE_COPY_FROM:
        return (use_scope){
            .layout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
            .stages = VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT,
            .reads = VK_ACCESS_2_TRANSFER_READ_BIT,
            .writes = 0,
        };
    case FR_USE_COPY_TO:
        return (use_scope){
            .layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
            .stages = VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT,
            .reads = 0,
            .writes = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        };
    case FR_USE_PRESENT: // the stage at which the frame waits for the acquire and signals the present
        return (use_scope){
            .layout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
            .stages = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
            .reads = 0,
            .writes = 0,
        };
    default:
        return (use_scope){
            .layout = VK_IMAGE_LAYOUT_UNDEFINED,
            .stages = VK_PIPELINE_STAGE_2_NONE,
            .reads = 0,
            .writes = 0,
        };
    }
}

VkImageLayout fr_layout_of(fr_use use) {
    return scope_of(use).layout;
}

static void record_barrier(VkCommandBuffer commands, const fr_image *image, uint32_t level,
                           uint32_t level_count, fr_use last, fr_use next, bool keep) {
    use_scope from = scope_of(last), to = scope_of(next);
    // Discarding the content does not excuse the wait: the frame before may still be writing this image.
    VkImageMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = from.stages,
        .srcAccessMask = from.writes,
        .dstStageMask = to.stages,
        .dstAccessMask = to.reads | to.writes,
        .oldLayout = keep ? from.layout : VK_IMAGE_LAYOUT_UNDEFINED,
        .newLayout = to.layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image->handle,
        .subresourceRange = {.aspectMask = fr_format_aspects(image->format),
                             .baseMipLevel = level,
                             .levelCount = level_count,
                             .baseArrayLayer = 0,
                             .layerCount = (uint32_t)FR_MAX(image->layers, 1)},
    };
    const VkDependencyInfo dependency_info = {
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
        .imageMemoryBarrierCount = 1,
        .pImageMemoryBarriers = &barrier,
    };
    vkCmdPipelineBarrier2(commands, &dependency_info);
}

static void change_use(VkCommandBuffer commands, fr_image *image, fr_use next, bool keep) {
    if (!commands || !image || !image->handle || next == FR_USE_NONE)
        return;
    if (next != image->use || scope_of(next).writes) // one read needs no barrier after another
        record_barrier(commands, image, 0, (uint32_t)image->levels, image->use, next, keep);
    image->use = next;
    if (scope_of(next).writes) {
        image->discarded = false;
        image->written_in_frame = 0; // by no frame that is known to have failed
    }
}

void fr_image_barrier(VkCommandBuffer commands, fr_image *image, fr_use next) {
    change_use(commands, image, next, !scope_of(next).writes || next == FR_USE_STORAGE);
}

void fr_image_barrier_keeping(VkCommandBuffer commands, fr_image *image, fr_use next) {
    change_use(commands, image, next, true);
}

bool fr_image_has_content(const fr_device *device, const fr_image *image) {
    return fr_device_is_open(device) && image && image->use != FR_USE_NONE && !image->discarded &&
           !fr_frame_has_failed(&device->lifetimes, image->written_in_frame);
}

fr_use fr_resting_use(const fr_image *image) {
    if (image->usage & VK_IMAGE_USAGE_STORAGE_BIT)
        return FR_USE_STORAGE;
    return image->usage & VK_IMAGE_USAGE_SAMPLED_BIT ? FR_USE_SAMPLED : FR_USE_NONE;
}

void fr_begin_writing(const fr_device *device, VkCommandBuffer commands, fr_image *image, fr_use use,
                      bool keep, uint64_t frame) {
    // The barriers of a failed frame never ran, so the layout that they noted cannot be trusted.
    if (fr_frame_has_failed(&device->lifetimes, image->written_in_frame))
        image->use = FR_USE_NONE;
    change_use(commands, image, use, keep);
    image->written_in_frame = frame;
}

void fr_rest_image(VkCommandBuffer commands, fr_image *image) {
    const fr_use resting = fr_resting_use(image);
    if (resting == FR_USE_NONE)
        return;
    record_barrier(commands, image, 0, (uint32_t)image->levels, image->use, resting, true);
    image->use = resting;
}

static VkOffset3D level_size(const fr_image *image, uint32_t level) {
    return (VkOffset3D){FR_MAX(image->width >> level, 1), FR_MAX(image->height >> level, 1),
                        FR_MAX(image->depth >> level, 1)};
}

// A blit between sRGB levels averages in linear light, as it should.
void fr_blit_levels(VkCommandBuffer commands, fr_image *image) {
    for (uint32_t level = 0; level < (uint32_t)image->levels; level++) {
        VkImageBlit blit = {
            .srcSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
                               .mipLevel = level,
                               .baseArrayLayer = 0,
                               .layerCount = (uint32_t)image->layers},
            .srcOffsets[1] = level_size(image, level),
            .dstSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
                               .mipLevel = level + 1,
                               .baseArrayLayer = 0,
                               .layerCount = (uint32_t)image->layers},
            .dstOffsets[1] = level_size(image, level + 1),
        };
        record_barrier(commands, image, level, 1, FR_USE_COPY_TO, FR_USE_COPY_FROM, true);
        if (level + 1 < (uint32_t)image->levels)
            vkCmdBlitImage(commands, image->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, image->handle,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &blit, VK_FILTER_LINEAR);
    }
    image->use = FR_USE_COPY_FROM;
}

bool fr_can_blit_levels(const fr_device *device, VkFormat format) {
    const VkFormatFeatureFlags needed = VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT |
                                        VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT;
    return (fr_format_features(device, format) & needed) == needed &&
           fr_format_aspects(format) == VK_IMAGE_ASPECT_COLOR_BIT;
}

void fr_record_image_copy(VkCommandBuffer commands, const fr_image *image, int layer, int level,
                          VkBuffer buffer) {
    const VkOffset3D size = level_size(image, (uint32_t)level);
    const VkImageAspectFlags aspect =
        fr_format_aspects(image->format) & ~(VkImageAspectFlags)VK_IMAGE_ASPECT_STENCIL_BIT;
    const VkBufferImageCopy copy = {
        .imageSubresource = {.aspectMask = aspect,
                             .mipLevel = (uint32_t)level,
                             .baseArrayLayer = image->depth ? 0 : (uint32_t)layer,
                             .layerCount = 1},
        .imageOffset = {0, 0, image->depth ? layer : 0},
        .imageExtent = {(uint32_t)size.x, (uint32_t)size.y, 1},
    };
    record_barrier(commands, image, (uint32_t)level, 1, image->use, FR_USE_COPY_FROM, true);
    vkCmdCopyImageToBuffer(commands, image->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, buffer, 1, &copy);
    record_barrier(commands, image, (uint32_t)level, 1, FR_USE_COPY_FROM, image->use, true);
}

static void record_memory_barrier(VkCommandBuffer commands, VkMemoryBarrier2 barrier) {
    barrier.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2;
    const VkDependencyInfo dependency_info = {
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
        .memoryBarrierCount = 1,
        .pMemoryBarriers = &barrier,
    };
    vkCmdPipelineBarrier2(commands, &dependency_info);
}

typedef struct buffer_users {
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 accesses;
} buffer_users;

static buffer_users users_of(fr_dispatch_writes writes) {
    const struct {
        VkBufferUsageFlags usage;
        VkPipelineStageFlags2 stages;
        VkAccessFlags2 accesses;
    } rows[] = {
        {VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT, SHADER_STAGES,
         VK_ACCESS_2_SHADER_READ_BIT | VK_ACCESS_2_SHADER_WRITE_BIT},
        {VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, SHADER_STAGES, VK_ACCESS_2_UNIFORM_READ_BIT},
        {VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT,
         VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT},
        {VK_BUFFER_USAGE_INDEX_BUFFER_BIT, VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT, VK_ACCESS_2_INDEX_READ_BIT},
        {VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT, VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT,
         VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT},
        {VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
         VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT,
         VK_ACCESS_2_TRANSFER_READ_BIT | VK_ACCESS_2_TRANSFER_WRITE_BIT},
    };
    buffer_users users = {0};
    VkBufferUsageFlags others = writes.buffer_usage;
    for (size_t i = 0; i < FR_COUNT(rows); i++) {
        if (!(writes.buffer_usage & rows[i].usage))
            continue;
        users.stages |= rows[i].stages;
        users.accesses |= rows[i].accesses;
        others &= ~rows[i].usage;
    }
    if (others || writes.unknown)
        return (buffer_users){.stages = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                              .accesses = VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT};
    return users;
}

// An image that is written has had a barrier of its own.
void fr_barrier_before_compute(VkCommandBuffer commands, fr_dispatch_writes writes) {
    VkMemoryBarrier2 barrier = {
        .srcStageMask = users_of(writes).stages,
        .dstStageMask = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
    };
    if (writes.unknown) {
        barrier.srcAccessMask = VK_ACCESS_2_SHADER_WRITE_BIT | VK_ACCESS_2_TRANSFER_WRITE_BIT;
        barrier.dstAccessMask = VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT;
    }
    if (barrier.srcStageMask)
        record_memory_barrier(commands, barrier);
}

void fr_barrier_after_compute(VkCommandBuffer commands, fr_dispatch_writes writes) {
    if (writes.images) // which stay in the layout that shaders and raw copies read
        writes.buffer_usage |= VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT;
    VkMemoryBarrier2 barrier = {
        .srcStageMask = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
        .srcAccessMask = VK_ACCESS_2_SHADER_WRITE_BIT,
        .dstStageMask = users_of(writes).stages,
        .dstAccessMask = users_of(writes).accesses,
    };
    if (writes.mapped || writes.unknown) {
        barrier.dstStageMask |= VK_PIPELINE_STAGE_2_HOST_BIT;
        barrier.dstAccessMask |= VK_ACCESS_2_HOST_READ_BIT;
    }
    if (barrier.dstStageMask)
        record_memory_barrier(commands, barrier);
}

void fr_memory_barrier(VkCommandBuffer commands) {
    const VkMemoryBarrier2 barrier = {
        .srcStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
        .srcAccessMask = VK_ACCESS_2_SHADER_WRITE_BIT | VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_2_HOST_BIT,
        .dstAccessMask =
            VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT | VK_ACCESS_2_HOST_READ_BIT,
    };
    record_memory_barrier(commands, barrier);
}
