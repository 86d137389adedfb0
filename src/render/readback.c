// A target's pixels, back on the host.
#include "gpu/transfer.h"
#include "render/renderer.h"

#include <string.h>

static fr_status read_image(fr_target *target, fr_image *image, bool distance, size_t texel_size,
                            void *texels) {
    if (target->desc.distance != distance)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "colour is read from a target without `distance`, and depth from one with it");
    if (!fr_is_drawn(target) || target->renderer->frame)
        return fr_fail(FR_ERROR_ARGUMENT, "a target is read after a frame that draws it has ended");
    return fr_read_image(target->renderer->device, image,
                         image == &target->depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT,
                         texel_size, texels);
}

static size_t pixel_count(const fr_target *target) {
    return (size_t)target->desc.width * target->desc.height;
}

fr_status fr_read_color(fr_target *target, uint8_t *rgba) {
    FR_TRY(read_image(target, &target->color, false, 4, rgba));
    // The target's alpha is premultiplied, in linear light.
    for (uint8_t *pixel = rgba, *end = rgba + 4 * pixel_count(target); pixel < end; pixel += 4)
        for (int i = 0; pixel[3] != 255 && pixel[3] != 0 && i < 3; i++)
            pixel[i] = fr_to_byte(fr_linear_to_srgb(fr_srgb_to_linear(pixel[i] / 255.0) * 255 / pixel[3]));
    return fr_ok();
}

fr_status fr_read_distance(fr_target *target, float *distances) {
    return read_image(target, &target->color, true, sizeof(float), distances);
}

fr_status fr_read_stored_depth(fr_target *target, float *depths) {
    const fr_depth_format format = target->desc.depth_format;
    const size_t size = format == FR_DEPTH_D16 ? 2 : 4;
    FR_TRY(read_image(target, &target->depth, true, size, depths));
    // From the end, so that 16-bit values widen in place. The top byte of a 24-bit one is undefined.
    for (size_t i = pixel_count(target); format != FR_DEPTH_D32F && i-- > 0;) {
        union {
            uint16_t narrow;
            uint32_t wide;
        } bits;
        memcpy(&bits, (const char *)depths + i * size, size);
        depths[i] =
            (float)(format == FR_DEPTH_D16 ? bits.narrow / 65535.0 : (bits.wide & 0xFFFFFF) / 16777215.0);
    }
    return fr_ok();
}
