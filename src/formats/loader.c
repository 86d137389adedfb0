// Warnings, progress and clean-up while a file loads.
#include "formats/loader.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WARNINGS = 100 };

void fr_warn(fr_loader *loader, const char *format, ...) {
    char line[FR_NAME_SIZE] = "there are more warnings, which are left out";
    va_list arguments;
    va_start(arguments, format);
    if (loader->warnings.count < MOST_WARNINGS)
        vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < loader->warnings.count; i++)
        if (strcmp(loader->warnings.items[i], line) == 0)
            return;
    char *copy = fr_duplicate_text(line);
    if (!copy || !FR_PUSH(loader->warnings, copy))
        free(copy);
}

void fr_report_progress(const fr_loader *loader, double fraction) {
    if (loader->desc.progress)
        loader->desc.progress(loader->desc.user, fraction);
}

fr_status fr_note_input(fr_loader *loader, size_t bytes) {
    loader->input_bytes += (double)bytes;
    return loader->input_bytes <= FR_MAX_FILE_BYTES
               ? fr_ok()
               : fr_fail(FR_ERROR_LIMIT, "the model and its side files are past the limit of 16 GiB");
}

// The best real compressors of meshes reach about 100 to 1.
fr_status fr_allow_growth(fr_loader *loader, double bytes) {
    const double limit = fmin(0x1p28 + 1000 * loader->input_bytes, 4.0 * FR_MAX_FILE_BYTES);
    if (loader->grown_bytes + bytes > limit)
        return fr_fail(FR_ERROR_LIMIT,
                       "it would expand to more than the limit of %.0f MiB for a file of its size",
                       limit / 0x1p20);
    loader->grown_bytes += bytes;
    return fr_ok();
}

fr_status fr_allow_texels(fr_loader *loader, size_t bytes) {
    const double limit = fmin(0x1p31 + 200 * loader->input_bytes, FR_MAX_FILE_BYTES);
    if (loader->texel_bytes + (double)bytes > limit)
        return fr_fail(FR_ERROR_LIMIT,
                       "the textures would expand to more than the limit of %.0f MiB for files of their size",
                       limit / 0x1p20);
    loader->texel_bytes += (double)bytes;
    return fr_ok();
}

void fr_free_bytes(fr_bytes *bytes) {
    free(bytes->data);
    *bytes = (fr_bytes){0};
}

void fr_loader_release(fr_loader *loader) {
    for (size_t i = 0; i < loader->warnings.count; i++)
        free(loader->warnings.items[i]);
    for (size_t i = 0; i < loader->images.count; i++)
        free(loader->images.items[i].name);
    free(loader->warnings.items);
    free(loader->images.items);
    free(loader->single_sided.items);
}

void fr_aim_cameras(fr_scene *scene, size_t first) {
    fr_box bounds = fr_scene_describe(scene).bounds;
    for (size_t i = first; i < scene->cameras.count; i++) {
        fr_camera *camera = &scene->cameras.items[i].camera;
        fr_vec3 gaze = fr_normalize(fr_sub(camera->target, camera->eye));
        double distance =
            fmax(fr_dot(fr_sub(fr_box_center(bounds), camera->eye), gaze), 0.1 * fr_box_radius(bounds));
        if (distance > 0 && isfinite(distance))
            camera->target = fr_step(camera->eye, gaze, distance);
    }
}

fr_status fr_find_variant(const fr_loader *loader, size_t *index) {
    const char *wanted = loader->desc.variant;
    if (!wanted)
        return fr_ok();
    const bool is_index = *wanted && !wanted[strspn(wanted, "0123456789")];
    char choices[300] = "the model stores none";
    size_t length = 0;
    for (*index = 0; *index < loader->scene->variants.count; ++*index) {
        const char *name = loader->scene->variants.items[*index];
        if (is_index ? strtoull(wanted, NULL, 10) == *index : strcmp(wanted, name) == 0)
            return fr_ok();
        if (length < sizeof choices)
            length += (size_t)snprintf(choices + length, sizeof choices - length, "%s%zu: %s",
                                       length ? ", " : "choose from ", *index, name);
    }
    return fr_fail(FR_ERROR_ARGUMENT, "there is no variant \"%.60s\"; %s", wanted, choices);
}
