// From a target to an image file.
#include "pass/renderer.h"

#include <frusta/image_file.h>
#include <frusta/render/scenes.h>

#include <stdlib.h>

static fr_status save(fr_target *target, fr_target_content content, fr_pixel_kind kind, const char *path) {
    FR_NOT_NULL(target);
    FR_NOT_NULL(path);
    const fr_pixels pixels = {
        .kind = kind,
        .width = target->desc.width,
        .height = target->desc.height,
        .data = malloc(4 * (size_t)target->desc.width * target->desc.height),
        .depth_format = target->desc.depth_format,
        .clear_depth = target->clear_depth,
    };
    if (!pixels.data)
        return fr_out_of_memory();
    fr_status status = fr_read_target(target, content, pixels.data);
    if (status.code == FR_OK)
        status = fr_save_pixels(&pixels, path);
    free(pixels.data);
    return status;
}

fr_status fr_save_png(fr_target *target, const char *path) {
    return save(target, FR_TARGET_COLOR, FR_PIXELS_COLOR, path);
}

fr_status fr_save_distance(fr_target *target, const char *path) {
    return save(target, FR_TARGET_DISTANCE, FR_PIXELS_DISTANCE, path);
}

fr_status fr_save_stored_depth(fr_target *target, const char *path) {
    return save(target, FR_TARGET_DEPTH, FR_PIXELS_STORED_DEPTH, path);
}
