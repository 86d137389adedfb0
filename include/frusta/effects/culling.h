// Two-pass occlusion culling (Haar and Aaltonen, "GPU-Driven Rendering Pipelines", 2015) with a hierarchical
// Z-buffer (Hi-Z; Greene, Kass and Miller, 1993). It draws what was seen lately, reduces that depth to a
// pyramid, tests every cluster in view against it in a compute shader, and draws those that turn out to be
// seen too. In place of fr_begin_pass_with and fr_draw_scene_with:
//
//     fr_begin_culled_pass(renderer, culler, &pass);
//     fr_begin_view(renderer, &view);
//     fr_draw_scene_culled(renderer, culler, gpu_scene, &view, NULL);
//     fr_end_pass(renderer);
//
// What was seen is only a guess at what hides most, so the picture is exact after any move. Only where two
// surfaces have the very same depth may the other one show for a frame. It gains most on a scene that has
// been prepared: see frusta/scene.h.
#ifndef FRUSTA_EFFECTS_CULLING_H
#define FRUSTA_EFFECTS_CULLING_H

#include <frusta/shader.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_culler fr_culler; // for one view, once in each frame

// Triangles, in the last frame that is known to have finished.
typedef struct fr_culling_stats {
    uint64_t tested, unseen;
    uint64_t indirect;       // submitted by indirect draws, in all its passes
    uint64_t indirect_drawn; // those of them that were drawn
} fr_culling_stats;

// It has seen nothing yet, so its first frame tests everything.
fr_status fr_culler_create(fr_renderer *renderer, fr_culler **culler);
// Takes NULL too.
void fr_culler_destroy(fr_device *device, fr_culler *culler);

// The pass needs depth. Its images must stay where they are until fr_draw_scene_culled, which must follow.
void fr_begin_culled_pass(fr_renderer *renderer, fr_culler *culler, const fr_pass *pass);
// `view` is the current one. The pass is ended for the test, and begun again with what it holds. `drawing`
// may be NULL.
void fr_draw_scene_culled(fr_renderer *renderer, fr_culler *culler, const fr_gpu_scene *gpu_scene,
                          const fr_view *view, const fr_scene_drawing *drawing);

// Draws what the last test found to be seen. This and the next two draw through the current view, which may
// be another, and in any later pass or frame.
void fr_draw_seen(fr_renderer *renderer, fr_culler *culler, const fr_gpu_scene *gpu_scene,
                  const fr_scene_drawing *drawing);
// What the last test left out, in red, over all else.
void fr_draw_unseen(fr_renderer *renderer, fr_culler *culler, const fr_gpu_scene *gpu_scene);
// The first four levels of the Hi-Z pyramid, as bands from left to right.
void fr_draw_pyramid(fr_renderer *renderer, fr_culler *culler);

// Zero for NULL, and before any frame has finished.
fr_culling_stats fr_culler_stats(fr_renderer *renderer, fr_culler *culler);

#ifdef __cplusplus
}
#endif
#endif
