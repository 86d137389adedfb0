// Bloom: light that is brighter than white spreads into its surroundings, as it does in a lens. The blur is a
// pyramid of ever smaller images (Jimenez, "Next Generation Post Processing in Call of Duty: Advanced
// Warfare", 2014). In the full look, just before fr_end_look:
//
//     const fr_look_images images = fr_finish_light(renderer, look);
//     fr_replace_light(renderer, look, fr_draw_bloom(renderer, &bloom, images.light));
#ifndef FRUSTA_EFFECTS_BLOOM_H
#define FRUSTA_EFFECTS_BLOOM_H

#include <frusta/shader.h>

#ifdef __cplusplus
extern "C" {
#endif

// Zero it, use it in any number of frames, and destroy it.
typedef struct fr_bloom {
    float share; // of the light above 1, how much spreads; 0 is a quarter
    fr_image result, levels[8];
    fr_shader *shaders[4];
} fr_bloom;

// Between passes. `light` is linear and has one sample. The result lasts until the next call, and holds as
// much light as before. Where nothing is above 1, it is the same picture.
fr_image *fr_draw_bloom(fr_renderer *renderer, fr_bloom *bloom, fr_image *light);
// Takes a zeroed one too.
void fr_bloom_destroy(fr_device *device, fr_bloom *bloom);

#ifdef __cplusplus
}
#endif
#endif
