// What people wrote against a released version keeps working. See released/README.md.
#include "support/loading.h"
#include "support/program.h"

#define RELEASED SOURCE_FOLDER "/tests/released/756666d"
#define EXAMPLES PROGRAM_FOLDER "/tests/released"

// Later versions may add keys, and entries at the end of a list.
static void expect_answer(const json_t *now, const json_t *then, bool values_hold, const char *path) {
    expect(now, "%s is gone", path);
    const bool numbers = json_is_number(now) && json_is_number(then);
    const bool booleans = json_is_boolean(now) && json_is_boolean(then);
    expect(numbers || booleans || json_typeof(now) == json_typeof(then), "%s has another type", path);
    char below[256];
    if (json_is_object(then)) {
        const char *key;
        json_t *value;
        json_object_foreach((json_t *)then, key, value) {
            snprintf(below, sizeof below, "%s/%s", path, key);
            expect_answer(json_object_get(now, key), value, values_hold, below);
        }
    } else if (json_is_array(then)) {
        for (size_t i = 0; i < json_array_size(then); i++) {
            snprintf(below, sizeof below, "%s/%zu", path, i);
            expect_answer(json_array_get(now, i), json_array_get(then, i), values_hold, below);
        }
    } else if (values_hold && numbers) {
        const double wanted = json_number_value(then);
        expect(fabs(json_number_value(now) - wanted) <= 1e-9 * (1 + fabs(wanted)), "%s has changed", path);
    } else if (values_hold) {
        expect(json_equal(now, then), "%s has changed", path);
    }
}

TEST(recorded_json_answers_still_hold) {
    static const char *const names[] = {"matrix", "matrix-opengl", "trace",   "trace-pixel", "identify",
                                        "info",   "bench",         "devices", "precision"};
    for (size_t i = 0; i < COUNT(names); i++) {
        json_t *record = json_load_file(format(RELEASED "/answers/%s.json", names[i]), 0, NULL);
        expect(record, "cannot read the answer for %s", names[i]);
        expect_answer(run_json(string_at(record, "command")), json_at(record, "answer"),
                      json_is_true(json_at(record, "values_hold")), names[i]);
        json_decref(record);
    }
}

TEST(released_examples_give_their_results) {
    assert_string_equal(succeed("VALIDATE=1 " EXAMPLES "/depth_map")->out,
                        "the wall in the middle is 9.500 away\n");
    assert_string_equal(succeed(EXAMPLES "/viewing_only")->out, "vulkan: NDC 0.20 -0.20 0.90\n"
                                                                "opengl: NDC 0.20 0.20 0.80\n"
                                                                "both: pixel 120 40 at distance 5\n");
    static const char *const names[] = {"moving_meshes", "own_pipeline", "shadow_map"};
    for (size_t i = 0; i < COUNT(names); i++) {
        succeed(format("rm -f %s.png && VALIDATE=1 " EXAMPLES "/%s", names[i], names[i]));
        const image *then = read_png(format(RELEASED "/answers/%s.png", names[i]));
        assert_near(share_different(read_png(format("%s.png", names[i])), then, 3), 0, 0.002);
    }
}

TEST(released_shaders_draw_what_ours_do) {
    write_test_png("map.png", 2, 2, (uint32_t[]){0xFF0000FF, 0x00FF00FF, 0x0000FFFF, 0xFFFF00FF});
    write_text("mixed.mtl", "newmtl m\nKd 1 1 1\nKe 0.2 0.1 0\nd 0.8\nmap_Kd map.png\n");
    write_text("mixed.obj", "mtllib mixed.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nvt 0 0\nvt 1 0\nvt 0 1\n"
                            "p 4\nl 2 4\nusemtl m\nf 1/1 2/2 3/3\n");
    static const char *const cases[] = {
        "mixed.obj --point-size 5 --overlay",
        "--scene mirror --api opengl --show normals",
        "--scene field --show precision --reversed-z",
        "--scene house --layout observer --show depth --handedness left",
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const image *ours = render(format("--size 320x200 %s", cases[i]));
        const image *theirs = render(format("--size 320x200 %s --shaders " RELEASED "/shaders", cases[i]));
        assert_near(share_different(ours, theirs, 1), 0, 0.001);
    }
}

TEST(an_edited_copy_of_the_released_shaders_shows_its_edit) {
    succeed("rm -rf edited && cp -r " RELEASED "/shaders edited");
    write_text("edited/lighting.glsl",
               "vec3 shade(vec3 n, vec3 v, vec3 a, float m, float r) { return vec3(0, 1, 0); }\n");
    expect_color(render("--size 64x48 --shaders edited"), 32, 46, 0x00FF00, 0); // the gallery's floor
    succeed("rm edited/mesh.vert edited/overlay.*");
    expect_color(render("--size 64x48 --shaders edited"), 32, 46, 0x00FF00, 0);
}

RUN_TESTS(T(recorded_json_answers_still_hold), T(released_examples_give_their_results),
          T(released_shaders_draw_what_ours_do), T(an_edited_copy_of_the_released_shaders_shows_its_edit))
