// Parses JSON, and takes numbers out of it.
#include "formats/json.h"

#include <string.h>

fr_status fr_parse_json(const char *text, size_t size, json_t **root) {
    json_error_t error;
    *root = json_loadb(text, size, JSON_DECODE_INT_AS_REAL | JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL, &error);
    return *root ? fr_ok()
                 : fr_fail(FR_ERROR_FORMAT, "line %d: the JSON is damaged: %s", error.line, error.text);
}

bool fr_json_numbers(const json_t *array, size_t count, double *values) {
    double found[16];
    size_t total = 0;
    for (size_t i = 0; i < json_array_size(array); i++) {
        const json_t *row = json_array_get(array, i);
        for (size_t k = 0; k < (json_is_array(row) ? json_array_size(row) : 1); k++) {
            const json_t *entry = json_is_array(row) ? json_array_get(row, k) : row;
            if (!json_is_number(entry) || total == FR_COUNT(found))
                return false;
            found[total++] = json_number_value(entry);
        }
    }
    if (total == count)
        memcpy(values, found, count * sizeof *values);
    return total == count;
}
