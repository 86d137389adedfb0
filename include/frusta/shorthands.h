// Short forms of two calls. Each is the other call with its usual arguments, so there is nothing to learn
// here. This header needs no Vulkan.
#ifndef FRUSTA_SHORTHANDS_H
#define FRUSTA_SHORTHANDS_H

#include <frusta/pass/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

struct fr_gpu_scene;

// fr_begin_pass_with, for the pass that fr_target_pass gives.
void fr_begin_pass(fr_renderer *renderer, fr_target *target, fr_color background, double clear_depth);
// fr_draw_scene_with, with a NULL drawing.
void fr_draw_scene(fr_renderer *renderer, const struct fr_gpu_scene *gpu_scene);

#ifdef __cplusplus
}
#endif
#endif
