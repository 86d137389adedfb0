// fr_render: a sky, a scene and the way to the window.
#include "gpu/device.h"

#include <frusta/effects/mirror.h>
#include <frusta/look/plain.h>
#include <frusta/render/draws.h>

fr_color fr_default_background(void) {
    return (fr_color){0.13f, 0.15f, 0.19f, 1};
}

fr_status fr_render(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                    const fr_view *view) {
    const fr_scene *scene = fr_gpu_scene_source(gpu_scene);
    const fr_device *device = fr_renderer_device(renderer);
    fr_begin_frame(renderer);
    const fr_pass pass = fr_target_pass(target, fr_default_background(), view ? view->state.clear_depth : 1);
    fr_begin_pass_with(renderer, &pass);
    if (scene)
        fr_draw_sky(renderer, view, fr_scene_describe(scene).environment);
    fr_begin_view_with_mirror(renderer, gpu_scene, view);
    fr_draw_scene_with(renderer, gpu_scene, NULL);
    fr_end_pass(renderer);
    const bool presents = device && device->surface && !fr_target_describe(target).distance;
    return presents ? fr_present_frame(renderer, target, NULL) : fr_end_frame(renderer);
}
