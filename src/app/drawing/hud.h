// Text over the picture.
#pragma once

#include "drawing/composition.h"

extern const fr_color INK, DIM_INK, ACCENT, ALARM;

int text_size(const composition *p);
// Draws text on a dark card, moved to lie within `area`, and gives the card's rectangle. A corner of the
// area is had by asking for a place beyond it.
fr_rect draw_card(fr_renderer *renderer, const composition *p, fr_rect area, int x, int y, fr_color color,
                  const char *words);
// Adds a paragraph, broken at blanks to fit a card in `area`.
void append_wrapped(text *out, const composition *p, fr_rect area, const char *paragraph);

void append_lens(text *out, const fr_view *view);
// The pushed projection and its state. What differs from `before`, which may be NULL, is highlighted.
void draw_matrix_card(fr_renderer *renderer, const composition *p, const fr_view *view,
                      const fr_view *before);
// For the depth and precision colours.
void draw_legend(fr_renderer *renderer, const composition *p, const fr_view *view);
// --overlay, off screen.
void draw_requested_overlay(fr_renderer *renderer, const composition *p, const viewport_list *parts);
