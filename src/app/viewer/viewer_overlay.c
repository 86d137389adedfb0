// The text in the window. A screenshot keeps only the cards that were opened on purpose.
#include "drawing/hud.h"
#include "lab.h"
#include "viewer/viewer.h"

#include <limits.h>

static void draw_status_bar(viewer *v, hud *h, const fr_view *view) {
    // The GPU's time where it has been measured; recording alone says little.
    const double gpu_seconds = fr_renderer_stats(h->renderer).gpu_seconds;
    text status = {0};
    append(&status, "Settings (H)  ");
    append_lens(&status, view);
    append_playing(&status, v);
    if (gpu_seconds > 0)
        append(&status, "  %.1f ms", 1000 * gpu_seconds);
    else if (v->recording_seconds > 0)
        append(&status, "  %.1f ms to record", 1000 * v->recording_seconds);
    v->panel.status_bar = draw_card(h, whole_rect(h->p), 0, INT_MAX, DIM_INK, status.chars).rect;
}

static void draw_notices(const viewer *v, hud *h, const fr_view *view) {
    text findings = {0};
    lab_diagnose(h->p, view, &findings);
    draw_paragraphs(h, whole_rect(h->p), 0, INT_MAX, ALARM, v->shader_error);
    draw_paragraphs(h, whole_rect(h->p), 0, INT_MAX, ALARM, findings.chars);
    draw_paragraphs(h, whole_rect(h->p), 0, INT_MAX, v->message_is_error ? ALARM : ACCENT, v->message);
}

void draw_viewer_overlay(viewer *v, const viewport_list *parts, bool for_screenshot) {
    hud h = {.renderer = v->gpu.renderer, .p = &v->gpu.composition};
    const fr_view *view = &parts->items[parts->main].view;
    if (!for_screenshot && v->panel.open) {
        reserve_rect(&h, panel_rect(v));
        draw_panel(v);
    }
    if (!for_screenshot)
        draw_status_bar(v, &h, view);
    draw_labels(&h, parts);
    if (!for_screenshot) {
        draw_legend(&h, view);
        draw_notices(v, &h, view);
    }
    if (v->matrix)
        draw_matrix_card(&h, view, v->highlight ? &v->before : NULL);
    draw_captions(&h, parts);
    if (v->trace && v->has_cursor && !rect_holds(panel_rect(v), v->cursor_x, v->cursor_y))
        lab_draw_trace(&h, parts, v->cursor_x, v->cursor_y);
}
