// Which way is up, and which side of a triangle is its front. The camera sees x from -3 to 3, and y from -2
// to 2.
#include "check/check.h"

#include <stdlib.h>

typedef uint8_t picture[CHECK_HEIGHT][CHECK_WIDTH][4];

static fr_view front_view(int convention) {
    const fr_camera camera = {
        .eye = {0, 0, 4},
        .up = {0, 1, 0},
        .volume = fr_frustum(-0.75, 0.75, -0.5, 0.5, 1, 9),
    };
    return fr_make_view(&camera, nth_convention(convention), CHECK_RECT);
}

// Seen from the camera, it is anticlockwise before `turn`.
static void add_marker(fr_scene *scene, double x, double y, fr_mat4 turn, fr_material_id material) {
    static const float CORNERS[] = {-0.6f, -0.5f, 0, 0.6f, -0.5f, 0, 0, 0.7f, 0};
    const fr_node node = {
        .transform = fr_mat4_mul(fr_translation(fr_v3(x, y, 0)), turn),
        .mesh = fr_scene_add_mesh(scene, &(fr_mesh){.vertex_count = 3, .positions = CORNERS}),
        .material = material,
    };
    fr_scene_add_node(scene, &node);
}

static fr_status take_picture(stage *s, const fr_view *view, picture rgba) {
    FR_TRY(draw_stage(s, view));
    return fr_read_color(s->target, &rgba[0][0][0]);
}

// Only whole colours are told apart, so no rounding matters.
static bool shows(picture rgba, double x, double y, uint32_t rgb) {
    const uint8_t *pixel = rgba[(int)((2 - y) / 4 * CHECK_HEIGHT)][(int)((3 + x) / 6 * CHECK_WIDTH)];
    for (int i = 0; i < 3; i++)
        if (abs(pixel[i] - (int)(rgb >> (16 - 8 * i) & 255)) > 16)
            return false;
    return true;
}

fr_status check_y_direction(stage *s) {
    add_marker(s->scene, -2, 1, fr_mat4_identity(), add_flat_color(s->scene, (fr_color){1, 0, 0, 1}, false));
    for (int i = 0; i < CONVENTION_COUNT; i++) {
        const fr_view view = front_view(i);
        picture rgba;
        FR_TRY(take_picture(s, &view, rgba));
        if (shows(rgba, -2, -1, 0xFF0000))
            return wrong_under(view.convention, "the picture is upside down");
        if (!shows(rgba, -2, 1, 0xFF0000))
            return wrong_under(view.convention, "a red triangle at the top left is not there");
    }
    append(&s->detail, "upright under %d conventions", CONVENTION_COUNT);
    return fr_ok();
}

fr_status check_winding(stage *s) {
    const fr_material_id green = add_flat_color(s->scene, (fr_color){0, 1, 0, 1}, true);
    add_marker(s->scene, -2, 0, fr_mat4_identity(), green);
    add_marker(s->scene, 0, 0, fr_rotation_y(FR_PI), green);
    add_marker(s->scene, 2, 0, fr_scaling(fr_v3(-1, 1, 1)), green);
    for (int i = 0; i < CONVENTION_COUNT; i++) {
        fr_view view = front_view(i);
        picture rgba;
        FR_TRY(take_picture(s, &view, rgba));
        if (!shows(rgba, -2, 0, 0x00FF00) || !shows(rgba, 2, 0, 0x00FF00))
            return wrong_under(view.convention, "a front face is culled");
        if (!shows(rgba, 0, 0, 0x000000))
            return wrong_under(view.convention, "a back face is not culled");

        // The shader turns a back face's normal round, so both show +z.
        view.cull = FR_CULL_NONE;
        view.show = FR_SHOW_NORMALS;
        FR_TRY(take_picture(s, &view, rgba));
        if (!shows(rgba, -2, 0, 0x8080FF) || !shows(rgba, 0, 0, 0x8080FF))
            return wrong_under(view.convention, "gl_FrontFacing is wrong");
    }
    append(&s->detail, "culling and gl_FrontFacing under %d conventions", CONVENTION_COUNT);
    return fr_ok();
}
