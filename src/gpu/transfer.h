// Copies between the host and device-local memory. Any amount goes through one staging buffer of a bounded
// size.
#pragma once

#include "gpu/commands.h"
#include "gpu/image.h"

// Start with {.device = device}, and always end with fr_transfer_finish.
typedef struct fr_transfer {
    fr_device *device;
    fr_commands commands;
    fr_buffer staging;
    VkDeviceSize used;
    bool recording;
} fr_transfer;

// The copies run after all work that has been submitted, so they may overwrite what an earlier frame reads.
fr_status fr_transfer_begin(fr_transfer *transfer);
// Where no frame has used the buffer yet and it is mapped, it is written at once.
fr_status fr_transfer_to_buffer(fr_transfer *transfer, const fr_buffer *buffer, bool unused,
                                VkDeviceSize offset, const void *data, VkDeviceSize size);
// Takes texels as an fr_image_desc has them, and leaves the image ready to be sampled.
fr_status fr_transfer_to_image(fr_transfer *transfer, fr_image *image, const void *texels);
fr_status fr_transfer_submit(fr_transfer *transfer); // does not wait; more may be added afterwards
// Submits and waits, unless `status` is a failure, which is passed on.
fr_status fr_transfer_finish(fr_transfer *transfer, fr_status status);

// These wait for the work that has been submitted. Rows run from the top.
fr_status fr_copy_from_image(fr_device *device, fr_image *image, int layer, int level, void *texels,
                             size_t size);
fr_status fr_copy_from_buffer(fr_device *device, const fr_buffer *buffer, void *data, size_t size);
