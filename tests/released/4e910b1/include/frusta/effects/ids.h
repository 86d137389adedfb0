// Which node each pixel shows, for picking and for segmentation masks.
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
void fr_draw_ids(fr_renderer *renderer, const fr_id_pass *pass, const fr_gpu_scene *gpu_scene);
void fr_id_pass_destroy(fr_device *device, fr_id_pass *pass);

#ifdef __cplusplus
}
#endif
#endif
