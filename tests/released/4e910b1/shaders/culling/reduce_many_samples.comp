#version 450
// See reduce.glsl.
#include "culling/reduce.glsl"

layout(constant_id = 1) const int SAMPLES = 4;
layout(set = 3, binding = 0) uniform sampler2DMS sceneDepth;

float farthestOfFour(ivec2 pixel) {
    float farthest = -1;
    for (int i = 0; i < 4 * SAMPLES; i++)
        farthest = max(farthest, farward * texelFetch(sceneDepth, min(pixel + ivec2(i & 1, i >> 1 & 1), lastPixel), i >> 2).r);
    return farthest;
}
