#version 450
// A glyph or a flat shape.
#include "color.glsl"

layout(constant_id = 1) const bool OVERLAY_ENCODED = false; // the pass takes sRGB values

layout(set = 2, binding = 0) uniform sampler2D atlas;
layout(location = 0) in vec2 texel; // negative for a plain shape
layout(location = 1) in vec4 tint;
layout(location = 0) out vec4 result;

void main() {
    float coverage = texelFetch(atlas, ivec2(max(texel, 0)), 0).r;
    // Blending in linear light would make bright text look bold and blurred.
    coverage = texel.x < 0 ? 1 : coverage * sqrt(coverage);
    result = vec4(OVERLAY_ENCODED ? tint.rgb : srgbToLinear(tint.rgb), 1) * tint.a * coverage;
}
