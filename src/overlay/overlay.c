// Rectangles, segments and text, in pixels.
#include "overlay/font.h"

enum { PLAIN = -1 }; // the texel of a shape that is not a glyph

// Binds all that `quads` quads need, and gives the vertices to fill in. NULL when there is nothing to draw
// to.
static fr_overlay_vertex *begin_quads(fr_renderer *renderer, int font_size, size_t quads, bool blend) {
    const fr_rect clip = renderer->overlay_clip;
    if (!fr_in_pass(renderer) || renderer->target->desc.distance || quads == 0 || clip.width <= 0 ||
        clip.height <= 0)
        return NULL;
    // Plain shapes sample no glyph, so any font will do.
    const fr_font *font = font_size == 0 && renderer->fonts
                              ? renderer->fonts
                              : fr_get_font(renderer, font_size ? font_size : 4);
    fr_pipeline_key key = {
        .program = FR_PROGRAM_OVERLAY, .formats = fr_target_formats(renderer->target), .blend = blend};
    fr_slice slice;
    if (!font || !fr_frame_take(renderer, 6 * quads * sizeof(fr_overlay_vertex), &slice) ||
        !fr_bind_pipeline(renderer, key))
        return NULL;
    fr_set_flat_state(renderer->commands, &renderer->target->color, clip);
    vkCmdBindDescriptorSets(renderer->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, renderer->pipelines.layout,
                            FR_SET_MAPS, 1, &font->set, 0, NULL);
    vkCmdBindVertexBuffers(renderer->commands, 0, 1, &slice.buffer, &slice.offset);
    vkCmdDraw(renderer->commands, 6 * (uint32_t)quads, 1, 0, 0); // it runs later, when the vertices are there
    renderer->stats.draws++;
    return slice.data;
}

static fr_overlay_vertex vertex(const fr_renderer *renderer, double x, double y, int u, int v, fr_color c) {
    const fr_target_desc *size = &renderer->target->desc;
    return (fr_overlay_vertex){(float)(2 * x / size->width - 1),
                               (float)(2 * y / size->height - 1),
                               (float)u,
                               (float)v,
                               {fr_to_byte(c.r), fr_to_byte(c.g), fr_to_byte(c.b), fr_to_byte(c.a)}};
}

// The corners come as two rows of two.
static fr_overlay_vertex *put_quad(fr_overlay_vertex *out, const fr_overlay_vertex corners[4]) {
    static const int order[] = {0, 1, 2, 2, 1, 3};
    for (int i = 0; i < 6; i++)
        *out++ = corners[order[i]];
    return out;
}

static fr_overlay_vertex *put_rect(const fr_renderer *renderer, fr_overlay_vertex *out, fr_rect rect,
                                   fr_rect texels, fr_color top, fr_color bottom) {
    fr_overlay_vertex corners[4];
    for (int i = 0; i < 4; i++) {
        int right = i % 2, low = i / 2;
        corners[i] =
            vertex(renderer, rect.x + right * rect.width, rect.y + low * rect.height,
                   texels.x + right * texels.width, texels.y + low * texels.height, low ? bottom : top);
    }
    return put_quad(out, corners);
}

void fr_clip_overlay(fr_renderer *renderer, fr_rect rect) {
    if (!fr_in_pass(renderer))
        return;
    int x = FR_MAX(rect.x, 0), y = FR_MAX(rect.y, 0);
    const fr_target_desc *size = &renderer->target->desc;
    renderer->overlay_clip = (fr_rect){x, y, FR_MIN(rect.x + rect.width, size->width) - x,
                                       FR_MIN(rect.y + rect.height, size->height) - y};
}

void fr_draw_rect(fr_renderer *renderer, fr_rect rect, fr_color top, fr_color bottom) {
    fr_overlay_vertex *out = begin_quads(renderer, 0, 1, top.a < 1 || bottom.a < 1);
    if (out)
        put_rect(renderer, out, rect, (fr_rect){PLAIN, PLAIN, 0, 0}, top, bottom);
}

void fr_draw_sky(fr_renderer *renderer, const fr_view *view, fr_environment environment) {
    const fr_rect r = view->rect;
    const bool flipped = fr_view_is_upside_down(view);
    const int horizon = (r.height + flipped) / 2;
    if (environment.sky_top.a == 0)
        return;
    fr_draw_rect(renderer, (fr_rect){r.x, r.y, r.width, horizon},
                 flipped ? environment.sky_bottom : environment.sky_top, environment.sky_horizon);
    fr_draw_rect(renderer, (fr_rect){r.x, r.y + horizon, r.width, r.height - horizon},
                 environment.sky_horizon, flipped ? environment.sky_top : environment.sky_bottom);
}

// Narrows enter..leave to where start + t·step lies in low..high.
static void clip_span(double start, double step, double low, double high, double *enter, double *leave) {
    double a = (low - start) / step, b = (high - start) / step;
    *enter = fmax(*enter, fmin(a, b));
    *leave = fmin(*leave, fmax(a, b));
}

void fr_draw_segment(fr_renderer *renderer, fr_vec3 from, fr_vec3 to, double width, fr_color color) {
    // Cut to the picture first: a vanishing point can lie farther out than floats place well.
    const fr_rect clip = renderer->overlay_clip;
    const fr_vec3 step = fr_v3(to.x - from.x, to.y - from.y, 0);
    double enter = 0, leave = 1;
    clip_span(from.x, step.x, clip.x - width, clip.x + clip.width + width, &enter, &leave);
    clip_span(from.y, step.y, clip.y - width, clip.y + clip.height + width, &enter, &leave);
    fr_overlay_vertex *out = enter < leave && fr_is_finite(step) ? begin_quads(renderer, 0, 3, true) : NULL;
    if (!out)
        return;
    // A solid core between two fringes, each a pixel wide, that fade out.
    const fr_vec3 across = fr_normalize(fr_v3(-step.y, step.x, 0));
    const double core = fmax(width - 1, 0) / 2, offsets[] = {-core - 1, -core, core, core + 1};
    fr_overlay_vertex corners[8];
    for (int i = 0; i < 8; i++) {
        fr_vec3 point = fr_step(fr_step(from, step, i % 2 ? leave : enter), across, offsets[i / 2]);
        corners[i] = vertex(renderer, point.x, point.y, PLAIN, PLAIN,
                            (fr_color){color.r, color.g, color.b, i < 2 || i >= 6 ? 0 : color.a});
    }
    for (size_t strip = 0; strip < 3; strip++)
        out = put_quad(out, &corners[2 * strip]);
}

fr_rect fr_text_bounds(int x, int y, int size, const char *text) {
    const fr_cell cell = fr_text_cell(size);
    fr_rect bounds = {x, y, 0, cell.height};
    for (int column = 0; *text; fr_next_glyph(&text, size)) {
        column = *text == '\n' ? 0 : column + 1;
        bounds.height += *text == '\n' && text[1] ? cell.height : 0;
        bounds.width = FR_MAX(bounds.width, column * cell.width);
    }
    return bounds;
}

void fr_draw_text(fr_renderer *renderer, int x, int y, int size, fr_color color, const char *text) {
    size_t glyphs = 0;
    for (const char *at = text; *at; fr_next_glyph(&at, size))
        glyphs += *at != ' ' && *at != '\n';
    fr_overlay_vertex *out = begin_quads(renderer, size, glyphs, true);
    for (int left = x; out && *text;) {
        char first = *text;
        fr_rect glyph = fr_next_glyph(&text, size);
        if (first != ' ' && first != '\n')
            out = put_rect(renderer, out, (fr_rect){x, y, glyph.width, glyph.height}, glyph, color, color);
        x = first == '\n' ? left : x + glyph.width;
        y += first == '\n' ? glyph.height : 0;
    }
}
