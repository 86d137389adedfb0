// Prepared meshes, against the exact picture of the mesh as it came.
#include "support/rig.h"

enum {
    SIZE = 160,
    ROWS = 200,
    COLUMNS = 300,
    VERTICES = (ROWS + 1) * (COLUMNS + 1),
    TRIANGLES = 2 * ROWS * COLUMNS
};

// A bumpy ball with open poles and a texture seam, and its triangles in no order. The texture runs from black
// to white around it, so a triangle across the seam would show all of that. At every `kink`th vertex,
// if that is not 0, the texture jumps.
static fr_scene *bumpy_ball(int kink) {
    static float positions[VERTICES][3], uvs[VERTICES][2];
    static uint32_t indices[TRIANGLES][3];
    for (int i = 0; i < VERTICES; i++) {
        const int row = i / (COLUMNS + 1), column = i % (COLUMNS + 1);
        const double around = 2 * FR_PI * (column % COLUMNS) / COLUMNS,
                     down = FR_PI * (0.15 + 0.7 * row / ROWS);
        const double ring = sin(down), radius = 1 + 0.08 * ring * sin(7 * around) * sin(9 * down);
        positions[i][0] = (float)(radius * ring * sin(around));
        positions[i][1] = (float)(radius * cos(down));
        positions[i][2] = (float)(radius * ring * cos(around));
        uvs[i][0] = 0.02f + 0.96f * (float)column / COLUMNS;
        if (kink && i % kink == 0)
            uvs[i][0] = 0.5f;
    }
    for (uint32_t i = 0; i < TRIANGLES; i++) {
        const uint32_t corner = i / 2 / COLUMNS * (COLUMNS + 1) + i / 2 % COLUMNS,
                       below = corner + COLUMNS + 1;
        const uint32_t corners[2][3] = {{corner, below, below + 1}, {corner, below + 1, corner + 1}};
        memcpy(indices[(uint64_t)i * 7919 % TRIANGLES], corners[i % 2], sizeof *indices);
    }
    uint8_t ramp[256][4];
    for (int i = 0; i < 256; i++)
        memcpy(ramp[i], (uint8_t[]){(uint8_t)i, 255, 0, 255}, 4);
    fr_scene *scene = empty_scene();
    fr_material material = fr_make_material((fr_color){1, 1, 1, 1}, 0, 1);
    material.unlit = material.single_sided = true; // so a crack shows the background
    material.maps[FR_MAP_BASE_COLOR].texture = fr_scene_add_texture(scene, &(fr_texture){256, 1, ramp[0]});
    // A sliver that is seen edge on would take the smallest level, which is no tear.
    material.maps[FR_MAP_BASE_COLOR].mipmap = FR_MIPMAP_NONE;
    const fr_mesh mesh = {.vertex_count = VERTICES,
                          .index_count = 3 * TRIANGLES,
                          .positions = positions[0],
                          .uvs = uvs[0],
                          .indices = indices[0]};
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_mesh(scene, &mesh),
                                        .material = fr_scene_add_material(scene, &material)});
    return scene;
}

typedef struct picture {
    uint8_t rgba[SIZE][SIZE][4];
    float distance[SIZE][SIZE];
    float with_backs[SIZE][SIZE]; // only of an exact one
    uint64_t triangles;
} picture;

static void draw(const rig *r, const fr_camera *camera, double detail, picture *result) {
    fr_view view = fr_make_view(camera, (fr_convention){.reversed_z = true}, (fr_rect){0, 0, SIZE, SIZE});
    view.detail = detail;
    for (int distance = 0; distance < 2; distance++) {
        assert_ok(fr_target_change(r->target, &(fr_target_desc){SIZE, SIZE, 1, .distance = distance}));
        assert_ok(fr_render(r->renderer, r->target, r->gpu_scene, &view));
        assert_ok(distance ? fr_read_distance(r->target, result->distance[0])
                           : fr_read_color(r->target, result->rgba[0][0]));
    }
    result->triangles = fr_renderer_stats(r->renderer).triangles;
    if (detail > 0)
        return;
    view.cull = FR_CULL_NONE;
    assert_ok(fr_render(r->renderer, r->target, r->gpu_scene, &view));
    assert_ok(fr_read_distance(r->target, result->with_backs[0]));
}

// Each pixel must be like what the exact picture has within `detail` pixels of it, rounded up. That finds a
// moved outline, a crack, a wrong depth and a torn seam alike.
static void expect_within(const picture *exact, const picture *simple, const fr_camera *camera,
                          double detail) {
    const int reach = (int)ceil(detail);
    for (int at = 0; at < SIZE * SIZE; at++) {
        const int x = at % SIZE, y = at / SIZE;
        if (x < reach || y < reach || x >= SIZE - reach || y >= SIZE - reach)
            continue;
        const double distance = simple->distance[y][x];
        double nearest = INFINITY, farthest = 0;
        int color_gap = 255;
        bool background = false, surface = false;
        for (int j = y - reach; j <= y + reach; j++)
            for (int i = x - reach; i <= x + reach; i++) {
                const double there = exact->distance[j][i];
                background |= there == 0;
                surface |= exact->with_backs[j][i] > 0; // a sliver on the far rim may come to face the camera
                nearest = there > 0 ? fmin(nearest, there) : nearest;
                farthest = fmax(farthest, there);
                const int gap = abs(exact->rgba[j][i][0] - simple->rgba[y][x][0]);
                color_gap = gap < color_gap ? gap : color_gap;
            }
        expect(distance > 0 ? surface : background, "the outline moved, or there is a crack, at %d, %d", x,
               y);
        if (distance == 0 || background)
            continue;
        const double pixel = 2 * camera->volume.top * (camera->volume.parallel ? 1 : distance) / SIZE;
        expect(distance > nearest - detail * pixel && distance < farthest + detail * pixel,
               "depth is off at %d, %d", x, y);
        expect(color_gap < 12, "the texture is torn by %d at %d, %d with detail %g", color_gap, x, y, detail);
    }
}

TEST(outline_depth_and_texture_stay_within_the_pixels_asked_for) {
    static picture exact[3], simple;
    const fr_camera cameras[COUNT(exact)] = {
        {{0.3, 0.4, 3.5}, {0, 0, 0}, {0, 1, 0}, fr_perspective(0.8, 1, 0.1, 10)},
        {{0.2, 0, 1.25}, {-1, 0, 0.4}, {0, 1, 0}, fr_perspective(1.4, 1, 0.01, 10)},
        {{2, 1, 3}, {0, 0, 0}, {0, 1, 0}, fr_orthographic(-1.2, 1.2, -1.2, 1.2, 0, 10)}};
    rig r;
    assert_ok(open_rig(&r, bumpy_ball(0), (fr_target_desc){SIZE, SIZE, 1}, NULL));
    for (size_t i = 0; i < COUNT(exact); i++)
        draw(&r, &cameras[i], 0, &exact[i]);
    fr_scene_begin_preparing(r.scene, true);
    assert_true(fr_scene_finish_preparing(r.scene, true));
    for (size_t i = 0; i < COUNT(exact); i++) {
        draw(&r, &cameras[i], 0, &simple);
        assert_memory_equal(simple.distance, exact[i].distance, sizeof simple.distance);
        // Clusters let the frustum leave out what a shuffled mesh must draw.
        assert_true(i != 1 || simple.triangles < exact[i].triangles / 2);
        const double details[] = {0.5, 1, 3};
        for (size_t d = 0; d < COUNT(details); d++) {
            draw(&r, &cameras[i], details[d], &simple);
            expect_within(&exact[i], &simple, &cameras[i], details[d]);
        }
        expect(simple.triangles < TRIANGLES / 3, "%d triangles were drawn", (int)simple.triangles);
    }
    close_rig(&r);
}

// With levels a quarter apart, most tolerances would draw far more than they need.
TEST(a_looser_tolerance_sheds_triangles_in_small_steps) {
    static picture simple;
    const fr_camera camera = {{0, 0, 3}, {0, 0, 0}, {0, 1, 0}, fr_orthographic(-1.2, 1.2, -1.2, 1.2, 0, 10)};
    rig r;
    assert_ok(open_rig(&r, bumpy_ball(0), (fr_target_desc){SIZE, SIZE, 1}, NULL));
    fr_scene_begin_preparing(r.scene, true);
    assert_true(fr_scene_finish_preparing(r.scene, true));
    double before = 0;
    for (int step = 0; step < 12; step++) {
        draw(&r, &camera, 0.25 * pow(2, step / 3.0), &simple);
        const double now = (double)simple.triangles;
        expect(now > before / 2.5, "step %d goes from %.0f to %.0f triangles", step, before, now);
        before = now;
    }
    expect(before < TRIANGLES / 16.0, "%.0f triangles are left", before);
    close_rig(&r);
}

// Real models have a few places where the texture is far denser than around them.
TEST(a_few_kinks_in_the_texture_do_not_hold_back_the_rest) {
    static picture exact, simple;
    const fr_camera camera = {{0.3, 0.4, 3.5}, {0, 0, 0}, {0, 1, 0}, fr_perspective(0.8, 1, 0.1, 10)};
    rig r;
    assert_ok(open_rig(&r, bumpy_ball(997), (fr_target_desc){SIZE, SIZE, 1}, NULL));
    draw(&r, &camera, 0, &exact);
    fr_scene_begin_preparing(r.scene, true);
    assert_true(fr_scene_finish_preparing(r.scene, true));
    draw(&r, &camera, 0.5, &simple);
    expect_within(&exact, &simple, &camera, 0.5);
    expect(simple.triangles < exact.triangles * 2 / 3, "%d of %d triangles were drawn", (int)simple.triangles,
           (int)exact.triangles);
    close_rig(&r);
}

// How often a covered pixel is shaded, on average. Each fragment that passes the depth test adds one.
static double overdraw(const rig *r, fr_shader *counter, fr_camera camera, double detail) {
    enum { LARGE = 640 };
    static float counts[LARGE * LARGE];
    fr_image count = make_image(
                 r, (fr_image_desc){.width = LARGE, .height = LARGE, .format = VK_FORMAT_R32_SFLOAT}),
             depth = make_image(
                 r, (fr_image_desc){.width = LARGE, .height = LARGE, .format = VK_FORMAT_D32_SFLOAT});
    fr_view view = fr_make_view(&camera, (fr_convention){.reversed_z = true}, (fr_rect){0, 0, LARGE, LARGE});
    view.cull = FR_CULL_NONE;
    view.detail = detail;
    fr_begin_frame(r->renderer);
    fr_begin_pass_with(r->renderer, &(fr_pass){.colors = {{&count}}, .depth = {&depth}});
    fr_begin_view(r->renderer, &view);
    fr_draw_scene_with(r->renderer, r->gpu_scene, &(fr_scene_drawing){.shader = counter});
    fr_end_pass(r->renderer);
    assert_ok(fr_end_frame(r->renderer));
    assert_ok(fr_read_texels(r->renderer, &count, 0, 0, counts, sizeof counts));
    fr_image_destroy(r->device, &count);
    fr_image_destroy(r->device, &depth);
    double shaded = 0, covered = 0;
    for (size_t i = 0; i < COUNT(counts); i++) {
        shaded += counts[i];
        covered += counts[i] > 0;
    }
    return shaded / covered;
}

// Shuffled, the far side of a ball comes first at half its pixels, which are then shaded twice.
TEST(a_prepared_mesh_is_drawn_from_near_to_far) {
    rig r;
    assert_ok(open_rig(&r, bumpy_ball(0), (fr_target_desc){SIZE, SIZE, 1}, NULL));
    fr_scene_set_transform(r.scene, (fr_node_id){1}, fr_rotation_y(2.5));
    write_glsl("count.frag", "layout(location = 0) out float one;\nvoid main() { one = 1; }");
    fr_shader *counter = make_shader(
        &r, (fr_shader_desc){.fragment = "count.frag", .for_meshes = true, .blend = FR_BLEND_ADD});
    const fr_camera cameras[] = {
        {{1, 0.2, 3}, {0, 0, 0}, {0, 1, 0}, fr_perspective(0.8, 1, 0.1, 10)},
        {{-1, -0.2, -3}, {0, 0, 0}, {0, 1, 0}, fr_orthographic(-1.2, 1.2, -1.2, 1.2, 0, 10)}};
    assert_near(overdraw(&r, counter, cameras[0], 0), 1.5, 0.1);
    fr_scene_begin_preparing(r.scene, true);
    assert_true(fr_scene_finish_preparing(r.scene, true));
    for (size_t i = 0; i < 2 * COUNT(cameras); i++) {
        const double times = overdraw(&r, counter, cameras[i / 2], i % 2 ? 0.5 : 0);
        expect(times < 1.1, "case %zu shades each pixel %.2f times", i, times);
    }
    fr_shader_destroy(counter);
    close_rig(&r);
}

TEST(a_scene_may_change_or_go_while_it_is_prepared) {
    fr_scene *scene = bumpy_ball(0);
    fr_scene_begin_preparing(scene, true);
    fr_scene_set_mesh(scene, (fr_mesh_id){1},
                      &(fr_mesh){.vertex_count = 3, .positions = (float[]){0, 0, 0, 1, 0, 0, 0, 1, 0}});
    assert_true(fr_scene_finish_preparing(scene, true));
    assert_int_equal(fr_scene_describe(scene).triangles, 1);
    fr_scene_destroy(scene);

    scene = bumpy_ball(0);
    fr_scene_begin_preparing(scene, true);
    fr_hit hit;
    assert_true(fr_scene_raycast(scene, (fr_ray){{0.0001, 0.0002, 5}, {0, 0, -1}}, 0, &hit));
    assert_near(hit.distance, 4, 1e-3);
    fr_scene_destroy(scene);
}

RUN_TESTS(T(outline_depth_and_texture_stay_within_the_pixels_asked_for),
          T(a_looser_tolerance_sheds_triangles_in_small_steps),
          T(a_few_kinks_in_the_texture_do_not_hold_back_the_rest),
          T(a_prepared_mesh_is_drawn_from_near_to_far), T(a_scene_may_change_or_go_while_it_is_prepared))
