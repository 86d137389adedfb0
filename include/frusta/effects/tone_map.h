// Tone mapping: turns an image of linear light into what a screen can show, with the Khronos PBR Neutral
// curve. Each sample is mapped before they are averaged, so bright edges stay smooth. Draw the scene into a
// float image with the view's `linear_light` set, and then call fr_tone_map in a pass on the target.
#ifndef FRUSTA_EFFECTS_TONE_MAP_H
#define FRUSTA_EFFECTS_TONE_MAP_H

#include <frusta/shader.h>

#ifdef __cplusplus
extern "C" {
#endif

// Khronos PBR Neutral, or only a clamp.
typedef enum fr_tone_curve { FR_TONE_NEUTRAL, FR_TONE_NONE } fr_tone_curve;

// Zero it, use it in any number of frames, and destroy it.
typedef struct fr_tone_mapper {
    fr_shader *shaders[2]; // for one sample, and for several
} fr_tone_mapper;

// Within a pass: fills the current view, which has the size of `light`. The background, linear and
// premultiplied, shows unchanged as far as the light's alpha is below 1. An alpha of 2 passes the light's
// colour on unchanged.
void fr_tone_map(fr_renderer *renderer, fr_tone_mapper *mapper, fr_image *light, fr_tone_curve curve,
                 const float background[4]);
// Takes a zeroed one too.
void fr_tone_mapper_destroy(fr_tone_mapper *mapper);

#ifdef __cplusplus
}
#endif
#endif
