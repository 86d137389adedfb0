#include "exercise.h"

fr_scene *exercise_scene(void) {
    static const float square[] = {-2, -2, -1, 2, -2, -1, 2, 2, -1, -2, 2, -1},
                       uvs[] = {0, 9, 9, 9, 9, 0, 0, 0};
    static const uint8_t texels[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 128, 128, 128, 255};
    fr_scene *scene = empty_scene();
    fr_material tiled = fr_make_material((fr_color){1, 1, 1, 1}, 0, 1),
                glass = fr_make_material((fr_color){0, 1, 1, 0.5f}, 0, 0.3f);
    tiled.maps[FR_MAP_BASE_COLOR].texture = fr_scene_add_texture(scene, &(fr_texture){2, 2, texels});
    const fr_mesh wall = {
        .vertex_count = 4, 6, square, .uvs = uvs, .indices = (uint32_t[]){0, 1, 2, 0, 2, 3}};
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_mesh(scene, &wall),
                                        .material = fr_scene_add_material(scene, &tiled)});
    const fr_mesh_id ball = fr_scene_add_sphere(scene, 0.6, 12, 8);
    for (int i = 0; i < 3; i++) // the last is cut by the near plane
        fr_scene_add_node(
            scene, &(fr_node){.transform = fr_translation(fr_v3(i - 1, 0, i)),
                              .mesh = ball,
                              .material = i ? (fr_material_id){0} : fr_scene_add_material(scene, &glass)});
    fr_scene_add_node(scene,
                      &(fr_node){.transform = fr_translation(fr_v3(0, 0, 1)),
                                 .mesh = fr_scene_add_mesh(
                                     scene, &(fr_mesh){FR_POINTS, .vertex_count = 4, .positions = square})});
    return scene;
}

void record_exercise(const rig *r, fr_convention convention, fr_show show) {
    const fr_target_desc size = fr_target_describe(r->target);
    const fr_camera camera = {{0, 0.3, 6}, {0, 0, 0}, {0, 1, 0}, fr_perspective(0.8, 1, 3.8, 9)};
    fr_view view = fr_make_view(&camera, convention, (fr_rect){0, 0, size.width, size.height});
    view.show = show;
    view.line_width = 3;
    fr_begin_frame(r->renderer);
    fr_begin_pass(r->renderer, r->target, (fr_color){0.5f, 0.25f, 0.1f, 1}, view.state.clear_depth);
    fr_begin_view(r->renderer, &view);
    fr_draw_scene(r->renderer, r->gpu_scene);
    fr_draw_lines(r->renderer, (fr_vec3[]){{-2, 1, 0}, {2, 1.5, 0}}, 2, (fr_color){1, 1, 0, 1});
    fr_draw_text(r->renderer, 2, 2, 13, (fr_color){1, 1, 1, 1}, "Frusta");
    fr_end_pass(r->renderer);
}

int count_differences(const exercise_image *a, const exercise_image *b) {
    int count = 0;
    for (size_t i = 0; i < sizeof a->rgba; i++)
        count += abs(a->rgba[i] - b->rgba[i]) > 2;
    return count;
}
