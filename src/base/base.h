// Small tools that all modules share: growing arrays, names and the sRGB curve.
#pragma once

#include "base/remedies.h"

#include <frusta/transform.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FR_COUNT(array) (sizeof(array) / sizeof *(array))
#define FR_MIN(a, b) ((a) < (b) ? (a) : (b))
#define FR_MAX(a, b) ((a) > (b) ? (a) : (b))

// A growing array. Zero is empty; free `items`. RESERVE and PUSH are false when memory runs out.
#define FR_ARRAY(type)                                                                                       \
    struct {                                                                                                 \
        type *items;                                                                                         \
        size_t count, capacity;                                                                              \
    }
#define FR_RESERVE(array, extra)                                                                             \
    ((array).count + (extra) <= (array).capacity ||                                                          \
     fr_grow(&(array).items, &(array).capacity, (array).count + (extra), sizeof *(array).items))
#define FR_PUSH(array, ...) (FR_RESERVE(array, 1) && ((array).items[(array).count++] = (__VA_ARGS__), true))

// Gives memory back once less than a quarter of it is used.
#define FR_SHRINK(array) fr_shrink(&(array).items, &(array).capacity, (array).count, sizeof *(array).items)

void fr_shrink(void *items_pointer, size_t *capacity, size_t count, size_t item_size);
bool fr_grow(void *items_pointer, size_t *capacity, size_t needed, size_t item_size);
char *fr_duplicate_text(const char *text);
void *fr_duplicate(const void *data, size_t size); // NULL for NULL, or when memory runs out
fr_status fr_out_of_memory(void);
bool fr_all_finite(const float *values, size_t count); // true for NULL

// Lists 0..count-1 by rising key, with equal keys in the order they come. An insertion sort, for a few keys.
static inline void fr_order_by(const double *keys, size_t count, size_t *order) {
    for (size_t i = 0; i < count; i++) {
        size_t at = i;
        for (; at > 0 && keys[order[at - 1]] > keys[i]; at--)
            order[at] = order[at - 1];
        order[at] = i;
    }
}

static inline uint64_t fr_align_up(uint64_t value, uint64_t alignment) {
    return (value + alignment - 1) / alignment * alignment;
}

// Returns a failure that names the function and its argument.
#define FR_NOT_NULL(pointer)                                                                                 \
    do {                                                                                                     \
        if (!(pointer))                                                                                      \
            return fr_fail(FR_ERROR_ARGUMENT, "%s: `%s` is NULL", __func__, #pointer);                       \
    } while (0)

// These fold ASCII case only, whatever the locale.
static inline int fr_lower(int c) {
    return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
}
bool fr_starts_with(const char *text, const char *prefix);
bool fr_ends_with(const char *text, const char *suffix);
bool fr_contains(const char *text, const char *part);
bool fr_same_name(const char *a, const char *b);

double fr_srgb_to_linear(double encoded);
double fr_linear_to_srgb(double linear);
uint8_t fr_to_byte(double fraction); // clamps; NaN gives 0

// The first member of an object that lives on another, such as a target on its renderer. Whichever of the two
// is destroyed first, `release` frees what the dependent holds, once, while its owner is still whole.
typedef struct fr_dependent {
    struct fr_dependent *next, **pointer_to_it;
    void (*release)(void *object);
} fr_dependent;

void fr_depend(fr_dependent **list, fr_dependent *dependent, void (*release)(void *object));
void fr_release(fr_dependent *dependent);
void fr_release_all(fr_dependent **list);

// Between arrays of x, y, z floats and vectors.
static inline fr_vec3 fr_load3(const float *values, size_t index) {
    return fr_v3(values[3 * index], values[3 * index + 1], values[3 * index + 2]);
}

static inline void fr_store3(float *values, size_t index, fr_vec3 v) {
    values[3 * index] = (float)v.x;
    values[3 * index + 1] = (float)v.y;
    values[3 * index + 2] = (float)v.z;
}

// A file that the build embedded, with a zero byte after it.
typedef struct fr_embedded {
    const void *data;
    size_t size;
} fr_embedded;
