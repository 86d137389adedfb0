// A validated device and renderer for tests of the library.
#pragma once

#include "testing.h"

#include <frusta/record.h>

typedef struct rig {
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    fr_scene *scene;
    fr_gpu_scene *gpu_scene;
} rig;

// Takes over the scene, which need not be updated. Follow with close_rig, also after a failure.
fr_status open_rig(rig *r, fr_scene *scene, fr_target_desc target, const fr_surface_source *surface);
void close_rig(rig *r); // fails the test on any validation finding
fr_scene *empty_scene(void);

// Writes GLSL, after its #version line, to a file of the given name, and makes a shader of `desc` in this
// folder.
void write_glsl(const char *name, const char *body);
fr_shader *make_shader(const rig *r, fr_shader_desc desc);
fr_image make_image(const rig *r, fr_image_desc desc);

// A full-screen shader that evaluates a GLSL expression. run_probe ends the frame with a draw of one pixel.
fr_shader *probe_shader(const rig *r, const char *declarations, const char *expression);
fr_status run_probe(const rig *r, fr_shader *probe, float result[4]);
