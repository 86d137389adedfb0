// The command line: what it prints, and how it refuses.
#include "support/program.h"

TEST(wrong_usage_is_one_line_and_status_2) {
    static const char *const cases[][2] = {
        {"matrix --near 0", "make near greater than 0"},
        {"render -o x.png --near -1", "--near -1"},
        {"render -o x.png --far -1", "make far greater than 0"},
        {"matrix --near 5 --far 5", "raise far or lower near"},
        {"render -o x.png --near 9 --far 2", "not less than far"},
        {"matrix --frustum 1,1,-1,1", "window is empty"},
        {"render -o x.png --ortho -1,1,2,2", "window is empty"},
        {"matrix --eye 1,2,3 --target 1,2,3", "the same point"},
        {"render -o x.png --preset top --up 0,0,0", "zero vector"},
        {"matrix --eye nan,0,0", "finite"},
        {"matrix --eye 1,2", "X,Y,Z"},
        {"matrix --fov 180", "above 0 and below 180"},
        {"matrix --size 0x10", "from 1 up"},
        {"matrix --ortho fit --far inf", "finite far"},
        {"matrix --fov 40 --ortho fit", "cannot go with"},
        {"matrix --intrinsics 0,500,320,240", "focal lengths"},
        {"matrix --extrinsics 2,0,0,0,0,1,0,0,0,0,1,0", "not a rotation"},
        {"matrix --extrinsics -1,0,0,0,0,1,0,0,0,0,1,0", "reflection"},
        {"matrix --api opengl --y-flip matrix", "is for --api vulkan"},
        {"matrix --msaa 4", "does not apply to matrix"},
        {"matrix --revresed-z", "did you mean --reversed-z?"},
        {"matrix --api vulcan", "did you mean vulkan?"},
        {"rendr", "did you mean render?"},
        {"render --scene galery -o x.png", "did you mean gallery?"},
        {"matrix --fov", "needs a value"},
        {"matrix --reversed-z=1", "takes no value"},
        {"render", "somewhere to write"},
        {"render -o x.jpg", "end in .png"},
        {"render --depth x.txt", ".npy, .pfm or .png"},
        {"render a.obj --scene house -o x.png", "one or the other"},
        {"render --morph 1 -o x.png", "--layout observer"},
        {"render --scene house --time 1 -o x.png", "nothing moves"},
        {"render --camera 3 -o x.png", "no such camera"},
        {"render --convergence 2 -o x.png", "--stereo"},
        {"render --mistake tiny-near --ortho fit -o x.png", "perspective lens"},
        {"matrix --mistake skybox-covers", "changes no matrix"},
        {"render --mistake cube-mirrored --look full -o x.png", "plain look"},
        {"render --mistake planes-z-range --occlusion-culling on -o x.png", "without occlusion culling"},
        {"recipe", "needs a NAME"},
        {"recipe shadow", "shadow-lookup"},
        {"recipe skybox --format json", "glsl, hlsl or wgsl"},
        {"recipe skybox --from unity", "with --api"},
        {"recipe distance --eye 1,2,3", "does not apply to recipe"},
        {"recipe distance --log-depth --far inf", "finite far"},
        {"trace --pixel 1,1", "--stored-depth"},
        {"trace --pixel 1,1 --stored-depth 1 --far inf", "infinitely far"},
        {"precision --far inf", "give a number"},
        {"info", "needs a MODEL"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_error(format("frusta %s", cases[i][0]), 2, cases[i][1]);
    assert_false(fr_file_exists("x.png"));
}

TEST(failures_are_one_line_and_status_1) {
    static const char *const cases[][2] = {
        {"frusta render missing.obj -o x.png", "missing.obj: cannot open"},
        {"frusta render -o no/such/folder.png", "cannot write"},
        {"mkdir -p folder.png; frusta render -o folder.png", "folder, pipe or device"},
        {"frusta render --size 100000x10 -o x.png", "past this device's limit"},
        {"frusta render --msaa 8 -o x.png", "it has 1, 4"},
        {"frusta render --device 9 -o x.png", "choose from 0: "},
        {"VK_ICD_FILENAMES=/none.json frusta render -o x.png", "no Vulkan driver"},
        {"VK_ICD_FILENAMES=/none.json frusta devices", "mesa-vulkan-drivers"},
        {"VK_LAYER_PATH=/none frusta render --validate -o x.png", "validation layer is missing"},
        {"env -u DISPLAY -u WAYLAND_DISPLAY frusta", "frusta render"},
        {"frusta matrix >/dev/full", "standard output"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_error(cases[i][0], 1, cases[i][1]);
    assert_false(fr_file_exists("x.png"));
}

TEST(an_output_is_replaced_whole_or_not_at_all) {
    succeed("rm -rf out; mkdir out; echo old | tee out/kept.svg >out/kept.png; ln -s kept.png out/link.png");
    // The plot is written before a device opens. Newer drivers keep their memory in files, and die of this
    // limit.
    expect_error("(trap '' XFSZ; ulimit -f 1; frusta precision --plot out/kept.svg)", 1, "cannot write");
    assert_string_equal(succeed("cat out/kept.svg; ls -A out")->out, "old\nkept.png\nkept.svg\nlink.png\n");
    succeed("frusta render --scene cubes --size 32x20 -o out/link.png; test -L out/link.png");
    assert_int_equal(read_png("out/kept.png")->width, 32);
}

TEST(matrix_prints_rows_and_the_state_that_goes_with_them) {
    const json_t *m =
        run_json("frusta matrix --frustum -3,3,-3,3 --near=6 --far 12 --eye -1,0,0 --target=-1,0,-1");
    assert_near(number_at(m, "projection/1/1"), -2, 1e-12);
    assert_near(number_at(m, "projection/2/3"), -12, 1e-12);
    assert_near(number_at(m, "view/0/3"), 1, 1e-12);
    assert_near(number_at(m, "clear_depth"), 1, 0);
    assert_string_equal(string_at(m, "depth_compare"), "less");
    assert_string_equal(string_at(m, "depth_to_distance/formula"), "distance = 12 / (2 - depth)");
    m = run_json("frusta matrix --api d3d --reversed-z --size 200x100");
    assert_near(number_at(m, "viewport/height"), -100, 0);
    assert_near(number_at(m, "viewport/y"), 100, 0);
    assert_near(number_at(m, "clear_depth"), 0, 0);
    assert_string_equal(string_at(m, "depth_compare"), "greater");
    succeed("{ echo '#version 450'; frusta matrix --format glsl; echo 'void main() { gl_Position = "
            "projection * view[0]; }'; } | glslc -fshader-stage=vert - -o m.spv");
    succeed("frusta matrix --format c >m.c && cc -c m.c");
}

TEST(help_lists_and_devices_answer) {
    assert_contains(succeed("frusta --help")->out, "--eye-separation S");
    assert_null(strstr(succeed("frusta matrix -h")->out, "--msaa"));
    assert_contains(succeed("frusta --version")->out, "frusta 0.");
    assert_contains(succeed("frusta --scene list")->out, "\nhouse ");
    assert_contains(succeed("frusta render --mistake list")->out, "fix:");
    const json_t *devices = run_json("frusta devices");
    assert_string_equal(string_at(devices, "devices/0/type"), "cpu");
    assert_string_equal(string_at(devices, "devices/0/depth_formats/0"), "d16");
}

RUN_TESTS(T(wrong_usage_is_one_line_and_status_2), T(failures_are_one_line_and_status_1),
          T(an_output_is_replaced_whole_or_not_at_all),
          T(matrix_prints_rows_and_the_state_that_goes_with_them), T(help_lists_and_devices_answer))
