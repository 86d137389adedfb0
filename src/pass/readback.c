// Images and buffers, back on the host.
#include "base/pixels.h"
#include "pass/renderer.h"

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
    if (!(image->usage & VK_IMAGE_USAGE_TRANSFER_SRC_BIT) || image->samples > 1 || layer < 0 || level < 0 ||
        level >= image->levels || layer >= fr_plane_count(image, level) || !fr_texel_size(image->format))
        return fr_fail(
            FR_ERROR_ARGUMENT,
            "the image has no such layer or level, or several samples, or is compressed or cannot be copied");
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
                       image->samples == 1 && fr_texel_size(image->format) &&
                       image->usage & VK_IMAGE_USAGE_TRANSFER_SRC_BIT &&
                       buffer->usage & VK_BUFFER_USAGE_TRANSFER_DST_BIT &&
                       buffer->size >= fr_texel_size(image->format) * image->width * image->height;
    if (!fr_require(
            renderer, suits,
            "a copy needs a drawn, uncompressed image with one sample, and a buffer that has room for it"))
        return;
    fr_memory_barrier(renderer->commands);
    fr_record_image_copy(renderer->commands, image, 0, 0, buffer->handle);
    fr_memory_barrier(renderer->commands);
}

fr_status fr_read_target(fr_target *target, fr_target_content content, void *texels) {
    FR_TRY(fr_check_target(target));
    const bool depth = content == FR_TARGET_DEPTH;
    const bool holds_it =
        depth ? fr_target_depth(target) != NULL : target->desc.distance == (content == FR_TARGET_DISTANCE);
    if (!holds_it)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "colour is read from a target without `distance`, and depth from one with it");
    return fr_read_texels(target->renderer, depth ? &target->depth : &target->color, 0, 0, texels, SIZE_MAX);
}

static size_t pixel_count(const fr_target *target) {
    return (size_t)target->desc.width * target->desc.height;
}

fr_status fr_read_color(fr_target *target, uint8_t *rgba) {
    FR_TRY(fr_read_target(target, FR_TARGET_COLOR, rgba));
    fr_unpremultiply(rgba, pixel_count(target));
    return fr_ok();
}

fr_status fr_read_distance(fr_target *target, float *distances) {
    return fr_read_target(target, FR_TARGET_DISTANCE, distances);
}

fr_status fr_read_stored_depth(fr_target *target, float *depths) {
    FR_TRY(fr_read_target(target, FR_TARGET_DEPTH, depths));
    fr_depths_to_floats(depths, pixel_count(target), target->desc.depth_format);
    return fr_ok();
}
