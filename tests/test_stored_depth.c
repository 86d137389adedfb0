// The depth range, bias, clamp, clip control and logarithmic depth: what the GPU stores, and what is said of
// it.
#include "support/program.h"

// A wall that faces the camera and fills the picture, at distance 4.
#define CAMERA "--size 8x8 --eye 0,0,4 --target 0,0,0 --fov 60"
#define LENS CAMERA " --near 1 --far 9"

static void write_wall(void) {
    write_text("wall.obj", "v -9 -9 0\nv 9 -9 0\nv 9 9 0\nv -9 9 0\nf 1 2 3 4\n");
}

static double stored_on_gpu(const char *options) {
    return render_depth("--raw-depth", format("wall.obj %s", options))->values[27];
}

static double traced(const char *options, const char *key) {
    return number_at(run_json(format("frusta trace --point 0,0,0 %s", options)), key);
}

TEST(the_gpu_and_trace_store_the_same_derived_depth) {
    write_wall();
    const double plain = 9.0 * (4 - 1) / (4 * (9 - 1)), logarithmic = log(5) / log(10);
    const struct {
        const char *options;
        double stored;
    } cases[] = {
        {"--api opengl --clip-control --reversed-z", 1 - plain},
        {"--depth-range 0.25,0.75", 0.25 + plain / 2},
        {"--depth-range 0.25,0.75 --api opengl --reversed-z", 0.75 - plain / 2},
        {"--depth-range 1,0", 1 - plain},
        {"--log-depth", logarithmic},
        {"--log-depth --reversed-z --api opengl --handedness left --depth-range 0.5,1", 1 - logarithmic / 2},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const char *options = format(LENS " %s", cases[i].options);
        assert_near(stored_on_gpu(options), cases[i].stored, 1e-5);
        assert_near(traced(options, "stored_depth"), cases[i].stored, 1e-12);
        const char *back =
            format("frusta trace --pixel 4,4 --stored-depth %.17g %s", cases[i].stored, options);
        assert_near(number_at(run_json(back), "distance"), 4, 1e-9);
    }
    assert_string_equal(string_at(run_json("frusta matrix --api opengl --clip-control"), "clip_z"), "0..1");
    const json_t *ranged = run_json("frusta matrix " LENS " --depth-range 0.25,0.75");
    const double stored = 0.25 + plain / 2;
    assert_near(
        number_at(ranged, "depth_to_distance/b") /
            (number_at(ranged, "depth_to_distance/c") * stored + number_at(ranged, "depth_to_distance/d")),
        4, 1e-9);
}

TEST(clamping_draws_what_near_would_clip) {
    write_wall();
    assert_near(stored_on_gpu(CAMERA " --near 5 --far 9"), 1, 0);
    assert_near(stored_on_gpu(CAMERA " --near 5 --far 9 --depth-clamp"), 0, 0);
    assert_near(stored_on_gpu(CAMERA " --near 5 --far 9 --depth-clamp --reversed-z"), 1, 0);
    const json_t *trace = run_json("frusta trace --point 0,0,0 " CAMERA " --near 5 --far 9 --depth-clamp");
    assert_int_equal(json_array_size(json_at(trace, "clipped_by")), 0);
    assert_near(number_at(trace, "stored_depth"), 0, 0);
}

TEST(a_bias_moves_a_surface_as_far_as_trace_says) {
    write_wall();
    static const char *const conventions[] = {"", "--reversed-z"};
    for (size_t i = 0; i < COUNT(conventions); i++) {
        char biased[200];
        snprintf(biased, sizeof biased, LENS " %s --depth-bias 100000,0", conventions[i]);
        const char *back = format("frusta trace --pixel 4,4 --stored-depth %.9g " LENS " %s",
                                  stored_on_gpu(biased), conventions[i]);
        const double moved = number_at(run_json(back), "distance") - 4;
        assert_true(i ? moved < -0.01 : moved > 0.01);
        assert_near(traced(biased, "bias_distance"), moved, 1e-4);
    }
    // Depth changes by near·far / ((far - near)·distance²) for each unit of distance.
    const double gradient = 9.0 / (8 * 16);
    assert_near(traced(LENS " --depth-format d16 --depth-bias 1,0", "bias_distance"), 1 / (65535 * gradient),
                1e-7);
    assert_near(traced(LENS " --depth-bias 1e6,0,1e-6", "bias_distance"), 1e-6 / gradient, 1e-9);
}

TEST(pictures_hold_or_are_refused_by_name) {
    static const char *const states[] = {"--api opengl --clip-control", "--depth-range 0.2,0.6",
                                         "--depth-range 1,0",           "--depth-clamp",
                                         "--depth-bias 20,0.1",         "--log-depth"};
    const char *plain = "--scene mirror --size 96x64 --msaa 1 --look plain --grid";
    const char *full = "--scene house --size 96x64 --msaa 1 --look full";
    for (size_t i = 0; i < COUNT(states); i++) {
        const image *usual = render(plain);
        expect(share_different(render(format("%s %s", plain, states[i])), usual, 8) < 0.02, "%s", states[i]);
        if (i >= 3) {
            expect_error(format("frusta render -o a.png %s %s", full, states[i]), 2, "not hold under");
            continue;
        }
        usual = render(full);
        expect(share_different(render(format("%s %s", full, states[i])), usual, 8) < 0.02, "%s", states[i]);
    }
    expect_error("frusta render -o a.png --occlusion-culling on --depth-range 0,0.5", 2,
                 "does not hold under");
    expect_error("frusta matrix --log-depth --far inf", 2, "finite far");
    expect_error("frusta matrix --clip-control", 2, "--api opengl");
    expect_error("frusta matrix --api d3d --depth-range 1,0", 2, "MIN below MAX");
}

static void expect_plane(const json_t *root, const char *name, double a, double b, double c, double d) {
    const double wanted[] = {a, b, c, d};
    for (int i = 0; i < 4; i++)
        assert_near(number_at(root, format("planes/%s/%d", name, i)), wanted[i], 1e-5);
}

TEST(a_lost_look_is_noted) {
    assert_contains(succeed("frusta render --size 32x32 --depth-clamp -o x.png")->err, "plain look");
    assert_string_equal(succeed("frusta render --size 32x32 --depth-clamp --look plain -o x.png")->err, "");
}

TEST(the_planes_are_the_same_under_every_convention) {
    static const char *const conventions[] = {"", "--api opengl", "--api d3d --reversed-z --handedness left"};
    const double half = sqrt(0.5);
    for (size_t i = 0; i < COUNT(conventions); i++) {
        const json_t *found = run_json(
            format("frusta matrix --size 8x8 --eye 0,0,4 --target 0,0,0 --fov 90 --near 1 --far 9 %s",
                   conventions[i]));
        expect_plane(found, "left", half, 0, -half, 4 * half);
        expect_plane(found, "top", 0, -half, -half, 4 * half);
        expect_plane(found, "near", 0, 0, -1, 3);
        expect_plane(found, "far", 0, 0, 1, 5);
    }
    assert_true(json_is_null(json_at(run_json("frusta matrix --far inf --reversed-z"), "planes/far")));
    // The same camera as one product, for clip z 0..1.
    write_text("product.txt", "1 0 0 0\n0 1 0 0\n0 0 -1.125 3.375\n0 0 -1 4");
    const json_t *found = run_json("frusta identify product.txt --api d3d");
    expect_plane(found, "bottom", 0, half, -half, 4 * half);
    expect_plane(found, "near", 0, 0, -1, 3);
}

TEST(logarithmic_depth_ties_where_its_step_is_wider_than_the_samples) {
    // In 16 bits the step is (1 + distance)·ln(1 + far) / 65535, and the samples are 1 apart.
    double ties = 0;
    for (int distance = 0; distance < 10000; distance++)
        ties += fmax(0, 1 - 65535 / ((1 + distance) * log(10001)));
    const json_t *rows = json_at(run_json("frusta precision --validate"), "log_rows");
    const json_t *d16 = json_array_get(rows, json_array_size(rows) - 2);
    assert_string_equal(string_at(d16, "depth_format"), "d16");
    assert_near(number_at(d16, "ties_percent"), ties / 100, 0.2);
}

RUN_TESTS(T(a_lost_look_is_noted), T(the_gpu_and_trace_store_the_same_derived_depth),
          T(clamping_draws_what_near_would_clip), T(a_bias_moves_a_surface_as_far_as_trace_says),
          T(pictures_hold_or_are_refused_by_name), T(the_planes_are_the_same_under_every_convention),
          T(logarithmic_depth_ties_where_its_step_is_wider_than_the_samples))
