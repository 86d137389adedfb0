// Numbers and indices out of the JSON.
#include "formats/gltf/gltf.h"

static bool is_count(const json_t *value) {
    const double number = json_number_value(value);
    return json_is_number(value) && number >= 0 && number < 0x1p40 && number == floor(number);
}

fr_status gltf_count(const json_t *object, const char *key, size_t fallback, size_t *count) {
    const json_t *value = json_object_get(object, key);
    *count = is_count(value) ? (size_t)json_number_value(value) : fallback;
    return !value || is_count(value)
               ? fr_ok()
               : fr_fail(FR_ERROR_FORMAT, "its `%s` is not a whole number from 0 to 2^40", key);
}

fr_status gltf_look_up(const gltf_reader *g, const char *list, const json_t *index, const json_t **entry,
                       size_t *at) {
    *at = is_count(index) ? (size_t)json_number_value(index) : 0;
    *entry = is_count(index) ? json_array_get(gltf_list(g, list), *at) : NULL;
    if (json_is_object(*entry))
        return fr_ok();
    if (!json_is_number(index))
        return fr_fail(FR_ERROR_FORMAT, "an index into `%s` is missing, or is no number", list);
    return fr_fail(FR_ERROR_FORMAT, "it names entry %g of `%s`, which does not exist",
                   json_number_value(index), list);
}

fr_status gltf_about(const char *kind, size_t index, fr_status status) {
    return status.code == FR_OK ? status : fr_fail(status.code, "%s %zu: %s", kind, index, status.message);
}

void gltf_floats(const json_t *object, const char *key, size_t count, float *values) {
    const json_t *value = json_object_get(object, key);
    double numbers[16] = {json_number_value(value)};
    if (!(count == 1 ? json_is_number(value) : fr_json_numbers(value, count, numbers)))
        return;
    for (size_t i = 0; i < count; i++)
        values[i] = (float)fmax(-1e30, fmin(numbers[i], 1e30));
}
