// A mesh of your own in a window, with frusta::pass alone: no scenes and no files. A compute shader makes the
// vertices of a rippling sheet in each frame, and a draw takes them through an index buffer. Esc leaves.
#include "check.h"

#include <frusta/pass/shaders.h>
#include <frusta/system.h>
#include <frusta/window/window.h>

enum { SIDE = 96, VERTICES = SIDE * SIDE, INDICES = 6 * (SIDE - 1) * (SIDE - 1) };

typedef struct sheet {
    fr_buffer vertices, indices;
    fr_shader *ripple, *shade;
} sheet;

static sheet create_sheet(fr_device *device, fr_renderer *renderer) {
    static const uint32_t two_triangles[] = {0, SIDE, 1, 1, SIDE, SIDE + 1};
    static uint32_t indices[INDICES];
    size_t count = 0;
    for (uint32_t row = 0; row + 1 < SIDE; row++)
        for (uint32_t column = 0; column + 1 < SIDE; column++)
            for (int corner = 0; corner < 6; corner++)
                indices[count++] = row * SIDE + column + two_triangles[corner];

    // Each vertex is a position and a normal, padded to four floats each, as a storage block lays them out.
    const fr_buffer_desc vertex_desc = {.name = "vertices", .size = VERTICES * sizeof(float[8])};
    const fr_buffer_desc index_desc = {.name = "indices", .size = sizeof indices, .data = indices};
    const fr_shader_desc ripple = {.folder = SHADER_FOLDER, .compute = "sheet.comp"};
    const fr_shader_desc shade = {
        .folder = SHADER_FOLDER,
        .vertex = "sheet.vert",
        .fragment = "sheet.frag",
        .attributes = {VK_FORMAT_R32G32B32A32_SFLOAT, VK_FORMAT_R32G32B32A32_SFLOAT},
    };
    sheet s;
    check(fr_buffer_create(device, &vertex_desc, &s.vertices));
    check(fr_buffer_create(device, &index_desc, &s.indices));
    check(fr_shader_create(renderer, &ripple, &s.ripple));
    check(fr_shader_create(renderer, &shade, &s.shade));
    return s;
}

static void draw_frame(fr_renderer *renderer, fr_target *target, const sheet *s, fr_rect rect,
                       float seconds) {
    const fr_camera camera = {
        .eye = {0, 1.6, 2.6},
        .up = {0, 1, 0},
        .volume = fr_perspective(45 * FR_DEGREE, (double)rect.width / rect.height, 0.1, INFINITY),
    };
    const fr_view view = fr_make_view(&camera, (fr_convention){.reversed_z = true}, rect);
    const fr_pass pass = fr_target_pass(target, (fr_color){0.13f, 0.15f, 0.19f, 1}, view.state.clear_depth);
    const fr_draw_desc draw = {.count = INDICES, .vertex_buffer = &s->vertices, .index_buffer = &s->indices};

    fr_begin_frame(renderer);
    fr_bind_buffer(renderer, "Vertices", &s->vertices);
    fr_bind_values(renderer, "Clock", &seconds, sizeof seconds);
    fr_dispatch(renderer, s->ripple, SIDE, SIDE, 1);

    fr_begin_pass_with(renderer, &pass);
    fr_begin_view(renderer, &view);
    fr_draw(renderer, s->shade, &draw);
    fr_end_pass(renderer);
    check(fr_present_frame(renderer, target, NULL));
}

static bool escape_was_pressed(fr_window *window) {
    for (fr_event event; fr_window_next_event(window, &event);)
        if (event.kind == FR_EVENT_KEY && event.key == FR_KEY_ESCAPE)
            return true;
    return false;
}

int main(void) {
    fr_window *window;
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    check(fr_window_create("Frusta passes", 800, 600, &window));
    const fr_device_desc desc = {
        .surface = fr_window_surface(window),
        .validate = getenv("VALIDATE") != NULL,
        .log = {.write = print_line},
    };
    check(fr_device_create(&desc, &device));
    check(fr_renderer_create(device, &renderer));
    check(fr_target_create(renderer, &(fr_target_desc){.width = 800, .height = 600}, &target));
    sheet s = create_sheet(device, renderer);

    const double start = fr_seconds();
    fr_rect rect = fr_window_rect(window);
    // A minimised window has no pixels, and sleeps until it is restored.
    while (fr_window_wait(window, rect.width ? 0 : INFINITY) && !escape_was_pressed(window)) {
        rect = fr_window_rect(window);
        if (rect.width == 0)
            continue;
        check(fr_target_change(target, &(fr_target_desc){.width = rect.width, .height = rect.height}));
        draw_frame(renderer, target, &s, rect, (float)(fr_seconds() - start));
    }

    fr_shader_destroy(s.ripple);
    fr_shader_destroy(s.shade);
    fr_buffer_destroy(device, &s.vertices);
    fr_buffer_destroy(device, &s.indices);
    fr_target_destroy(target);
    fr_renderer_destroy(renderer);
    check(fr_device_destroy(device));
    fr_window_destroy(window);
}
