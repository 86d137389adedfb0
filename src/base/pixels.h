// From texels as an attachment holds them to what people and files expect. Both work in place.
#pragma once

#include "base/base.h"

#include <frusta/projection.h>

// sRGB colour that was premultiplied in linear light gets straight alpha.
void fr_unpremultiply(uint8_t *rgba, size_t count);
// There must be room for a float for each.
void fr_depths_to_floats(void *depths, size_t count, fr_depth_format format);
