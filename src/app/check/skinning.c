// A strip that two joints bend, against rays cast at the pose that linear blend skinning gives in double.
#include "check/check.h"

#include <frusta/animation.h>

enum { RUNGS = 6, VERTICES = 2 * RUNGS, TRIANGLES = VERTICES - 2 };

fr_status check_skinning(stage *s) {
    const fr_mat4 poses[2] = {fr_mat4_mul(fr_translation(fr_v3(-0.3, -0.4, 0.2)), fr_rotation_z(-0.2)),
                              fr_mat4_mul(fr_rotation_z(0.6), fr_rotation_y(0.5))};
    float positions[VERTICES][3] = {0}, weights[VERTICES][4] = {0};
    uint16_t joints[VERTICES][4] = {0};
    fr_vec3 posed[VERTICES];
    for (int i = 0; i < VERTICES; i++) {
        const int rung = i / 2;
        const float along = (float)rung / (RUNGS - 1);
        positions[i][0] = 4 * along - 2;
        positions[i][1] = i % 2 ? 0.5f : -0.5f;
        joints[i][1] = 1;
        weights[i][0] = 1 - along;
        weights[i][1] = along;
        const fr_vec3 rest = fr_v3(positions[i][0], positions[i][1], 0);
        posed[i] = fr_lerp(fr_transform_point(poses[0], rest), fr_transform_point(poses[1], rest), along);
    }
    uint32_t indices[TRIANGLES][3];
    triangle triangles[TRIANGLES];
    for (uint32_t i = 0; i < TRIANGLES; i++)
        for (uint32_t corner = 0; corner < 3; corner++) {
            indices[i][corner] = i + corner;
            triangles[i].corners[corner] = posed[i + corner];
        }

    const fr_mesh strip = {
        .vertex_count = VERTICES,
        .index_count = 3 * TRIANGLES,
        .positions = &positions[0][0],
        .indices = &indices[0][0],
        .influences = 4,
        .joints = &joints[0][0],
        .weights = &weights[0][0],
    };
    fr_node_id bones[2];
    for (int i = 0; i < 2; i++)
        bones[i] = fr_scene_add_node(s->scene, &(fr_node){.transform = poses[i]});
    const fr_node node = {
        .mesh = fr_scene_add_mesh(s->scene, &strip),
        .skin = fr_scene_add_skin(s->scene, bones, NULL, 2),
    };
    fr_scene_add_node(s->scene, &node);

    const fr_camera camera = {.eye = {0, 0, 5}, .up = {0, 1, 0}, .volume = fr_perspective(0.7, 1.5, 2, 9)};
    const fr_view view = fr_make_view(&camera, (fr_convention){0}, CHECK_RECT);
    double depths[CHECK_PIXELS];
    FR_TRY(draw_stage(s, &view));
    FR_TRY(read_depths(s, &view, depths));
    depth_span spans[CHECK_PIXELS];
    cast_rays(s, &camera, triangles, TRIANGLES, spans);
    FR_TRY(compare_depths(depths, spans, ARITHMETIC_ERROR, view.convention));
    append(&s->detail, "a pose of two joints is within %.1e of rays", ARITHMETIC_ERROR);
    return fr_ok();
}
