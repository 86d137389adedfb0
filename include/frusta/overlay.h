// Text and flat shapes over the picture. They are drawn within a pass, in its pixels from the top left, with
// no depth. Text is UTF-8 in a monospaced font, and may have several lines. This header needs no Vulkan.
#ifndef FRUSTA_OVERLAY_H
#define FRUSTA_OVERLAY_H

#include <frusta/pass/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

// A character cell of the overlay's monospaced font, in pixels.
typedef struct fr_cell {
    int width, height;
} fr_cell;

// The overlay: in the target's pixels, with no depth. Text is UTF-8 and may have several lines.
void fr_clip_overlay(fr_renderer *renderer, fr_rect rect); // a pass starts with the whole target
// Filled with a gradient from top to bottom.
void fr_draw_rect(fr_renderer *renderer, fr_rect rect, fr_color top, fr_color bottom);
// z is unused.
void fr_draw_segment(fr_renderer *renderer, fr_vec3 from, fr_vec3 to, double width, fr_color color);
// With its top left corner at x, y. `size` is the font's, in pixels.
void fr_draw_text(fr_renderer *renderer, int x, int y, int size, fr_color color, const char *text);
// The room that each character takes.
fr_cell fr_text_cell(int size);
// The rectangle that fr_draw_text would fill.
fr_rect fr_text_bounds(int x, int y, int size, const char *text);

#ifdef __cplusplus
}
#endif
#endif
