// frusta bench
#include "gpu_context.h"
#include "output/json.h"

#include <frusta/pass/passes.h>

#include <stdlib.h>
#include <string.h>

typedef struct timing {
    double median, p95;
} timing;

static int compare_numbers(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static timing summarize(double *times, size_t count) {
    qsort(times, count, sizeof *times, compare_numbers);
    return (timing){
        .median = (times[(count - 1) / 2] + times[count / 2]) / 2,
        .p95 = times[(count * 95 + 99) / 100 - 1],
    };
}

enum { MOST_PASSES = 24 };

// Each series has a time in milliseconds for each frame.
typedef struct measurements {
    size_t count, pass_count;
    double prepare_ms;
    uint64_t draws, submitted, drawn;             // of the last frame
    double *frame_ms, *cpu_ms, *gpu_ms, *pass_ms; // the last has a series for each pass
    fr_pass_time passes[MOST_PASSES];             // for their names
} measurements;

static void note_passes(measurements *m, const fr_renderer *renderer, size_t frame) {
    const fr_pass_time *times;
    for (size_t i = 0, count = fr_renderer_pass_times(renderer, &times); i < count; i++) {
        size_t at = 0;
        while (at < m->pass_count && strcmp(m->passes[at].name, times[i].name) != 0)
            at++;
        if (at == MOST_PASSES)
            continue;
        m->pass_count += at == m->pass_count;
        m->passes[at] = times[i];
        m->pass_ms[at * m->count + frame] = 1000 * times[i].seconds;
    }
}

static fr_status time_frames(const settings *asked, gpu_context *gpu, measurements *m) {
    const size_t warm_up = 2; // pipelines and per-frame memory are made in the first frames
    FR_TRY(open_gpu_context(asked, gpu));
    FR_TRY(make_target(gpu, &gpu->composition.settings.target, &gpu->target));
    const double preparing = fr_seconds();
    expect_many_frames(gpu, true);
    take_prepared_meshes(&gpu->culling, gpu->scene, true);
    m->prepare_ms = 1000 * (fr_seconds() - preparing);
    fr_renderer_time_passes(gpu->renderer, true);
    size_t animation;
    FR_TRY(find_animation(&asked->scene.animation, gpu->scene, &animation));
    for (size_t i = 0; i < warm_up + m->count; i++) {
        // A sway, so that no frame repeats the one before and the view stays the one asked for.
        fr_camera_orbit(&gpu->composition.rig.camera, i / 10 % 2 ? -2e-4 : 2e-4, 0,
                        gpu->composition.rig.world_up);
        const double start = fr_seconds();
        if (asked->scene.animation.given && isnan(asked->scene.seconds))
            play_in_a_loop(gpu->scene, animation, (double)i / 60);
        const viewport_list parts = lay_out(&gpu->composition);
        fr_begin_frame(gpu->renderer);
        record_picture(asked, gpu, gpu->target, &parts);
        const double recorded = fr_seconds();
        FR_TRY(fr_end_frame(gpu->renderer));
        FR_TRY(fr_renderer_wait(gpu->renderer));
        if (i >= warm_up) {
            m->frame_ms[i - warm_up] = 1000 * (fr_seconds() - start);
            m->cpu_ms[i - warm_up] = 1000 * (recorded - start);
            m->gpu_ms[i - warm_up] = 1000 * fr_renderer_stats(gpu->renderer).gpu_seconds;
            note_passes(m, gpu->renderer, i - warm_up);
        }
    }
    const fr_frame_stats stats = fr_renderer_stats(gpu->renderer);

    m->draws = stats.draws;
    m->submitted = m->drawn = stats.triangles;
    count_indirect_triangles(gpu->renderer, &gpu->culling, &m->submitted, &m->drawn);
    return fr_ok();
}

static json_t *json_from_timing(timing t) {
    return json_pack("{sfsf}", "median", t.median, "p95", t.p95);
}

static fr_status report_as_json(const gpu_context *gpu, const measurements *m) {
    json_t *passes = json_array();
    for (size_t i = 0; i < m->pass_count; i++)
        json_array_append_new(passes,
                              json_pack("{ss so}", "name", m->passes[i].name, "gpu_ms",
                                        json_from_timing(summarize(&m->pass_ms[i * m->count], m->count))));
    return print_json(json_pack(
        "{ss sI so so so sI sI sI sf so}", "device", fr_device_describe(gpu->device)->name, "frames",
        (json_int_t)m->count, "frame_ms", json_from_timing(summarize(m->frame_ms, m->count)), "cpu_ms",
        json_from_timing(summarize(m->cpu_ms, m->count)), "gpu_ms",
        json_from_timing(summarize(m->gpu_ms, m->count)), "draws", (json_int_t)m->draws,
        "triangles_submitted", (json_int_t)m->submitted, "triangles_drawn", (json_int_t)m->drawn,
        "prepare_ms", m->prepare_ms, "passes", passes));
}

static void print_timing(const char *indent, int width, const char *name, timing t) {
    printf("%s%-*s %.2f ms median, %.2f ms p95\n", indent, width, name, t.median, t.p95);
}

static void report_as_text(const gpu_context *gpu, const measurements *m) {
    printf("device     %s\nframes     %zu\n", fr_device_describe(gpu->device)->name, m->count);
    print_timing("", 10, "frame", summarize(m->frame_ms, m->count));
    print_timing("", 10, "recording", summarize(m->cpu_ms, m->count));
    print_timing("", 10, "GPU", summarize(m->gpu_ms, m->count));
    printf("draws      %llu\ntriangles  %llu submitted, %llu drawn\nprepared   in %.0f ms\n",
           (unsigned long long)m->draws, (unsigned long long)m->submitted, (unsigned long long)m->drawn,
           m->prepare_ms);
    puts("passes");
    for (size_t i = 0; i < m->pass_count; i++)
        print_timing("  ", 22, m->passes[i].name, summarize(&m->pass_ms[i * m->count], m->count));
}

fr_status run_bench(const settings *asked) {
    measurements m = {.count = asked->frames ? asked->frames : 100};
    m.frame_ms = calloc((3 + MOST_PASSES) * m.count, sizeof(double));
    if (!m.frame_ms)
        return fr_fail(FR_ERROR_MEMORY, "out of memory; ask for fewer --frames");
    m.cpu_ms = m.frame_ms + m.count;
    m.gpu_ms = m.cpu_ms + m.count;
    m.pass_ms = m.gpu_ms + m.count;
    gpu_context gpu = {0};
    fr_status status = time_frames(asked, &gpu, &m);
    if (status.code == FR_OK && asked->output.format == FORMAT_JSON)
        status = report_as_json(&gpu, &m);
    else if (status.code == FR_OK)
        report_as_text(&gpu, &m);
    free(m.frame_ms);
    return close_gpu_context(&gpu, status);
}
