// Each recipe writes whole functions for a view's convention and kind of lens. No two name a function alike,
// so that all can be pasted into one shader.
#pragma once

#include "lab/recipes/shader_text.h"

// reading_depth.c
void write_distance(shader_text *s, const fr_view *view);
void write_position(shader_text *s, const fr_view *view);
void write_ndc_to_uv(shader_text *s, const fr_view *view);
void write_shadow_lookup(shader_text *s, const fr_view *view);

// clip_space.c
void write_skybox(shader_text *s, const fr_view *view);
void write_frustum_planes(shader_text *s, const fr_view *view);
void write_cube_faces(shader_text *s, const fr_view *view);
void write_matrix_layout(shader_text *s, const fr_view *view);

// v is 0 at an image's first row. OpenGL draws the bottom of the picture there, and all others the top.
static inline bool v_runs_against_ndc_y(const fr_view *view) {
    return view->state.negative_viewport && view->convention.api != FR_API_OPENGL;
}

static inline const char *comparison_or_equal(const fr_view *view) {
    return view->state.depth_compare == FR_COMPARE_GREATER ? "greater-or-equal" : "less-or-equal";
}
