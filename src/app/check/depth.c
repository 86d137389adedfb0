// Stored depth and distance against rays, on triangles that cut each other and the near and far planes.
#include "check/check.h"

enum { TRIANGLES = 12, LENSES = 3 };

static fr_camera camera_with_lens(int index) {
    const fr_volume lenses[LENSES] = {fr_frustum(-0.9, 1.1, -0.7, 0.6, 2, 9),
                                      fr_perspective(0.7, 1.5, 2, INFINITY),
                                      fr_orthographic(-3, 3, -2, 2, 2, 9)};
    return (fr_camera){.eye = {0.3, 0.4, 5}, .target = {0, 0, 0}, .up = {0.1, 1, 0}, .volume = lenses[index]};
}

// A spiral from the near plane to the far one. The corners are floats, so the device and the rays get the
// same.
static void add_spiral(fr_scene *scene, triangle triangles[TRIANGLES]) {
    float positions[TRIANGLES][3][3];
    for (int i = 0; i < TRIANGLES; i++) {
        const double turn = 2.4 * i, size = 0.6 + 0.14 * i;
        for (int corner = 0; corner < 3; corner++) {
            const double around = turn + corner * 2 * FR_PI / 3;
            float *p = positions[i][corner];
            p[0] = (float)(size * (0.9 * cos(turn) + cos(around + 0.5)));
            p[1] = (float)(size * (0.6 * sin(turn) + sin(around + 0.5)));
            p[2] = (float)(2.9 - 0.62 * i + 0.6 * size * cos(around + i));
            triangles[i].corners[corner] = fr_v3(p[0], p[1], p[2]);
        }
    }
    const fr_mesh mesh = {.vertex_count = 3 * TRIANGLES, .positions = &positions[0][0][0]};
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_mesh(scene, &mesh)});
}

static fr_status compare_spiral(stage *s, double tolerance) {
    triangle triangles[TRIANGLES];
    add_spiral(s->scene, triangles);
    for (int lens = 0; lens < LENSES; lens++) {
        const fr_camera camera = camera_with_lens(lens);
        depth_span spans[CHECK_PIXELS];
        cast_rays(s, &camera, triangles, TRIANGLES, spans);
        for (int i = 0; i < CONVENTION_COUNT; i++) {
            const fr_view view = fr_make_view(&camera, nth_convention(i), CHECK_RECT);
            double depths[CHECK_PIXELS];
            FR_TRY(draw_stage(s, &view));
            FR_TRY(read_depths(s, &view, depths));
            FR_TRY(compare_depths(depths, spans, tolerance, view.convention));
        }
    }
    append(&s->detail, "within %.1e of rays, under %d conventions and %d lenses", tolerance, CONVENTION_COUNT,
           LENSES);
    return fr_ok();
}

fr_status check_depth(stage *s) {
    // A float may become either of the two integers beside it.
    static const double STEPS[] = {
        [FR_DEPTH_D32F] = 0, [FR_DEPTH_D24] = 1.0 / 0xFFFFFF, [FR_DEPTH_D16] = 1.0 / 0xFFFF};
    return compare_spiral(s, ARITHMETIC_ERROR + STEPS[s->size.depth_format]);
}

fr_status check_distance(stage *s) {
    return compare_spiral(s, ARITHMETIC_ERROR);
}
