#include "gpu_context.h"

#include "lab.h"

static void write_finding(void *user, const char *line) {
    (void)user;
    say("validation: ", line);
}

fr_status open_device(const options *given, const fr_window *window, fr_device **device) {
    fr_device_desc desc = {given->of[OPT_DEVICE].text,
                           window ? fr_window_surface(window) : NULL,
                           has(given, OPT_VALIDATE),
                           {write_finding, NULL}};
    return fr_device_create(&desc, device);
}

typedef struct scene_job {
    const options *given;
    gpu_context *gpu;
    fr_status status;
} scene_job;

static void prepare_scene(void *user) {
    scene_job *job = user;
    job->status = load_scene(job->given, &job->gpu->scene);
    if (job->status.code == FR_OK)
        job->status = set_up_composition(job->given, job->gpu->scene, &job->gpu->composition);
}

static fr_status prepare_gpu(const options *given, gpu_context *s) {
    const fr_rect size = size_option(given);
    if (given->command == VIEW && (size.width > 16384 || size.height > 16384)) // X11 would end the process
        return blame_options(given, OPT_SIZE, OPT_SIZE,
                             fr_fail(FR_ERROR_LIMIT, "that is past the limit of 16384 for a window's side"));
    if (given->command == VIEW)
        FR_TRY(fr_window_create("Frusta", size.width, size.height, &s->window));
    FR_TRY(open_device(given, s->window, &s->device));
    FR_TRY(fr_renderer_create(s->device, &s->renderer));
    // A window loads its shaders itself, since it outlives their errors.
    return has(given, OPT_SHADERS) && !s->window
               ? fr_renderer_load_shaders(s->renderer, given->of[OPT_SHADERS].text)
               : fr_ok();
}

fr_status open_gpu_context(const options *given, gpu_context *s) {
    *s = (gpu_context){0};
    // The file loads while the device comes up.
    scene_job job = {given, s, fr_ok()};
    fr_thread *loader = fr_thread_start(prepare_scene, &job);
    if (!loader)
        prepare_scene(&job);
    fr_status gpu = prepare_gpu(given, s);
    fr_thread_join(loader);
    FR_TRY(first_failure(job.status, gpu));

    fr_target_desc target = s->composition.target;
    target.distance = given->command == RENDER && !has(given, OPT_OUTPUT);
    FR_TRY(fr_target_create(s->renderer, &target, &s->target));
    lab_explain_mistake(s->composition.mistake);
    return fr_gpu_scene_create(s->renderer, s->scene, &s->gpu_scene);
}

fr_status close_gpu_context(gpu_context *s, fr_status status) {
    fr_gpu_scene_destroy(s->gpu_scene);
    fr_target_destroy(s->target);
    fr_renderer_destroy(s->renderer);
    fr_status findings = fr_device_destroy(s->device);
    fr_window_destroy(s->window);
    fr_scene_destroy(s->scene);
    return first_failure(status, findings);
}
