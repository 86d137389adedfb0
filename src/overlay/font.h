// The overlay's font, rasterised for each size in use so that every glyph lands on whole pixels.
#pragma once

#include "render/renderer.h"

struct fr_font {
    fr_font *next;
    int size;
    fr_image atlas; // a grid of character cells
    VkDescriptorPool pool;
    VkDescriptorSet set;
};

const fr_font *fr_get_font(fr_renderer *renderer, int size); // NULL after failing the frame
// Steps over one UTF-8 character, and gives its cell in the atlas. One that the font lacks is a "?".
fr_rect fr_next_glyph(const char **text, int size);
