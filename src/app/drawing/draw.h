// The one drawing path of the window, `render` and `bench`.
#pragma once

#include "drawing/lights.h"

// Draws the viewports, and leaves a pass open. The caller may add to the overlay, and ends the pass.
void draw_composition(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                      light_cache *kept, const composition *p, const viewport_list *parts);
