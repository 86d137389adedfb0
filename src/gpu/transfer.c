// Uploads and readbacks, and the buffers and images that start with content.
#include "gpu/transfer.h"

#include <string.h>

static const VkDeviceSize STAGING_SIZE = 16u << 20;

fr_status fr_transfer_begin(fr_transfer *transfer) {
    if (transfer->recording)
        return fr_ok();
    if (!transfer->commands.buffer) {
        fr_commands_destroy(transfer->device, &transfer->commands); // what a failed attempt left
        FR_TRY(fr_commands_create(transfer->device, "transfer commands", &transfer->commands));
    }
    FR_TRY(fr_commands_begin(transfer->device, &transfer->commands));
    fr_begin_label(transfer->device, transfer->commands.buffer, "transfer");
    fr_memory_barrier(transfer->commands.buffer);
    transfer->recording = true;
    transfer->used = 0;
    return fr_ok();
}

fr_status fr_transfer_submit(fr_transfer *transfer) {
    if (!transfer->recording)
        return fr_ok();
    // A fence alone makes the copies visible neither to later draws nor to the host.
    fr_memory_barrier(transfer->commands.buffer);
    fr_end_label(transfer->device, transfer->commands.buffer);
    transfer->recording = false;
    FR_TRY(fr_buffer_flush(transfer->device, &transfer->staging));
    return fr_commands_submit(transfer->device, &transfer->commands, VK_NULL_HANDLE, VK_NULL_HANDLE);
}

// Puts at most STAGING_SIZE bytes into the staging buffer, after sending off what is there if need be.
static fr_status stage(fr_transfer *transfer, const void *data, VkDeviceSize size, VkDeviceSize *offset) {
    FR_TRY(fr_transfer_begin(transfer));
    if (transfer->used + size > transfer->staging.size) {
        if (transfer->used) {
            FR_TRY(fr_transfer_submit(transfer));
            FR_TRY(fr_transfer_begin(transfer)); // waits for that
        }
        // It starts small, since a scene in mappable memory may stage no more than one texel.
        const fr_buffer_desc grown = {
            .name = "staging buffer",
            .size = FR_MIN(FR_MAX(size, 4 * transfer->staging.size + 65536), STAGING_SIZE),
            .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
            .memory = FR_MEMORY_UPLOAD,
        };
        if (grown.size > transfer->staging.size) {
            fr_buffer_destroy(transfer->device, &transfer->staging);
            FR_TRY(fr_empty_buffer_create(transfer->device, &grown, &transfer->staging));
        }
    }
    *offset = transfer->used;
    memcpy((char *)transfer->staging.mapped + *offset, data, size);
    transfer->used = fr_align_up(*offset + size, 48); // a multiple of every texel size
    return fr_ok();
}

fr_status fr_transfer_to_buffer(fr_transfer *transfer, const fr_buffer *buffer, bool unused,
                                VkDeviceSize offset, const void *data, VkDeviceSize size) {
    if (unused && buffer->mapped) {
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

// One layer or slice of one level, in bands that fit the staging buffer. *texels moves on past it.
static fr_status fill_plane(fr_transfer *transfer, const fr_image *image, int level, int plane,
                            const char **texels) {
    // A compressed format is counted in rows of blocks.
    const int side = fr_block_size(image->format) ? 4 : 1;
    const int width = FR_MAX(image->width >> level, 1);
    const int height = FR_MAX(image->height >> level, 1);
    const size_t row_size =
        (size_t)((width + side - 1) / side) * (fr_texel_size(image->format) + fr_block_size(image->format));
    const int band = side * (int)(STAGING_SIZE / row_size);
    for (int y = 0; y < height; y += band) {
        const int rows = FR_MIN(band, height - y);
        const size_t size = (size_t)((rows + side - 1) / side) * row_size;
        VkBufferImageCopy copy = {
            .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
                                 .mipLevel = (uint32_t)level,
                                 .baseArrayLayer = image->depth ? 0 : (uint32_t)plane,
                                 .layerCount = 1},
            .imageOffset = {0, y, image->depth ? plane : 0},
            .imageExtent = {(uint32_t)width, (uint32_t)rows, 1},
        };
        FR_TRY(stage(transfer, *texels, size, &copy.bufferOffset));
        vkCmdCopyBufferToImage(transfer->commands.buffer, transfer->staging.handle, image->handle,
                               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
        *texels += size;
    }
    return fr_ok();
}

fr_status fr_transfer_to_image(fr_transfer *transfer, fr_image *image, const void *texels) {
    const int given_levels = fr_block_size(image->format) ? image->levels : 1;
    const char *next = texels;
    FR_TRY(fr_transfer_begin(transfer));
    fr_image_barrier(transfer->commands.buffer, image, FR_USE_COPY_TO);
    for (int level = 0; level < given_levels; level++)
        for (int plane = 0; plane < fr_plane_count(image, level); plane++)
            FR_TRY(fill_plane(transfer, image, level, plane, &next));
    if (image->levels > given_levels)

        fr_blit_levels(transfer->commands.buffer, image);
    fr_rest_image(transfer->commands.buffer, image);
    return fr_ok();
}

fr_status fr_transfer_finish(fr_transfer *transfer, fr_status status) {
    if (status.code == FR_OK)
        status = fr_transfer_submit(transfer);
    if (status.code == FR_OK)
        status = fr_commands_wait(transfer->device, &transfer->commands);
    fr_commands_destroy(transfer->device, &transfer->commands);
    fr_buffer_destroy(transfer->device, &transfer->staging);
    return status;
}

fr_status fr_buffer_create(fr_device *device, const fr_buffer_desc *desc, fr_buffer *buffer) {
    FR_NOT_NULL(buffer);
    *buffer = (fr_buffer){0};
    FR_NOT_NULL(desc);
    FR_TRY(fr_check_device(device));
    FR_TRY(fr_empty_buffer_create(device, desc, buffer));
    if (!desc->data)
        return fr_ok();
    fr_transfer transfer = {.device = device};
    const fr_status status = fr_transfer_finish(
        &transfer, fr_transfer_to_buffer(&transfer, buffer, true, 0, desc->data, desc->size));
    if (status.code != FR_OK)
        fr_buffer_destroy(device, buffer);
    return status;
}

static fr_status check_fillable(const fr_device *device, const fr_image_desc *desc) {
    if (desc->samples > 1 || !(fr_texel_size(desc->format) || fr_block_size(desc->format)) ||
        fr_format_aspects(desc->format) != VK_IMAGE_ASPECT_COLOR_BIT)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "texels are for a colour image with one sample, uncompressed or in a BC format");
    if (desc->levels > 1 && !fr_block_size(desc->format) && !fr_can_blit_levels(device, desc->format))
        return fr_fail(FR_ERROR_UNSUPPORTED, "this device cannot filter VkFormat %d to make its levels",
                       desc->format);
    return fr_ok();
}

fr_status fr_image_create(fr_device *device, const fr_image_desc *desc, fr_image *image) {
    FR_NOT_NULL(image);
    *image = (fr_image){0};
    FR_NOT_NULL(desc);
    FR_TRY(fr_check_device(device));
    if (!desc->texels)
        return fr_empty_image_create(device, desc, image);
    FR_TRY(check_fillable(device, desc));
    FR_TRY(fr_empty_image_create(device, desc, image));
    fr_transfer transfer = {.device = device};
    const fr_status status =
        fr_transfer_finish(&transfer, fr_transfer_to_image(&transfer, image, desc->texels));
    if (status.code != FR_OK)
        fr_image_destroy(device, image);
    return status;
}

fr_status fr_image_change(fr_device *device, const fr_image_desc *desc, fr_image *image) {
    FR_NOT_NULL(image);
    FR_NOT_NULL(desc);
    FR_TRY(fr_check_device(device));
    if (!desc->texels && fr_image_matches(device, image, desc))
        return fr_ok();
    fr_image fresh;
    FR_TRY(fr_image_create(device, desc, &fresh));
    fr_image_destroy(device, image);
    *image = fresh;
    return fr_ok();
}

// The transfer's staging buffer is for uploads, and slow to read. This takes one that is cached.
static fr_status begin_readback(fr_transfer *transfer, size_t size, fr_buffer *readback) {
    const fr_buffer_desc desc = {
        .name = "readback buffer",
        .size = size,
        .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
        .memory = FR_MEMORY_READBACK,
    };
    FR_TRY(fr_empty_buffer_create(transfer->device, &desc, readback));
    return fr_transfer_begin(transfer);
}

static fr_status end_readback(fr_transfer *transfer, fr_status status, fr_buffer *readback, void *data) {
    status = fr_transfer_finish(transfer, status);
    if (status.code == FR_OK)
        status = fr_buffer_invalidate(transfer->device, readback);
    if (status.code == FR_OK && readback->mapped)
        memcpy(data, readback->mapped, readback->size);
    fr_buffer_destroy(transfer->device, readback);
    return status;
}

fr_status fr_copy_from_image(fr_device *device, fr_image *image, int layer, int level, void *texels,
                             size_t size) {
    fr_transfer transfer = {.device = device};
    fr_buffer readback = {0};
    const fr_status status = begin_readback(&transfer, size, &readback);
    if (status.code == FR_OK)
        fr_record_image_copy(transfer.commands.buffer, image, layer, level, readback.handle);
    return end_readback(&transfer, status, &readback, texels);
}

fr_status fr_copy_from_buffer(fr_device *device, const fr_buffer *buffer, void *data, size_t size) {
    fr_transfer transfer = {.device = device};
    fr_buffer readback = {0};
    const fr_status status = begin_readback(&transfer, size, &readback);
    if (status.code == FR_OK)
        vkCmdCopyBuffer(transfer.commands.buffer, buffer->handle, readback.handle, 1,
                        &(VkBufferCopy){.size = size});
    return end_readback(&transfer, status, &readback, data);
}
