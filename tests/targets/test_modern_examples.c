// What the pictures show of the examples that need more than Mesa 22 has.
#include "support/avenue.h"

static const fr_vec3 EYE = {0.6, 2.2, 7};

static const char *printed_by(const char *example, const char *words) {
    return succeed(format("VALIDATE=1 " PROGRAM_FOLDER "/examples/%s %s", example, words))->out;
}

TEST(one_draw_shows_each_node_with_its_own_texture) {
    const image *picture = run_avenue("bindless");
    for (int side = -1; side <= 1; side += 2)
        assert_true(is_brick(seen_at(picture, 2.5 * side, 1.625, 0.5)));
    assert_true(is_brick(seen_at(picture, 2.2, 1.625, -11.5)));
    // The pillars have a joint at every quarter of a unit, and the floor at every half.
    assert_true(seen_at(picture, 2.4, 1.25, 0.5).x < seen_at(picture, 2.4, 1.375, 0.5).x - 8);
    assert_false(is_brick(seen_at(picture, 0.3, 0, 2.75)));
    assert_near(seen_at(picture, 0.3, 0, 2.75).x, seen_at(picture, 0.3, 0, 2.85).x, 3);
    assert_true(seen_at(picture, 0.3, 0, 2.51).x < seen_at(picture, 0.3, 0, 2.75).x - 8);
    assert_string_equal(printed_by("bindless", ""),
                        "17 of 18 nodes in 1 draw\n"); // one stands behind the eye
}

TEST(the_globe_is_round_and_whole_and_behind_a_pillar) {
    const image *picture = run_avenue("mesh_shader");
    const fr_vec3 centre = {-1.2, 1.4, -2};
    const fr_vec3 toward = fr_normalize(fr_sub(EYE, centre));
    const fr_vec3 right = fr_normalize(fr_cross(fr_v3(0, 1, 0), toward));
    for (int degrees = -100; degrees <= 100; degrees += 5) {
        const fr_vec3 out = fr_step(fr_mul(right, cos(degrees * FR_DEGREE)), fr_cross(toward, right),
                                    sin(degrees * FR_DEGREE));
        for (int step = 0; step <= 14; step++) {
            const fr_vec3 p = fr_step(centre, out, step < 14 ? 0.1 * step : 1.52);
            const fr_vec3 color = seen_at(picture, p.x, p.y, p.z);
            expect((color.x < 100 && color.z > color.x + 40) == (step < 14), "at %d degrees, step %d",
                   degrees, step);
        }
    }
    assert_true(is_brick(seen_at(picture, -2.2, 1.375, 0.5)));
}

TEST(shadows_end_on_the_line_from_the_lamp_past_a_corner) {
    const image *picture = run_avenue("ray_query");
    // From above, the lamp is at (0, -2) and a pillar's corner at (2, 0.5). Their line goes on to (2.8, 1.5).
    const double lit = seen_at(picture, 2.6, 0, 1.6).x, shaded = seen_at(picture, 2.95, 0, 1.35).x;
    assert_true(shaded < 50 && lit > shaded + 40);
    const char *const conventions[] = {"", "reversed", "opengl", "left", "opengl reversed left"};
    for (size_t i = 0; i < COUNT(conventions); i++)
        assert_true(strtod(printed_by("ray_query", conventions[i]), NULL) > 99.9);
}

RUN_TESTS(T(one_draw_shows_each_node_with_its_own_texture),
          T(the_globe_is_round_and_whole_and_behind_a_pillar),
          T(shadows_end_on_the_line_from_the_lamp_past_a_corner))
