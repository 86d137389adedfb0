// frusta bench
#include "gpu_context.h"
#include "output/json.h"

#include <stdlib.h>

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

static fr_status time_frames(const settings *asked, gpu_context *gpu, size_t count, double *frame_ms,
                             double *gpu_ms) {
    const size_t warm_up = 2; // pipelines and per-frame memory are made in the first frames
    FR_TRY(open_gpu_context(asked, gpu));
    FR_TRY(make_target(gpu, &gpu->composition.settings.target, &gpu->target));
    size_t animation;
    FR_TRY(find_animation(&asked->scene.animation, gpu->scene, &animation));
    for (size_t i = 0; i < warm_up + count; i++) {
        // A sway, so that no frame repeats the one before and the view stays the one asked for.
        fr_camera_orbit(&gpu->composition.rig.camera, i / 10 % 2 ? -2e-4 : 2e-4, 0,
                        gpu->composition.rig.world_up);
        const double start = fr_seconds();
        if (asked->scene.animation.given && isnan(asked->scene.seconds))
            play_in_a_loop(gpu->scene, animation, (double)i / 60);
        const viewport_list parts = lay_out(&gpu->composition);
        fr_begin_frame(gpu->renderer);
        record_picture(asked, gpu, gpu->target, &parts);
        FR_TRY(fr_end_frame(gpu->renderer));
        FR_TRY(fr_renderer_wait(gpu->renderer));
        if (i >= warm_up) {
            frame_ms[i - warm_up] = 1000 * (fr_seconds() - start);
            gpu_ms[i - warm_up] = 1000 * fr_renderer_stats(gpu->renderer).gpu_seconds;
        }
    }
    const timing frame = summarize(frame_ms, count), device_time = summarize(gpu_ms, count);
    const fr_frame_stats stats = fr_renderer_stats(gpu->renderer);
    const char *device = fr_device_describe(gpu->device)->name;
    if (asked->output.format == FORMAT_JSON)
        return print_json(json_pack("{ss sI s{sfsf} s{sfsf} sI sI}", "device", device, "frames",
                                    (json_int_t)count, "frame_ms", "median", frame.median, "p95", frame.p95,
                                    "gpu_ms", "median", device_time.median, "p95", device_time.p95, "draws",
                                    (json_int_t)stats.draws, "triangles_submitted",
                                    (json_int_t)stats.triangles));
    printf("device     %s\nframes     %zu\nframe      %.2f ms median, %.2f ms p95\nGPU        %.2f ms "
           "median, %.2f ms p95\ndraws      %llu\ntriangles  %llu submitted\n",
           device, count, frame.median, frame.p95, device_time.median, device_time.p95,
           (unsigned long long)stats.draws, (unsigned long long)stats.triangles);
    return fr_ok();
}

fr_status run_bench(const settings *asked) {
    const size_t count = asked->frames ? asked->frames : 100;
    double *times = calloc(2 * count, sizeof *times);
    gpu_context gpu = {0};
    fr_status status = times ? time_frames(asked, &gpu, count, times, times + count)
                             : fr_fail(FR_ERROR_MEMORY, "out of memory; ask for fewer --frames");
    free(times);
    return close_gpu_context(&gpu, status);
}
