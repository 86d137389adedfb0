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
