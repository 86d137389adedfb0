#version 450
// The plain sky. Its colours are mixed as sRGB values, in which a gradient looks even.
#include "color.glsl"

layout(constant_id = 1) const bool SKY_ENCODED = false; // the pass takes sRGB values

layout(location = 0) in vec4 tint;
layout(location = 0) out vec4 result;

void main() {
    result = vec4(SKY_ENCODED ? tint.rgb : srgbToLinear(tint.rgb), 1) * tint.a;
}
