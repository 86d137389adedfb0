// The set-up that the headless examples share. Validation is on when the variable VALIDATE is set.
#pragma once

#include "check.h"

#include <frusta/frusta.h>
#include <frusta/shader.h>
#include <string.h>

typedef struct offscreen {
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    fr_scene *scene;
    fr_gpu_scene *gpu_scene;
} offscreen;

// Takes over the scene.
static inline offscreen open_offscreen(fr_scene *scene, fr_target_desc target) {
    offscreen o = {.scene = scene};
    const fr_device_desc desc = {.validate = getenv("VALIDATE") != NULL, .log = {.write = print_line}};
    check(fr_device_create(&desc, &o.device));
    check(fr_renderer_create(o.device, &o.renderer));
    check(fr_target_create(o.renderer, &target, &o.target));
    check(fr_gpu_scene_create(o.renderer, scene, &o.gpu_scene));
    return o;
}

// From words on the command line: "opengl", "reversed" and "left". No example's picture depends on it.
static inline fr_convention convention_from(char **arguments) {
    fr_convention convention = {0};
    for (; *arguments; arguments++) {
        if (strcmp(*arguments, "opengl") == 0)
            convention.api = FR_API_OPENGL;
        convention.reversed_z |= strcmp(*arguments, "reversed") == 0;
        convention.left_handed |= strcmp(*arguments, "left") == 0;
    }
    return convention;
}

static inline fr_shader *load_shader(const offscreen *o, fr_shader_desc desc) {
    fr_shader *shader;
    desc.folder = SHADER_FOLDER;
    check(fr_shader_create(o->renderer, &desc, &shader));
    return shader;
}

// An image of the target's size, to draw into and then to sample.
static inline fr_image make_attachment(const offscreen *o, const char *name, VkFormat format) {
    const fr_target_desc size = fr_target_describe(o->target);
    const fr_image_desc desc = {.name = name, .width = size.width, .height = size.height, .format = format};
    fr_image image;
    check(fr_image_create(o->device, &desc, &image));
    return image;
}

static inline void close_offscreen(offscreen *o) {
    fr_gpu_scene_destroy(o->gpu_scene);
    fr_target_destroy(o->target);
    fr_renderer_destroy(o->renderer);
    fr_scene_destroy(o->scene);
    check(fr_device_destroy(o->device));
}
