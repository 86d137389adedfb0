// A flat mirror: the scene is drawn again through a reflected view, whose near plane is the mirror's.
#ifndef FRUSTA_EFFECTS_MIRROR_H
#define FRUSTA_EFFECTS_MIRROR_H

#include <frusta/render.h>

#ifdef __cplusplus
extern "C" {
#endif

// In place of fr_begin_view: draws the reflection in the mirror of the scene's environment, if it has one,
// and leaves the view ready for fr_draw_scene.
void fr_begin_view_with_mirror(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_view *view);

#ifdef __cplusplus
}
#endif
#endif
