// Images and buffers, back on the host.
#include "render/renderer.h"

#include <string.h>

static fr_status wait_to_read(fr_renderer *renderer, const void *destination) {
    FR_TRY(fr_check_renderer(renderer));
    if (renderer->frame || !destination)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "reading needs somewhere to put the result, and must come after a frame has ended");
    return fr_renderer_wait(renderer);
}

fr_status fr_read_texels(fr_renderer *renderer, fr_image *image, int layer, int level, void *texels,
                         size_t size) {
    FR_TRY(wait_to_read(renderer, texels));
    if (!fr_image_has_content(renderer->device, image))
        return fr_fail(FR_ERROR_ARGUMENT, "an image is read after a frame that draws it has ended");
    if (!(image->usage & VK_IMAGE_USAGE_TRANSFER_SRC_BIT) || image->samples > 1 || layer < 0 ||
        layer >= image->layers || level < 0 || level >= image->levels)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "the image has no such layer or level, or several samples, or cannot be copied");
    const size_t needed =
        fr_texel_size(image->format) * FR_MAX(image->width >> level, 1) * FR_MAX(image->height >> level, 1);
    if (size < needed)
        return fr_fail(FR_ERROR_ARGUMENT, "the texels take %zu bytes, and there is room for %zu", needed,
                       size);
    return fr_copy_from_image(renderer->device, image, layer, level, texels, needed);
}

fr_status fr_read_buffer(fr_renderer *renderer, const fr_buffer *buffer, void *data, size_t size) {
    FR_TRY(wait_to_read(renderer, data));
    if (!buffer || !(buffer->usage & VK_BUFFER_USAGE_TRANSFER_SRC_BIT) || size > buffer->size)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "the buffer is destroyed, smaller than %zu bytes, or cannot be copied", size);
    return fr_copy_from_buffer(renderer->device, buffer, data, size);
}

static fr_status read_target(fr_target *target, bool from_depth, bool distance, void *texels) {
    FR_TRY(fr_check_target(target));
    if (from_depth ? !fr_target_depth(target) : target->desc.distance != distance)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "colour is read from a target without `distance`, and depth from one with it");
    return fr_read_texels(target->renderer, from_depth ? &target->depth : &target->color, 0, 0, texels,
                          SIZE_MAX);
}

static size_t pixel_count(const fr_target *target) {
    return (size_t)target->desc.width * target->desc.height;
}

fr_status fr_read_color(fr_target *target, uint8_t *rgba) {
    FR_TRY(read_target(target, false, false, rgba));
    // The target's alpha is premultiplied, in linear light.
    for (uint8_t *pixel = rgba, *end = rgba + 4 * pixel_count(target); pixel < end; pixel += 4)
        for (int i = 0; pixel[3] != 255 && pixel[3] != 0 && i < 3; i++)
            pixel[i] = fr_to_byte(fr_linear_to_srgb(fr_srgb_to_linear(pixel[i] / 255.0) * 255 / pixel[3]));
    return fr_ok();
}

fr_status fr_read_distance(fr_target *target, float *distances) {
    return read_target(target, false, true, distances);
}

fr_status fr_read_stored_depth(fr_target *target, float *depths) {
    FR_TRY(read_target(target, true, true, depths));
    const fr_depth_format format = target->desc.depth_format;
    const size_t size = format == FR_DEPTH_D16 ? 2 : 4;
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
