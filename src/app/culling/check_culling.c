// Occlusion culling on against off. Colours are flat and no two boxes touch, so Vulkan's invariance rules
// leave no room for any difference.
#include "check/check.h"
#include "culling/culling.h"

#include <frusta/effects/culling.h>

#include <string.h>

static void add_wall_and_boxes(fr_scene *scene) {
    const fr_node node = {
        .mesh = fr_scene_add_box(scene, fr_v3(4, 3, 0.2)),
        .material = add_flat_color(scene, (fr_color){1, 1, 1, 1}, true),
    };
    fr_scene_add_node(scene, &node);
    const fr_mesh_id box = fr_scene_add_box(scene, fr_v3(0.5, 0.5, 0.5));
    for (int row = 0; row < 3; row++) {
        const fr_material_id paint = add_flat_color(scene, (fr_color){1, 0.4f * (float)row, 0, 1}, true);
        // One row has a mesh for each box, and the others are instances.
        for (int column = -4; column <= 4; column++)
            fr_scene_add_node(
                scene, &(fr_node){.transform = fr_translation(fr_v3(column, row - 1, -2 - row)),
                                  .mesh = row == 1 ? fr_scene_add_box(scene, fr_v3(0.4, 0.6, 0.4)) : box,
                                  .material = paint});
    }
}

// `culler` is NULL for a frame without.
static fr_status take_picture(stage *s, fr_culler *culler, const fr_view *view,
                              uint8_t rgba[CHECK_PIXELS][4]) {
    const fr_pass pass = fr_target_pass(s->target, (fr_color){0, 0.3f, 1, 1}, view->state.clear_depth);
    fr_begin_frame(s->renderer);
    if (culler) {
        fr_begin_culled_pass(s->renderer, culler, &pass);
        fr_begin_view(s->renderer, view);
        fr_draw_scene_culled(s->renderer, culler, s->gpu_scene, view, NULL);
    } else {
        fr_begin_pass_with(s->renderer, &pass);
        fr_begin_view(s->renderer, view);
        fr_draw_scene_with(s->renderer, s->gpu_scene, NULL);
    }
    fr_end_pass(s->renderer);
    FR_TRY(fr_end_frame(s->renderer));
    return fr_read_color(s->target, &rgba[0][0]);
}

static fr_status compare_from(stage *s, fr_culler *culler, fr_vec3 eye, fr_convention convention) {
    const fr_camera camera = {.eye = eye, .up = {0, 1, 0}, .volume = fr_perspective(0.7, 1.5, 2, 20)};
    const fr_view view = fr_make_view(&camera, convention, CHECK_RECT);
    uint8_t on[CHECK_PIXELS][4], off[CHECK_PIXELS][4];
    FR_TRY(take_picture(s, NULL, &view, off));
    FR_TRY(take_picture(s, culler, &view, on));
    int different = 0;
    for (int pixel = 0; pixel < CHECK_PIXELS; pixel++)
        different += memcmp(on[pixel], off[pixel], sizeof on[pixel]) != 0;
    return different ? wrong_under(convention, "culling changes %d of %d pixels", different, CHECK_PIXELS)
                     : fr_ok();
}

// From the front twice, and then from behind, where all that was hidden must appear at once.
static fr_status compare_through_a_jump(stage *s, fr_culler *culler, fr_convention convention) {
    for (int frame = 0; frame < 2; frame++)
        FR_TRY(compare_from(s, culler, fr_v3(0.2, 0.3, 7), convention));
    if (fr_culler_stats(s->renderer, culler).unseen == 0)
        return wrong_under(convention, "nothing behind a wall is found to be hidden");
    return compare_from(s, culler, fr_v3(-2, 3, -11), convention);
}

static fr_status check_one(stage *s) {
    add_wall_and_boxes(s->scene);
    fr_culler *culler;
    fr_status status = fr_culler_create(s->renderer, &culler);
    for (int i = 0; i < CONVENTION_COUNT && status.code == FR_OK; i++)
        status = compare_through_a_jump(s, culler, nth_convention(i));
    fr_culler_destroy(s->device, culler);
    append(&s->detail, "the same pixels on and off, under %d conventions", CONVENTION_COUNT);
    return status;
}

void check_culling(report *r, fr_renderer *renderer, fr_target_desc target) {
    run_with_all_samples(r, renderer, "culling", check_one, target);
}
