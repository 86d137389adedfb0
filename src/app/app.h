// The frusta program. Like any user's program, it sees only the library's public headers.
#pragma once

#include "options/settings.h"

#include <frusta/frusta.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

fr_status run_view(const settings *asked);
fr_status run_render(const settings *asked);
fr_status run_bench(const settings *asked);
fr_status run_matrix(const settings *asked);
fr_status run_info(const settings *asked);
fr_status run_devices(const settings *asked);
fr_status run_check(const settings *asked);

// Text that is built up piece by piece, and cut off if it gets too long.
typedef struct text {
    char chars[16384];
    size_t length;
} text;

void append(text *out, const char *format, ...) FR_PRINTF(2);
void append_exact(text *out, double value); // the fewest digits that read back as the same double
void append_matrix(text *out, fr_mat4 matrix, const char *indent); // by rows, in columns
void append_convention(text *out, const fr_view *view);

// One more entry of "choose from 0: name, 1, ...".
void append_choice(text *out, size_t index, const char *name);
void append_point(text *out, fr_vec3 point, int digits); // (x, y, z), with rounding noise as 0
bool ends_with(const char *path, const char *ending);    // in any case; the ending is in small letters

void say(const char *label, const char *message); // "frusta: <label><message>" on standard error
extern const fr_log WARNINGS, FINDINGS;           // of a file that is read, and of the validation layer

// The first if it is a failure, else the second.
static inline fr_status first_failure(fr_status first, fr_status second) {
    return first.code != FR_OK ? first : second;
}
