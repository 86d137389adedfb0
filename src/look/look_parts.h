// What look.c asks of the files beside it.
#pragma once

#include <frusta/render/draws.h>

// layers.c. What has been bound in one walk over a scene. Zero is nothing.
typedef struct fr_bound_layers {
    const fr_material *material;
    uint32_t layer_bits, slots;
} fr_bound_layers;

// Binds a material's extensions for lit.frag, where they differ from those before. Glass is refracted only if
// `refracts`.
void fr_bind_layers(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_scene_draw *draw,
                    const fr_material *material, bool refracts, fr_bound_layers *bound);

// lamps.c
const fr_light *fr_first_directional_light(const fr_scene *scene); // that shines; NULL for none
fr_vec3 fr_direction_to_light(const fr_scene *scene, const fr_light *light);
// Binds the scene's lights, but for `except`.
void fr_bind_lamps(fr_renderer *renderer, const fr_scene *scene, const fr_view *view, const fr_light *except,
                   double brightness);

static inline void fr_store_floats(fr_vec3 v, float floats[3]) {
    floats[0] = (float)v.x;
    floats[1] = (float)v.y;
    floats[2] = (float)v.z;
}
