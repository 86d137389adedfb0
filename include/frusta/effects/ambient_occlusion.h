// Screen-space ambient occlusion (SSAO; Mittring, "Finding Next Gen: CryEngine 2", 2007). It darkens corners,
// from a depth image alone. After a depth pre-pass:
//
//     fr_draw_ambient_occlusion(renderer, &occlusion, &depth, &view);
//     ... begin the pass that shades
//     fr_bind_ambient_occlusion(renderer, &occlusion, gpu_scene);
//
// A shader reads it through shaders/ambient_occlusion/occlusion.glsl.
#ifndef FRUSTA_EFFECTS_AMBIENT_OCCLUSION_H
#define FRUSTA_EFFECTS_AMBIENT_OCCLUSION_H

#include <frusta/shader.h>

#ifdef __cplusplus
extern "C" {
#endif

// Zero it, use it in any number of frames, and destroy it.
typedef struct fr_ambient_occlusion {
    fr_image image, scratch; // at half the size: the share of the sky that is open, and the distance
    float reach[3];          // how far it looked: see shaders/ambient_occlusion/reach.glsl
    fr_shader *estimate_shader, *blur_shader;
} fr_ambient_occlusion;

// Between passes. `depth` has one sample, and the view that drew it fills it.
void fr_draw_ambient_occlusion(fr_renderer *renderer, fr_ambient_occlusion *occlusion, fr_image *depth,
                               const fr_view *view);
// For the draws of that scene that follow. NULL binds no occlusion. It binds Reach, occlusionImage and
// OCCLUSION.
void fr_bind_ambient_occlusion(fr_renderer *renderer, fr_ambient_occlusion *occlusion,
                               const fr_gpu_scene *gpu_scene);
// Takes a zeroed one too.
void fr_ambient_occlusion_destroy(fr_device *device, fr_ambient_occlusion *occlusion);

#ifdef __cplusplus
}
#endif
#endif
