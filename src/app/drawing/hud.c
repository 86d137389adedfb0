// The lens, the matrix, the legend and the labels, as cards.
#include "drawing/hud.h"

#include "lab.h"

#include <limits.h>

void draw_labels(hud *h, const viewport_list *parts) {
    for (const viewport *part = parts->items; part < parts->items + parts->count; part++)
        if (*part->label)
            draw_card(h, part->view.rect, 0, 0, INK, part->label);
}

void draw_captions(hud *h, const viewport_list *parts) {
    lab_draw_caption(h, parts);
    for (const viewport *part = parts->items; part < parts->items + parts->count; part++)
        if (!part->observer && !part->overlaid)
            label_vanishing_points(h, &part->view);
}

void append_lens(text *out, const fr_view *view) {
    const fr_volume v = view->camera.volume;
    if (v.parallel)
        append(out, "%s %.4g × %.4g", v.shear_x != 0 || v.shear_y != 0 ? "oblique" : "parallel",
               fabs(v.right - v.left), fabs(v.top - v.bottom));
    else
        append(out, "perspective %.3g°", fabs(atan(v.top) - atan(v.bottom)) / FR_DEGREE);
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

void draw_matrix_card(hud *h, const fr_view *view, const fr_view *before) {
    const composition *p = h->p;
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
    char numbers[64];
    snprintf(numbers, sizeof numbers, "%g to %g", now.depth_range.min, now.depth_range.max);
    if (has_depth_range(view->convention))
        put_line(&out, "depth range", false, numbers);
    snprintf(numbers, sizeof numbers, "%g, slope %g", now.depth_bias.constant, now.depth_bias.slope);
    if (has_depth_bias(view->convention))
        put_line(&out, "depth bias", false, numbers);
    if (now.depth_clamp)
        put_line(&out, "depth clamp", false, "on");
    if (now.log_far > 0)
        put_line(&out, "stored depth", false, "logarithmic");
    put_line(&out, "depth format", false, fr_depth_format_name(p->settings.target.depth_format));
    const card drawn = draw_card(h, whole_rect(p), INT_MAX, 0, INK, out.plain.chars);
    if (drawn.text_size)
        fr_draw_text(h->renderer, drawn.text_x, drawn.text_y, drawn.text_size, ACCENT, out.changed.chars);
}

void draw_legend(hud *h, const fr_view *view) {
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
    const card drawn = draw_card(h, whole_rect(h->p), INT_MAX, INT_MAX, INK, out.chars);
    for (int i = 0; i + 1 < STOPS && drawn.text_size; i++) {
        const fr_cell cell = fr_text_cell(drawn.text_size);
        const fr_rect band = {drawn.text_x, drawn.text_y + cell.height * (2 * i + 3) / 2, 2 * cell.width,
                              cell.height};
        fr_draw_rect(h->renderer, band, fr_ramp_color(i / (STOPS - 1.0)),
                     fr_ramp_color((i + 1) / (STOPS - 1.0)));
    }
}

void draw_requested_overlay(hud *h, const viewport_list *parts) {
    const fr_view *view = &parts->items[parts->main].view;
    // Off screen nothing has just changed, so the highlights show what differs from Vulkan's default.
    const fr_view standard = fr_make_view(&view->camera, (fr_convention){0}, view->rect);
    text lens = {0}, findings = {0};
    append_lens(&lens, view);
    lab_diagnose(h->p, view, &findings);
    draw_paragraphs(h, whole_rect(h->p), 0, INT_MAX, ALARM, findings.chars);
    draw_matrix_card(h, view, &standard);
    draw_card(h, whole_rect(h->p), 0, INT_MAX, INK, lens.chars);
    draw_legend(h, view);
}
