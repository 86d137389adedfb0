// Writes options as they would be typed.
#include "options/writing.h"

#include <string.h>

void put_quoted(text *out, const char *argument) {
    const bool plain =
        !argument[strspn(argument, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./+-")];
    append(out, " %s", plain ? "" : "'");
    if (*argument == '-') // or it would be taken for an option
        append(out, "./");
    for (; *argument; argument++) {
        if (*argument == '\'')
            append(out, "'\\''");
        else
            append(out, "%c", *argument);
    }
    append(out, "%s", plain ? "" : "'");
}

void put_text(text *out, option id, const char *value) {
    if (value) {
        append(out, " --%s", OPTIONS[id].name);
        put_quoted(out, value);
    }
}

void put_numbers(text *out, option id, int count, const double *numbers) {
    append(out, " --%s", OPTIONS[id].name);
    for (int i = 0; i < count; i++) {
        append(out, "%c", i ? ',' : ' ');
        append_exact(out, numbers[i]);
    }
}

void put_vector(text *out, option id, fr_vec3 v) {
    put_numbers(out, id, 3, (double[]){v.x, v.y, v.z});
}

void put_word(text *out, bool wanted, option id, int index) {
    char word[32];
    if (wanted)
        append(out, " --%s %s", OPTIONS[id].name, option_word(id, index, word));
}

void put_switch(text *out, bool on, option id) {
    if (on)
        append(out, " --%s", OPTIONS[id].name);
}
