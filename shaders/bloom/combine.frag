#version 450
// Each pixel gives up a share of its excess, and gets that share of its neighbours'.
#include "bloom/bloom.glsl"

layout(set = 3, binding = 1) uniform sampler2D light;
layout(set = 3, binding = 2) uniform Bloom { float share, levelCount; };

void main() {
    result = texelFetch(light, ivec2(gl_FragCoord.xy), 0);
    result.rgb += share * (tap(0, 0) / levelCount - excess(result.rgb));
}
