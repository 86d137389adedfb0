// The plain look's sky: two gradients that meet halfway up the picture.
#include "pass/renderer.h"

#include <frusta/look/plain.h>

#include <stdlib.h>

typedef struct sky_vertex {
    float x, y;
    uint8_t color[4];
} sky_vertex;

typedef struct sky_state {
    fr_dependent dependent;
    fr_shader *opaque, *blended;
} sky_state;

static void release_sky(void *object) {
    sky_state *state = object;
    fr_shader_destroy(state->opaque);
    fr_shader_destroy(state->blended);
    free(state);
}

static fr_status get_shader(fr_renderer *renderer, bool blends, fr_shader **shader) {
    sky_state *state = fr_layer_state(renderer, sizeof *state, release_sky);
    if (!state)
        return fr_out_of_memory();
    const fr_shader_desc desc = {
        .vertex = "look/sky.vert",
        .fragment = "look/sky.frag",
        .blend = blends ? FR_BLEND_OVER : FR_BLEND_AUTO,
        .attributes = {VK_FORMAT_R32G32_SFLOAT, VK_FORMAT_R8G8B8A8_UNORM},
    };
    fr_shader **kept = blends ? &state->blended : &state->opaque;
    if (!*kept)
        FR_TRY(fr_shader_create(renderer, &desc, kept));
    *shader = *kept;
    return fr_ok();
}

static sky_vertex vertex_at(const fr_renderer *renderer, double x, double y, fr_color c) {
    const fr_rect whole = renderer->pass.whole;
    return (sky_vertex){
        .x = (float)(2 * x / whole.width - 1),
        .y = (float)(2 * y / whole.height - 1),
        .color = {fr_to_byte(c.r), fr_to_byte(c.g), fr_to_byte(c.b), fr_to_byte(c.a)},
    };
}

static void draw_gradient(fr_renderer *renderer, fr_rect rect, fr_color top, fr_color bottom) {
    fr_shader *shader = NULL;
    if (!fr_frame_note(renderer, get_shader(renderer, top.a < 1 || bottom.a < 1, &shader)))
        return;
    const sky_vertex top_left = vertex_at(renderer, rect.x, rect.y, top);
    const sky_vertex top_right = vertex_at(renderer, rect.x + rect.width, rect.y, top);
    const sky_vertex low_left = vertex_at(renderer, rect.x, rect.y + rect.height, bottom);
    const sky_vertex low_right = vertex_at(renderer, rect.x + rect.width, rect.y + rect.height, bottom);
    const sky_vertex corners[] = {top_left, top_right, low_left, low_left, top_right, low_right};
    fr_begin_effect(renderer);
    fr_bind_constant(renderer, "SKY_ENCODED", renderer->pass.encoded);
    fr_draw(
        renderer, shader,
        &(fr_draw_desc){.count = 6, .vertices = corners, .flat = true, .clip = renderer->pass.overlay_clip});
    fr_end_effect(renderer);
}

void fr_draw_sky(fr_renderer *renderer, const fr_view *view, fr_environment environment) {
    if (environment.sky_top.a == 0 || !fr_frame_note(renderer, fr_check_view(view)) || !fr_in_pass(renderer))
        return;
    const fr_rect clip = renderer->pass.overlay_clip;
    if (renderer->pass.distance || clip.width <= 0 || clip.height <= 0)
        return;
    const bool flipped = fr_view_is_upside_down(view);
    fr_rect upper = view->rect;
    upper.height = (view->rect.height + flipped) / 2;
    fr_rect lower = view->rect;
    lower.y += upper.height;
    lower.height -= upper.height;
    draw_gradient(renderer, upper, flipped ? environment.sky_bottom : environment.sky_top,
                  environment.sky_horizon);
    draw_gradient(renderer, lower, environment.sky_horizon,
                  flipped ? environment.sky_top : environment.sky_bottom);
}
