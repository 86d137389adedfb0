#include "drawing/hud.h"

#include <limits.h>
#include <string.h>

const fr_color INK = {0.93f, 0.95f, 0.98f, 1}, DIM_INK = {0.68f, 0.73f, 0.8f, 1},
               ACCENT = {1, 0.82f, 0.3f, 1}, ALARM = {1, 0.58f, 0.52f, 1};

int text_size(const composition *p) {
    return (int)lround(13 * p->settings.scale);
}

static int padding(const composition *p) {
    return text_size(p) / 2;
}

static int within(int place, int size, int start, int room, int margin) {
    return (int)fmax(start + margin, fmin(place, start + room - size - margin));
}

fr_rect draw_card(fr_renderer *renderer, const composition *p, fr_rect area, int x, int y, fr_color color,
                  const char *words) {
    const fr_color backing = {0.06f, 0.07f, 0.1f, 0.985f};
    const int pad = padding(p);
    fr_rect card = fr_text_bounds(0, 0, text_size(p), words);
    card.width += 2 * pad;
    card.height += pad;
    card.x = within(x, card.width, area.x, area.width, pad);
    card.y = within(y, card.height, area.y, area.height, pad);
    fr_draw_rect(renderer, card, backing, backing);
    fr_draw_text(renderer, card.x + pad, card.y + pad / 2, text_size(p), color, words);
    return card;
}

void append_wrapped(text *out, const composition *p, fr_rect area, const char *paragraph) {
    const size_t columns =
        (size_t)fmax(20, (double)(area.width - 4 * padding(p)) / fr_text_cell(text_size(p)).width);
    while (*paragraph) {
        size_t length = strlen(paragraph), cut = length > columns ? columns : length;
        while (cut < length && cut > columns / 2 && paragraph[cut] != ' ')
            cut--;
        cut = cut < length && paragraph[cut] != ' ' ? columns : cut;
        append(out, "%.*s\n", (int)cut, paragraph);
        paragraph += cut + (paragraph[cut] == ' ');
    }
}

void append_lens(text *out, const fr_view *view) {
    const fr_volume v = view->camera.volume;
    if (v.parallel)
        append(out, "%s %.4g × %.4g", v.shear_x != 0 || v.shear_y != 0 ? "oblique" : "parallel",
               v.right - v.left, v.top - v.bottom);
    else
        append(out, "perspective %.3g°", (atan(v.top) - atan(v.bottom)) / FR_DEGREE);
    append(out, "  near %.4g  far %.4g", v.z_near, v.z_far);
}

// Two texts with the same layout, drawn over each other in two colours.
typedef struct two_tone {
    text plain, changed;
} two_tone;

static void put_field(two_tone *out, bool changed, int width, const char *field) {
    append(&out->plain, "%*s", width, changed ? "" : field);
    append(&out->changed, "%*s", width, changed ? field : "");
}

static void end_line(two_tone *out) {
    append(&out->plain, "\n");
    append(&out->changed, "\n");
}

static void put_line(two_tone *out, const char *label, bool changed, const char *value) {
    put_field(out, false, -13, label);
    put_field(out, changed, 0, value);
    end_line(out);
}

void draw_matrix_card(fr_renderer *renderer, const composition *p, const fr_view *view,
                      const fr_view *before) {
    before = before ? before : view;
    const fr_raster_state now = view->state, was = before->state;
    two_tone out = {0};
    put_line(&out, "projection", view->convention.api != before->convention.api,
             fr_api_name(view->convention.api));
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            char entry[32];
            float value = (float)view->projection.m[column][row];
            snprintf(entry, sizeof entry, "%.6g", value + 0.0);
            put_field(&out, value != (float)before->projection.m[column][row], column ? 13 : 11, entry);
        }
        end_line(&out);
    }
    put_line(&out, "eye space", view->convention.left_handed != before->convention.left_handed,
             view->convention.left_handed ? "left-handed" : "right-handed");
    put_line(&out, "clip z", now.minus_one_to_one != was.minus_one_to_one,
             now.minus_one_to_one ? "-w..w" : "0..w");
    put_line(&out, "clear depth", now.clear_depth != was.clear_depth, now.clear_depth == 0 ? "0" : "1");
    put_line(&out, "comparison", now.depth_compare != was.depth_compare, fr_compare_name(now.depth_compare));
    put_line(&out, "viewport", now.negative_viewport != was.negative_viewport,
             now.negative_viewport ? "negative height" : "positive height");
    put_line(&out, "front face", now.clockwise_front != was.clockwise_front,
             now.clockwise_front ? "clockwise" : "counter-clockwise");
    put_line(&out, "depth format", false, fr_depth_format_name(p->settings.target.depth_format));
    fr_rect card = draw_card(renderer, p, whole_rect(p), INT_MAX, 0, INK, out.plain.chars);
    fr_draw_text(renderer, card.x + padding(p), card.y + padding(p) / 2, text_size(p), ACCENT,
                 out.changed.chars);
}

void draw_legend(fr_renderer *renderer, const composition *p, const fr_view *view) {
    enum { STOPS = 6 };
    if (view->show != FR_SHOW_DEPTH && view->show != FR_SHOW_PRECISION)
        return;
    text out = {0};
    append(&out, "%s\n", view->show == FR_SHOW_DEPTH ? "distance" : "depth step");
    for (int i = 0; i < STOPS; i++)
        append(&out, "   %.4g\n",
               view->show == FR_SHOW_DEPTH
                   ? view->ramp_near + (view->ramp_far - view->ramp_near) * i / (STOPS - 1)
                   : pow(10, 2 * i - 8));
    const fr_rect card = draw_card(renderer, p, whole_rect(p), INT_MAX, INT_MAX, INK, out.chars);
    const fr_cell cell = fr_text_cell(text_size(p));
    for (int i = 0; i + 1 < STOPS; i++) {
        fr_rect band = {card.x + padding(p), card.y + padding(p) / 2 + cell.height * (2 * i + 3) / 2,
                        2 * cell.width, cell.height};
        fr_draw_rect(renderer, band, fr_ramp_color(i / (STOPS - 1.0)),
                     fr_ramp_color((i + 1) / (STOPS - 1.0)));
    }
}

void draw_requested_overlay(fr_renderer *renderer, const composition *p, const viewport_list *parts) {
    const fr_view *view = &parts->items[parts->main].view;
    text lens = {0};
    append_lens(&lens, view);
    draw_card(renderer, p, whole_rect(p), 0, INT_MAX, INK, lens.chars);
    // Off screen nothing has just changed, so the highlights show what differs from Vulkan's default.
    const fr_view standard = fr_make_view(&view->camera, (fr_convention){0}, view->rect);
    draw_matrix_card(renderer, p, view, &standard);
    draw_legend(renderer, p, view);
}
