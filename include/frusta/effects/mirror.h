// A planar reflection. The scene is drawn again through a reflected view, whose near plane is the mirror's
// (Lengyel, "Oblique View Frustum Depth Projection and Clipping", 2005). Name a flat node as the `mirror` of
// the scene's environment, and begin the view with one of these.
#ifndef FRUSTA_EFFECTS_MIRROR_H
#define FRUSTA_EFFECTS_MIRROR_H

#include <frusta/render.h>

#ifdef __cplusplus
extern "C" {
#endif

// In place of fr_begin_view: draws the reflection in the mirror of the scene's environment, if it has one,
// and leaves the view ready for fr_draw_scene_with.
void fr_begin_view_with_mirror(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_view *view);
// Draws all but the node `mirror`, through the view that is then current.
typedef void fr_reflection_drawer(void *user, const fr_view *reflected, fr_node_id mirror);
// The same, where `draw` draws the reflection.
void fr_begin_view_with_reflection(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_view *view,
                                   fr_reflection_drawer *draw, void *user);

#ifdef __cplusplus
}
#endif
#endif
