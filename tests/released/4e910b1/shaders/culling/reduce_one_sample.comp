#version 450
// See reduce.glsl.
#include "culling/reduce.glsl"

layout(set = 3, binding = 0) uniform sampler2D sceneDepth;

float farthestOfFour(ivec2 pixel) {
    vec4 four = farward * textureGather(sceneDepth, vec2(pixel + 1) / textureSize(sceneDepth, 0));
    return max(max(four.x, four.y), max(four.z, four.w));
}
