// The panel of settings. A click does what a row's key does, and a click on a heading folds its group.
#include "drawing/cards.h"
#include "viewer/viewer.h"

// In character cells, from the left.
enum { COLUMNS = 38, TRACK_START = 7, TRACK_END = 25, VALUE_END = 33 };

typedef struct rows {
    const control *items[MOST_CONTROLS];
    int count, shown, first; // `shown` of them fit, from `first` on
    fr_cell cell;
    int pad;
    fr_rect rect;
} rows;

static bool is_heading(const control *row) {
    return !row->key_name;
}

static bool is_folded(const viewer *v, const control *heading) {
    return v->panel.folded[heading - CONTROLS];
}

static rows list_rows(const viewer *v) {
    const composition *p = &v->gpu.composition;
    rows r = {.cell = fr_text_cell(text_size(p)), .pad = text_size(p) / 2};
    bool hidden = false;
    for (const control *row = CONTROLS; row->meaning; row++) {
        if (is_heading(row) || !hidden)
            r.items[r.count++] = row;
        hidden = is_heading(row) ? is_folded(v, row) : hidden;
    }
    const int room = p->settings.target.height - r.cell.height - 6 * r.pad; // above the status bar
    r.shown = (int)fmax(1, fmin(r.count, floor((double)room / r.cell.height)));
    r.first = (int)fmax(0, fmin(v->panel.first_row, r.count - r.shown));
    r.rect = (fr_rect){r.pad, r.pad, COLUMNS * r.cell.width + 3 * r.pad, r.shown * r.cell.height + 2 * r.pad};
    return r;
}

fr_rect panel_rect(const viewer *v) {
    return v->panel.open ? list_rows(v).rect : (fr_rect){0};
}

static int column_x(const rows *r, int column) {
    return r->rect.x + r->pad + column * r->cell.width;
}

static void write_ending_at(const viewer *v, int x, int y, fr_color color, const char *words) {
    const int size = text_size(&v->gpu.composition);
    fr_draw_text(v->gpu.renderer, x - fr_text_bounds(0, 0, size, words).width, y, size, color, words);
}

static void draw_slider(const viewer *v, const rows *r, int y, slider which) {
    const fr_color groove = {0.25f, 0.29f, 0.36f, 1};
    const int start = column_x(r, TRACK_START);
    const int length = column_x(r, TRACK_END) - start;
    const int thick = r->pad / 2;
    const int middle = y + r->cell.height / 2;
    char word[32];
    const int filled = (int)lround(length * slider_place(v, which, word));
    fr_draw_rect(v->gpu.renderer, (fr_rect){start, middle - thick / 2, length, thick}, groove, groove);
    fr_draw_rect(v->gpu.renderer, (fr_rect){start, middle - thick / 2, filled, thick}, ACCENT, ACCENT);
    fr_draw_rect(v->gpu.renderer, (fr_rect){start + filled - thick, middle - r->pad, 2 * thick, 2 * r->pad},
                 INK, INK);
    write_ending_at(v, column_x(r, VALUE_END + 1), y, ACCENT, word);
}

static void draw_row(const viewer *v, const rows *r, const control *row, int y) {
    const fr_color band = {0.13f, 0.16f, 0.22f, 1}, lit = {0.2f, 0.25f, 0.35f, 1};
    const int size = text_size(&v->gpu.composition);
    const bool active = is_heading(row) || row->key || row->slider;
    const bool hovered = active && row == v->panel.hovered;
    const fr_color backing = hovered ? lit : band;
    if (is_heading(row) || hovered)
        fr_draw_rect(v->gpu.renderer, (fr_rect){r->rect.x, y, r->rect.width, r->cell.height}, backing,
                     backing);
    if (is_heading(row))
        fr_draw_text(v->gpu.renderer, column_x(r, 0), y, size, DIM_INK, is_folded(v, row) ? "+" : "-");
    else
        write_ending_at(v, column_x(r, COLUMNS), y, DIM_INK, row->key_name);
    const int column = is_heading(row) ? 2 : 0;
    fr_draw_text(v->gpu.renderer, column_x(r, column), y, size, active ? INK : DIM_INK, row->meaning);
    char word[32];
    if (row->slider)
        draw_slider(v, r, y, row->slider);
    else if (state_of(v, row->key, word))
        write_ending_at(v, column_x(r, VALUE_END - 1), y, ACCENT, state_of(v, row->key, word));
}

void draw_panel(const viewer *v) {
    const rows r = list_rows(v);
    const int top = r.rect.y + r.pad, height = r.shown * r.cell.height;
    fr_draw_rect(v->gpu.renderer, r.rect, BACKING, BACKING);
    for (int i = 0; i < r.shown; i++)
        draw_row(v, &r, r.items[r.first + i], top + i * r.cell.height);
    if (r.shown < r.count) // the wheel shows the rest
        fr_draw_rect(v->gpu.renderer,
                     (fr_rect){r.rect.x + r.rect.width - r.pad, top + height * r.first / r.count, r.pad / 2,
                               height * r.shown / r.count},
                     DIM_INK, DIM_INK);
}

static const control *row_at(const rows *r, double x, double y) {
    const double index = floor((y - r->rect.y - r->pad) / r->cell.height);
    return rect_holds(r->rect, x, y) && index >= 0 && index < r->shown ? r->items[r->first + (int)index]
                                                                       : NULL;
}

static void click(viewer *v, const rows *r, const control *row, double x) {
    if (is_heading(row))
        v->panel.folded[row - CONTROLS] = !is_folded(v, row);
    else if (row->slider && x >= column_x(r, TRACK_START - 1) && x <= column_x(r, TRACK_END + 1))
        v->panel.dragged = row->slider;
    else if (row->key)
        press_key(v, row->key);
}

bool panel_takes(viewer *v, const fr_event *event) {
    panel *state = &v->panel;
    const rows r = list_rows(v);
    const bool inside =
        state->open && event->kind != FR_EVENT_LEAVE && rect_holds(r.rect, event->x, event->y);
    const bool on_bar = rect_holds(state->status_bar, event->x, event->y);
    const control *row = inside ? row_at(&r, event->x, event->y) : NULL;
    v->dirty |= row != state->hovered;
    state->hovered = row;
    if (event->kind == FR_EVENT_SCROLL && inside) {
        state->first_row = r.first - (int)copysign(ceil(3 * fabs(event->scroll)), event->scroll);
        return v->dirty = true;
    }
    if (event->kind == FR_EVENT_PRESS && (inside || on_bar)) {
        state->has_mouse = v->dirty = true;
        state->open = state->open != on_bar;
        if (row && event->button == FR_BUTTON_LEFT)
            click(v, &r, row, event->x);
    }
    if (state->dragged && event->kind != FR_EVENT_LEAVE)
        move_slider(v, state->dragged,
                    (event->x - column_x(&r, TRACK_START)) /
                        (column_x(&r, TRACK_END) - column_x(&r, TRACK_START)));
    const bool taken = state->has_mouse;
    if (event->kind == FR_EVENT_RELEASE) {
        state->has_mouse = false;
        state->dragged = NO_SLIDER;
    }
    return taken;
}
