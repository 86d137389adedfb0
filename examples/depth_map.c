// The depth map that a calibrated OpenCV camera would see, with no display. Writes depth_map.npy.
#include "offscreen.h"

enum { WIDTH = 640, HEIGHT = 480 };

int main(void) {
    fr_scene *scene;
    check(fr_scene_builtin("house", 0, &scene));
    offscreen o = open_offscreen(scene, (fr_target_desc){.width = WIDTH, .height = HEIGHT, .distance = true});

    // [R|t] of a camera at (0, 2.5, 12) that faces the house. OpenCV's y points down and its z forward.
    const double extrinsics[12] = {1, 0, 0, 0, 0, -1, 0, 2.5, 0, 0, -1, 12};
    const fr_intrinsics lens = {.fx = 525, .fy = 525, .cx = 319.5, .cy = 239.5};
    fr_camera camera = {.volume = fr_pinhole(lens, WIDTH, HEIGHT, 0.1, 100)};
    check(fr_camera_set_extrinsics(&camera, extrinsics));

    const fr_view view =
        fr_make_view(&camera, (fr_convention){.reversed_z = true}, (fr_rect){0, 0, WIDTH, HEIGHT});
    check(fr_render(o.renderer, o.target, o.gpu_scene, &view));
    check(fr_save_distance(o.target, "depth_map.npy"));

    static float distances[HEIGHT][WIDTH];
    check(fr_read_distance(o.target, &distances[0][0]));
    printf("the wall in the middle is %.3f away\n", distances[HEIGHT / 2][WIDTH / 2]);
    close_offscreen(&o);
}
