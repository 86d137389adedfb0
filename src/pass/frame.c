// One frame, from its wait to its submit.
#include "pass/renderer.h"

#include <stdarg.h>
#include <stdio.h>

fr_status fr_check_renderer(const fr_renderer *renderer) {
    return renderer && renderer->device
               ? fr_ok()
               : fr_fail(FR_ERROR_ARGUMENT, "the renderer is NULL, or its device has been destroyed");
}

bool fr_frame_note(fr_renderer *renderer, fr_status status) {
    if (renderer && status.code != FR_OK) {
        if (renderer->failure.code == FR_OK)
            renderer->failure = status;
        renderer->commands = VK_NULL_HANDLE;
    }
    return renderer && renderer->commands;
}

void fr_frame_remind(fr_renderer *renderer, const char *message) {
    if (renderer && renderer->frame)
        renderer->reminder = message;
}

bool fr_refuse(fr_renderer *renderer, const char *format, ...) {
    fr_status status = {.code = FR_ERROR_ARGUMENT};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(status.message, sizeof status.message, format, arguments);
    va_end(arguments);
    fr_frame_note(renderer, status);
    return false;
}

bool fr_in_frame(fr_renderer *renderer) {
    if (renderer && !renderer->frame)
        return fr_refuse(renderer, "something was recorded outside a frame, before fr_begin_frame");
    return renderer && renderer->commands;
}

bool fr_in_pass(fr_renderer *renderer) {
    return fr_in_frame(renderer) &&
           fr_require(renderer, renderer->pass.open,
                      "drawing must happen between fr_begin_pass_with and fr_end_pass");
}

bool fr_between_passes(fr_renderer *renderer) {
    if (!fr_in_frame(renderer))
        return false;

    if (!renderer->pass.open)
        return true;
    const char *rule = "a pass must end before the next begins, before compute, and before the frame ends";
    if (renderer->reminder)
        return fr_refuse(renderer, "%s: %s", rule, renderer->reminder);
    return fr_refuse(renderer, "%s", rule);
}

bool fr_frame_is_complete(fr_renderer *renderer) {
    return fr_between_passes(renderer) && fr_require(renderer, !renderer->reminder, renderer->reminder) &&
           fr_require(renderer, !renderer->binder.names.open_effects,
                      "fr_begin_effect must be followed by fr_end_effect");
}

static fr_status wait_for(fr_renderer *renderer, fr_frame *frame) {
    fr_device *device = renderer->device;
    FR_TRY(fr_commands_wait(device, &frame->uploads.commands));
    FR_TRY(fr_commands_wait(device, &frame->earlier_commands));
    FR_TRY(fr_commands_wait(device, &frame->commands));
    fr_note_fence_passed(device->vk.device, &device->lifetimes, frame->commands.fence);
    if (frame->timed)
        fr_collect_times(renderer, frame);
    frame->timed = false;
    if (frame->number > renderer->frames_finished)
        renderer->frames_finished = frame->number;
    return fr_ok();
}

fr_status fr_renderer_wait(fr_renderer *renderer) {
    FR_TRY(fr_check_renderer(renderer));
    for (uint64_t i = 0; i < FR_FRAMES_IN_FLIGHT; i++) // oldest first, so that the newest time is kept
        FR_TRY(wait_for(renderer, &renderer->frames[(renderer->frames_begun + i) % FR_FRAMES_IN_FLIGHT]));
    return fr_ok();
}

static void record_into(fr_renderer *renderer, VkCommandBuffer commands) {
    renderer->commands = renderer->binder.commands = commands;
    renderer->commands_handed_out = false;
}

static fr_status begin_recording(fr_renderer *renderer, fr_frame *frame) {
    FR_TRY(renderer->failure); // of a call outside any frame
    FR_TRY(renderer->fatal);
    FR_TRY(wait_for(renderer, frame));
    FR_TRY(fr_commands_begin(renderer->device, &frame->commands));
    renderer->frame_number = fr_note_frame_begun(&renderer->device->lifetimes);
    if (!renderer->frame_number)
        return fr_out_of_memory();
    fr_stream_rewind(&frame->stream);
    fr_arena_rewind(renderer->device, &frame->descriptors);
    record_into(renderer, frame->commands.buffer);
    renderer->binder.frame = renderer->frame_number;
    renderer->binder.arena = &frame->descriptors;
    fr_begin_timing(frame);
    return fr_ok();
}

void fr_begin_frame(fr_renderer *renderer) {
    if (!renderer || !renderer->device)
        return;
    if (renderer->pass.open)
        fr_end_pass(renderer);
    if (renderer->frame)
        fr_end_frame(renderer);
    renderer->frame = &renderer->frames[renderer->frames_begun++ % FR_FRAMES_IN_FLIGHT];
    renderer->stats = (fr_frame_stats){.gpu_seconds = renderer->stats.gpu_seconds};
    fr_frame_note(renderer, begin_recording(renderer, renderer->frame));
}

static fr_status submit(fr_renderer *renderer, fr_frame *frame, VkSemaphore wait, VkSemaphore signal) {
    fr_end_timing(frame);
    FR_TRY(fr_stream_flush(renderer->device, &frame->stream));
    FR_TRY(fr_commands_submit(renderer->device, &frame->commands, wait, signal));
    frame->number = renderer->frames_begun;
    fr_note_frame_submitted(&renderer->device->lifetimes, renderer->frame_number, frame->commands.fence);
    frame->timed = frame->timestamps != VK_NULL_HANDLE;
    return fr_ok();
}

static fr_status go_on_in_other_commands(fr_renderer *renderer, fr_frame *frame) {
    fr_end_timing(frame);
    FR_TRY(fr_transfer_submit(&frame->uploads));
    FR_TRY(fr_stream_flush(renderer->device, &frame->stream));
    FR_TRY(fr_commands_submit(renderer->device, &frame->commands, VK_NULL_HANDLE, VK_NULL_HANDLE));
    const fr_commands submitted = frame->commands;
    frame->commands = frame->earlier_commands;
    frame->earlier_commands = submitted;
    FR_TRY(fr_commands_begin(renderer->device, &frame->commands));
    record_into(renderer, frame->commands.buffer);
    return fr_ok();
}

bool fr_submit_so_far(fr_renderer *renderer) {
    return fr_frame_is_complete(renderer) &&
           fr_frame_note(renderer, renderer->fatal = go_on_in_other_commands(renderer, renderer->frame));
}

fr_status fr_finish_frame(fr_renderer *renderer, VkSemaphore wait, VkSemaphore signal) {
    FR_TRY(fr_check_renderer(renderer));
    fr_frame *frame = renderer->frame;
    if (!frame)
        fr_refuse(renderer, "a frame must end after fr_begin_frame");
    // Uploads count as done, so they are sent even by a frame that has failed.
    if (frame && frame->uploads.recording)
        fr_frame_note(renderer, renderer->fatal = fr_transfer_submit(&frame->uploads));
    if (frame && fr_frame_is_complete(renderer))
        fr_frame_note(renderer, submit(renderer, frame, wait, signal));

    const fr_status status = renderer->failure;
    if (status.code != FR_OK && renderer->frame_number) {
        // This stands in for the barriers that were recorded and will never run.
        if (fr_renderer_wait(renderer).code != FR_OK)
            vkDeviceWaitIdle(renderer->device->vk.device);
        fr_note_frame_failed(&renderer->device->lifetimes, renderer->frame_number);
    }
    renderer->frame = NULL;
    renderer->frame_number = 0;
    renderer->commands = VK_NULL_HANDLE;
    renderer->failure = fr_ok();
    renderer->reminder = NULL;
    renderer->pass.open = renderer->has_view = false;
    fr_names_end_frame(&renderer->binder.names);
    return status;
}

fr_status fr_end_frame(fr_renderer *renderer) {
    return fr_finish_frame(renderer, VK_NULL_HANDLE, VK_NULL_HANDLE);
}

VkCommandBuffer fr_frame_commands(const fr_renderer *renderer) {
    if (!renderer)
        return VK_NULL_HANDLE;
    // Every renderer comes from fr_renderer_create, so none is really const.
    ((fr_renderer *)renderer)->commands_handed_out = true;
    ((fr_renderer *)renderer)->has_raw_commands = true;
    return renderer->commands;
}

fr_frame_stats fr_renderer_stats(const fr_renderer *renderer) {
    fr_frame_stats stats = renderer ? renderer->stats : (fr_frame_stats){0};
    if (renderer) {
        stats.pipelines = renderer->binder.pipelines_made;
        stats.frame = renderer->frames_begun;
        stats.finished_frame = renderer->frames_finished;
    }
    return stats;
}

bool fr_frame_take(fr_renderer *renderer, size_t size, fr_slice *slice) {
    if (!renderer->commands)
        return false;
    fr_stream *stream = &renderer->frame->stream;
    if (fr_stream_take(renderer->device, stream, size, slice))
        return true;
    return fr_frame_note(renderer, fr_stream_make_room(renderer->device, stream, size)) &&
           fr_stream_take(renderer->device, stream, size, slice);
}
