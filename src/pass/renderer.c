// Makes and destroys what all frames share.
#include "pass/renderer.h"

#include <stdlib.h>

static fr_status create_frame(fr_renderer *renderer, fr_frame *frame) {
    fr_device *device = renderer->device;
    frame->uploads.device = device;
    FR_TRY(fr_commands_create(device, "frame commands", &frame->commands));
    FR_TRY(fr_commands_create(device, "frame commands", &frame->earlier_commands));
    FR_TRY(fr_stream_create(device, renderer->shaders.set_layouts[FR_SET_VIEW], &frame->stream));
    if (device->adapter.timestamp_bits) {
        VkQueryPoolCreateInfo queries = {
            .sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
            .queryType = VK_QUERY_TYPE_TIMESTAMP,
            .queryCount = FR_TIMESTAMPS,
        };
        FR_CREATE(device, vkCreateQueryPool, &queries, frame->timestamps, QUERY_POOL, "frame timestamps");
    }
    VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    FR_CREATE(device, vkCreateSemaphore, &semaphore, frame->acquired, SEMAPHORE, "image acquired semaphore");
    return fr_ok();
}

static fr_status build(fr_renderer *renderer) {
    FR_TRY(fr_shader_store_create(renderer->device, &renderer->shaders));
    for (int i = 0; i < FR_FRAMES_IN_FLIGHT; i++)
        FR_TRY(create_frame(renderer, &renderer->frames[i]));

    return fr_shader_create(renderer, &(fr_shader_desc){.vertex = "present.vert", .fragment = "present.frag"},
                            &renderer->present_shader);
}

static void release_renderer(void *object) {
    fr_renderer *renderer = object;
    fr_device *device = renderer->device;
    if (renderer->frame) {
        fr_refuse(renderer, "the renderer was destroyed in mid-frame");
        fr_end_frame(renderer);
    }
    vkDeviceWaitIdle(device->vk.device);
    fr_swapchain_destroy(device, &renderer->swapchain);
    for (fr_frame *frame = renderer->frames; frame < renderer->frames + FR_FRAMES_IN_FLIGHT; frame++)
        fr_note_fence_passed(device->vk.device, &device->lifetimes, frame->commands.fence);
    for (fr_frame *frame = renderer->frames; frame < renderer->frames + FR_FRAMES_IN_FLIGHT; frame++) {
        fr_commands_destroy(device, &frame->uploads.commands);
        fr_buffer_destroy(device, &frame->uploads.staging);
        fr_commands_destroy(device, &frame->commands);
        fr_commands_destroy(device, &frame->earlier_commands);
        fr_stream_destroy(device, &frame->stream);
        fr_arena_destroy(device, &frame->descriptors);
        vkDestroyQueryPool(device->vk.device, frame->timestamps, NULL);
        vkDestroySemaphore(device->vk.device, frame->acquired, NULL);
    }
    fr_shader_destroy(renderer->present_shader);
    fr_release_all(&renderer->layer_states);
    fr_release_all(&renderer->targets);
    fr_shader_store_destroy(&renderer->shaders);
    fr_binder_destroy(&renderer->binder);

    *renderer = (fr_renderer){0};
}

fr_status fr_renderer_create(fr_device *device, fr_renderer **renderer) {
    FR_NOT_NULL(renderer);
    *renderer = NULL;
    FR_TRY(fr_check_device(device));
    fr_renderer *made = calloc(1, sizeof *made);
    if (!made)
        return fr_out_of_memory();
    made->device = device;
    made->binder = (fr_binder){.device = device, .pass = &made->pass};
    fr_depend(&device->renderers, &made->dependent, release_renderer);
    const fr_status status = build(made);
    if (status.code == FR_OK)
        *renderer = made;
    else
        fr_renderer_destroy(made);
    return status;
}

void fr_renderer_destroy(fr_renderer *renderer) {
    if (renderer)
        fr_release(&renderer->dependent);
    free(renderer);
}

void *fr_layer_state(fr_renderer *renderer, size_t size, void (*release)(void *state)) {
    for (fr_dependent *state = renderer->layer_states; state; state = state->next)
        if (state->release == release)
            return state;
    fr_dependent *made = calloc(1, size);
    if (made)
        fr_depend(&renderer->layer_states, made, release);
    return made;
}

fr_device *fr_renderer_device(const fr_renderer *renderer) {
    return renderer ? renderer->device : NULL;
}

fr_status fr_shader_create(fr_renderer *renderer, const fr_shader_desc *desc, fr_shader **shader) {
    FR_NOT_NULL(shader);
    *shader = NULL;
    FR_NOT_NULL(desc);
    FR_TRY(fr_check_renderer(renderer));
    return fr_shaders_add(&renderer->shaders, desc, shader);
}

fr_status fr_renderer_load_shaders(fr_renderer *renderer, const char *folder) {
    FR_TRY(fr_check_renderer(renderer));
    FR_NOT_NULL(folder);
    return fr_shaders_load_folder(&renderer->shaders, folder);
}

fr_status fr_renderer_reload_shaders(fr_renderer *renderer, bool *reloaded) {
    bool unwanted;
    reloaded = reloaded ? reloaded : &unwanted;
    *reloaded = false;
    FR_TRY(fr_check_renderer(renderer));
    return fr_shaders_reload(&renderer->shaders, reloaded);
}
