// Rectangles, segments and text, in pixels.
#include "overlay/font.h"
#include "pass/renderer.h"

#include <frusta/overlay.h>

#include <stdlib.h>

enum { PLAIN = -1 }; // the texel of a shape that is not a glyph

typedef struct overlay_vertex {
    float x, y, u, v;
    uint8_t color[4];
} overlay_vertex;

typedef struct font {
    int size;
    fr_image atlas;
} font;

// A renderer gets one when it first draws an overlay.
typedef struct overlay {
    fr_dependent dependent;
    fr_device *device;
    fr_shader *opaque, *blended;
    FR_ARRAY(font) fonts;
    FR_ARRAY(overlay_vertex) vertices; // of the next draw
} overlay;

static void release_overlay(void *object) {
    overlay *o = object;
    fr_shader_destroy(o->opaque);
    fr_shader_destroy(o->blended);
    for (size_t i = 0; i < o->fonts.count; i++)
        fr_image_destroy(o->device, &o->fonts.items[i].atlas);
    free(o->fonts.items);
    free(o->vertices.items);
    free(o);
}

static overlay *overlay_of(fr_renderer *renderer) {
    return fr_layer_state(renderer, sizeof(overlay), release_overlay);
}

static fr_status make_room(fr_renderer *renderer, size_t vertices) {
    overlay *o = overlay_of(renderer);
    if (!o)
        return fr_out_of_memory();
    o->device = renderer->device;
    fr_shader_desc desc = {
        .vertex = "overlay.vert",
        .fragment = "overlay.frag",
        .attributes = {VK_FORMAT_R32G32B32A32_SFLOAT, VK_FORMAT_R8G8B8A8_UNORM},
    };
    if (!o->opaque)
        FR_TRY(fr_shader_create(renderer, &desc, &o->opaque));
    desc.blend = FR_BLEND_OVER;
    if (!o->blended)
        FR_TRY(fr_shader_create(renderer, &desc, &o->blended));
    return FR_RESERVE(o->vertices, vertices) ? fr_ok() : fr_out_of_memory();
}

// Gives the vertices to fill in. NULL when there is nothing to draw to.
static overlay_vertex *begin_quads(fr_renderer *renderer, size_t quads) {
    if (!fr_in_pass(renderer))
        return NULL;
    const fr_rect clip = renderer->pass.overlay_clip;
    const bool wanted = !renderer->pass.distance && quads > 0 && clip.width > 0 && clip.height > 0;
    return wanted && fr_frame_note(renderer, make_room(renderer, 6 * quads))
               ? overlay_of(renderer)->vertices.items
               : NULL;
}

// Plain shapes, which ask for size 0, sample no glyph, so any font will do.
static fr_image *atlas_for(fr_renderer *renderer, int size) {
    overlay *o = overlay_of(renderer);
    for (size_t i = 0; i < o->fonts.count; i++)
        if (size == 0 || o->fonts.items[i].size == size)
            return &o->fonts.items[i].atlas;
    font added = {.size = size ? size : 4};
    if (!fr_frame_note(renderer, FR_RESERVE(o->fonts, 1)
                                     ? fr_font_atlas_create(o->device, added.size, &added.atlas)
                                     : fr_out_of_memory()))
        return NULL;
    o->fonts.items[o->fonts.count] = added;
    return &o->fonts.items[o->fonts.count++].atlas;
}

static void draw_quads(fr_renderer *renderer, size_t quads, int font_size, bool blend) {
    const overlay *o = overlay_of(renderer);
    fr_begin_effect(renderer);
    fr_bind_constant(renderer, "OVERLAY_ENCODED", renderer->pass.encoded);
    fr_draw(renderer, blend ? o->blended : o->opaque,
            &(fr_draw_desc){.count = 6 * (uint32_t)quads,
                            .vertices = o->vertices.items,
                            .flat = true,
                            .clip = renderer->pass.overlay_clip,
                            .map = atlas_for(renderer, font_size)});
    fr_end_effect(renderer);
}

static overlay_vertex vertex(const fr_renderer *renderer, double x, double y, int u, int v, fr_color c) {
    const fr_rect *size = &renderer->pass.whole;
    return (overlay_vertex){
        .x = (float)(2 * x / size->width - 1),
        .y = (float)(2 * y / size->height - 1),
        .u = (float)u,
        .v = (float)v,
        .color = {fr_to_byte(c.r), fr_to_byte(c.g), fr_to_byte(c.b), fr_to_byte(c.a)},
    };
}

// The corners come as two rows of two.
static overlay_vertex *put_quad(overlay_vertex *out, const overlay_vertex corners[4]) {
    static const int order[] = {0, 1, 2, 2, 1, 3};
    for (int i = 0; i < 6; i++)
        *out++ = corners[order[i]];
    return out;
}

static overlay_vertex *put_rect(const fr_renderer *renderer, overlay_vertex *out, fr_rect rect,
                                fr_rect texels, fr_color top, fr_color bottom) {
    overlay_vertex corners[4];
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
    const fr_rect *size = &renderer->pass.whole;
    renderer->pass.overlay_clip = (fr_rect){x, y, FR_MIN(rect.x + rect.width, size->width) - x,
                                            FR_MIN(rect.y + rect.height, size->height) - y};
}

void fr_draw_rect(fr_renderer *renderer, fr_rect rect, fr_color top, fr_color bottom) {
    overlay_vertex *out = begin_quads(renderer, 1);
    if (!out)
        return;
    put_rect(renderer, out, rect, (fr_rect){PLAIN, PLAIN, 0, 0}, top, bottom);
    draw_quads(renderer, 1, 0, top.a < 1 || bottom.a < 1);
}

// Narrows enter..leave to where start + t·step lies in low..high.
static void clip_span(double start, double step, double low, double high, double *enter, double *leave) {
    double a = (low - start) / step, b = (high - start) / step;
    *enter = fmax(*enter, fmin(a, b));
    *leave = fmin(*leave, fmax(a, b));
}

void fr_draw_segment(fr_renderer *renderer, fr_vec3 from, fr_vec3 to, double width, fr_color color) {
    if (!fr_in_pass(renderer))
        return;
    // Cut to the picture first: a vanishing point can lie farther out than floats place well.
    const fr_rect clip = renderer->pass.overlay_clip;
    const fr_vec3 step = fr_v3(to.x - from.x, to.y - from.y, 0);
    double enter = 0, leave = 1;
    clip_span(from.x, step.x, clip.x - width, clip.x + clip.width + width, &enter, &leave);
    clip_span(from.y, step.y, clip.y - width, clip.y + clip.height + width, &enter, &leave);
    overlay_vertex *out = enter < leave && fr_is_finite(step) ? begin_quads(renderer, 3) : NULL;
    if (!out)
        return;
    // A solid core between two fringes, each a pixel wide, that fade out.
    const fr_vec3 across = fr_normalize(fr_v3(-step.y, step.x, 0));
    const double core = fmax(width - 1, 0) / 2;
    const double offsets[] = {-core - 1, -core, core, core + 1};
    overlay_vertex corners[8];
    for (int i = 0; i < 8; i++) {
        fr_vec3 point = fr_step(fr_step(from, step, i % 2 ? leave : enter), across, offsets[i / 2]);
        corners[i] = vertex(renderer, point.x, point.y, PLAIN, PLAIN,
                            (fr_color){color.r, color.g, color.b, i < 2 || i >= 6 ? 0 : color.a});
    }
    for (size_t strip = 0; strip < 3; strip++)
        out = put_quad(out, &corners[2 * strip]);
    draw_quads(renderer, 3, 0, true);
}

fr_rect fr_text_bounds(int x, int y, int size, const char *text) {
    const fr_cell cell = fr_text_cell(size);
    fr_rect bounds = {x, y, 0, cell.height};
    for (int column = 0; text && *text; fr_next_glyph(&text, size)) {
        column++;
        if (*text == '\n') {
            column = 0;
            if (text[1])
                bounds.height += cell.height;
        }
        bounds.width = FR_MAX(bounds.width, column * cell.width);
    }
    return bounds;
}

void fr_draw_text(fr_renderer *renderer, int x, int y, int size, fr_color color, const char *text) {
    size_t glyphs = 0;
    for (const char *at = text; at && *at; fr_next_glyph(&at, size))
        glyphs += *at != ' ' && *at != '\n';
    overlay_vertex *out = begin_quads(renderer, glyphs);
    if (!out)
        return;
    for (int left = x; *text;) {
        char first = *text;
        fr_rect glyph = fr_next_glyph(&text, size);
        if (first != ' ' && first != '\n')
            out = put_rect(renderer, out, (fr_rect){x, y, glyph.width, glyph.height}, glyph, color, color);
        x += glyph.width;
        if (first == '\n') {
            x = left;
            y += glyph.height;
        }
    }
    draw_quads(renderer, glyphs, size ? size : -1, true);
}
