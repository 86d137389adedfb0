// How a surface is shaded: which variant of which shader, specialised for what.
#pragma once

#include "render/gpu_scene.h"

// The specialisation constants of shaders/mesh.glsl. Those after them are the user's.
enum { FR_CONSTANT_SHOW = 1, FR_CONSTANT_FEATURES, FR_FIRST_USER_CONSTANT };

// All 32-bit, so that kinds compare as bytes.
typedef struct fr_surface_kind {
    fr_material_kind material;
    fr_primitive primitive;
    uint32_t absent;   // the arrays that its mesh lacks, as in fr_gpu_mesh
    uint32_t features; // of shaders/interface.h, that do not follow from the above
    uint32_t instanced, solid;
} fr_surface_kind;

typedef struct fr_shading {
    uint32_t variant;
    fr_pipeline_key key;
    bool see_through; // it is blended over what lies behind it
} fr_shading;

bool fr_shows_colors(const fr_renderer *renderer); // false where depth, distance or normals are drawn
fr_shading fr_choose_shading(const fr_renderer *renderer, const fr_shader *shader,
                             const fr_surface_kind *surface);
