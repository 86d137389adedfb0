// What the program's pictures show.
#include "support/program.h"

// A square of side 2 that faces +z. Under SQUARE_VIEW it covers pixels 16 to 48 of 64.
#define SQUARE_VIEW                                                                                          \
    "--eye 0,0,5 --target 0,0,0 --ortho -2,2,-2,2 --near 1 --far 9 --size 64x64 --background 0,0,0"
static void write_square(void) {
    write_text("square.obj", "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\n");
}

static int count_pixels(const image *picture, fr_rect area, bool (*matches)(const uint8_t *)) {
    int count = 0;
    for (int y = area.y; y < area.y + area.height; y++)
        for (int x = area.x; x < area.x + area.width; x++)
            count += matches(pixel(picture, x, y));
    return count;
}

static bool is_lit(const uint8_t *p) {
    return p[0] + p[1] + p[2] > 0;
}

static bool is_partly_covered(const uint8_t *p) {
    return p[3] > 0 && p[3] < 255;
}

TEST(up_is_up_and_right_is_right_in_every_file) {
    write_text("corner.obj", "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nf 1 2 3 4\n");
    const image *picture = render("corner.obj " SQUARE_VIEW " --depth d.pfm --raw-depth raw.png");
    const image *raw = read_png("raw.png");
    assert_int_equal(count_pixels(picture, (fr_rect){32, 0, 32, 32}, is_lit), 1024);
    assert_int_equal(count_pixels(picture, (fr_rect){0, 0, 64, 64}, is_lit), 1024);
    assert_int_equal(count_pixels(raw, (fr_rect){32, 0, 32, 32}, is_lit), 1024);
    fr_bytes pfm;
    assert_ok(fr_read_file("d.pfm", 1 << 20, &pfm));
    const char header[] = "Pf\n64 64\n-1.0\n";
    assert_memory_equal(pfm.data, header, strlen(header));
    float last; // PFM runs from the bottom row up, so this is the top right pixel
    memcpy(&last, pfm.data + pfm.size - sizeof last, sizeof last);
    assert_near(last, 5, 1e-6);
    free(pfm.data);
}

TEST(conventions_give_one_picture) {
    const char *const conventions[] = {"--api opengl --handedness left", "--api d3d --reversed-z --far inf",
                                       "--y-flip viewport --depth-format d16"};
    const image *standard = render("--size 240x160 --cull back");
    for (size_t i = 0; i < COUNT(conventions); i++)
        assert_near(
            share_different(standard, render(format("--size 240x160 --cull back %s", conventions[i])), 3), 0,
            0.012);
}

TEST(culling_follows_the_winding) {
    write_square();
    expect_color(render("square.obj --cull front " SQUARE_VIEW), 32, 32, 0, 0);
    assert_true(is_lit(pixel(render("square.obj --cull back " SQUARE_VIEW), 32, 32)));
    assert_true(is_lit(pixel(render("square.obj --size 64x64 --background 0,0,0 --preset back"), 32, 32)));
    assert_true(share_drawn(render_depth(
                    "--depth", "--scene house --size 64x64 --eye 0,20,0 --target 0,0,0")) > 0.1); // along up
}

TEST(show_modes_hold_their_values) {
    write_square();
    expect_color(render("square.obj --show normals " SQUARE_VIEW), 32, 32, 0x8080FF, 1);
    expect_color(render("square.obj --show raw-depth " SQUARE_VIEW), 32, 32, 0x808080, 1);
    // Halfway along the ramp.
    expect_color(render("square.obj --show depth " SQUARE_VIEW), 32, 32, 0xC74A69, 2);
    const int edges =
        count_pixels(render("square.obj --show wireframe " SQUARE_VIEW), (fr_rect){0, 0, 64, 64}, is_lit);
    assert_in_range(edges, 4 * 30, 6 * 32);
    write_text("marks.obj", "v -1 0.03 0\nv 1 0.03 0\nv 1 1 0\nl 1 2\np 3\n");
    const image *marks = render("marks.obj --point-size 4 " SQUARE_VIEW);
    assert_in_range(count_pixels(marks, (fr_rect){0, 28, 64, 8}, is_lit), 31, 33);
    assert_int_equal(count_pixels(marks, (fr_rect){44, 12, 8, 8}, is_lit), 16);
}

TEST(multisampling_and_alpha_are_linear_and_straight) {
    write_text("wedge.obj", "v -1 -1 0\nv 1.3 -0.7 0\nv 0.2 1 0\nf 1 2 3\n");
    const fr_rect all = {0, 0, 64, 64};
    assert_int_equal(
        count_pixels(render("wedge.obj --show normals --msaa 1 " SQUARE_VIEW ",0"), all, is_partly_covered),
        0);
    const image *clear = render("wedge.obj --show normals --msaa 4 " SQUARE_VIEW ",0"),
                *black = render("wedge.obj --show normals --msaa 4 " SQUARE_VIEW);
    assert_true(count_pixels(clear, all, is_partly_covered) > 40);
    assert_int_equal(pixel(clear, 0, 0)[3], 0);
    for (int i = 0; i < 64 * 64; i++)
        if (clear->rgba[i][3] == 127 || clear->rgba[i][3] == 128) {
            expect_color(clear, i % 64, i / 64, 0x8080FF, 3);
            assert_in_range(black->rgba[i][2], 186, 189); // half the light, encoded once
        }
    expect_color(render("wedge.obj --size 8x8 --background 0.2,0.4,0.6"), 0, 0, 0x336699, 0);
}

// The columns and rows that hold anything, within one cell of a layout.
static fr_rect drawn_extent(const depth_image *depths, fr_rect cell) {
    fr_box box = fr_box_empty();
    for (int y = cell.y; y < cell.y + cell.height; y++)
        for (int x = cell.x; x < cell.x + cell.width; x++)
            if (depths->values[y * depths->width + x] != 0)
                box = fr_box_include(box, fr_v3(x, y, 0));
    assert_true(box.min.x <= box.max.x);
    return (fr_rect){(int)box.min.x, (int)box.min.y, (int)(box.max.x - box.min.x) + 1,
                     (int)(box.max.y - box.min.y) + 1};
}

TEST(the_quad_layout_has_one_scale) {
    write_text("brick.obj", "v 0 0 0\nv 4 0 0\nv 4 1 0\nv 0 1 0\nv 0 0 2\nv 4 0 2\nv 4 1 2\nv 0 1 2\nf 5 6 7 "
                            "8\nf 2 3 7 6\nf 4 8 7 3\n");
    const depth_image *depths = render_depth("--depth", "brick.obj --layout quad --size 400x300");
    const fr_rect top = drawn_extent(depths, (fr_rect){0, 0, 200, 150}),
                  front = drawn_extent(depths, (fr_rect){0, 150, 200, 150}),
                  side = drawn_extent(depths, (fr_rect){200, 150, 200, 150});
    const double unit = top.width / 4.0;
    assert_true(unit > 30 && front.x == top.x && front.width == top.width && side.height == front.height);
    assert_near(top.height, 2 * unit, 1.5);
    assert_near(front.height, unit, 1.5);
    assert_near(side.width, 2 * unit, 1.5);
    assert_true(count_pixels(render("brick.obj --layout quad --size 400x300 --background 0,0,0"),
                             (fr_rect){4, 154, 60, 30}, is_lit) > 500); // its label
}

TEST(stereo_pairs_are_made_of_the_two_eyes) {
    const char *view = "--scene house --eye 9,5,10 --fov 45 --eye-separation 1";
    const image *left = render(format("%s --size 80x60 --stereo left", view)),
                *right = render(format("%s --size 80x60 --stereo right", view));
    const image *pair = render(format("%s --size 160x60 --stereo side-by-side", view)),
                *anaglyph = render(format("%s --size 80x60 --stereo anaglyph", view));
    assert_true(share_different(left, right, 3) > 0.01);
    int wrong = 0;
    for (int i = 0; i < 80 * 60; i++) {
        wrong += anaglyph->rgba[i][0] != left->rgba[i][0] || anaglyph->rgba[i][2] != right->rgba[i][2];
        wrong += abs(pixel(pair, i % 80, i / 80)[1] - left->rgba[i][1]) > 1 ||
                 abs(pixel(pair, 80 + i % 80, i / 80)[1] - right->rgba[i][1]) > 1;
    }
    assert_in_range(wrong, 0, 4);
}

TEST(textbook_scenes_are_where_the_book_says) {
    // The cube at x = 1.5 has its front at distance 8.75, so on glFrustum(-3, 3, -3, 3, 6, 12) at x = 1.03.
    const depth_image *cubes = render_depth("--depth", "--scene cubes --size 400x200 --cull back");
    double front = 0;
    for (int x = 231; x < 238; x++)
        front = fmax(front, cubes->values[98 * 400 + x]);
    assert_near(front, 8.75, 1e-4);
    assert_near(drawn_extent(cubes, (fr_rect){0, 0, 400, 200}).width, 200 * 2 * tan(asin(2.5 / 9)), 3);
    // A quarter turn.
    const depth_image *turned = render_depth("--depth", "--scene cubes --size 200x200 --time 3");
    assert_near(fmaxf(turned->values[98 * 200 + 97], turned->values[97 * 200 + 102]), 7.25, 1e-4);
    assert_near(share_different(render("--scene teapot --size 90x90"),
                                render("--scene teapot --size 90x90 --eye 0,2,3 --target 0,0,0 --frustum "
                                       "-1,1,-1,1 --near 1 --far 10"),
                                0),
                0, 0);
    assert_true(number_at(run_json("frusta info --scene teapot --tessellation 8"), "triangles") >
                3.5 * number_at(run_json("frusta info --scene teapot --tessellation 4"), "triangles"));
    assert_near(share_different(render("--scene mirror --size 160x100"),
                                render("--scene mirror --size 160x100 --cull back"), 12),
                0, 0.003);
}

TEST(guides_and_text_appear_only_when_asked_for) {
    const image *plain = render("--scene house --size 480x300");
    const char *const extras[] = {"--grid", "--axes", "--overlay"};
    for (size_t i = 0; i < COUNT(extras); i++)
        assert_true(share_different(plain, render(format("--scene house --size 480x300 %s", extras[i])), 30) >
                    0.001);
    write_square();
    // The z axis vanishes at (fx·0 + cx, cy), plus the half pixel.
    const char *lens = "square.obj --eye 3,0,8 --target 3,0,0 --intrinsics 100,100,149.5,39.5 --size 200x100 "
                       "--background 0,0,0";
    expect_color(render(lens), 150, 40, 0, 0);
    expect_color(render(format("%s --vanishing-points", lens)), 150, 40, 0x669EFF, 4);
}

TEST(shaders_come_from_a_folder_and_errors_name_their_line) {
    write_square();
    succeed("rm -rf shaders && cp -r '" SOURCE_FOLDER "/shaders' .");
    assert_near(share_different(render("square.obj " SQUARE_VIEW),
                                render("square.obj --shaders shaders " SQUARE_VIEW), 1),
                0, 0);
    write_text("shaders/lighting.glsl",
               "vec3 shade(vec3 n, vec3 v, vec3 a, float m, float r) {\n return vec3(0, 1, 0); }\n");
    expect_color(render("square.obj --shaders shaders " SQUARE_VIEW), 32, 32, 0x00FF00, 0);
    write_text("shaders/lighting.glsl", "\n\nvec3 shade() { return oops; }\n");
    expect_error("frusta render --shaders shaders -o x.png", 1, "shaders/lighting.glsl:3");
    expect_error("frusta render --shaders nowhere -o x.png", 1, "no mesh.vert");
}

TEST(the_field_is_culled_and_instanced) {
    const double all = number_at(run_json("frusta info --scene field"), "triangles");
    const json_t *report = run_json("frusta bench --scene field --frames 2 --size 320x180 --validate");
    assert_near(number_at(report, "triangles_submitted") / all, 0.05, 0.01);
    assert_true(number_at(report, "draws") < 100 && number_at(report, "gpu_ms/median") > 0 &&
                *string_at(report, "device"));
    assert_true(number_at(report, "cpu_ms/median") > 0 &&
                number_at(report, "cpu_ms/p95") <= number_at(report, "frame_ms/p95"));
    assert_true(number_at(report, "frame_ms/p95") >= number_at(report, "frame_ms/median"));
}

RUN_TESTS(T(up_is_up_and_right_is_right_in_every_file), T(conventions_give_one_picture),
          T(culling_follows_the_winding), T(show_modes_hold_their_values),
          T(multisampling_and_alpha_are_linear_and_straight), T(the_quad_layout_has_one_scale),
          T(stereo_pairs_are_made_of_the_two_eyes), T(textbook_scenes_are_where_the_book_says),
          T(guides_and_text_appear_only_when_asked_for),
          T(shaders_come_from_a_folder_and_errors_name_their_line), T(the_field_is_culled_and_instanced))
