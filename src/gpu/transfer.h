// Copies between the host and device-local memory, outside the frame loop. Any amount goes through one
// staging buffer of a bounded size.
#pragma once

#include "gpu/commands.h"

// Start with {.device = device}, and always end with fr_transfer_finish.
typedef struct fr_transfer {
    fr_device *device;
    fr_commands commands;
    fr_buffer staging;
    VkDeviceSize used;
    bool recording;
} fr_transfer;

fr_status fr_transfer_to_buffer(fr_transfer *transfer, const fr_buffer *buffer, VkDeviceSize offset,
                                const void *data, VkDeviceSize size);
// Fills the first level, makes the others from it, and leaves the image ready to be sampled.
fr_status fr_transfer_to_image(fr_transfer *transfer, fr_image *image, const void *texels, size_t texel_size);
// Submits and waits, unless `status` is a failure, which is passed on.
fr_status fr_transfer_finish(fr_transfer *transfer, fr_status status);

// Waits for the work that draws the image, and copies it out, top row first.
fr_status fr_read_image(fr_device *device, fr_image *image, VkImageAspectFlags aspect, size_t texel_size,
                        void *texels);
