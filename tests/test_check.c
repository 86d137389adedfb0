// `frusta check` passes on a conforming driver, and each check fails on one that gets its thing wrong.
#include "support/program.h"

#define DISGUISED PROGRAM_FOLDER "/tests/frusta_disguised"
#define NO_LAYERS "VK_LAYER_PATH=/nowhere "

// The names of the checks that failed, each followed by a semicolon.
static const char *failures_of(const char *command, size_t *count) {
    static char names[1024];
    const outcome *result = shell(format("%s check --format json", command));
    json_t *answer = json_loads(result->out, 0, NULL);
    expect(answer, "%s printed no JSON: %s", command, result->err);
    const json_t *checks = json_at(answer, "checks");
    *count = json_array_size(checks);
    *names = 0;
    for (size_t i = 0; i < *count; i++) {
        const json_t *check = json_array_get(checks, i);
        assert_true(*string_at(check, "detail") && *string_at(answer, "device"));
        if (!json_is_true(json_at(check, "passed")))
            snprintf(names + strlen(names), sizeof names - strlen(names), "%s;", string_at(check, "name"));
    }
    json_decref(answer);
    assert_int_equal(result->status, *names != 0);
    return names;
}

TEST(the_real_driver_passes_with_validation_and_leaves_no_file) {
    const json_t *device = json_at(run_json("frusta devices"), "devices/0");
    const size_t formats = json_array_size(json_at(device, "depth_formats"));
    const size_t sample_counts = json_array_size(json_at(device, "samples"));
    size_t count;
    assert_string_equal(failures_of("mkdir -p empty && cd empty && env -u DISPLAY frusta", &count), "");
    assert_int_equal(count, (formats + 1) * sample_counts + 6);
    assert_string_equal(succeed("ls -A empty")->out, "");
}

TEST(it_needs_no_validation_layer_unless_that_is_asked_for) {
    const outcome *result = succeed(NO_LAYERS "frusta check");
    assert_contains(result->out, "validation  not installed");
    assert_contains(result->out, "checks passed");
    expect_error(NO_LAYERS "frusta check --validate", 1, "validation layer is missing");
    expect_error("frusta check --device nonesuch", 1, "no device matches");
}

TEST(a_driver_at_the_edge_of_what_is_allowed_passes) {
    static const char *const kinds[] = {"sloppy", "moltenvk", "few-features"};
    size_t count;
    for (size_t i = 0; i < COUNT(kinds); i++)
        assert_string_equal(failures_of(format(NO_LAYERS "FAULT=%s " DISGUISED, kinds[i]), &count), "");
}

TEST(each_check_fails_on_a_driver_with_its_fault) {
    static const struct {
        const char *fault, *failures;
        bool no_others;
    } cases[] = {
        {"y", "y direction;"},
        {"winding", "winding;", true},
        {"depth", "depth d32f, 1 sample;depth d32f, 4 samples;depth d24, 1 sample;depth d24, 4 samples;depth "
                  "d16, 1 sample;depth d16, 4 samples;"},
        {"samples", "depth d32f, 4 samples;depth d24, 4 samples;depth d16, 4 samples;", true},
        {"half-pixel", "distance;"},
        {"shadows", "shadows;", true},
        {"indirect", "culling, 1 sample;culling, 4 samples;", true},
        {"skinning", "skinning;", true},
    };
    size_t count;
    for (size_t i = 0; i < COUNT(cases); i++) {
        const char *failures = failures_of(format(NO_LAYERS "FAULT=%s " DISGUISED, cases[i].fault), &count);
        assert_contains(failures, cases[i].failures);
        if (cases[i].no_others)
            assert_string_equal(failures, cases[i].failures);
    }
    assert_contains(failures_of("FAULT=validation " DISGUISED, &count), "validation;");
}

TEST(the_program_s_culling_keeps_its_picture_on_moltenvk) {
    const char *scene = "--scene house --occlusion-culling on --msaa 4 --size 96x64";
    succeed(format("FAULT=moltenvk " DISGUISED " render %s -o molten.png", scene));
    assert_near(share_different(read_png("molten.png"), render(scene), 0), 0, 0);
}

int main(int argc, char **argv) {
    const struct CMUnitTest usual[] = {T(the_real_driver_passes_with_validation_and_leaves_no_file),
                                       T(the_program_s_culling_keeps_its_picture_on_moltenvk)};
    const struct CMUnitTest faults[] = {T(it_needs_no_validation_layer_unless_that_is_asked_for),
                                        T(a_driver_at_the_edge_of_what_is_allowed_passes),
                                        T(each_check_fails_on_a_driver_with_its_fault)};
    if (argc > 1 && strcmp(argv[1], "faults") == 0)
        return cmocka_run_group_tests(faults, NULL, NULL) != 0;
    return cmocka_run_group_tests(usual, NULL, NULL) != 0;
}
