// frusta render
#include "gpu_context.h"

// Once the last frame is recorded the scene is needed no more, and the driver can draw in its memory.
static fr_status draw_and_free_scene(const settings *asked, gpu_context *gpu) {
    record_off_screen(asked, gpu);
    fr_scene_destroy(gpu->scene);
    gpu->scene = NULL;
    return fr_end_frame(gpu->renderer);
}

static fr_status draw(const settings *asked, gpu_context *gpu) {
    record_off_screen(asked, gpu);
    return fr_end_frame(gpu->renderer);
}

static fr_status render_files(const settings *asked, gpu_context *gpu) {
    const char *const paths[] = {asked->output.picture, asked->output.depth, asked->output.raw_depth};
    for (size_t i = 0; i < COUNT(paths); i++)
        if (paths[i])
            FR_TRY(fr_check_writable(paths[i]));
    FR_TRY(open_gpu_context(asked, gpu));
    const bool depth = asked->output.depth || asked->output.raw_depth;
    if (asked->output.picture) {
        FR_TRY(depth ? draw(asked, gpu) : draw_and_free_scene(asked, gpu));
        FR_TRY(fr_save_png(gpu->target, asked->output.picture));
    }
    if (!depth)
        return fr_ok();
    // Depth gets a pass of its own, with one sample at each pixel's centre.
    gpu->composition.settings.target.distance = true;
    FR_TRY(fr_target_change(gpu->target, &gpu->composition.settings.target));
    FR_TRY(draw_and_free_scene(asked, gpu));
    if (asked->output.depth)
        FR_TRY(fr_save_distance(gpu->target, asked->output.depth));
    return asked->output.raw_depth ? fr_save_stored_depth(gpu->target, asked->output.raw_depth) : fr_ok();
}

fr_status run_render(const settings *asked) {
    gpu_context gpu = {0};
    return close_gpu_context(&gpu, render_files(asked, &gpu));
}
