// frusta unproject, on files that are written here from the formula of each convention.
#include "support/program.h"

#include <png.h>

#define LENS "--near 1 --far 9 --fov 90"

static void write_npy(const char *path, const char *type, const char *shape, const void *data, size_t size) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    fwrite("\x93NUMPY\1\0\x76\0", 1, 10, file);
    fprintf(file, "%-117s\n", format("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", type, shape));
    fwrite(data, 1, size, file);
    fclose(file);
}

static float standard(double distance) {
    return (float)(9 * (distance - 1) / (8 * distance));
}

static void expect_distances(const char *arguments, const double wanted[4], double tolerance) {
    succeed(format("frusta unproject %s --depth out.npy " LENS, arguments));
    const depth_image *got = read_npy("out.npy");
    for (int i = 0; i < 4; i++)
        assert_near(got->values[i], wanted[i], tolerance);
}

TEST(each_file_and_convention_gives_the_distances) {
    const double wanted[] = {1.5, 2, 4, 0};
    const float stored[] = {standard(1.5), standard(2), standard(4), 1};
    write_npy("a.npy", "<f4", "(2, 2)", stored, sizeof stored);
    expect_distances("a.npy --api opengl", wanted, 1e-5);
    expect_distances("a.npy --bottom-up", (double[]){4, 0, 1.5, 2}, 1e-5);
    const double reversed[] = {1 - stored[0], 1 - stored[1], 1 - stored[2], 0};
    write_npy("a.npy", "<f8", "(2, 2, 1)", reversed, sizeof reversed);
    expect_distances("a.npy --from godot", wanted, 1e-5);
    const uint16_t logarithmic[] = {26079, 31268, 45807, 65535}; // log10 of 2.5, 3 and 5
    write_npy("a.npy", "<u2", "(1, 2, 2)", logarithmic, sizeof logarithmic);
    expect_distances("a.npy --log-depth", wanted, 1e-3);

    FILE *file = fopen("a.pfm", "wb");
    fputs("Pf\n2 2\n-1.0\n", file);
    fwrite((float[]){stored[2], stored[3], stored[0], stored[1]}, sizeof(float), 4, file);
    fclose(file);
    expect_distances("a.pfm", wanted, 1e-5);

    png_image png = {.version = PNG_IMAGE_VERSION, .width = 2, .height = 2, .format = PNG_FORMAT_LINEAR_Y};
    assert_true(png_image_write_to_file(&png, "a.png", 0, logarithmic, 0, NULL));
    expect_distances("a.png --log-depth", wanted, 1e-3);
}

TEST(the_points_lie_in_the_world) {
    // Pixel centres are halfway to the edges, which at 90 degrees is half the distance.
    const float stored[] = {standard(2), 1, 1, standard(4)};
    write_npy("a.npy", "<f4", "(2, 2)", stored, sizeof stored);
    succeed("frusta unproject a.npy --eye 10,0,0 --target 10,0,-1 --points cloud.ply " LENS);
    const json_t *info = run_json("frusta info cloud.ply");
    assert_near(number_at(info, "points"), 2, 0);
    const double least[] = {9, -2, -4}, most[] = {12, 1, -2};
    for (int i = 0; i < 3; i++) {
        assert_near(number_at(info, format("bounds/min/%d", i)), least[i], 1e-5);
        assert_near(number_at(info, format("bounds/max/%d", i)), most[i], 1e-5);
    }
}

static const json_t *findings_of(float a, float b, const char *options) {
    write_npy("a.npy", "<f4", "(1, 2)", (float[]){a, b}, 2 * sizeof a);
    return json_at(run_json(format("frusta unproject a.npy " LENS " %s", options)), "findings");
}

TEST(the_values_give_their_convention_away) {
    assert_int_equal(json_array_size(findings_of(0.3f, 1, "")), 0);
    assert_string_equal(string_at(findings_of(0.6f, 1, ""), "0"), "none-below-half");
    assert_string_equal(string_at(findings_of(0.995f, 0.999f, ""), "1"), "crowded");
    assert_string_equal(string_at(findings_of(0.01f, 0.02f, ""), "0"), "crowded");
    assert_string_equal(string_at(findings_of(0.3f, 0, ""), "0"), "clear-value");
    assert_string_equal(string_at(findings_of(0.3f, 1, "--reversed-z"), "0"), "clear-value");
    assert_string_equal(string_at(findings_of(1, 1, ""), "0"), "empty");
}

TEST(a_wrong_file_is_named) {
    const float values[12] = {7};
    write_npy("a.npy", "<f4", "(2, 2, 3)", values, sizeof values);
    expect_error("frusta unproject a.npy", 1, "shape is (2, 2, 3)");
    write_npy("a.npy", "<i4", "(2, 2)", values, sizeof values);
    expect_error("frusta unproject a.npy", 1, "type is '<i4'");
    write_npy("a.npy", "<f4", "(20, 20)", values, sizeof values);
    expect_error("frusta unproject a.npy", 1, "ends early");
    write_npy("a.npy", "<f4", "(2, 2)", values, sizeof values);
    expect_error("frusta unproject a.npy", 1, "holds 7");
    expect_error("frusta unproject a.npy --depth a.npy", 2, "would replace");
    write_npy("a.npy", "<f4", "(2, 2)", values + 1, 4 * sizeof *values);
    expect_error("frusta unproject a.npy --size 3x3", 2, "the image is 2x2");
    png_image png = {.version = PNG_IMAGE_VERSION, .width = 2, .height = 2, .format = PNG_FORMAT_GRAY};
    assert_true(png_image_write_to_file(&png, "a.png", 0, values, 0, NULL));
    expect_error("frusta unproject a.png", 1, "8 bits");
}

RUN_TESTS(T(each_file_and_convention_gives_the_distances), T(the_points_lie_in_the_world),
          T(the_values_give_their_convention_away), T(a_wrong_file_is_named))
