// Other tools' conventions, against the pixels that those tools really gave. See references/README.md.
#include "support/program.h"

#include <frusta/tools.h>

static fr_vec3 vector_at(const json_t *root, const char *path) {
    const json_t *array = json_at(root, path);
    return fr_v3(json_number_value(json_array_get(array, 0)), json_number_value(json_array_get(array, 1)),
                 json_number_value(json_array_get(array, 2)));
}

static fr_mat4 matrix_at(const json_t *root, const char *path) {
    fr_mat4 m;
    for (int i = 0; i < 16; i++)
        m.m[i % 4][i / 4] = number_at(root, format("%s/%d/%d", path, i / 4, i % 4));
    return m;
}

static fr_vec3 traced(const char *options, fr_vec3 point, const char *key) {
    return vector_at(
        run_json(format("frusta trace --point %.17g,%.17g,%.17g %s", point.x, point.y, point.z, options)),
        key);
}

TEST(each_tool_gives_the_pixel_that_it_really_gave) {
    json_t *cases = json_load_file(SOURCE_FOLDER "/tests/references/pixels.json", 0, NULL);
    assert_int_equal(json_array_size(cases), 10);
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *c = json_array_get(cases, i);
        const char *option = json_object_get(c, "pose") ? "pose" : "view-matrix",
                   *more = json_string_value(json_object_get(c, "options"));
        write_text("pose.txt", string_at(c, option));
        write_text("lens.txt", string_at(c, "projection"));
        char options[200];
        snprintf(options, sizeof options, "--from %s %s --%s pose.txt --projection lens.txt --size %.0fx%.0f",
                 string_at(c, "tool"), more ? more : "", option, number_at(c, "size/0"),
                 number_at(c, "size/1"));
        assert_vec3(traced(options, vector_at(c, "point"), "native_pixel"), vector_at(c, "pixel"), 2e-3);
        assert_string_equal(succeed(format("frusta matrix %s", options))->err, "");
    }
    // COLMAP found a blob that was centred on the pixel in column 100 and row 60.
    assert_vec3(fr_tool_pixel(FR_TOOL_COLMAP, 160, fr_v3(100.5, 60.5, 0)),
                vector_at(cases, "9/keypoint_of_pixel_100_60"), 1e-3);
    // GLM's lookAtLH from (0, 0, -5), again from plain options.
    assert_vec3(traced("--world left --eye 0,0,-5 --target 0,0,0", fr_v3(1, 0, 0), "pixel"),
                vector_at(cases, "3/pixel"), 2e-3);
    json_decref(cases);
}

#define CAMERA "--eye 3,2,5 --target 0.5,0,-1 --up 0.1,1,0 --size 640x480"
static const fr_vec3 POINT = {1, 0.75, -0.5};

TEST(what_is_written_for_a_tool_reads_back_as_the_same_camera) {
    for (fr_tool tool = 0; fr_describe_tool(tool); tool++) {
        const fr_tool_info *info = fr_describe_tool(tool);
        const char *lens = tool == FR_TOOL_GLTF ? "--fov 50" : "--intrinsics 500,500,300,260";
        const fr_vec3 wanted = traced(format(CAMERA " %s", lens), POINT, "pixel");
        const bool says_mirrored = strstr(
            succeed(format("frusta matrix " CAMERA " %s --to %s 2>&1 | tee theirs.txt", lens, info->name))
                ->out,
            "z is mirrored");
        assert_true(says_mirrored == info->left_handed_world);
        // These two put more into one text than can be told apart.
        const char *theirs =
            tool == FR_TOOL_GLTF || tool == FR_TOOL_OPENXR ? lens : "--projection theirs.txt";
        if (tool == FR_TOOL_GLTF || tool == FR_TOOL_OPENXR)
            succeed("grep -i 'pose\\|nodes.*matrix' theirs.txt | sed 's/.*matrix//' >pose.txt");
        const char *pose = tool == FR_TOOL_GLTF || tool == FR_TOOL_OPENXR ? "--pose pose.txt"
                           : info->usual == FR_CAMERA_TO_WORLD            ? "--pose theirs.txt"
                                                                          : "--view-matrix theirs.txt";
        const fr_vec3 point = fr_v3(POINT.x, POINT.y, says_mirrored ? -POINT.z : POINT.z);
        const fr_vec3 got =
            traced(format("--from %s --size 640x480 %s %s", info->name, pose, theirs), point, "pixel");
        expect(fr_length(fr_sub(got, wanted)) < 1e-3, "%s gives %g, %g", info->name, got.x, got.y);
    }
}

TEST(the_traps_are_in_the_converted_numbers) {
    const char *command = "frusta matrix --eye 0,1,10 --target 0,1,0 --size 640x480 --intrinsics "
                          "500,500,319.5,239.5 --near 1 --far 9 --to";
    assert_near(number_at(run_json(format("%s opencv", command)), "converted/intrinsics/cx"), 319.5, 1e-9);
    assert_near(number_at(run_json(format("%s colmap", command)), "converted/intrinsics/cx"), 320, 1e-9);
    assert_near(number_at(run_json(format("%s nerf", command)), "converted/intrinsics/cy"), 240, 1e-9);
    assert_vec3(fr_transform_point(matrix_at(run_json(format("%s pytorch3d", command)), "converted/view"),
                                   fr_v3(2, 1, 0)),
                fr_v3(-2, 0, 10), 1e-12);
    const json_t *unity = run_json(format("%s unity", command));
    assert_near(fr_mat4_determinant(matrix_at(unity, "converted/view")), -1, 1e-12);
    assert_vec3(vector_at(unity, "converted/position"), fr_v3(0, 1, -10), 0);
    assert_near(number_at(unity, "converted/quaternion_xyzw/3"), 1, 1e-12);
    assert_string_equal(string_at(unity, "converted/mirrored_axis"), "z");
    const json_t *unreal = run_json(format("%s unreal", command));
    assert_vec3(fr_transform_direction(matrix_at(unreal, "converted/pose"), fr_v3(1, 0, 0)), fr_v3(0, 0, 1),
                1e-12);
    assert_near(fr_transform_point(matrix_at(unreal, "converted/projection"), fr_v3(0, 0, 4)).z, 0.25, 1e-12);
    expect_error("frusta matrix --ortho -1,1,-1,1 --to colmap", 2, "no parallel lens");
}

TEST(pixels_and_viewports_are_the_api_s_own) {
    const json_t *d3d = run_json("frusta matrix --api d3d");
    assert_true(number_at(d3d, "native_viewport/height") == 720 && number_at(d3d, "native_viewport/y") == 0);
    assert_near(number_at(run_json("frusta matrix --y-flip viewport"), "native_viewport/height"), -720, 0);
    assert_null(strstr(succeed("frusta matrix --api d3d --format hlsl")->out, "-720"));
    assert_vec3(traced("--api opengl --fov 90 --size 100x100", fr_v3(0, 1, -2), "native_pixel"),
                fr_v3(50, 75, 0), 1e-9);
    assert_vec3(traced("--intrinsics 100,100,10,20", fr_v3(0, 0, -2), "native_pixel"), fr_v3(10, 20, 0),
                1e-9);
    assert_vec3(traced("--from colmap --intrinsics 100,100,10,20", fr_v3(0, 0, -2), "pixel"),
                fr_v3(10, 20, 0), 1e-9);
    assert_vec3(traced("--ortho 0,800,600,0 --size 800x600", fr_v3(30, 40, -1), "pixel"), fr_v3(30, 40, 0),
                1e-9);
    assert_vec3(traced("--xr-fov -45,45,45,0 --size 200x100", fr_v3(1, 1, -2), "pixel"), fr_v3(150, 50, 0),
                1e-9);
    assert_vec3(
        vector_at(run_json("frusta trace --fov 90 --size 100x100 --pixel 75,25 --distance 4"), "world"),
        fr_v3(2, 2, -4), 1e-9);
    expect_error("frusta trace --pixel 1,1 --distance 0", 2, "above 0");
}

TEST(formula_and_step_follow_the_matrix_of_a_mistake) {
    static const char *const cases[] = {"--mistake gl-depth-range", "--mistake double-remap",
                                        "--mistake double-remap --reversed-z",
                                        "--mistake gl-depth-range --ortho -1,1,-1,1 --far 8"};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const json_t *trace = run_json(format("frusta trace --point 0,0,-5 --depth-format d16 %s", cases[i]));
        const double stored = number_at(trace, "stored_depth"), step = number_at(trace, "depth_step");
        const double moved =
            number_at(run_json(format("frusta trace --point 0,0,-5.0001 %s", cases[i])), "stored_depth");
        assert_near(step * fabs(moved - stored) / 1e-4 * 65535, 1, 1e-3);
        const json_t *f = json_at(run_json(format("frusta matrix %s", cases[i])), "depth_to_distance");
        assert_near((number_at(f, "a") * stored + number_at(f, "b")) /
                        (number_at(f, "c") * stored + number_at(f, "d")),
                    5, 1e-9);
    }
}

TEST(an_oblique_near_plane_clips_at_that_plane_under_every_convention) {
    const fr_volume lenses[] = {fr_frustum(-1, 0.5, -0.4, 0.7, 1, 50), fr_perspective(1, 1.5, 0.1, INFINITY),
                                fr_orthographic(-2, 3, -1, 1, 0, 50)};
    for (int i = 0; i < 48; i++) {
        const fr_convention c = {.api = i & 1 ? FR_API_OPENGL : FR_API_VULKAN,
                                 .flip_viewport = i & 2,
                                 .left_handed = i & 4,
                                 .reversed_z = i & 8};
        const double forward = c.left_handed ? 1 : -1;
        const fr_vec4 plane = {0.36, -0.48, 0.8 * forward, -4};
        const fr_mat4 plain = fr_projection_matrix(lenses[i / 16], c),
                      to_depth = fr_viewport_matrix(fr_convention_state(c), (fr_rect){0, 0, 1, 1});
        fr_mat4 clipped;
        assert_ok(fr_oblique_near_plane(plain, c, plane, &clipped));
        seed_random(i);
        for (int k = 0; k < 200; k++) {
            const fr_vec3 point =
                fr_v3(random_between(-3, 3), random_between(-3, 3), forward * random_between(1, 49));
            const fr_vec3 before = fr_transform_point(plain, point),
                          after = fr_transform_point(clipped, point);
            const double depth = fr_transform_point(to_depth, after).z;
            assert_true(after.x == before.x && after.y == before.y);
            if (fmax(fabs(before.x), fabs(before.y)) <= 1)
                assert_true((depth >= 0 && depth <= 1) == (fr_dot(fr_xyz(plane), point) + plane.w >= 0));
        }
        assert_fails(fr_oblique_near_plane(plain, c, (fr_vec4){0, 0, -forward, 4}, &clipped),
                     FR_ERROR_ARGUMENT, "face away");
    }
}

RUN_TESTS(T(each_tool_gives_the_pixel_that_it_really_gave),
          T(what_is_written_for_a_tool_reads_back_as_the_same_camera),
          T(the_traps_are_in_the_converted_numbers), T(pixels_and_viewports_are_the_api_s_own),
          T(formula_and_step_follow_the_matrix_of_a_mistake),
          T(an_oblique_near_plane_clips_at_that_plane_under_every_convention))
