// The plain look: a sky, the scene's mirror if it has one, and its meshes under a simple light. One call
// draws a whole frame:
//
//     const fr_view view = fr_make_view(&camera, (fr_convention){0}, rect);
//     FR_TRY(fr_render(renderer, target, gpu_scene, &view));
//
// src/look/plain.c is that frame in a few lines, to copy when you want more in it. This header needs no
// Vulkan.
#ifndef FRUSTA_LOOK_PLAIN_H
#define FRUSTA_LOOK_PLAIN_H

#include <frusta/render/scenes.h>

#ifdef __cplusplus
extern "C" {
#endif

// A whole frame of one view. It is presented if the device has a window.
fr_status fr_render(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                    const fr_view *view);
void fr_draw_sky(fr_renderer *renderer, const fr_view *view, fr_environment environment); // if it has one
fr_color fr_default_background(void); // what fr_render clears to

#ifdef __cplusplus
}
#endif
#endif
