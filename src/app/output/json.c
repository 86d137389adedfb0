// Writes the program's JSON answers.
#include "output/json.h"

#include <stdio.h>

json_t *json_from_number(double value) {
    if (isfinite(value))
        return json_real(value + 0.0);
    return value > 0 ? json_string("inf") : json_null();
}

static json_t *finite_or_null(double value) {
    return json_from_number(isfinite(value) ? value : NAN);
}

json_t *json_from_vec3(fr_vec3 v) {
    return json_pack("[ooo]", finite_or_null(v.x), finite_or_null(v.y), finite_or_null(v.z));
}

json_t *json_from_vec4(fr_vec4 v) {
    json_t *array = json_from_vec3(fr_xyz(v));
    json_array_append_new(array, finite_or_null(v.w));
    return array;
}

json_t *json_from_matrix(fr_mat4 matrix) {
    json_t *rows = json_array();
    for (int row = 0; row < 4; row++)
        json_array_append_new(rows, json_from_vec4(fr_mat4_row(matrix, row)));
    return rows;
}

json_t *json_from_intrinsics(fr_intrinsics k) {
    return json_pack("{so so so so}", "fx", finite_or_null(k.fx), "fy", finite_or_null(k.fy), "cx",
                     finite_or_null(k.cx), "cy", finite_or_null(k.cy));
}

// One line for each key, and for each entry of a list. Jansson's own indenting gives one to every number.
fr_status print_json(json_t *object) {
    const size_t flags = JSON_ENCODE_ANY | JSON_REAL_PRECISION(15);
    if (!object)
        return fr_fail(FR_ERROR_MEMORY, "out of memory while writing JSON");
    const char *separator = "{";
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at), separator = ",") {
        const json_t *value = json_object_iter_value(at), *first = json_array_get(value, 0);
        printf("%s\n  \"%s\": ", separator, json_object_iter_key(at));
        if (!json_is_array(first) && !json_is_object(first)) {
            json_dumpf(value, stdout, flags);
            continue;
        }
        for (size_t i = 0; i < json_array_size(value); i++) {
            printf("%s\n    ", i ? "," : "[");
            json_dumpf(json_array_get(value, i), stdout, flags);
        }
        printf("\n  ]");
    }
    printf("\n}\n");
    json_decref(object);
    return fr_ok();
}
