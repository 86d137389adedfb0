// What each example's picture shows. Places are worked out from the examples' own cameras and scenes.
#include "support/avenue.h"
#include "support/rig.h"

static const fr_rect RECT = {0, 0, 640, 480};

static double linear(double encoded) {
    return pow((encoded / 255 + 0.055) / 1.055, 2.4);
}

TEST(printed_numbers_follow_from_their_cameras) {
    assert_string_equal(succeed("VALIDATE=1 " PROGRAM_FOLDER "/examples/depth_map")->out,
                        "the wall in the middle is 9.500 away\n");
    assert_string_equal(
        succeed(PROGRAM_FOLDER "/examples/viewing_only")->out,
        "vulkan: NDC 0.20 -0.20 0.90\nopengl: NDC 0.20 0.20 0.80\nboth: pixel 120 40 at distance 5\n");
    // Depth is 1.25 - 2.5 / d: 0 at 2, 1 at 10, and 0.75 at 5.
    assert_string_equal(succeed(PROGRAM_FOLDER "/examples/lab_only")->out,
                        "90 degrees, near 2, far 10\npixel 60 40, stored depth 0.75\n");
}

TEST(fog_thickens_with_distance_and_edges_are_outlined) {
    const image *picture = run_avenue("post_process");
    // The pillars' fronts are lit alike, so two of them give the share of fog in each. Its blue is 0.62.
    const fr_vec3 near_face = {2.5, 1.625, 0.5}, far_face = {2.2, 1.625, -11.5}, eye = {0.6, 2.2, 7};
    const double near_gap = 0.62 - linear(seen_at(picture, near_face.x - 0.1, near_face.y, near_face.z).z);
    const double far_gap = 0.62 - linear(seen_at(picture, far_face.x, far_face.y, far_face.z).z);
    const double wanted = exp(-pow(0.04 * fr_length(fr_sub(far_face, eye)), 2) +
                              pow(0.04 * fr_length(fr_sub(near_face, eye)), 2));
    assert_near(far_gap / near_gap, wanted, 0.04);
    assert_true(seen_at(picture, 2.5, 3, 0.5).x < seen_at(picture, 2.4, 2.625, 0.5).x - 15); // its top edge
    assert_true(seen_at(picture, 2.4, 1.5, 0.5).x <
                seen_at(picture, 2.4, 1.625, 0.5).x - 8); // a joint of its texture
}

TEST(a_pillar_casts_its_shadow_away_from_the_sun) {
    const image *picture = run_avenue("shadow_map");
    // The sun is at (-0.5, 0.7, 0.5), so the point 2.1 up the pillar at x = -2.5 lands 1.5 to the right and
    // back.
    assert_true(seen_at(picture, -1, 0, -1.5).x < 0.6 * seen_at(picture, -1, 0, 1.5).x);
    assert_true(seen_at(picture, -2.4, 1.625, 0.5).x > 150); // no acne
}

TEST(only_the_bricks_have_their_own_shader) {
    const image *picture = run_avenue("own_material");
    const fr_vec3 stone = seen_at(picture, 2.4, 1.625, 0.5), joint = seen_at(picture, 2.4, 1.49, 0.5),
                  floor = seen_at(picture, 0.2, 0, 2.25);
    assert_true(stone.x < 90 && stone.z >= stone.x && joint.x > stone.x + 20 && floor.x > 150 &&
                floor.z > 130);
}

TEST(each_edit_shows) {
    const image *picture = run_example("edit_scene", "");
    const fr_vec3 obelisk = seen_at(picture, -2.5, 1.5, 0.3);
    assert_true(obelisk.z > 1.5 * obelisk.x);
    assert_true(seen_at(picture, -2.95, 2.8, 0.5).z < 60);  // tapered
    assert_true(is_brick(seen_at(picture, 0.4, 0.5, 0.5))); // toppled
    assert_false(is_brick(seen_at(picture, 2.6, 2.6, -3.5)) || is_brick(seen_at(picture, 2.6, 2.6, -7.5)));
    assert_true(is_brick(seen_at(picture, 2.5, 2.6, -11.5)));
    assert_true(fabs(seen_at(picture, 0.5, 0, 2.5).x - seen_at(picture, -0.5, 0, 2.5).x) > 80); // chequered
}

TEST(each_lamp_lights_the_floor_below_it) {
    const image *picture = run_avenue("deferred");
    const fr_vec3 first = seen_at(picture, -1.3, 0, 2.2), second = seen_at(picture, 1.3, 0, 1.2),
                  third = seen_at(picture, -1.3, 0, -0.2);
    assert_true(first.x > first.y + 40 && second.y > second.x + 40 && third.z > third.y + 40);
}

TEST(the_ball_mirrors_sky_floor_and_pillars) {
    const image *picture = run_avenue("cube_map");
    // The ball shows a direction where its normal is halfway between that and the way to the eye.
    const fr_vec3 centre = {0, 1.3, 1.5}, eye = {0.6, 2.2, 7},
                  directions[] = {{0, 1, 0.3}, {0, -1, 0.3}, {-2.5, 0, -1.4}, {2.5, 0, -1.4}};
    fr_vec3 colors[COUNT(directions)];
    for (size_t i = 0; i < COUNT(directions); i++) {
        fr_vec3 point = centre;
        for (int step = 0; step < 8; step++)
            point = fr_step(
                centre, fr_normalize(fr_add(fr_normalize(fr_sub(eye, point)), fr_normalize(directions[i]))),
                1.2);
        colors[i] = seen_at(picture, point.x, point.y, point.z);
    }
    assert_true(colors[0].z > colors[0].x + 50 && colors[1].x > colors[1].z && !is_brick(colors[1]));
    assert_true(colors[2].x > colors[2].z + 30 && colors[3].x > colors[3].z + 30);
}

TEST(the_fountain_rises_as_far_as_gravity_lets_it) {
    const image *picture = run_avenue("particles");
    const double top = 8.0 * 8 / (2 * 9.81);
    assert_true(seen_at(picture, 0, top - 0.2, 1).z > 150 && seen_at(picture, 0, 0.5, 1).z > 150);
    assert_true(seen_at(picture, 0, top + 0.35, 1).z < 40);
}

TEST(the_ribbon_passes_before_and_behind_the_teapot) {
    const image *picture = run_example("own_pipeline", "");
    const fr_camera camera = {
        {0, 2, 5.5}, {0, 0, 0}, {0, 1, 0}, fr_perspective(40 * FR_DEGREE, 4.0 / 3, 1, 20)};
    const uint8_t *colors[2];
    for (int behind = 0; behind < 2; behind++) {
        const double along = (behind ? 1.5 : 2.5) * FR_PI / 14;
        const fr_vec3 point = {0, 1.6 * along - 0.84, behind ? -1.9 : 1.9};
        const fr_vec3 place = fr_project(&camera, RECT, fr_transform_point(fr_rotation_z(0.15), point));
        colors[behind] = pixel(picture, (int)place.x, (int)place.y);
    }
    assert_true(colors[0][1] > 200 && colors[0][0] < 100); // the ribbon is green there
    assert_true(colors[1][0] > 2 * colors[1][2]);          // the teapot is red, and the ribbon would be blue
}

TEST(the_ball_and_the_water_have_moved) {
    const image *picture = run_example("moving_meshes", "");
    // The same picture as the released example's, which ends on the same frame.
    assert_near(share_different(
                    picture, read_png(SOURCE_FOLDER "/tests/released/756666d/answers/moving_meshes.png"), 12),
                0, 0.004);
}

TEST(the_house_stands_under_a_sky_and_is_lit_from_the_left) {
    const image *picture = run_example("full_look", "");
    assert_true(pixel(picture, 5, 2)[2] > 150 && pixel(picture, 5, 470)[2] < 150);
    assert_true(pixel(picture, 220, 240)[0] > pixel(picture, 360, 280)[0] + 40);
}

TEST(the_floor_mirrors_each_pillar_below_its_foot) {
    const image *picture = run_avenue("reflections");
    // A point's image lies as far below the floor as the point lies above it.
    for (int side = -1; side <= 1; side += 2) {
        const fr_vec3 mirrored = seen_at(picture, 2.5 * side, -1.1, 0.5),
                      beside = seen_at(picture, 3.3 * side, -1.1, 0.5);
        assert_true(mirrored.x > mirrored.z + 25 && beside.x < beside.z);
    }
    const fr_vec3 below_top = seen_at(picture, -2.2, -2.7, -3.5),
                  past_top = seen_at(picture, -2.2, -3.3, -3.5);
    assert_true(below_top.x > below_top.z + 10 && past_top.x < past_top.z);
}

TEST(the_shadow_has_the_waves_of_the_last_frame) {
    const image *picture = run_avenue("waves");
    // The sheet's near edge is at z = 2, or 3 in its own frame. After one second its phase is 2πx / 1.5 + π
    // / 2. The sun moves a point 0.6 along z for each unit of its height.
    for (int i = -1; i <= 1; i++) {
        const double x = 0.75 * i, height = 1 + 0.25 * cos(2 * FR_PI * x / 1.5), edge = 2 + 0.6 * height;
        assert_true(seen_at(picture, x, 0, edge - 0.1).x < 110 && seen_at(picture, x, 0, edge + 0.1).x > 170);
    }
    const fr_vec3 trough = seen_at(picture, 0.75, 0.78, 1.8);
    assert_true(trough.z > 2 * trough.x);
}

TEST(from_scratch_stores_the_librarys_depth) {
    const char *checks =
        "VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT VALIDATE=1";
    assert_string_equal(succeed(format("%s " PROGRAM_FOLDER "/examples/from_scratch depth.raw", checks))->out,
                        "");
    fr_scene *scene = empty_scene();
    const fr_mesh_id cube = fr_scene_add_box(scene, fr_v3(2, 2, 2));
    const fr_mat4 models[] = {fr_mat4_identity(), fr_mat4_mul(fr_rotation_z(0.7), fr_rotation_x(0.8)),
                              fr_mat4_mul(fr_rotation_z(-0.3), fr_scaling(fr_v3(2.4, 0.25, 0.25)))};
    for (size_t i = 0; i < COUNT(models); i++)
        fr_scene_add_node(scene, &(fr_node){.transform = models[i], .mesh = cube});
    rig r;
    assert_ok(open_rig(&r, scene, (fr_target_desc){RECT.width, RECT.height, .distance = true}, NULL));
    const fr_camera camera = {
        {3, 2.5, 5}, {0, 0, 0}, {0, 1, 0}, fr_perspective(45 * FR_DEGREE, 4.0 / 3, 1, 20)};
    const fr_view view = fr_make_view(&camera, (fr_convention){0}, RECT);
    static float ours[640 * 480], theirs[640 * 480];
    assert_ok(fr_render(r.renderer, r.target, r.gpu_scene, &view));
    assert_ok(fr_read_stored_depth(r.target, ours));
    close_rig(&r);
    fr_bytes file;
    assert_ok(fr_read_file("depth.raw", sizeof theirs, &file));
    assert_int_equal(file.size, sizeof theirs);
    memcpy(theirs, file.data, sizeof theirs);
    free(file.data);
    int drawn = 0, different = 0;
    for (size_t i = 0; i < COUNT(ours); i++) {
        drawn += ours[i] < 1;
        different += fabsf(ours[i] - theirs[i]) > 1e-5f;
    }
    assert_true(drawn > 40000 && different < drawn / 1000);
}

RUN_TESTS(T(printed_numbers_follow_from_their_cameras), T(fog_thickens_with_distance_and_edges_are_outlined),
          T(a_pillar_casts_its_shadow_away_from_the_sun), T(only_the_bricks_have_their_own_shader),
          T(each_edit_shows), T(each_lamp_lights_the_floor_below_it),
          T(the_ball_mirrors_sky_floor_and_pillars), T(the_fountain_rises_as_far_as_gravity_lets_it),
          T(the_ribbon_passes_before_and_behind_the_teapot), T(the_ball_and_the_water_have_moved),
          T(the_floor_mirrors_each_pillar_below_its_foot), T(the_shadow_has_the_waves_of_the_last_frame),
          T(the_house_stands_under_a_sky_and_is_lit_from_the_left), T(from_scratch_stores_the_librarys_depth))
