// JSON output. Like Jansson's own *_new functions, these take over the values that they are given.
#pragma once

#include <frusta/viewing.h>

#include <jansson.h>

json_t *json_from_number(double value); // "inf" for infinity, and null for what is no number
json_t *json_from_vec3(fr_vec3 v);
json_t *json_from_vec4(fr_vec4 v);
json_t *json_from_matrix(fr_mat4 matrix); // four rows
json_t *json_from_intrinsics(fr_intrinsics k);
fr_status print_json(json_t *object);
