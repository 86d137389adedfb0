// Times the scene `field` against a copy of it that holds only what is in view, frame by frame in turn.
// Prints both medians in ms, the draws, and the number of objects in view.
#include "median.h"
#include "render/gpu_scene.h"

#include <frusta/render.h>

#include <frusta/system.h>

enum { WARM_UP = 2, FRAMES = 60 };

static void check(fr_status status) {
    if (status.code != FR_OK) {
        fprintf(stderr, "%s\n", status.message);
        exit(1);
    }
}

static double time_frame(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                         fr_camera camera) {
    const double start = fr_seconds();
    fr_scene_fit_range(gpu_scene->scene, &camera);
    fr_view view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){0, 0, 1280, 720});
    check(fr_render(renderer, target, gpu_scene, &view));
    check(fr_renderer_wait(renderer));
    return 1000 * (fr_seconds() - start);
}

int main(void) {
    fr_scene *scenes[2];
    fr_gpu_scene *gpu_scenes[2];
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    fr_tune_heap(SIZE_MAX);
    check(fr_device_create(&(fr_device_desc){0}, &device));
    check(fr_renderer_create(device, &renderer));
    check(fr_target_create(renderer, &(fr_target_desc){1280, 720}, &target));
    for (int i = 0; i < 2; i++) {
        check(fr_scene_builtin("field", 0, &scenes[i]));
        check(fr_gpu_scene_create(renderer, scenes[i], &gpu_scenes[i]));
    }
    fr_camera camera = fr_scene_describe(scenes[0]).cameras[0].camera;
    camera.volume = fr_volume_stretch(camera.volume, 1280.0 / 720, 1);

    time_frame(renderer, target, gpu_scenes[0], camera);
    fr_render_state *state;
    check(fr_get_render_state(renderer, &state));
    const size_t in_view = state->visible.count;
    for (uint32_t id = 1; id <= fr_scene_describe(scenes[0]).nodes; id++)
        fr_scene_set_hidden(scenes[1], (fr_node_id){id}, true);
    for (size_t i = 0; i < in_view; i++)
        fr_scene_set_hidden(scenes[1],
                            (fr_node_id){scenes[0]->instances.items[state->visible.items[i].instance].node},
                            false);
    check(fr_scene_update(scenes[1]));

    double times[2][WARM_UP + FRAMES];
    for (int frame = 0; frame < WARM_UP + FRAMES; frame++) {
        fr_camera_orbit(&camera, frame % 2 ? 2e-4 : -2e-4, 0, fr_v3(0, 1, 0));
        for (int i = 1; i >= 0; i--)
            times[i][frame] = time_frame(renderer, target, gpu_scenes[i], camera);
    }
    printf("%.2f %.2f %llu %zu\n", median(times[0] + WARM_UP, FRAMES), median(times[1] + WARM_UP, FRAMES),
           (unsigned long long)fr_renderer_stats(renderer).draws, in_view);
    for (int i = 0; i < 2; i++) {
        fr_gpu_scene_destroy(gpu_scenes[i]);
        fr_scene_destroy(scenes[i]);
    }
    fr_target_destroy(target);
    fr_renderer_destroy(renderer);
    check(fr_device_destroy(device));
    return 0;
}
