// Images and buffers, back on the host.
#include "formats/image_files.h"
#include "pass/renderer.h"

#include <stdlib.h>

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

void fr_copy_to_buffer(fr_renderer *renderer, const fr_image *image, const fr_buffer *buffer) {
    if (!fr_between_passes(renderer))
        return;
    const bool suits = image && buffer && fr_image_has_content(renderer->device, image) &&
                       image->samples == 1 && image->usage & VK_IMAGE_USAGE_TRANSFER_SRC_BIT &&
                       buffer->usage & VK_BUFFER_USAGE_TRANSFER_DST_BIT &&
                       buffer->size >= fr_texel_size(image->format) * image->width * image->height;
    if (!fr_require(renderer, suits,
                    "a copy needs a drawn image with one sample, and a buffer that has room for it"))
        return;
    fr_memory_barrier(renderer->commands);
    fr_record_image_copy(renderer->commands, image, 0, 0, buffer->handle);
    fr_memory_barrier(renderer->commands);
}

static fr_status read_target(fr_target *target, fr_pixel_kind kind, void *texels) {
    const bool from_depth = kind == FR_PIXELS_STORED_DEPTH, distance = kind == FR_PIXELS_DISTANCE;
    FR_TRY(fr_check_target(target));
    if (from_depth ? !fr_target_depth(target) : target->desc.distance != distance)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "colour is read from a target without `distance`, and depth from one with it");
    return fr_read_texels(target->renderer, from_depth ? &target->depth : &target->color, 0, 0, texels,
                          SIZE_MAX);
}

static fr_pixels pixels_of(const fr_target *target, fr_pixel_kind kind, void *data) {
    return (fr_pixels){kind, target->desc.width,        target->desc.height,
                       data, target->desc.depth_format, target->clear_depth};
}

static fr_status read_plainly(fr_target *target, fr_pixel_kind kind, void *data) {
    FR_TRY(read_target(target, kind, data));
    const fr_pixels pixels = pixels_of(target, kind, data);
    fr_unpack_pixels(&pixels);
    return fr_ok();
}

fr_status fr_read_color(fr_target *target, uint8_t *rgba) {
    return read_plainly(target, FR_PIXELS_COLOR, rgba);
}

fr_status fr_read_distance(fr_target *target, float *distances) {
    return read_plainly(target, FR_PIXELS_DISTANCE, distances);
}

fr_status fr_read_stored_depth(fr_target *target, float *depths) {
    return read_plainly(target, FR_PIXELS_STORED_DEPTH, depths);
}

static fr_status save(fr_target *target, fr_pixel_kind kind, const char *path) {
    FR_NOT_NULL(target);
    FR_NOT_NULL(path);
    const fr_pixels pixels =
        pixels_of(target, kind, malloc(4 * (size_t)target->desc.width * target->desc.height));
    fr_status status = pixels.data ? read_target(target, kind, pixels.data) : fr_out_of_memory();
    if (status.code == FR_OK)
        status = fr_save_pixels(&pixels, path);
    free(pixels.data);
    return status;
}

fr_status fr_save_png(fr_target *target, const char *path) {
    return save(target, FR_PIXELS_COLOR, path);
}

fr_status fr_save_distance(fr_target *target, const char *path) {
    return save(target, FR_PIXELS_DISTANCE, path);
}

fr_status fr_save_stored_depth(fr_target *target, const char *path) {
    return save(target, FR_PIXELS_STORED_DEPTH, path);
}
