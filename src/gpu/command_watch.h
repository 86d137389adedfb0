// Follows what a user records into the frame with raw Vulkan. A draw outside a pass, or with no pipeline,
// crashes most drivers, and Vulkan has no way to ask about either.
#pragma once

#include <frusta/gpu.h>

typedef struct fr_command_watch {
    VkCommandBuffer commands; // no other is looked at
    bool handed_out;          // the user has asked for it
    bool in_pass;
    VkPipeline pipeline; // the last graphics one bound
} fr_command_watch;

extern fr_command_watch fr_watched;

void fr_install_command_watch(void); // in volk's table
