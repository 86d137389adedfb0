// The one drawing path of the window, `render` and `bench`.
#pragma once

#include "drawing/composition.h"

// What drawing needs, and keeps from one frame to the next.
typedef struct drawing_kit {
    fr_renderer *renderer;
    const fr_gpu_scene *gpu_scene;
    struct light_cache *lights;
    struct culling *culling;
    struct lab_cache **lab; // made when it is first needed
} drawing_kit;

// Draws the viewports, and leaves a pass open. The caller may add to the overlay, and ends the pass.
void draw_composition(const drawing_kit *kit, fr_target *target, const composition *p,
                      const viewport_list *parts);
// Within a pass: all of a viewport in the plain look but the scene, for which it leaves the view ready.
void begin_plain_view(const drawing_kit *kit, const composition *p, const viewport *part);
