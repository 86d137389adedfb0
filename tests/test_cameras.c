// Presets, lenses, stereo and motion, by what a textbook says of each.
#include "support/testing.h"

static const fr_rect RECT = {0, 0, 200, 200};
static const fr_vec3 AXES[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, UPS[] = {{0, 1, 0}, {0, 0, 1}};

// One unit is 100 pixels at the target.
static fr_camera unit_camera(bool parallel) {
    return (fr_camera){{0, 0, 5},
                       {0, 0, 0},
                       {0, 1, 0},
                       parallel ? fr_orthographic(-1, 1, -1, 1, 1, 9)
                                : fr_frustum(-0.2, 0.2, -0.2, 0.2, 1, 9)};
}

static fr_camera random_camera(int kind) {
    fr_camera camera = {random_vec3(9), random_vec3(1), random_vec3(1),
                        kind ? fr_orthographic(-1, 3, -2, 1, 1, 9) : fr_frustum(-1, 2, -1, 0.5, 2, 30)};
    if (kind == 2)
        camera.volume = fr_oblique(camera.volume, 0.5, 0.7, fr_camera_distance(&camera));
    return camera;
}

static double drawn_length(const fr_camera *camera, fr_vec3 axis) {
    const fr_vec3 step = fr_sub(fr_project(camera, RECT, axis), fr_project(camera, RECT, fr_v3(0, 0, 0)));
    return hypot(step.x, step.y) / 100;
}

TEST(axonometric_presets_shorten_the_axes_as_named) {
    fr_camera camera = unit_camera(true);
    for (size_t up = 0; up < COUNT(UPS); up++) {
        fr_camera_set_preset(&camera, FR_PRESET_ISOMETRIC, UPS[up]);
        for (int i = 0; i < 3; i++)
            assert_near(drawn_length(&camera, AXES[i]), sqrt(2.0 / 3), 1e-12);
    }
    fr_camera_set_preset(&camera, FR_PRESET_DIMETRIC, UPS[0]);
    assert_near(drawn_length(&camera, AXES[0]), drawn_length(&camera, AXES[1]), 1e-12);
    assert_near(drawn_length(&camera, AXES[2]), drawn_length(&camera, AXES[1]) / 2, 1e-12);
    fr_camera_set_preset(&camera, FR_PRESET_TRIMETRIC, UPS[0]);
    for (int i = 0; i < 3; i++)
        assert_true(fabs(drawn_length(&camera, AXES[i]) - drawn_length(&camera, AXES[(i + 1) % 3])) > 0.05);
}

TEST(side_presets_look_from_their_side) {
    const fr_vec3 eyes[] = {{0, 0, 5}, {0, 0, -5}, {-5, 0, 0}, {5, 0, 0}, {0, 5, 0}, {0, -5, 0}};
    fr_camera camera = unit_camera(true);
    for (fr_preset preset = FR_PRESET_FRONT; preset <= FR_PRESET_BOTTOM; preset++) {
        fr_camera_set_preset(&camera, preset, UPS[0]);
        assert_vec3(camera.eye, eyes[preset], 1e-12);
    }
    fr_camera_set_preset(&camera, FR_PRESET_TOP, UPS[0]); // straight along up: the front is at the bottom
    assert_vec3(fr_project(&camera, RECT, fr_v3(0.5, 0, 1)), fr_v3(150, 200, 5), 1e-9);
    fr_camera_set_preset(&camera, FR_PRESET_FRONT, UPS[1]);
    assert_vec3(camera.eye, fr_v3(0, -5, 0), 1e-12);
}

TEST(n_point_presets_have_n_vanishing_points) {
    for (int i = 0; i < 6; i++) {
        fr_camera camera = unit_camera(false);
        fr_camera_set_preset(&camera, (fr_preset)(FR_PRESET_ONE_POINT + i % 3), UPS[i / 3]);
        int count = 0;
        for (int axis = 0; axis < 3; axis++) {
            fr_vec3 point;
            if (!fr_vanishing_point(&camera, RECT, AXES[axis], &point))
                continue;
            const fr_vec3 far_along =
                fr_project(&camera, RECT, fr_step(fr_v3(1, 2, 3), AXES[axis], copysign(1e9, point.z)));
            assert_near(hypot(far_along.x - point.x, far_along.y - point.y), 0, 1e-3);
            count++;
        }
        assert_int_equal(count, i % 3 + 1);
    }
}

TEST(cavalier_keeps_receding_lengths_and_cabinet_halves_them) {
    for (int halves = 1; halves <= 2; halves++) {
        fr_camera camera = unit_camera(true);
        camera.volume = fr_oblique(camera.volume, 45 * FR_DEGREE, halves / 2.0, 5);
        const double shift = 50 * halves * sqrt(0.5);
        assert_vec3(fr_project(&camera, RECT, fr_v3(0, 0, -1)), fr_v3(100 + shift, 100 - shift, 6), 1e-9);
        assert_vec3(fr_project(&camera, RECT, fr_v3(1, 1, 0)), fr_v3(200, 0, 5), 1e-9);
    }
}

TEST(opencv_points_land_on_opencvs_pixel) {
    const double rt[12] = {0.36, 0.48, -0.8, 0.3, -0.8, 0.6, 0, -0.2, 0.48, 0.64, 0.6, 6};
    fr_camera camera = {.volume = fr_pinhole((fr_intrinsics){500, 480, 300.25, 260}, 640, 480, 0.1, 100)};
    assert_ok(fr_camera_set_extrinsics(&camera, rt));
    seed_random(3);
    for (int i = 0; i < 50; i++) {
        const fr_vec3 p = random_vec3(2),
                      c = fr_transform_point(
                          fr_mat4_from_rows((double[16]){rt[0], rt[1], rt[2], rt[3], rt[4], rt[5], rt[6],
                                                         rt[7], rt[8], rt[9], rt[10], rt[11], [15] = 1}),
                          p);
        assert_vec3(fr_project(&camera, (fr_rect){0, 0, 640, 480}, p),
                    fr_v3(500 * c.x / c.z + 300.25 + 0.5, 480 * c.y / c.z + 260 + 0.5, c.z), 1e-9);
    }
}

TEST(stereo_has_no_vertical_parallax_and_none_at_convergence) {
    seed_random(4);
    for (int i = 0; i < 90; i++) {
        const fr_camera camera = random_camera(i % 3), left = fr_stereo_eye(&camera, -0.2, 4),
                        right = fr_stereo_eye(&camera, 0.2, 4);
        for (int distance = 2; distance <= 6; distance += 2) {
            const fr_vec3 point = fr_unproject(&camera, RECT, fr_v3(random_between(0, 200), 37, distance));
            const fr_vec3 parallax = fr_sub(fr_project(&right, RECT, point), fr_project(&left, RECT, point));
            assert_near(parallax.y, 0, 1e-9);
            assert_true(distance == 4 ? fabs(parallax.x) < 1e-9 : parallax.x * (distance - 4) > 1);
        }
    }
}

TEST(unproject_undoes_project_and_the_cursor_holds_its_point) {
    seed_random(5);
    for (int i = 0; i < 300; i++) {
        fr_camera camera = random_camera(i % 3);
        const fr_vec3 point = fr_add(camera.target, random_vec3(0.3)),
                      pixel = fr_project(&camera, RECT, point);
        assert_vec3(fr_unproject(&camera, RECT, pixel), point, 1e-10);
        fr_camera_zoom(&camera, point, 0.6);
        assert_vec3(fr_project(&camera, RECT, point), fr_v3(pixel.x, pixel.y, 0.6 * pixel.z), 1e-8);
        fr_camera_pan(&camera, RECT, point, 12, 34);
        assert_vec3(fr_project(&camera, RECT, point), fr_v3(12, 34, 0.6 * pixel.z), 1e-8);
    }
}

TEST(orbiting_stops_at_the_pole_and_comes_back) {
    fr_camera camera = unit_camera(false);
    fr_camera_orbit(&camera, FR_PI / 2, 0, UPS[0]);
    assert_vec3(camera.eye, fr_v3(5, 0, 0), 1e-12);
    fr_camera_orbit(&camera, 0, -9, UPS[0]);
    assert_vec3(camera.eye, fr_v3(0, 5, 0), 1e-12);
    fr_camera_orbit(&camera, 0, FR_PI / 2, UPS[0]);
    assert_vec3(camera.eye, fr_v3(5, 0, 0), 1e-12);
    fr_camera_look(&camera, FR_PI / 2, 0, UPS[0]);
    assert_vec3(camera.target, fr_v3(5, 0, 5), 1e-12);
}

TEST(a_glide_is_smooth_and_keeps_the_targets_size) {
    const fr_camera from = unit_camera(false);
    fr_camera to = from;
    fr_camera_set_preset(&to, FR_PRESET_BACK, UPS[0]); // half a turn, where the axis is hardest to find
    fr_camera_set_parallel(&to, true);
    fr_vec3 last = fr_project(&from, RECT, fr_v3(0.5, 0.3, 0.4));
    for (int step = 1; step <= 100; step++) {
        const fr_camera camera = fr_camera_blend(&from, &to, step / 100.0);
        const fr_vec3 now = fr_project(&camera, RECT, fr_v3(0.5, 0.3, 0.4));
        assert_near(drawn_length(&camera, AXES[1]), 1, 1e-9);
        assert_near(hypot(now.x - last.x, now.y - last.y), 0, 3);
        last = now;
    }
}

RUN_TESTS(T(axonometric_presets_shorten_the_axes_as_named), T(side_presets_look_from_their_side),
          T(n_point_presets_have_n_vanishing_points),
          T(cavalier_keeps_receding_lengths_and_cabinet_halves_them), T(opencv_points_land_on_opencvs_pixel),
          T(stereo_has_no_vertical_parallax_and_none_at_convergence),
          T(unproject_undoes_project_and_the_cursor_holds_its_point),
          T(orbiting_stops_at_the_pole_and_comes_back), T(a_glide_is_smooth_and_keeps_the_targets_size))
