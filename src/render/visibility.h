// What a view can see: which instances, and which pieces of each. A piece is a range of neighbouring
// clusters.
#pragma once

#include "render/gpu_scene.h"

// From the view's own matrices, so that it holds for a projection with a mistake in it too.
fr_region fr_view_region(const fr_view *view);

// Fills the render state's `visible`, in the scene's order. With `sort_blended`, those that blend go to its
// `blended` instead, farthest first.
bool fr_find_visible(const fr_gpu_scene *gpu_scene, const fr_view *view, bool sort_blended);

// pieces.c
typedef struct fr_piece_rules {
    fr_region region;
    fr_mat4 to_clip;
    fr_rect rect;
    double detail, piece_pixels;
    fr_vec3 gaze;
} fr_piece_rules;

fr_piece_rules fr_piece_rules_for(const fr_view *view, double piece_pixels);
// Fills the render state's `pieces`, for nodes that share a draw.
bool fr_list_pieces(const fr_gpu_scene *gpu_scene, const fr_piece_rules *rules, const fr_visible *nodes,
                    size_t count);
// From the bound mesh, in as few draws as will do. Without `instanced`, they must be of one node.
void fr_draw_pieces(fr_renderer *renderer, const fr_gpu_mesh *mesh, int32_t vertex_offset,
                    const fr_piece *pieces, size_t count, bool instanced);
