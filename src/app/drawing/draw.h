// The one drawing path of the window, `render` and `bench`.
#pragma once

#include "culling/culling.h"
#include "light/light.h"

// What drawing needs, and keeps from one frame to the next.
typedef struct drawing_kit {
    fr_renderer *renderer;
    const fr_gpu_scene *gpu_scene;
    light_cache *lights;
    culling *culling;
} drawing_kit;

// Draws the viewports, and leaves a pass open. The caller may add to the overlay, and ends the pass.
void draw_composition(const drawing_kit *kit, fr_target *target, const composition *p,
                      const viewport_list *parts);
