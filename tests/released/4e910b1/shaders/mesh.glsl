// What both mesh shaders declare. They are compiled in variants, because unused inputs and outputs are not
// free: a plainly lit mesh passes on only its normal. FULL adds position, texture coordinates and colour;
// EXTRA adds tangents and a second set of coordinates; INSTANCED takes a matrix for each instance; POINTS writes a size.
#ifndef MESH_GLSL
#define MESH_GLSL

#include "color.glsl"
#include "view.glsl"

layout(constant_id = 1) const int SHOW = SHOW_SHADED;
layout(constant_id = 2) const int FEATURES = 0;

layout(set = 1, binding = 0) uniform MaterialBlock { MaterialUniforms material; };

bool has(int feature) {
    return (FEATURES & feature) != 0;
}

#endif
