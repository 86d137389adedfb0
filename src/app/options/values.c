// Reads the values of options that have been parsed.
#include "options/options.h"

#include <string.h>

double number_or(const options *given, option id, double fallback) {
    return has(given, id) ? given->of[id].numbers[0] : fallback;
}

fr_vec3 vector_or(const options *given, option id, fr_vec3 fallback) {
    const double *n = given->of[id].numbers;
    return has(given, id) ? fr_v3(n[0], n[1], n[2]) : fallback;
}

bool says(const options *given, option id, const char *word) {
    return has(given, id) && strcmp(given->of[id].text, word) == 0;
}

fr_status refuse(const options *given, option id, const char *why) {
    const option_quote quote = quote_options(given, id, id);
    return blame(&quote, fr_fail(FR_ERROR_ARGUMENT, "%s", why));
}

int next_word(option id, int index) {
    char word[32];
    return option_word(id, index + 1, word) ? index + 1 : 0;
}
