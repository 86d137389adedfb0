// Recording, submitting and waiting for one command buffer.
#include "gpu/commands.h"

fr_status fr_commands_create(const fr_device *device, const char *name, fr_commands *commands) {
    VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
        .queueFamilyIndex = device->vk.queue_family,
    };
    FR_CREATE(device, vkCreateCommandPool, &pool, commands->pool, COMMAND_POOL, name);
    VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    FR_CREATE(device, vkCreateFence, &fence, commands->fence, FENCE, name);
    VkCommandBufferAllocateInfo buffer = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = commands->pool,
        .commandBufferCount = 1,
    };
    VkCommandBuffer allocated;
    FR_VK(vkAllocateCommandBuffers(device->vk.device, &buffer, &allocated), "allocate a command buffer");
    commands->buffer = allocated;
    FR_NAME(device, COMMAND_BUFFER, commands->buffer, name);
    return fr_ok();
}

fr_status fr_commands_wait(const fr_device *device, fr_commands *commands) {
    if (commands->pending)
        FR_VK(vkWaitForFences(device->vk.device, 1, &commands->fence, VK_TRUE, UINT64_MAX),
              "wait for the GPU");
    commands->pending = false;
    return fr_ok();
}

fr_status fr_commands_begin(const fr_device *device, fr_commands *commands) {
    FR_TRY(fr_commands_wait(device, commands));
    FR_VK(vkResetCommandPool(device->vk.device, commands->pool, 0), "reset a command buffer");
    VkCommandBufferBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    return fr_vk_check(vkBeginCommandBuffer(commands->buffer, &begin), "begin a command buffer");
}

static VkSemaphoreSubmitInfo at_color_output(VkSemaphore semaphore) {
    return (VkSemaphoreSubmitInfo){
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
        .semaphore = semaphore,
        .stageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
    };
}

fr_status fr_commands_submit(const fr_device *device, fr_commands *commands, VkSemaphore wait,
                             VkSemaphore signal) {
    FR_VK(vkEndCommandBuffer(commands->buffer), "record a command buffer");
    VkSemaphoreSubmitInfo waits = at_color_output(wait), signals = at_color_output(signal);
    VkSubmitInfo2 submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
        .waitSemaphoreInfoCount = wait != VK_NULL_HANDLE,
        .pWaitSemaphoreInfos = &waits,
        .commandBufferInfoCount = 1,
        .pCommandBufferInfos =
            &(VkCommandBufferSubmitInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
                                         .commandBuffer = commands->buffer},
        .signalSemaphoreInfoCount = signal != VK_NULL_HANDLE,
        .pSignalSemaphoreInfos = &signals,
    };
    // Reset here and no earlier: a frame that gave up after the reset would leave a fence that never signals.
    FR_VK(vkResetFences(device->vk.device, 1, &commands->fence), "reset a fence");
    FR_VK(vkQueueSubmit2(device->vk.queue, 1, &submit, commands->fence), "submit work to the GPU");
    commands->pending = true;
    return fr_ok();
}

void fr_commands_destroy(const fr_device *device, fr_commands *commands) {
    if (fr_commands_wait(device, commands).code != FR_OK)
        vkDeviceWaitIdle(device->vk.device);
    vkDestroyFence(device->vk.device, commands->fence, NULL);
    vkDestroyCommandPool(device->vk.device, commands->pool, NULL);
    *commands = (fr_commands){0};
}
