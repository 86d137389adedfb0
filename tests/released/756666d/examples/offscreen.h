// The set-up that the headless examples share. Validation is on when the variable VALIDATE is set.
#pragma once

#include "check.h"

#include <frusta/frusta.h>

typedef struct offscreen {
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    fr_scene *scene;
    fr_gpu_scene *gpu_scene;
} offscreen;

static inline void print_line(void *user, const char *line) {
    (void)user;
    fprintf(stderr, "%s\n", line);
}

// Takes over the scene.
static inline offscreen open_offscreen(fr_scene *scene, fr_target_desc target) {
    offscreen o = {.scene = scene};
    check(
        fr_device_create(&(fr_device_desc){.validate = getenv("VALIDATE"), .log = {print_line}}, &o.device));
    check(fr_renderer_create(o.device, &o.renderer));
    check(fr_target_create(o.renderer, &target, &o.target));
    check(fr_gpu_scene_create(o.renderer, scene, &o.gpu_scene));
    return o;
}

static inline void close_offscreen(offscreen *o) {
    fr_gpu_scene_destroy(o->gpu_scene);
    fr_target_destroy(o->target);
    fr_renderer_destroy(o->renderer);
    fr_scene_destroy(o->scene);
    check(fr_device_destroy(o->device));
}
