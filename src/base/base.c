// What every layer needs: growing arrays, copies, lists of dependents, names and sRGB.
#include "base/base.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool fr_grow(void *items_pointer, size_t *capacity, size_t needed, size_t item_size) {
    size_t grown = FR_MAX(needed, 2 * *capacity + 4);
    void *items;
    // items_pointer points to a typed pointer, which must not be read as void *.
    memcpy(&items, items_pointer, sizeof items);
    items = grown <= SIZE_MAX / item_size ? realloc(items, grown * item_size) : NULL;
    if (!items)
        return false;
    memcpy(items_pointer, &items, sizeof items);
    *capacity = grown;
    return true;
}

void fr_shrink(void *items_pointer, size_t *capacity, size_t count, size_t item_size) {
    const size_t enough = 2 * count + 16;
    if (*capacity <= 2 * enough)
        return;
    void *items;
    memcpy(&items, items_pointer, sizeof items);
    items = realloc(items, enough * item_size);
    if (items) {
        memcpy(items_pointer, &items, sizeof items);
        *capacity = enough;
    }
}

void *fr_duplicate(const void *data, size_t size) {
    void *copy = data ? malloc(FR_MAX(size, 1)) : NULL;
    return copy ? memcpy(copy, data, size) : NULL;
}

char *fr_duplicate_text(const char *text) {
    return text ? fr_duplicate(text, strlen(text) + 1) : NULL;
}

void fr_depend(fr_dependent **list, fr_dependent *dependent, void (*release)(void *object)) {
    *dependent = (fr_dependent){.next = *list, .pointer_to_it = list, .release = release};
    if (*list)
        (*list)->pointer_to_it = &dependent->next;
    *list = dependent;
}

void fr_release(fr_dependent *dependent) {
    if (!dependent->pointer_to_it)
        return;
    *dependent->pointer_to_it = dependent->next;
    if (dependent->next)
        dependent->next->pointer_to_it = dependent->pointer_to_it;
    dependent->pointer_to_it = NULL;
    dependent->release(dependent);
}

void fr_release_all(fr_dependent **list) {
    while (*list)
        fr_release(*list);
}

fr_status fr_out_of_memory(void) {
    return fr_fail(FR_ERROR_MEMORY, "out of memory; close other programs, or use a smaller model or image");
}

bool fr_starts_with(const char *text, const char *prefix) {
    for (; *prefix; text++, prefix++)
        if (fr_lower(*text) != fr_lower(*prefix))
            return false;
    return true;
}

bool fr_ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text), suffix_length = strlen(suffix);
    return length >= suffix_length && fr_starts_with(text + length - suffix_length, suffix);
}

bool fr_contains(const char *text, const char *part) {
    for (; *text; text++)
        if (fr_starts_with(text, part))
            return true;
    return false;
}

bool fr_same_name(const char *a, const char *b) {
    return fr_starts_with(a, b) && !a[strlen(b)];
}

double fr_srgb_to_linear(double encoded) {
    return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

double fr_linear_to_srgb(double linear) {
    return linear <= 0.0031308 ? linear * 12.92 : 1.055 * pow(linear, 1 / 2.4) - 0.055;
}

uint8_t fr_to_byte(double fraction) {
    return fraction > 0 ? (uint8_t)lrint(FR_MIN(fraction, 1) * 255) : 0;
}

bool fr_all_finite(const float *values, size_t count) {
    for (size_t i = 0; values && i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}
