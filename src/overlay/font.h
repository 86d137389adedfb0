// The overlay's font, rasterised for each size in use so that every glyph lands on whole pixels.
#pragma once

#include <frusta/gpu.h>

// A grid of character cells.
fr_status fr_font_atlas_create(fr_device *device, int size, fr_image *atlas);
// Steps over one UTF-8 character, and gives its cell in the atlas. One that the font lacks is a "?".
fr_rect fr_next_glyph(const char **text, int size);
