// Pictures through the user's own matrices and camera files.
#include "support/program.h"

#define REFERENCES SOURCE_FOLDER "/tests/references"
// An L at z = 0, which no flip or turn leaves the same, and a small triangle before it.
#define MODEL                                                                                                \
    "o L\nv -1 -1 0\nv 2 -1 0\nv 2 0 0\nv 0 0 0\nv 0 1.5 0\nv -1 1.5 0\nf 1 2 3 4 5 6\no chip\nv -0.8 -0.8 " \
    "1\nv -0.2 -0.8 1\nv -0.8 -0.2 1\nf 7 8 9\n"
#define PLAIN "l.obj --size 96x64 --eye 0.5,0.25,4 --target 0.5,0.25,0 --fov 90"
#define OWN "l.obj --size 96x64 "
#define VIEW "--view-matrix '1 0 0 -0.5  0 1 0 -0.25  0 0 1 -4' "
// 90 degrees, 3:2, from 1 to 9.
#define OPENGL_LENS "--projection '0.666666667 0 0 0  0 1 0 0  0 0 -1.25 -2.25  0 0 -1 0' "
#define REVERSED_LENS "--projection '0.666666667 0 0 0  0 -1 0 0  0 0 0.125 1.125  0 0 -1 0' "

static const char *warnings(const char *arguments) {
    return succeed(format("frusta render %s -o warned.png", arguments))->err;
}

TEST(the_same_camera_in_any_spelling_gives_the_same_picture) {
    static const char *const cases[] = {
        VIEW OPENGL_LENS,
        VIEW REVERSED_LENS,
        VIEW "--projection '0.666666667 0 0 0  0 -1 0 0  0 0 -1.25 -2.25  0 0 -1 0'",
        "--pose '1 0 0 0.5  0 -1 0 0.25  0 0 -1 4' --from opencv --projection '32 0 47.5  0 32 31.5  0 0 1'",
        "--view-matrix '0 1 0 0 -0.5 0.25 4' --from colmap --projection '0.666666667 0 0 0  0 1 0 0  0 0 "
        "1.125 -1.125  0 0 1 0'",
        "--view-matrix '-1 0 0 0.5  0 1 0 -0.25  0 0 -1 4' --from pytorch3d --projection '1 0 0 0  0 1 0 0  "
        "0 0 1.125 -1.125  0 0 1 0'",
        "--projection '0.666666667 0 0 -0.333333333  0 1 0 -0.25  0 0 -1.25 2.75  0 0 -1 4'",
    };
    write_text("l.obj", MODEL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        const image *plain = render(PLAIN);
        expect(share_different(render(format(OWN "%s", cases[i])), plain, 2) == 0, "it differs: %s",
               cases[i]);
        assert_string_equal(warnings(format(OWN "%s", cases[i])), "");
    }
    assert_near(number_at(run_json("frusta matrix " OPENGL_LENS "--api vulkan"), "projection/2/3"), -2.25, 0);
}

TEST(a_state_that_disagrees_shows_the_bug_and_names_it) {
    write_text("l.obj", MODEL);
    const depth_image *right = render_depth("--depth", PLAIN),
                      *flipped = render_depth("--depth", OWN VIEW OPENGL_LENS "--api vulkan");
    for (int i = 0; i < 96 * 64; i++)
        assert_near(flipped->values[i], right->values[(63 - i / 96) * 96 + i % 96], 1e-4);
    assert_contains(warnings(OWN VIEW OPENGL_LENS "--api vulkan"), "upside down");
    assert_contains(warnings(OWN VIEW OPENGL_LENS "--api d3d"), "z range");
    assert_string_equal(warnings(OWN VIEW OPENGL_LENS "--api opengl"), "");
    // The chip is 3 away, and the L behind it wins.
    assert_near(right->values[41 * 96 + 37], 3, 1e-4);
    assert_near(render_depth("--depth", OWN VIEW REVERSED_LENS "--api vulkan")->values[41 * 96 + 37], 4,
                1e-4);
    assert_contains(warnings(OWN VIEW REVERSED_LENS "--api vulkan"), "compare with GREATER");
}

TEST(an_empty_picture_is_explained) {
    static const char *const cases[][2] = {
        {"--pose '1 0 0 -0.5  0 1 0 -0.25  0 0 1 -4'", "probably inverted"},
        {"--view-matrix '1 0 0 -0.5  0 -1 0 0.25  0 0 -1 4'", "behind the camera"},
        {"--view-matrix '0.6 0 -0.8 0  0 -1 0 0  -0.8 0 -0.6 5' --fov 30", "--from opencv"},
        {"--view-matrix '1 0 0 0  0 1 0 0  0 0 1 -40' " OPENGL_LENS, "beyond the far plane"},
        {VIEW "--near 7 --far 9", "closer than the near plane"},
        {"--view-matrix '1 0 0 90  0 1 0 0  0 0 1 -4'", "No other reading"},
        {VIEW "--projection '0.666666667 0 0 0  0 1 0 0  0 0 -1 0  0 0 -1 0'", "near greater than 0"},
    };
    write_text("l.obj", MODEL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        const char *said = succeed(format("frusta render " OWN "%s --depth empty.npy", cases[i][0]))->err;
        assert_contains(said, cases[i][1]);
        assert_near(share_drawn(read_npy("empty.npy")), 0, 0);
    }
    expect_error("frusta matrix --pose nowhere.txt", 1, "nowhere.txt");
    expect_error("frusta matrix --pose '1 2 3'", 2, "found 3 numbers");
    expect_error("frusta matrix --projection '1 0 0 1  0 1 0 2  0 0 1 3'", 2, "--pose");
    expect_error("frusta matrix --near 2 " OPENGL_LENS, 2, "drop --near");
    expect_error("frusta matrix --eye 1,1,1 " VIEW, 2, "both place");
}

TEST(the_mirror_reflects_the_room_and_nothing_behind_it) {
    static const char *const cases[] = {"", "--api opengl --reversed-z", "--handedness left --far inf",
                                        "--ortho fit"};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const image *picture = render(format("--scene mirror --size 160x90 %s", cases[i]));
        int green = 0;
        for (int k = 0; k < 160 * 90; k++)
            green += picture->rgba[k][1] > picture->rgba[k][0] + 50 &&
                     picture->rgba[k][1] > picture->rgba[k][2] + 50;
        assert_int_equal(green, 0); // the pillar
        assert_true(i == 3 || share_different(picture, render("--scene mirror --size 160x90"), 8) < 0.01);
    }
    const uint8_t *teapot = pixel(render("--scene mirror --size 160x90"), 88, 46);
    assert_true(teapot[0] > 2 * teapot[1]);
}

TEST(camera_files_give_the_pixels_of_their_tools) {
    json_t *cases = json_load_file(REFERENCES "/pixels.json", 0, NULL);
    static const struct {
        const char *options, *recorded;
    } files[] = {{"colmap-text --camera left/a.png --from colmap", "9"},
                 {"colmap-binary --camera 1 --from colmap", "9"},
                 {"open3d-trajectory.json --camera 1 --from open3d", "8"}};
    for (size_t i = 0; i < COUNT(files); i++) {
        const json_t *c = json_at(cases, files[i].recorded);
        const json_t *trace = run_json(format(
            "frusta trace --point %.17g,%.17g,%.17g --cameras " REFERENCES "/%s", number_at(c, "point/0"),
            number_at(c, "point/1"), number_at(c, "point/2"), files[i].options));
        assert_near(number_at(trace, "native_pixel/0"), number_at(c, "pixel/0"), 1e-6);
        assert_near(number_at(trace, "native_pixel/1"), number_at(c, "pixel/1"), 1e-6);
    }
    json_decref(cases);
    // At a corner of 320x240 with f = 300, r² is 4/9, so k = 0.09 moves it 4% of 200 pixels.
    succeed("mkdir -p bent && echo '1 SIMPLE_RADIAL 320 240 300 160 120 0.09' >bent/cameras.txt && printf '1 "
            "1 0 0 0 0 0 5 1 a\\n\\n2 1 0 0 0 0 0 6 1 b\\n' >bent/images.txt");
    assert_string_equal(
        succeed("frusta matrix --cameras bent --camera b")->err,
        "frusta: warning: bent: lens distortion is not drawn; it would shift a pixel by up to 8.00 pixels\n");
    succeed("rm -rf cut && cp -r " REFERENCES "/colmap-binary cut && truncate -s 100 cut/images.bin");
    expect_error("frusta matrix --cameras cut --camera 0", 1, "ends early");
    write_text("bad.json", "{\"fl_x\": 5, \"w\": 9, \"h\": 9, \"frames\": [{\"transform_matrix\": "
                           "[[2,0,0,0],[0,1,0,0],[0,0,1,0]]}]}");
    expect_error("frusta matrix --cameras bad.json --camera 0", 1, "camera 0: its matrix");
}

// Camera i is i + 3 from the L, and has an image of its own size.
static void write_frames(const char *const *names, int count) {
    FILE *file = fopen("frames.json", "w");
    expect(file, "cannot write frames.json");
    fputs("{\"fl_x\": 20, \"h\": 30, \"frames\": [", file);
    for (int i = 0; i < count; i++)
        fprintf(file,
                "%s{\"file_path\": \"%s\", \"w\": %d, \"transform_matrix\": "
                "[[1,0,0,-0.6],[0,1,0,0.8],[0,0,1,%d],[0,0,0,1]]}",
                i ? "," : "", names[i], 40 + 2 * i, i + 3);
    fputs("]}", file);
    fclose(file);
}

TEST(a_batch_writes_what_single_renders_do) {
    static const char *const names[] = {"images/a.png", "images/b.jpg", "images/c.001", "images/d",
                                        "images/e",     "images/f",     "images/g"};
    write_text("l.obj", MODEL);
    write_frames(names, COUNT(names));
    succeed("rm -rf out && frusta render l.obj --cameras frames.json --all-cameras --validate -o "
            "'out/{}.png' --depth 'out/depth/{}.npy' --ids 'out/{}-ids.npy'");
    static const char *const stems[] = {"a", "b", "c.001", "d", "e", "f", "g"};
    for (int i = 0; i < (int)COUNT(stems); i++) {
        const depth_image *depth = read_npy(format("out/depth/%s.npy", stems[i]));
        assert_int_equal(depth->width, 40 + 2 * i);
        assert_near(depth->values[15 * depth->width + depth->width / 2], i + 3, 1e-4);
    }
    succeed("frusta render l.obj --cameras frames.json --camera e -o one.png --ids one.npy && cmp one.png "
            "out/e.png && cmp one.npy out/e-ids.npy");
    assert_string_equal(succeed("rm -rf out && frusta render l.obj --cameras frames.json --all-cameras "
                                "--shard 1/3 -o 'out/{}.png' && ls out")
                            ->out,
                        "b.png\ne.png\n");
    expect_error("frusta render l.obj --all-cameras -o '{}.png'", 2, "stores none");
    expect_error("frusta render l.obj --cameras frames.json --all-cameras -o all.png", 2, "needs {}");
}

TEST(ids_name_the_node_that_the_depth_belongs_to) {
    write_text("l.obj", MODEL);
    const json_t *nodes = json_at(run_json("frusta info l.obj"), "nodes");
    uint32_t id_at_distance[5] = {0};
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const char *name = string_at(json_array_get(nodes, i), "name");
        if (*name)
            id_at_distance[strcmp(name, "chip") == 0 ? 3 : 4] =
                (uint32_t)number_at(json_array_get(nodes, i), "id");
    }
    assert_true(id_at_distance[3] && id_at_distance[4]);
    const depth_image *depth = render_depth("--depth", PLAIN " --reversed-z --msaa 4 --ids ids.npy");
    fr_bytes file;
    assert_ok(fr_read_file("ids.npy", 1 << 20, &file));
    assert_contains(file.data + 10, "'<u4'");
    for (size_t i = 0; i < (size_t)96 * 64; i++)
        assert_memory_equal(file.data + 128 + 4 * i, &id_at_distance[lroundf(depth->values[i])], 4);
    free(file.data);
}

TEST(a_name_never_leaves_the_folder_or_takes_another_s_file) {
    static const char *const names[] = {
        "../../up.png", "/tmp/top.png", "x/same.png", "y/same.png", "twice.png", "twice.jpg",
        "TWICE",        "..",           "",           "8",          "twice~4"};
    write_text("l.obj", MODEL);
    write_frames(names, COUNT(names));
    assert_string_equal(
        succeed("rm -rf box && frusta render l.obj --cameras frames.json --all-cameras -o "
                "'box/in/out/{}.png' && find box -type f | cut -d/ -f1-3 | uniq -c | tr -d ' '")
            ->out,
        "11box/in/out\n");
    write_frames((const char *[]){"a", "a_d"}, 2);
    expect_error("frusta render l.obj --cameras frames.json --all-cameras -o '{}.png' --depth '{}_d.png'", 2,
                 "two cameras");
}

RUN_TESTS(T(the_same_camera_in_any_spelling_gives_the_same_picture),
          T(a_state_that_disagrees_shows_the_bug_and_names_it), T(an_empty_picture_is_explained),
          T(the_mirror_reflects_the_room_and_nothing_behind_it),
          T(camera_files_give_the_pixels_of_their_tools), T(a_batch_writes_what_single_renders_do),
          T(ids_name_the_node_that_the_depth_belongs_to),
          T(a_name_never_leaves_the_folder_or_takes_another_s_file))
