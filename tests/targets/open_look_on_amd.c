// Draws what the full look gives to passes of one's own, which the program never asks for. It takes a model
// that has a skin or morph targets.
#include "support/testing.h"

#include <frusta/look/full.h>

int main(int argc, char **argv) {
    fr_scene *scene;
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    fr_gpu_scene *gpu_scene;
    fr_look *look;
    fr_environment_map studio = {0};
    assert_ok(fr_scene_load(argv[argc - 1], NULL, &scene));
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_box(scene, fr_v3(1, 1, 1))});
    assert_ok(fr_device_create(&(fr_device_desc){.choice = "llvmpipe"}, &device));
    assert_ok(fr_renderer_create(device, &renderer));
    assert_ok(fr_target_create(renderer, &(fr_target_desc){16, 16, 4, .keep_depth = true}, &target));
    assert_ok(fr_gpu_scene_create(renderer, scene, &gpu_scene));
    assert_ok(fr_look_create(renderer, &look));
    const fr_camera camera = fr_scene_overview(scene, 1);
    const fr_view view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){0, 0, 16, 16});
    for (int frame = 0; frame < 2; frame++) {
        fr_begin_frame(renderer);
        fr_make_studio(renderer, &studio, camera.up);
        fr_begin_look(renderer, look, target, gpu_scene, &view,
                      &(fr_lighting){&studio, .normals = true, .motion = true});
        fr_finish_light(renderer, look);
        fr_end_look(renderer, look);
        fr_end_pass(renderer);
        assert_ok(fr_end_frame(renderer));
    }
    fr_look_destroy(device, look);
    fr_environment_map_destroy(device, &studio);
    assert_ok(fr_device_destroy(device));
}
