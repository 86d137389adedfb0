// What the files of the full look share.
#pragma once

#include <frusta/effects/ambient_occlusion.h>
#include <frusta/look/full.h>
#include <frusta/render/draws.h>

typedef enum surface_kind { OPAQUE, BLENDED, GLASS, KINDS } surface_kind;

struct fr_look {
    fr_shader *lit_shader;
    fr_shadows shadows[FR_MAX_LOOK_VIEWS];
    fr_ambient_occlusion occlusion;
    fr_tone_mapper tone_mapper;
    fr_image light, depth, resolved_depth, behind_glass;

    // The view that is being drawn.
    fr_renderer *renderer;
    uint64_t begun_in_frame; // 0 once it has ended
    fr_target *target;
    const fr_gpu_scene *gpu_scene;
    const fr_scene *scene;
    fr_view view;  // moved to the corner, since the images are just as large as it
    fr_rect place; // in the target
    fr_lighting lighting;
    const fr_light *sun; // where one of the scene's lights is that
    float background[4];
    bool in_view[KINDS], has_rough_glass, has_own_shader, has_own_cutout;
};

// surfaces.c. For the depth pre-pass, which also notes what is in view.
void fr_note_surface(void *look, fr_scene_draw *draw);
// Within a pass. `mirror` is the one that this is the reflection in, or 0.
void fr_draw_surfaces(fr_look *look, surface_kind kind, fr_node_id mirror);

// layers.c. What has been bound in one walk over a scene. Zero is nothing.
typedef struct fr_bound_layers {
    const fr_material *material;
    uint32_t layer_bits, slots;
} fr_bound_layers;

// Binds a material's extensions for lit.glsl, where they differ from those before. Glass is refracted only if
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
