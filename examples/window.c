// A lit model in a window: window [MODEL]. Drag to orbit, and press Esc to leave.
#include "check.h"

#include <frusta/frusta.h>

int main(int argc, char **argv) {
    fr_scene *scene;
    fr_window *window;
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    fr_gpu_scene *gpu_scene;
    check(argc > 1 ? fr_scene_load(argv[1], NULL, &scene) : fr_scene_builtin("teapot", 0, &scene));
    check(fr_window_create("Frusta example", 800, 600, &window));
    check(fr_device_create(&(fr_device_desc){.surface = fr_window_surface(window)}, &device));
    check(fr_renderer_create(device, &renderer));
    check(fr_target_create(renderer, &(fr_target_desc){.width = 800, .height = 600}, &target));
    check(fr_gpu_scene_create(renderer, scene, &gpu_scene));

    fr_camera camera = fr_scene_overview(scene, 800.0 / 600);
    for (fr_event event = {0}; event.key != FR_KEY_ESCAPE && fr_window_wait(window, INFINITY);) {
        const fr_rect rect = fr_window_rect(window);
        while (event.key != FR_KEY_ESCAPE && fr_window_next_event(window, &event))
            fr_window_steer(window, &event, &(fr_steering){.scene = scene, .rect = rect}, &camera);
        if (rect.width == 0) // minimised
            continue;
        camera.volume = fr_perspective(45 * FR_DEGREE, (double)rect.width / rect.height, 1, 2);
        fr_scene_fit_range(scene, &camera);
        const fr_view view = fr_make_view(&camera, (fr_convention){.reversed_z = true}, rect);
        check(fr_target_change(target, &(fr_target_desc){.width = rect.width, .height = rect.height}));
        check(fr_render(renderer, target, gpu_scene, &view));
    }

    fr_gpu_scene_destroy(gpu_scene);
    fr_target_destroy(target);
    fr_renderer_destroy(renderer);
    check(fr_device_destroy(device));
    fr_window_destroy(window);
    fr_scene_destroy(scene);
}
