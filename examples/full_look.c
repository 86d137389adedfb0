// A model, or the house, in real light, with shadows and SSAO. Writes full_look.png.
#include "offscreen.h"

#include <frusta/look/full.h>

int main(int argc, char **argv) {
    fr_scene *scene;
    check(argc > 1 ? fr_scene_load(argv[1], NULL, &scene) : fr_scene_builtin("house", 0, &scene));
    offscreen o = open_offscreen(scene, (fr_target_desc){.width = 640, .height = 480, .samples = 4});
    const fr_camera camera = fr_scene_overview(scene, 640.0 / 480);
    const fr_view view =
        fr_make_view(&camera, (fr_convention){.reversed_z = true}, (fr_rect){0, 0, 640, 480});
    fr_look *look;
    fr_environment_map sky = {0};
    check(fr_look_create(o.renderer, &look));

    fr_begin_frame(o.renderer);
    fr_make_sky(o.renderer, &sky, (fr_environment){.sun = {-1, 0.8, 0.5}}); // once; later frames use it again
    const fr_lighting lighting = {.environment = &sky, .sun = sky.sun, .backdrop = true};
    fr_begin_look(o.renderer, look, o.target, o.gpu_scene, &view, &lighting);
    fr_end_look(o.renderer, look);
    fr_end_pass(o.renderer);
    check(fr_end_frame(o.renderer));
    check(fr_save_png(o.target, "full_look.png"));

    fr_look_destroy(o.device, look);
    fr_environment_map_destroy(o.device, &sky);
    close_offscreen(&o);
}
