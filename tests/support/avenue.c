#include "avenue.h"

const image *run_example(const char *example, const char *words) {
    succeed(format("rm -f %s.png && VALIDATE=1 " PROGRAM_FOLDER "/examples/%s %s", example, example, words));
    return read_png(format("%s.png", example));
}

const image *run_avenue(const char *example) {
    const image *usual = run_example(example, "");
    assert_near(share_different(usual, run_example(example, "opengl reversed left"), 12), 0, 0.004);
    return usual;
}

fr_vec3 seen_at(const image *picture, double x, double y, double z) {
    const fr_camera camera = {
        {0.6, 2.2, 7}, {0, 1.1, 0}, {0, 1, 0}, fr_perspective(50 * FR_DEGREE, 4.0 / 3, 1, 120)};
    const fr_vec3 place = fr_project(&camera, (fr_rect){0, 0, 640, 480}, fr_v3(x, y, z));
    fr_vec3 sum = {0};
    for (int i = 0; i < 25; i++) {
        const uint8_t *p = pixel(picture, (int)place.x + i % 5 - 2, (int)place.y + i / 5 - 2);
        sum = fr_step(sum, fr_v3(p[0], p[1], p[2]), 1 / 25.0);
    }
    return sum;
}

bool is_brick(fr_vec3 color) {
    return color.x > 1.5 * color.y && color.x > 1.5 * color.z;
}
