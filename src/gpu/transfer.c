#include "gpu/transfer.h"

#include "gpu/memory.h"

#include <string.h>

static const VkDeviceSize STAGING_SIZE = 16u << 20;

static fr_status start_recording(fr_transfer *transfer) {
    if (transfer->recording)
        return fr_ok();
    if (!transfer->commands.pool)
        FR_TRY(fr_commands_create(transfer->device, "transfer commands", &transfer->commands));
    FR_TRY(fr_commands_begin(transfer->device, &transfer->commands));
    fr_begin_label(transfer->device, transfer->commands.buffer, "transfer");
    transfer->recording = true;
    transfer->used = 0;
    return fr_ok();
}

static fr_status submit_and_wait(fr_transfer *transfer) {
    // A fence alone makes the copies visible neither to later draws nor to the host.
    VkMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT,
        .srcAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_2_HOST_BIT,
        .dstAccessMask = VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_HOST_READ_BIT,
    };
    vkCmdPipelineBarrier2(transfer->commands.buffer,
                          &(VkDependencyInfo){.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                              .memoryBarrierCount = 1,
                                              .pMemoryBarriers = &barrier});
    fr_end_label(transfer->device, transfer->commands.buffer);
    transfer->recording = false;
    FR_TRY(fr_buffer_flush(transfer->device, &transfer->staging));
    FR_TRY(fr_commands_submit(transfer->device, &transfer->commands, VK_NULL_HANDLE, VK_NULL_HANDLE));
    return fr_commands_wait(transfer->device, &transfer->commands);
}

// Puts at most STAGING_SIZE bytes into the staging buffer, after sending off what is there if need be.
static fr_status stage(fr_transfer *transfer, const void *data, VkDeviceSize size, VkDeviceSize *offset) {
    if (transfer->used + size > transfer->staging.size) {
        if (transfer->used)
            FR_TRY(submit_and_wait(transfer));
        // It starts small, since a scene in mappable memory may stage no more than one texel.
        VkDeviceSize grown = FR_MIN(FR_MAX(size, 4 * transfer->staging.size + 65536), STAGING_SIZE);
        if (grown > transfer->staging.size) {
            fr_buffer_destroy(transfer->device, &transfer->staging);
            FR_TRY(fr_buffer_create(transfer->device,
                                    &(fr_buffer_desc){"staging buffer", grown,
                                                      VK_BUFFER_USAGE_TRANSFER_SRC_BIT, FR_MEMORY_UPLOAD},
                                    &transfer->staging));
        }
    }
    FR_TRY(start_recording(transfer));
    *offset = transfer->used;
    memcpy((char *)transfer->staging.mapped + *offset, data, size);
    transfer->used = fr_align_up(*offset + size, 16);
    return fr_ok();
}

fr_status fr_transfer_to_buffer(fr_transfer *transfer, const fr_buffer *buffer, VkDeviceSize offset,
                                const void *data, VkDeviceSize size) {
    if (buffer->mapped) {
        memcpy((char *)buffer->mapped + offset, data, size);
        return fr_buffer_flush(transfer->device, buffer);
    }
    for (VkDeviceSize done = 0; done < size; done += STAGING_SIZE) {
        VkBufferCopy copy = {.dstOffset = offset + done, .size = FR_MIN(size - done, STAGING_SIZE)};
        FR_TRY(stage(transfer, (const char *)data + done, copy.size, &copy.srcOffset));
        vkCmdCopyBuffer(transfer->commands.buffer, transfer->staging.handle, buffer->handle, 1, &copy);
    }
    return fr_ok();
}

static VkOffset3D level_size(const fr_image *image, uint32_t level) {
    return (VkOffset3D){FR_MAX(image->width >> level, 1), FR_MAX(image->height >> level, 1), 1};
}

// A blit between sRGB levels averages in linear light, as it should.
static void make_mipmaps(VkCommandBuffer commands, fr_image *image) {
    for (uint32_t level = 0; level < (uint32_t)image->levels; level++) {
        VkImageBlit blit = {
            .srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level, 0, 1},
            .srcOffsets[1] = level_size(image, level),
            .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level + 1, 0, 1},
            .dstOffsets[1] = level_size(image, level + 1),
        };
        fr_level_barrier(commands, image, level, FR_USE_COPY_TO, FR_USE_COPY_FROM);
        if (level + 1 < (uint32_t)image->levels)
            vkCmdBlitImage(commands, image->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, image->handle,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &blit, VK_FILTER_LINEAR);
    }
    image->use = FR_USE_COPY_FROM;
}

fr_status fr_transfer_to_image(fr_transfer *transfer, fr_image *image, const void *texels,
                               size_t texel_size) {
    const size_t row_size = (size_t)image->width * texel_size;
    const int band = (int)FR_MIN(STAGING_SIZE / row_size, (size_t)image->height);
    FR_TRY(start_recording(transfer));
    fr_image_barrier(transfer->commands.buffer, image, FR_USE_COPY_TO);
    for (int row = 0; row < image->height; row += band) {
        VkBufferImageCopy copy = {
            .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
            .imageOffset = {0, row, 0},
            .imageExtent = {(uint32_t)image->width, (uint32_t)FR_MIN(band, image->height - row), 1},
        };
        FR_TRY(stage(transfer, (const char *)texels + row * row_size, copy.imageExtent.height * row_size,
                     &copy.bufferOffset));
        vkCmdCopyBufferToImage(transfer->commands.buffer, transfer->staging.handle, image->handle,
                               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
    }
    if (image->levels > 1)
        make_mipmaps(transfer->commands.buffer, image);
    fr_image_barrier(transfer->commands.buffer, image, FR_USE_SAMPLED);
    return fr_ok();
}

fr_status fr_transfer_finish(fr_transfer *transfer, fr_status status) {
    if (status.code == FR_OK && transfer->recording)
        status = submit_and_wait(transfer);
    fr_commands_destroy(transfer->device, &transfer->commands);
    fr_buffer_destroy(transfer->device, &transfer->staging);
    return status;
}

fr_status fr_read_image(fr_device *device, fr_image *image, VkImageAspectFlags aspect, size_t texel_size,
                        void *texels) {
    const size_t size = (size_t)image->width * image->height * texel_size;
    fr_buffer readback;
    FR_TRY(fr_buffer_create(
        device,
        &(fr_buffer_desc){"readback buffer", size, VK_BUFFER_USAGE_TRANSFER_DST_BIT, FR_MEMORY_READBACK},
        &readback));
    fr_transfer transfer = {.device = device};
    fr_status status = start_recording(&transfer);
    if (status.code == FR_OK) {
        VkBufferImageCopy copy = {.imageSubresource = {aspect, 0, 0, 1},
                                  .imageExtent = {(uint32_t)image->width, (uint32_t)image->height, 1}};
        fr_image_barrier(transfer.commands.buffer, image, FR_USE_COPY_FROM);
        vkCmdCopyImageToBuffer(transfer.commands.buffer, image->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                               readback.handle, 1, &copy);
    }
    status = fr_transfer_finish(&transfer, status);
    if (status.code == FR_OK)
        status = fr_buffer_invalidate(device, &readback);
    if (status.code == FR_OK)
        memcpy(texels, readback.mapped, size);
    fr_buffer_destroy(device, &readback);
    return status;
}
