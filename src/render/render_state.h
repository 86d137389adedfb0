// What the drawing of scenes keeps with a renderer.
#pragma once

#include "pass/renderer.h"

#include <frusta/render/clusters.h>

// An instance that a view may see.
typedef struct fr_visible {
    uint32_t instance;
    bool inside;     // wholly, so its clusters need no culling
    double distance; // for blended ones
} fr_visible;

typedef struct fr_render_state {
    fr_dependent dependent;
    fr_dependent *gpu_scenes;
    fr_shader *mesh_shader, *log_depth_shader, *deform_shader;
    // The lists of the draw in hand, which are kept between draws for their memory.
    FR_ARRAY(fr_visible) visible, blended;
    FR_ARRAY(fr_piece) pieces;
} fr_render_state;

// Makes it on first use.
fr_status fr_get_render_state(fr_renderer *renderer, fr_render_state **state);
// The built-in shader for the current view. NULL once the frame has failed.
fr_shader *fr_mesh_shader(fr_renderer *renderer, fr_render_state *state);
