// Image-based lighting (IBL) by the split-sum approximation (Karis, "Real Shading in Unreal Engine 4", 2013).
// The surroundings are prefiltered once for each roughness, and a table holds the rest of the BRDF's
// integral, so a surface needs only a few lookups.
//
// Make a map once, with fr_make_studio, fr_make_sky or fr_make_environment_map, and bind it for each view. A
// shader reads it through shaders/environment/environment.glsl.
#ifndef FRUSTA_EFFECTS_ENVIRONMENT_H
#define FRUSTA_EFFECTS_ENVIRONMENT_H

#include <frusta/image_file.h>
#include <frusta/shader.h>

#ifdef __cplusplus
extern "C" {
#endif

// Zero it, make it in one of the three ways, use it in any number of frames, and destroy it.
typedef struct fr_environment_map {
    fr_image panorama, prefiltered, irradiance;
    fr_image table;    // the split-sum BRDF table
    float scale;       // the images hold radiance divided by this, so that a sun fits in half floats
    fr_vec3 sun;       // toward the sun that goes with it; zero for none
    float sunlight[3]; // what that sun, or any other, gives to a surface that faces it
    fr_shader *backdrop_shader;
} fr_environment_map;

// These record passes, so they go in a frame, between others. The map is ready unless that frame fails.
void fr_make_studio(fr_renderer *renderer, fr_environment_map *map, fr_vec3 up);
// In the colours of `sky`, and with its sun and its up. What that leaves zero is as on a clear day.
void fr_make_sky(fr_renderer *renderer, fr_environment_map *map, fr_environment sky);
// From an equirectangular panorama, which is copied.
void fr_make_environment_map(fr_renderer *renderer, fr_environment_map *map, const fr_panorama *panorama);
// Takes a zeroed one too.
void fr_environment_map_destroy(fr_device *device, fr_environment_map *map);

// For the draws that follow. Its light is multiplied by `brightness`. It binds Environment, panorama,
// prefiltered, irradiance and reflectionTable.
void fr_bind_environment_map(fr_renderer *renderer, fr_environment_map *map, const fr_view *view,
                             double brightness);
// Draws the bound map wherever depth is still clear, and makes `view` the current one.
void fr_draw_backdrop(fr_renderer *renderer, const fr_environment_map *map, const fr_view *view);

#ifdef __cplusplus
}
#endif
#endif
