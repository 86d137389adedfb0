// Straight alpha, and depths as floats.
#include "base/pixels.h"

#include <string.h>

void fr_unpremultiply(uint8_t *rgba, size_t count) {
    for (uint8_t *pixel = rgba; pixel < rgba + 4 * count; pixel += 4) {
        const uint8_t alpha = pixel[3];
        if (alpha == 255 || alpha == 0)
            continue;
        for (int i = 0; i < 3; i++)
            pixel[i] = fr_to_byte(fr_linear_to_srgb(fr_srgb_to_linear(pixel[i] / 255.0) * 255 / alpha));
    }
}

void fr_depths_to_floats(void *depths, size_t count, fr_depth_format format) {
    const uint8_t *bytes = depths;
    float *floats = depths;
    if (format == FR_DEPTH_D16) {
        for (size_t i = count; i-- > 0;) { // from the end, since each grows over later ones
            uint16_t bits;
            memcpy(&bits, bytes + i * sizeof bits, sizeof bits);
            floats[i] = (float)(bits / 65535.0);
        }
    } else if (format == FR_DEPTH_D24) {
        for (size_t i = 0; i < count; i++) {
            uint32_t bits;
            memcpy(&bits, bytes + i * sizeof bits, sizeof bits);
            floats[i] = (float)((bits & 0xFFFFFF) / 16777215.0); // the top byte is undefined
        }
    }
}
