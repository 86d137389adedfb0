// Text on dark cards over the picture. No card covers another: one that finds no room is drawn smaller, or
// else not at all.
#pragma once

#include "drawing/composition.h"

extern const fr_color INK, DIM_INK, ACCENT, ALARM, BACKING;

// The cards of one picture. Those that matter most are drawn first.
typedef struct hud {
    fr_renderer *renderer;
    const composition *p;
    fr_rect taken[32];
    int count;
} hud;

typedef struct card {
    fr_rect rect; // empty where there was no room
    int text_x, text_y, text_size;
} card;

int text_size(const composition *p);
void reserve_rect(hud *h, fr_rect rect);
// As near to x and y as it can be within `area`. A corner is had by asking for a place beyond it.
card draw_card(hud *h, fr_rect area, int x, int y, fr_color color, const char *words);
// The same, with each line broken at blanks to the width that there is.
card draw_paragraphs(hud *h, fr_rect area, int x, int y, fr_color color, const char *words);
fr_rect paragraphs_bounds(const hud *h, fr_rect area, const char *words);

static inline bool rect_holds(fr_rect r, double x, double y) {
    return x >= r.x && x < r.x + r.width && y >= r.y && y < r.y + r.height;
}
