// An id buffer: which node each pixel shows, for picking and for segmentation masks.
//
//     fr_begin_id_pass(renderer, &pass, &size);
//     fr_begin_view(renderer, &view);
//     fr_draw_ids(renderer, &pass, gpu_scene);
//     fr_end_pass(renderer);
//
// Then read `pass.ids` with fr_read_texels, or sample it.
#ifndef FRUSTA_EFFECTS_IDS_H
#define FRUSTA_EFFECTS_IDS_H

#include <frusta/shader.h>

#ifdef __cplusplus
extern "C" {
#endif

// Zero it, use it in any number of frames, and destroy it.
typedef struct fr_id_pass {
    fr_image ids; // 32-bit unsigned: the node at each pixel's centre, and 0 where there is none
    fr_image depth;
    fr_shader *shader;
} fr_id_pass;

// Begins a pass of the target's size and depth format. For each view, call fr_begin_view and fr_draw_ids;
// then fr_end_pass.
void fr_begin_id_pass(fr_renderer *renderer, fr_id_pass *pass, const fr_target_desc *size);
// Through the current view, within that pass.
void fr_draw_ids(fr_renderer *renderer, const fr_id_pass *pass, const fr_gpu_scene *gpu_scene);
// Takes a zeroed one too.
void fr_id_pass_destroy(fr_device *device, fr_id_pass *pass);

#ifdef __cplusplus
}
#endif
#endif
