// Lays the embedded font's glyphs out in an atlas.
#include "overlay/font.h"

#include "base/base.h"

#include <frusta/overlay.h>

#include <stb_truetype.h>
#include <stdlib.h>

extern const fr_embedded fr_overlay_font;

// Latin-1 has the first cells, by code point.
static const int EXTRA_CHARACTERS[] = {0x2190, 0x2191, 0x2192, 0x2193, 0x2212, 0x221E, 0x2026, 0x2248};
enum {
    LATIN_1 = 256,
    GLYPHS = LATIN_1 + FR_COUNT(EXTRA_CHARACTERS),
    COLUMNS = 24,
    ROWS = (GLYPHS + COLUMNS - 1) / COLUMNS
};

fr_cell fr_text_cell(int size) {
    return (fr_cell){(int)ceil(size * 0.6), (int)ceil(size * 1.35)};
}

static fr_rect cell_of(int glyph, int size) {
    fr_cell cell = fr_text_cell(size);
    return (fr_rect){glyph % COLUMNS * cell.width, glyph / COLUMNS * cell.height, cell.width, cell.height};
}

fr_rect fr_next_glyph(const char **text, int size) {
    int code = (unsigned char)*(*text)++;
    if (code >= 0x80) {
        code &= code >= 0xE0 ? 0x0F : 0x1F;
        while ((**text & 0xC0) == 0x80)
            code = (code & 0x7FFF) << 6 | (*(*text)++ & 0x3F);
    }
    int glyph = code < LATIN_1 ? code : '?';
    for (int i = 0; i < (int)FR_COUNT(EXTRA_CHARACTERS); i++)
        if (code == EXTRA_CHARACTERS[i])
            glyph = LATIN_1 + i;
    return cell_of(glyph, size);
}

static fr_status rasterize(int size, int width, uint8_t *texels) {
    stbtt_fontinfo face;
    if (!stbtt_InitFont(&face, fr_overlay_font.data, 0))
        return fr_fail(FR_ERROR_FORMAT, "the embedded font is not TrueType; build with another FRUSTA_FONT");
    const float scale = stbtt_ScaleForMappingEmToPixels(&face, (float)size);
    for (int glyph = '!'; glyph < GLYPHS; glyph = glyph == '~' ? 0xA1 : glyph + 1) {
        int code = glyph < LATIN_1 ? glyph : EXTRA_CHARACTERS[glyph - LATIN_1];
        int left;
        int top;
        int right;
        int bottom;
        stbtt_GetCodepointBitmapBox(&face, code, scale, scale, &left, &top, &right, &bottom);
        fr_rect cell = cell_of(glyph, size);
        int w = FR_MIN(right - left, cell.width);
        int h = FR_MIN(bottom - top, cell.height);
        int x = FR_MAX(0, FR_MIN(left, cell.width - w));
        int y = FR_MAX(0, FR_MIN(size + top, cell.height - h));
        stbtt_MakeCodepointBitmap(&face, texels + (size_t)(cell.y + y) * width + cell.x + x, w, h, width,
                                  scale, scale, code);
    }
    return fr_ok();
}

fr_status fr_font_atlas_create(fr_device *device, int size, fr_image *atlas) {
    if (size < 4 || size > 256)
        return fr_fail(FR_ERROR_ARGUMENT, "text is 4 to 256 pixels in size, not %d", size);
    const fr_cell cell = fr_text_cell(size);
    const int width = COLUMNS * cell.width, height = ROWS * cell.height;
    uint8_t *texels = calloc((size_t)width, (size_t)height);
    fr_status status = texels ? rasterize(size, width, texels) : fr_out_of_memory();
    if (status.code == FR_OK)
        status = fr_image_create(device,
                                 &(fr_image_desc){.name = "font atlas",
                                                  .width = width,
                                                  .height = height,
                                                  .format = VK_FORMAT_R8_UNORM,
                                                  .usage = VK_IMAGE_USAGE_SAMPLED_BIT,
                                                  .texels = texels},
                                 atlas);
    free(texels);
    return status;
}
