// GPU time: a timestamp at the start of a frame, one after each pass if that is asked for, and one at its
// end. The copy to a window is left out, since it waits for the display.
#include "pass/renderer.h"

#include <stdio.h>
#include <string.h>

void fr_renderer_time_passes(fr_renderer *renderer, bool on) {
    if (renderer)
        renderer->times_passes = on;
}

size_t fr_renderer_pass_times(const fr_renderer *renderer, const fr_pass_time **times) {
    if (!renderer || !times)
        return 0;
    *times = renderer->pass_times;
    return renderer->pass_time_count;
}

// Each is taken once all earlier commands have finished. For the first, those include the last frame's copy
// to the window, which this frame's first pass has to wait for.
static void write_timestamp(const fr_frame *frame, uint32_t index) {
    vkCmdWriteTimestamp2(frame->commands.buffer, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, frame->timestamps,
                         index);
}

void fr_begin_timing(fr_frame *frame) {
    frame->timed_passes = 0;
    frame->timing = frame->timestamps != VK_NULL_HANDLE;
    if (!frame->timing)
        return;
    vkCmdResetQueryPool(frame->commands.buffer, frame->timestamps, 0, FR_TIMESTAMPS);
    write_timestamp(frame, 0);
}

void fr_end_timing(fr_frame *frame) {
    if (frame->timing)
        write_timestamp(frame, frame->timed_passes + 1);
    frame->timing = false;
}

void fr_time_pass(fr_renderer *renderer, const char *name) {
    fr_frame *frame = renderer->frame;
    if (!renderer->times_passes || !renderer->commands || !frame->timing ||
        frame->timed_passes == FR_MAX_TIMED_PASSES)
        return;
    write_timestamp(frame, frame->timed_passes + 1);
    snprintf(frame->passes[frame->timed_passes++].name, sizeof frame->passes->name, "%s", name);
}

static double seconds_between(const fr_adapter *adapter, uint64_t earlier, uint64_t later) {
    const uint64_t ticks = (later - earlier) & (UINT64_MAX >> (64 - adapter->timestamp_bits));
    return (double)ticks * adapter->limits.timestampPeriod * 1e-9;
}

void fr_collect_times(fr_renderer *renderer, const fr_frame *frame) {
    const fr_device *device = renderer->device;
    const uint32_t last = frame->timed_passes + 1;
    uint64_t ticks[FR_TIMESTAMPS];
    if (vkGetQueryPoolResults(device->vk.device, frame->timestamps, 0, last + 1, sizeof ticks, ticks,
                              sizeof *ticks, VK_QUERY_RESULT_64_BIT) != VK_SUCCESS)
        return;
    renderer->stats.gpu_seconds = seconds_between(&device->adapter, ticks[0], ticks[last]);
    renderer->pass_time_count = 0;
    for (uint32_t i = 0; i < frame->timed_passes; i++) {
        size_t at = 0;
        while (at < renderer->pass_time_count &&
               strcmp(renderer->pass_times[at].name, frame->passes[i].name) != 0)
            at++;
        if (at == renderer->pass_time_count)
            renderer->pass_times[renderer->pass_time_count++] = frame->passes[i];
        renderer->pass_times[at].seconds += seconds_between(&device->adapter, ticks[i], ticks[i + 1]);
    }
}
