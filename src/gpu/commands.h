// A command buffer, with the pool that it is reset through and the fence that says when it may be.
#pragma once

#include "gpu/device.h"

typedef struct fr_commands {
    VkCommandPool pool;
    VkCommandBuffer buffer;
    VkFence fence;
    bool pending; // submitted, and not waited for yet
} fr_commands;

fr_status fr_commands_create(const fr_device *device, const char *name, fr_commands *commands);
fr_status fr_commands_begin(const fr_device *device, fr_commands *commands); // waits for its last submission
// The semaphores, which may be null, guard the colour output to a swapchain image.
fr_status fr_commands_submit(const fr_device *device, fr_commands *commands, VkSemaphore wait,
                             VkSemaphore signal);
fr_status fr_commands_wait(const fr_device *device, fr_commands *commands);
void fr_commands_destroy(const fr_device *device, fr_commands *commands);
