// Cascaded shadow maps for the sun (Dimitrov, "Cascaded Shadow Maps", 2007). The camera's frustum is cut into
// slices, and each gets a depth map from a parallel camera that looks along the sunlight: a cascade.
//
//     fr_draw_shadows(renderer, &shadows, gpu_scene, &view, to_sun);
//     ... begin the pass that shades
//     fr_bind_shadows(renderer, &shadows, &view, FR_SHADOW_RIGHT);
//
// A shader reads them through shaders/shadows/shadows.glsl, with percentage-closer filtering (PCF).
#ifndef FRUSTA_EFFECTS_SHADOWS_H
#define FRUSTA_EFFECTS_SHADOWS_H

#include <frusta/shader.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { FR_MAX_CASCADES = 6, FR_SHADOW_MAP_SIZE = 2048 };

typedef struct fr_cascade {
    fr_camera camera;
    double end; // it serves up to this distance along the viewer's axis; INFINITY for the last
} fr_cascade;

// Classic bugs of the lookup, to be made on purpose.
typedef enum fr_shadow_fault {
    FR_SHADOW_RIGHT,
    FR_SHADOW_NO_BIAS,
    FR_SHADOW_REMAPPED_Z,
    FR_SHADOW_FLIPPED_V,
    FR_SHADOW_NEGATED_BIAS
} fr_shadow_fault;

// Zero it, use it in any number of frames, and destroy it.
typedef struct fr_shadows {
    fr_image maps; // a layer for each cascade
    fr_cascade cascades[FR_MAX_CASCADES];
    int count; // 0 where there is no sun
    // What the maps were drawn from, so that they can be kept.
    fr_camera viewer;
    fr_convention convention;
    const fr_scene *scene;
    uint64_t revision;
    fr_shader *caster_shader;
    bool has_displaced[FR_MAX_CASCADES]; // such a map is drawn again in every frame
} fr_shadows;

// Gives their number. Near and far of their cameras are left for fr_scene_fit_range.
int fr_fit_cascades(const fr_scene *scene, const fr_camera *viewer, fr_vec3 to_sun,
                    fr_cascade cascades[FR_MAX_CASCADES]);
// Between passes. Draws the maps that are out of date, under the view's convention. A zero `to_sun` casts
// none.
void fr_draw_shadows(fr_renderer *renderer, fr_shadows *shadows, const fr_gpu_scene *gpu_scene,
                     const fr_view *view, fr_vec3 to_sun);
// For the draws that follow, through this view or any other. It binds Shadows, shadowMaps and SHADOWS.
void fr_bind_shadows(fr_renderer *renderer, fr_shadows *shadows, const fr_view *view, fr_shadow_fault fault);
// Takes zeroed ones too.
void fr_shadows_destroy(fr_device *device, fr_shadows *shadows);
fr_color fr_cascade_color(int index); // its tint in a picture of the cascades

#ifdef __cplusplus
}
#endif
#endif
