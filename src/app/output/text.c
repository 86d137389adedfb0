// Builds the program's messages, and prints them.
#include "app.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void append(text *out, const char *format, ...) {
    size_t room = sizeof out->chars - out->length;
    va_list arguments;
    va_start(arguments, format);
    size_t wanted = (size_t)vsnprintf(out->chars + out->length, room, format, arguments);
    va_end(arguments);
    out->length += wanted < room ? wanted : room - 1;
}

void append_exact(text *out, double value) {
    char digits[32];
    for (int precision = 6; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value + 0.0);
        if (strtod(digits, NULL) == value)
            break;
    }
    append(out, "%s", digits);
}

void append_matrix(text *out, fr_mat4 matrix, const char *indent) {
    for (int row = 0; row < 4; row++) {
        fr_vec4 r = fr_mat4_row(matrix, row);
        // + 0.0 turns -0 into 0.
        append(out, "%s%15.9g %15.9g %15.9g %15.9g\n", indent, r.x + 0.0, r.y + 0.0, r.z + 0.0, r.w + 0.0);
    }
}

void append_point(text *out, fr_vec3 point, int digits) {
    const double values[] = {point.x, point.y, point.z}, noise = 1e-7 * fr_length(point);
    for (int i = 0; i < 3; i++) {
        const double shown = fabs(values[i]) <= noise ? 0 : values[i];
        append(out, "%s%.*g", i ? ", " : "(", digits, shown);
    }
    append(out, ")");
}

void append_convention(text *out, const fr_view *view) {
    const fr_convention convention = view->convention;
    const fr_raster_state state = view->state;
    append(out, "%s: clip z %s", fr_api_name(convention.api), state.minus_one_to_one ? "-1..1" : "0..1");
    if (convention.reversed_z)
        append(out, " reversed");
    append(out, ", NDC y %s", state.negative_viewport ? "up" : "down");
    append(out, ", %s-handed", convention.left_handed ? "left" : "right");
}

void say(const char *label, const char *message) {
    fprintf(stderr, "frusta: %s%s\n", label, message);
}

static void write_warning(void *user, const char *line) {
    (void)user;
    fputs(fr_is_terminal(stderr) ? "\r\033[K" : "", stderr); // over the progress line, if there is one
    say("warning: ", line);
}

static void write_finding(void *user, const char *line) {
    (void)user;
    say("validation: ", line);
}

const fr_log WARNINGS = {.write = write_warning}, FINDINGS = {.write = write_finding};

bool ends_with(const char *path, const char *ending) {
    size_t length = strlen(path), count = strlen(ending);
    for (size_t i = 0; i < count; i++)
        if (length < count || tolower((unsigned char)path[length - count + i]) != ending[i])
            return false;
    return true;
}

void append_choice(text *out, size_t index, const char *name) {
    append(out, "%s%zu", index ? ", " : "choose from ", index);
    if (*name)
        append(out, ": %s", name);
}
