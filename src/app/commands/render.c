// frusta render and frusta bench: frames with no window.
#include "drawing/hud.h"
#include "gpu_context.h"
#include "output/json.h"

#include <stdlib.h>

static fr_status draw_frame(const options *given, gpu_context *s, bool last) {
    const viewport_list parts = lay_out(&s->composition);
    fr_begin_frame(s->renderer);
    draw_composition(s->renderer, s->target, s->gpu_scene, &s->composition, &parts);
    if (has(given, OPT_OVERLAY))
        draw_requested_overlay(s->renderer, &s->composition, &parts);
    fr_end_pass(s->renderer);
    if (last) { // recorded, so the driver can have the scene's memory for drawing it
        fr_scene_destroy(s->scene);
        s->scene = NULL;
    }
    return fr_end_frame(s->renderer);
}

static fr_status render_files(const options *given, gpu_context *s) {
    for (option id = OPT_OUTPUT; id <= OPT_RAW_DEPTH; id++)
        if (has(given, id))
            FR_TRY(fr_check_writable(given->of[id].text));
    FR_TRY(open_gpu_context(given, s));
    const bool depth = has(given, OPT_DEPTH) || has(given, OPT_RAW_DEPTH);
    if (has(given, OPT_OUTPUT)) {
        FR_TRY(draw_frame(given, s, !depth));
        FR_TRY(fr_save_png(s->target, given->of[OPT_OUTPUT].text));
    }
    if (!depth)
        return fr_ok();
    // Depth gets a pass of its own, with one sample at each pixel's centre.
    s->composition.target.distance = true;
    FR_TRY(fr_target_change(s->target, &s->composition.target));
    FR_TRY(draw_frame(given, s, true));
    if (has(given, OPT_DEPTH))
        FR_TRY(fr_save_distance(s->target, given->of[OPT_DEPTH].text));
    return has(given, OPT_RAW_DEPTH) ? fr_save_stored_depth(s->target, given->of[OPT_RAW_DEPTH].text)
                                     : fr_ok();
}

fr_status run_render(const options *given) {
    gpu_context s = {0};
    return close_gpu_context(&s, render_files(given, &s));
}

typedef struct timing {
    double median, p95;
} timing;

static int compare_numbers(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static timing summarize(double *times, size_t count) {
    qsort(times, count, sizeof *times, compare_numbers);
    return (timing){(times[(count - 1) / 2] + times[count / 2]) / 2, times[(count * 95 + 99) / 100 - 1]};
}

static fr_status time_frames(const options *given, gpu_context *s, size_t count, double *frame_ms,
                             double *gpu_ms) {
    const size_t warm_up = 2; // pipelines and per-frame memory are made in the first frames
    FR_TRY(open_gpu_context(given, s));
    for (size_t i = 0; i < warm_up + count; i++) {
        // A sway, so that no frame repeats the one before and the view stays the one asked for.
        fr_camera_orbit(&s->composition.rig.camera, i / 10 % 2 ? -2e-4 : 2e-4, 0,
                        s->composition.rig.world_up);
        const double start = fr_seconds();
        FR_TRY(draw_frame(given, s, false));
        FR_TRY(fr_renderer_wait(s->renderer));
        if (i >= warm_up) {
            frame_ms[i - warm_up] = 1000 * (fr_seconds() - start);
            gpu_ms[i - warm_up] = 1000 * fr_renderer_stats(s->renderer).gpu_seconds;
        }
    }
    const timing frame = summarize(frame_ms, count), gpu = summarize(gpu_ms, count);
    const fr_frame_stats stats = fr_renderer_stats(s->renderer);
    const char *device = fr_device_describe(s->device)->name;
    if (given->of[OPT_FORMAT].word == FORMAT_JSON)
        return print_json(json_pack(
            "{ss sI s{sfsf} s{sfsf} sI sI}", "device", device, "frames", (json_int_t)count, "frame_ms",
            "median", frame.median, "p95", frame.p95, "gpu_ms", "median", gpu.median, "p95", gpu.p95, "draws",
            (json_int_t)stats.draws, "triangles_submitted", (json_int_t)stats.triangles));
    printf("device     %s\nframes     %zu\nframe      %.2f ms median, %.2f ms p95\nGPU        %.2f ms "
           "median, %.2f ms p95\ndraws      %llu\ntriangles  %llu submitted\n",
           device, count, frame.median, frame.p95, gpu.median, gpu.p95, (unsigned long long)stats.draws,
           (unsigned long long)stats.triangles);
    return fr_ok();
}

fr_status run_bench(const options *given) {
    const size_t count = (size_t)number_or(given, OPT_FRAMES, 100);
    double *times = calloc(2 * count, sizeof *times);
    gpu_context s = {0};
    fr_status status = times ? time_frames(given, &s, count, times, times + count)
                             : fr_fail(FR_ERROR_MEMORY, "out of memory; ask for fewer --frames");
    free(times);
    return close_gpu_context(&s, status);
}
