// What a view can see: which instances, and which runs of each one's primitives.
#pragma once

#include "render/gpu_scene.h"

// From the view's own matrices, so that it holds for a projection with a mistake in it too.
fr_region fr_view_region(const fr_view *view);

// Fills renderer->visible, in the scene's order. With `sort_blended`, those that blend go to
// renderer->blended instead, farthest first.
bool fr_find_visible(fr_renderer *renderer, const fr_scene *scene, const fr_view *view, bool sort_blended);

// Draws the parts of the bound mesh that may be in the region.
void fr_draw_visible_runs(fr_renderer *renderer, const fr_scene *scene, const fr_visible *visible,
                          const fr_region *region);
void fr_draw_indices(fr_renderer *renderer, fr_primitive primitive, fr_run range, size_t instances);
