// One frame, from its wait to its submit.
#include "render/renderer.h"

#include <string.h>

bool fr_frame_note(fr_renderer *renderer, fr_status status) {
    if (status.code != FR_OK) {
        if (renderer->failure.code == FR_OK)
            renderer->failure = status;
        renderer->commands = VK_NULL_HANDLE;
    }
    return status.code == FR_OK;
}

static fr_status wait_for(fr_renderer *renderer, fr_frame *frame) {
    const fr_device *device = renderer->device;
    FR_TRY(fr_commands_wait(device, &frame->commands));
    uint64_t ticks[2];
    if (frame->timed && vkGetQueryPoolResults(device->vk.device, frame->timestamps, 0, 2, sizeof ticks, ticks,
                                              sizeof *ticks, VK_QUERY_RESULT_64_BIT) == VK_SUCCESS) {
        uint64_t elapsed = (ticks[1] - ticks[0]) & (UINT64_MAX >> (64 - device->adapter.timestamp_bits));
        renderer->stats.gpu_seconds = (double)elapsed * device->adapter.limits.timestampPeriod * 1e-9;
    }
    frame->timed = false;
    return fr_ok();
}

fr_status fr_renderer_wait(fr_renderer *renderer) {
    for (uint64_t i = 0; i < FR_FRAMES_IN_FLIGHT; i++) // oldest first, so that the newest time is kept
        FR_TRY(wait_for(renderer, &renderer->frames[(renderer->frame_number + i) % FR_FRAMES_IN_FLIGHT]));
    return fr_ok();
}

void fr_begin_frame(fr_renderer *renderer) {
    fr_frame *frame = &renderer->frames[renderer->frame_number++ % FR_FRAMES_IN_FLIGHT];
    renderer->frame = frame;
    renderer->failure = fr_ok();
    renderer->stats.draws = renderer->stats.triangles = 0;
    if (!fr_frame_note(renderer, renderer->fatal) || !fr_frame_note(renderer, wait_for(renderer, frame)) ||
        !fr_frame_note(renderer, fr_commands_begin(renderer->device, &frame->commands)))
        return;
    fr_stream_rewind(&frame->stream);
    renderer->commands = frame->commands.buffer;
    if (frame->timestamps) {
        vkCmdResetQueryPool(renderer->commands, frame->timestamps, 0, 2);
        vkCmdWriteTimestamp2(renderer->commands, VK_PIPELINE_STAGE_2_TOP_OF_PIPE_BIT, frame->timestamps, 0);
    }
}

static fr_status submit(const fr_device *device, fr_frame *frame, VkSemaphore wait, VkSemaphore signal) {
    if (frame->timestamps)
        vkCmdWriteTimestamp2(frame->commands.buffer, VK_PIPELINE_STAGE_2_BOTTOM_OF_PIPE_BIT,
                             frame->timestamps, 1);
    FR_TRY(fr_stream_flush(device, &frame->stream));
    FR_TRY(fr_commands_submit(device, &frame->commands, wait, signal));
    frame->timed = frame->timestamps != VK_NULL_HANDLE;
    return fr_ok();
}

fr_status fr_finish_frame(fr_renderer *renderer, VkSemaphore wait, VkSemaphore signal) {
    if (!renderer->frame || renderer->target)
        fr_frame_note(renderer, fr_fail(FR_ERROR_ARGUMENT,
                                        "a frame must end after fr_begin_frame, and outside any pass"));
    else if (renderer->commands)
        fr_frame_note(renderer, submit(renderer->device, renderer->frame, wait, signal));
    if (renderer->failure.code != FR_OK) {
        renderer->last_failed_frame = renderer->frame_number;
        fr_renderer_wait(renderer); // stands in for the barriers that were recorded and will never run
    }
    renderer->frame = NULL;
    renderer->target = NULL;
    renderer->commands = VK_NULL_HANDLE;
    return renderer->failure;
}

fr_status fr_end_frame(fr_renderer *renderer) {
    return fr_finish_frame(renderer, VK_NULL_HANDLE, VK_NULL_HANDLE);
}

fr_color fr_default_background(void) {
    return (fr_color){0.13f, 0.15f, 0.19f, 1};
}

fr_status fr_render(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                    const fr_view *view) {
    fr_begin_frame(renderer);
    fr_begin_pass(renderer, target, fr_default_background(), view->state.clear_depth);
    fr_draw_sky(renderer, view, gpu_scene->scene->environment);
    fr_begin_view(renderer, view);
    fr_draw_scene(renderer, gpu_scene);
    fr_end_pass(renderer);
    return renderer->device->surface && !target->desc.distance ? fr_present_frame(renderer, target, NULL)
                                                               : fr_end_frame(renderer);
}

VkCommandBuffer fr_frame_commands(const fr_renderer *renderer) {
    return renderer->commands;
}

fr_frame_stats fr_renderer_stats(const fr_renderer *renderer) {
    return renderer->stats;
}

bool fr_frame_take(fr_renderer *renderer, size_t size, fr_slice *slice) {
    return renderer->commands &&
           fr_frame_note(renderer, fr_stream_take(renderer->device, &renderer->frame->stream, size, slice));
}

void fr_bind_uniforms(fr_renderer *renderer, uint32_t set, const void *data, size_t size) {
    fr_slice slice;
    if (!fr_frame_take(renderer, size, &slice))
        return;
    memcpy(slice.data, data, size);
    vkCmdBindDescriptorSets(renderer->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, renderer->pipelines.layout,
                            set, 1, &slice.uniforms, 1, &(uint32_t){(uint32_t)slice.offset});
}

bool fr_bind_pipeline(fr_renderer *renderer, fr_pipeline_key key) {
    VkPipeline pipeline = VK_NULL_HANDLE;
    if (!renderer->commands ||
        !fr_frame_note(renderer, fr_pipelines_get(renderer->device, &renderer->pipelines, key, &pipeline)))
        return false;
    if (pipeline != renderer->bound || key.program != FR_PROGRAM_MESH)
        vkCmdBindPipeline(renderer->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    renderer->bound = pipeline;
    return true;
}
