// What the cards over a picture say.
#pragma once

#include "drawing/cards.h"

// The names of the viewports. They are small, so they come before other cards.
void draw_labels(hud *h, const viewport_list *parts);
// The guides' and the lab's cards, which come after the others.
void draw_captions(hud *h, const viewport_list *parts);
void label_vanishing_points(hud *h, const fr_view *view);

void append_lens(text *out, const fr_view *view);
// The pushed projection and its state. What differs from `before`, which may be NULL, is highlighted.
void draw_matrix_card(hud *h, const fr_view *view, const fr_view *before);
void draw_legend(hud *h, const fr_view *view);                   // for the depth and precision colours
void draw_requested_overlay(hud *h, const viewport_list *parts); // --overlay, off screen
