// JSON as files really have it, on Jansson.
#pragma once

#include "base/base.h"

#include <jansson.h>

// Every number becomes a real, so that 1.0 may be an index and a huge integer is no error. A failure names
// its line.
fr_status fr_parse_json(const char *text, size_t size, json_t **root);

static inline double fr_json_number(const json_t *object, const char *key, double fallback) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : fallback;
}

static inline const char *fr_json_text(const json_t *object, const char *key, const char *fallback) {
    const char *value = json_string_value(json_object_get(object, key));
    return value ? value : fallback;
}

// Takes an array of numbers, or of rows of them, if it has exactly `count`. Otherwise `values` stays as it
// is.
bool fr_json_numbers(const json_t *array, size_t count, double *values);
