// From an fr_pass to barriers and dynamic rendering.
#pragma once

#include "gpu/pipeline.h"

#include <frusta/pass/raw.h>

typedef struct fr_open_pass {
    bool open;
    char name[sizeof((fr_pass_time *)0)->name];
    fr_image images[2 * (FR_MAX_COLORS + 1)]; // copies, since the user's may be destroyed before it ends
    int image_count, view_count;
    fr_attachment_formats formats;
    fr_rect whole, overlay_clip;
    bool distance, encoded, keeps_depth, wrote_buffers;
    double clear_depth;
} fr_open_pass;

// `frame` is the device's number for the frame. After a failure the command buffer must not be submitted.
fr_status fr_open_attachments(const fr_device *device, VkCommandBuffer commands, uint64_t frame,
                              const fr_pass *pass, fr_open_pass *open);
void fr_close_attachments(const fr_device *device, VkCommandBuffer commands, fr_open_pass *open);
