// The text in the window. A screenshot keeps only the cards that were opened on purpose.
#include "drawing/hud.h"
#include "lab.h"
#include "viewer/viewer.h"

#include <limits.h>

void draw_viewer_overlay(viewer *v, const viewport_list *parts, bool for_screenshot) {
    fr_renderer *renderer = v->gpu.renderer;
    const composition *p = &v->gpu.composition;
    const fr_view *view = &parts->items[parts->main].view;
    const fr_rect whole = whole_rect(p);
    if (v->matrix)
        draw_matrix_card(renderer, p, view, v->highlight ? &v->before : NULL);
    if (v->trace && v->has_cursor)
        lab_draw_trace(renderer, p, parts, v->cursor_x, v->cursor_y);
    if (for_screenshot)
        return;
    draw_legend(renderer, p, view);

    // The GPU's time where it has been measured; recording alone says little.
    const double seconds = fr_renderer_stats(renderer).gpu_seconds > 0
                               ? fr_renderer_stats(renderer).gpu_seconds
                               : v->frame_seconds;
    text status = {0}, notice = {0}, sheet = {0};
    append_lens(&status, view);
    if (seconds > 0)
        append(&status, "  %.1f ms", 1000 * seconds);
    append(&status, "  H: keys");
    const fr_rect bar = draw_card(renderer, p, whole, 0, INT_MAX, DIM_INK, status.chars);
    const fr_rect above_bar = {0, 0, whole.width, bar.y};

    if (v->help) {
        append_key_sheet(&sheet, v, (size_t)fmax(9, (double)bar.y / fr_text_cell(text_size(p)).height - 4));
        draw_card(renderer, p, above_bar, 0, 0, INK, sheet.chars);
    }
    append_wrapped(&notice, p, whole, v->shader_error);
    append_wrapped(&notice, p, whole, v->message);
    if (notice.length)
        draw_card(renderer, p, above_bar, 0, INT_MAX,
                  *v->shader_error || v->message_is_error ? ALARM : ACCENT, notice.chars);
}
