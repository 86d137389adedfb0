// Occlusion culling, against the same frame drawn without it.
#include "culling/culling.h"
#include "support/disguise.h"
#include "support/lit_rig.h"

#include <frusta/effects/culling.h>

enum { WIDTH = 150, HEIGHT = 94 }; // no multiple of the pyramid's blocks

typedef struct culled_rig {
    rig base;
    fr_culler *culler;
    fr_node_id wall;
} culled_rig;

// Rows of balls, as instances, behind a wall and a pane, and beside one large ball.
static culled_rig open_yard(fr_target_desc target) {
    seed_random(5);
    fr_scene *scene = empty_scene();
    const fr_mesh_id small = fr_scene_add_sphere(scene, 0.4, 12, 8);
    const fr_material_id grey = add_paint(scene, 0.5f, 0, 1);
    for (int i = 0; i < 60; i++) {
        const fr_vec3 place = {i % 10 - 4.5, (i % 3 - 1) * 1.1, -2 - 0.9 * (i % 7)};
        fr_scene_add_node(scene, &(fr_node){{0}, fr_translation(place), small, grey});
    }
    fr_scene_add_node(
        scene, &(fr_node){{0}, fr_translation(fr_v3(3, 0, 2)), fr_scene_add_sphere(scene, 1.5, 96, 64)});
    const fr_material glass = fr_make_material((fr_color){1, 0, 0, 0.4f}, 0, 1);
    add_block(scene, (fr_box){{-4, -2, 3}, {-1, 2, 3.1}}, fr_scene_add_material(scene, &glass));
    culled_rig r = {.wall = add_block(scene, (fr_box){{-3.5, -2.5, 0}, {2, 2.5, 0.2}}, grey)};
    fr_scene_begin_preparing(scene, false);
    assert_true(fr_scene_finish_preparing(scene, true));
    target.width = WIDTH;
    target.height = HEIGHT;
    assert_ok(open_rig(&r.base, scene, target, NULL));
    assert_ok(fr_culler_create(r.base.renderer, &r.culler));
    return r;
}

static void close_yard(culled_rig *r) {
    fr_culler_destroy(r->base.device, r->culler);
    close_rig(&r->base);
}

static void draw_frame(const culled_rig *r, const fr_view *view, bool culled, image *picture) {
    fr_renderer *renderer = r->base.renderer;
    const fr_pass pass = fr_target_pass(r->base.target, (fr_color){0, 0, 0, 1}, view->state.clear_depth);
    fr_begin_frame(renderer);
    if (culled)
        fr_begin_culled_pass(renderer, r->culler, &pass);
    else
        fr_begin_pass_with(renderer, &pass);
    fr_begin_view(renderer, view);
    if (culled)
        fr_draw_scene_culled(renderer, r->culler, r->base.gpu_scene, view, NULL);
    else
        fr_draw_scene(renderer, r->base.gpu_scene);
    fr_end_pass(renderer);
    assert_ok(fr_end_frame(renderer));
    picture->width = WIDTH;
    picture->height = HEIGHT;
    assert_ok(fr_read_color(r->base.target, picture->rgba[0]));
}

static fr_culling_stats expect_exact(const culled_rig *r, fr_camera camera, fr_convention convention) {
    static image plain, culled;
    fr_view view = fr_make_view(&camera, convention, (fr_rect){3, 2, WIDTH - 5, HEIGHT - 3});
    // The two sides of a ball meet at its outline. On SwiftShader's coarse grid their depths can tie there.
    view.cull = on_swiftshader() ? FR_CULL_BACK : FR_CULL_AUTO;
    // Lavapipe takes a centroid from the samples that passed the depth test, so its normals depend on the
    // order of drawing.
    if (fr_target_describe(r->base.target).samples > 1)
        view.show = FR_SHOW_DEPTH;
    draw_frame(r, &view, false, &plain);
    draw_frame(r, &view, true, &culled);
    assert_near(share_different(&plain, &culled, 0), 0, 0);
    return fr_culler_stats(r->base.renderer, r->culler);
}

static fr_camera seen_from(fr_vec3 eye, fr_volume lens) {
    return (fr_camera){eye, {0, 0, 0}, {0, 1, 0}, lens};
}

// From the front twice, and then from behind, where all that was hidden is seen at once.
static void expect_exact_through_a_jump(const culled_rig *r, fr_volume lens, fr_convention convention) {
    expect_exact(r, seen_from(fr_v3(0.3, 0.5, 10), lens), convention);
    const fr_culling_stats resting = expect_exact(r, seen_from(fr_v3(0.3, 0.5, 10), lens), convention);
    expect(resting.unseen > resting.tested / 10, "little was culled");
    expect(resting.indirect_drawn == 0, "a still view found something new");
    expect(expect_exact(r, seen_from(fr_v3(-2, 3, -12), lens), convention).indirect_drawn > 0,
           "nothing was newly seen after a jump");
}

TEST(every_convention_and_lens_is_exact_from_the_first_frame) {
    const fr_volume parallel = fr_orthographic(-6, 6, -4, 4, 1, 30);
    const fr_volume lenses[] = {fr_perspective(0.8, 1.6, 0.5, 40), fr_perspective(0.8, 1.6, 0.5, INFINITY),
                                parallel, fr_oblique(parallel, 0.7, 0.3, 10)};
    culled_rig r = open_yard((fr_target_desc){.samples = 1});
    for (size_t c = 0; c < CONVENTION_COUNT; c++)
        for (size_t l = 0; l < COUNT(lenses); l++)
            expect_exact_through_a_jump(&r, lenses[l], CONVENTIONS[c]);
    close_yard(&r);
}

TEST(multisampling_coarse_depth_and_a_device_without_features_are_exact) {
    const fr_target_desc targets[] = {{.samples = 4}, {.samples = 1, .depth_format = FR_DEPTH_D16}};
    for (size_t i = 0; i < 2 * COUNT(targets); i++) {
        driver = (disguise){.few_features = i >= COUNT(targets), .discrete_memory = true};
        fr_target_desc target = targets[i % COUNT(targets)];
        target.depth_format = driver.few_features ? FR_DEPTH_D16 : target.depth_format;
        culled_rig r = open_yard(target);
        expect_exact_through_a_jump(&r, fr_perspective(0.8, 1.6, 4, 40),
                                    (fr_convention){.reversed_z = i % 2});
        close_yard(&r);
    }
    driver = (disguise){0};
}

TEST(a_moving_wall_and_a_camera_within_the_scene_are_exact) {
    culled_rig r = open_yard((fr_target_desc){.samples = 1});
    const fr_volume lens = fr_perspective(1.2, 1.6, 0.05, 40);
    for (int i = 0; i < 12; i++) {
        fr_scene_set_transform(r.base.scene, r.wall, fr_translation(random_vec3(3)));
        expect_exact(&r, seen_from(i < 6 ? fr_v3(0, 0, 9) : random_vec3(5), lens), (fr_convention){0});
    }
    close_yard(&r);
}

static fr_vec3 point_of_wall(const void *user, int column, int row) {
    (void)user;
    return fr_v3(0.25 * column - 8, 0.25 * row - 6, 0);
}

// Each part of a flat wall that faces the camera has the very depth of its own box. Only rounding tells them
// apart.
TEST(a_wall_never_hides_itself) {
    const fr_surface wall = {.columns = 65, .rows = 49, .point = point_of_wall};
    for (fr_depth_format depth_format = FR_DEPTH_D32F; depth_format <= FR_DEPTH_D16;
         depth_format += FR_DEPTH_D16) {
        culled_rig r = {0};
        fr_scene *scene = empty_scene();
        fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_surface(scene, &wall)});
        fr_scene_begin_preparing(scene, false);
        assert_true(fr_scene_finish_preparing(scene, true));
        assert_ok(open_rig(&r.base, scene, (fr_target_desc){WIDTH, HEIGHT, 1, depth_format}, NULL));
        assert_ok(fr_culler_create(r.base.renderer, &r.culler));
        seed_random(7);
        for (int i = 0; i < 48; i++) {
            const double distance = random_between(2, 9), margin = exp(random_between(-9, 0));
            // Under reversed-Z a wall just before the far plane has a depth near 0, made of larger terms.
            const fr_volume lens = i % 4 < 2 ? fr_perspective(0.8, 1.6, 1, 10)
                                             : fr_orthographic(-8, 8, -5, 5, 1, distance + margin);
            const fr_culling_stats stats = expect_exact(&r, seen_from(fr_v3(0, 0, distance), lens),
                                                        (fr_convention){.reversed_z = i % 2});
            assert_true(stats.tested > 0 && stats.unseen == 0);
        }
        close_yard(&r);
    }
}

TEST(the_city_draws_a_small_part_of_its_triangles) {
    const json_t *answer =
        run_json("frusta bench --scene city --look plain --size 160x90 --frames 1 --format json");
    const double drawn = number_at(answer, "triangles_drawn");
    assert_true(drawn > 0 && number_at(answer, "prepare_ms") >= 0);
    const double all = number_at(run_json("frusta info --scene city --format json"), "triangles");
    assert_true(all >= 1e7 && drawn < all / 20);
}

static fr_scene *shuffled_ball(void) {
    fr_scene *scene = empty_scene();
    const fr_mesh_id ball = fr_scene_add_sphere(scene, 1, 400, 256);
    fr_mesh mesh = fr_scene_mesh(scene, ball);
    const size_t triangles = mesh.index_count / 3;
    uint32_t *shuffled = calloc(mesh.index_count, sizeof *shuffled);
    assert_non_null(shuffled);
    for (size_t i = 0; i < triangles; i++)
        memcpy(&shuffled[3 * (i * 7919 % triangles)], &mesh.indices[3 * i], 3 * sizeof *shuffled);
    mesh.indices = shuffled;
    fr_scene_set_mesh(scene, ball, &mesh);
    free(shuffled);
    fr_scene_add_node(scene, &(fr_node){.mesh = ball});
    return scene;
}

// Whether the program's default still culls after its trial.
static bool stays_culled(culled_rig *r, culling *kept) {
    static image picture;
    const composition shown = {.scene = r->base.scene};
    const fr_camera camera = seen_from(fr_v3(0, 0, 2), fr_perspective(0.8, 1.6, 0.5, 10));
    const fr_view view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){0, 0, WIDTH, HEIGHT});
    for (int frame = 0; frame < 6; frame++) {
        r->culler = culler_for(r->base.renderer, kept, &shown, 0, false);
        if (!r->culler)
            return false;
        draw_frame(r, &view, true, &picture);
    }
    return true;
}

TEST(the_program_tries_culling_again_once_the_clusters_are_ready) {
    culled_rig r = {0};
    culling kept = {.repeats = true};
    assert_ok(open_rig(&r.base, shuffled_ball(), (fr_target_desc){WIDTH, HEIGHT, 1}, NULL));
    assert_false(stays_culled(&r, &kept));
    fr_scene_begin_preparing(r.base.scene, false);
    assert_true(take_prepared_meshes(&kept, r.base.scene, true));
    assert_true(stays_culled(&r, &kept));
    destroy_culling(r.base.device, &kept);
    close_rig(&r.base);
}

TEST(the_program_s_switch_changes_no_pixel) {
    const char *cases[] = {"--scene gallery", "--scene house --layout quad --msaa 4",
                           "--scene cubes --stereo anaglyph"};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const image *on = render(format("%s --size 96x64 --occlusion-culling on", cases[i]));
        assert_near(
            share_different(on, render(format("%s --size 96x64 --occlusion-culling off", cases[i])), 0), 0,
            0);
    }
}

RUN_TESTS(T(a_wall_never_hides_itself), T(every_convention_and_lens_is_exact_from_the_first_frame),
          T(multisampling_coarse_depth_and_a_device_without_features_are_exact),
          T(a_moving_wall_and_a_camera_within_the_scene_are_exact),
          T(the_city_draws_a_small_part_of_its_triangles),
          T(the_program_tries_culling_again_once_the_clusters_are_ready),
          T(the_program_s_switch_changes_no_pixel))
