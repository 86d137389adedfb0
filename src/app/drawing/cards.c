// Finds each card a free place.
#include "drawing/cards.h"

#include <string.h>

const fr_color INK = {0.93f, 0.95f, 0.98f, 1}, DIM_INK = {0.68f, 0.73f, 0.8f, 1},
               ACCENT = {1, 0.82f, 0.3f, 1}, ALARM = {1, 0.58f, 0.52f, 1},
               BACKING = {0.06f, 0.07f, 0.1f, 0.985f};

int text_size(const composition *p) {
    return (int)lround(13 * p->settings.scale);
}

void reserve_rect(hud *h, fr_rect rect) {
    if (h->count < (int)COUNT(h->taken))
        h->taken[h->count++] = rect;
}

static int within(int place, int size, int start, int room, int margin) {
    return (int)fmax(start + margin, fmin(place, start + room - size - margin));
}

static bool is_free(const hud *h, fr_rect r) {
    for (const fr_rect *t = h->taken; t < h->taken + h->count; t++)
        if (r.x < t->x + t->width && t->x < r.x + r.width && r.y < t->y + t->height && t->y < r.y + r.height)
            return false;
    return true;
}

// Along one axis: the wanted place, and then those before and after each card.
static int place_to_try(int index, int wanted, int size, int start, int extent, int gap) {
    if (index == 0)
        return wanted;
    return index % 2 ? start - size - gap : start + extent + gap;
}

static bool find_place(const hud *h, fr_rect area, int gap, fr_rect *rect) {
    const fr_rect wanted = {within(rect->x, rect->width, area.x, area.width, gap),
                            within(rect->y, rect->height, area.y, area.height, gap), rect->width,
                            rect->height};
    double nearest = INFINITY;
    for (int across = 0; across <= 2 * h->count; across++)
        for (int down = 0; down <= 2 * h->count; down++) {
            const fr_rect beside = h->taken[(across - 1) / 2], below = h->taken[(down - 1) / 2];
            fr_rect tried = wanted;
            tried.x = within(place_to_try(across, wanted.x, wanted.width, beside.x, beside.width, gap),
                             wanted.width, area.x, area.width, gap);
            tried.y = within(place_to_try(down, wanted.y, wanted.height, below.y, below.height, gap),
                             wanted.height, area.y, area.height, gap);
            const double away = hypot(tried.x - wanted.x, tried.y - wanted.y);
            if (away < nearest && is_free(h, tried)) {
                nearest = away;
                *rect = tried;
            }
        }
    return isfinite(nearest);
}

static fr_rect card_bounds(int size, const char *words) {
    const fr_rect bounds = fr_text_bounds(0, 0, size, words);
    return (fr_rect){0, 0, bounds.width + 2 * (size / 2), bounds.height + size / 2};
}

static card try_card(hud *h, fr_rect area, int x, int y, int size, fr_color color, const char *words) {
    const int pad = size / 2;
    fr_rect rect = card_bounds(size, words);
    rect.x = x;
    rect.y = y;
    if (!find_place(h, area, pad, &rect))
        return (card){0};
    reserve_rect(h, rect);
    fr_draw_rect(h->renderer, rect, BACKING, BACKING);
    fr_draw_text(h->renderer, rect.x + pad, rect.y + pad / 2, size, color, words);
    return (card){.rect = rect, .text_x = rect.x + pad, .text_y = rect.y + pad / 2, .text_size = size};
}

card draw_card(hud *h, fr_rect area, int x, int y, fr_color color, const char *words) {
    card drawn = {0};
    for (int eighths = 8; eighths >= 6 && !drawn.text_size; eighths--) {
        const int size = (text_size(h->p) * eighths + 4) / 8;
        const fr_rect bounds = card_bounds(size, words);
        if (eighths == 6 || (bounds.width + size <= area.width && bounds.height + size <= area.height))
            drawn = try_card(h, area, x, y, size, color, words);
    }
    return drawn;
}

static void wrap(text *out, const char *words, int width, int size) {
    const size_t columns = (size_t)fmax(20, (double)(width - 2 * size) / fr_text_cell(size).width);
    while (*words) {
        const size_t length = strcspn(words, "\n");
        size_t cut = length > columns ? columns : length;
        while (cut < length && cut > columns / 2 && words[cut] != ' ')
            cut--;
        cut = cut < length && words[cut] != ' ' ? columns : cut;
        append(out, "%.*s\n", (int)cut, words);
        words += cut + (words[cut] == ' ' || words[cut] == '\n');
    }
}

fr_rect paragraphs_bounds(const hud *h, fr_rect area, const char *words) {
    text lines = {0};
    wrap(&lines, words, area.width, text_size(h->p));
    return card_bounds(text_size(h->p), lines.chars);
}

card draw_paragraphs(hud *h, fr_rect area, int x, int y, fr_color color, const char *words) {
    card drawn = {0};
    for (int sixths = 6; sixths >= 2 && !drawn.text_size && *words; sixths--) {
        text lines = {0};
        wrap(&lines, words, area.width * sixths / 6, text_size(h->p));
        drawn = try_card(h, area, x, y, text_size(h->p), color, lines.chars);
    }
    return drawn;
}
