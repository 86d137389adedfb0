// The six planes of a view's frustum.
#pragma once

#include "app.h"
#include "output/json.h"

json_t *planes_json(const fr_view *view);
void append_planes(text *out, const fr_view *view);
