// What the drawing commands need: a scene, a device to draw it on, and a target.
#pragma once

#include "drawing/composition.h"

typedef struct gpu_context {
    fr_scene *scene;
    composition composition;
    fr_window *window;
    fr_device *device;
    fr_renderer *renderer;
    fr_gpu_scene *gpu_scene;
    fr_target *target;
} gpu_context;

// Always follow with close_studio, which passes `status` on, or else any validation finding.
fr_status open_gpu_context(const options *given, gpu_context *s);
fr_status close_gpu_context(gpu_context *s, fr_status status);

fr_status open_device(const options *given, const fr_window *window, fr_device **device);
// Reads the model or builds the scene, with progress on a terminal if that takes over a second.
fr_status load_scene(const options *given, fr_scene **scene);
