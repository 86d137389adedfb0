// A window under Weston, against the compositor's own screenshots. $SCALE is that of its output.
#include "support/program.h"
#include "support/rig.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

static fr_window *window;
static rig r;

static void present_green(void) {
    fr_window_wait(window, 0);
    for (fr_event event; fr_window_next_event(window, &event);) {
    }
    const fr_rect rect = fr_window_rect(window);
    assert_ok(fr_target_change(r.target, &(fr_target_desc){rect.width, rect.height}));
    fr_begin_frame(r.renderer);
    fr_begin_pass(r.renderer, r.target, (fr_color){0, 1, 0, 1}, 1);
    fr_end_pass(r.renderer);
    assert_ok(fr_present_frame(r.renderer, r.target, NULL));
}

static void expect_green_pixels(int wanted) {
    int green = -1;
    for (int tries = 0; tries < 50 && green != wanted; tries++) {
        for (int frame = 0; frame < 10; frame++)
            present_green();
        succeed("weston-screenshooter && mv wayland-screenshot*.png screen.png");
        const image *screen = read_png("screen.png");
        green = 0;
        for (int i = 0; i < screen->width * screen->height; i++)
            green += screen->rgba[i][0] == 0 && screen->rgba[i][1] == 255 && screen->rgba[i][2] == 0;
    }
    assert_int_equal(green, wanted);
}

TEST(the_window_draws_resizes_and_goes_on_while_minimised) {
    const char *scale_text = getenv("SCALE");
    expect(scale_text, "SCALE is not set");
    const int scale = (int)strtol(scale_text, NULL, 10);
    assert_ok(fr_window_create("test", 40, 30, &window));
    assert_ok(open_rig(&r, empty_scene(), (fr_target_desc){8, 8}, fr_window_surface(window)));
    expect_green_pixels(40 * 30 * scale * scale);
    assert_near(fr_window_scale(window), scale, 0);
    assert_int_equal(fr_window_rect(window).width, 40 * scale);

    glfwSetWindowSize(fr_window_glfw(window), 33, 21);
    expect_green_pixels(33 * 21 * scale * scale);

    glfwIconifyWindow(fr_window_glfw(window));
    expect_green_pixels(0);
    for (int frame = 0; frame < 20; frame++) // more than it has images; a wait here would never end
        present_green();
    close_rig(&r);
    fr_window_destroy(window);
}

RUN_TESTS(T(the_window_draws_resizes_and_goes_on_while_minimised))
