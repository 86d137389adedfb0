// The sample builds alone, and each exercise of docs/learn.md gives the picture that the page shows.
#include "support/program.h"

#include <glob.h>

TEST(each_exercise_gives_its_picture) {
    succeed("rm -f ./*.png && " SOURCE_FOLDER "/scripts/exercises " PROGRAM_FOLDER "/tests/desktop");
    glob_t pictures;
    assert_int_equal(glob("*.png", 0, NULL, &pictures), 0);
    assert_true(pictures.gl_pathc >= 7);
    for (size_t i = 0; i < pictures.gl_pathc; i++) {
        const char *name = strchr(pictures.gl_pathv[i], '-') + 1;
        const image *made = read_png(pictures.gl_pathv[i]);
        const double off_the_page =
            share_different(made, read_png(format(SOURCE_FOLDER "/docs/images/%s", name)), 4);
        // Which depths tie depends on how a driver rounds.
        assert_near(off_the_page, 0, strstr(name, "z-fighting") ? 0.03 : 0.001);
        const double off_the_sample = share_different(made, read_png(pictures.gl_pathv[0]), 4);
        assert_int_equal(off_the_sample > 0.002, strcmp(name, "learn-sample.png") != 0);
    }
    globfree(&pictures);
}

RUN_TESTS(T(each_exercise_gives_its_picture))
