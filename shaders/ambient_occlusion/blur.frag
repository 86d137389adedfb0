#version 450
// A bilateral blur: it averages four estimates along one axis, without crossing from one surface to another. It runs
// once for each axis.
#include "ambient_occlusion/reach.glsl"

layout(set = 3, binding = 0) uniform sampler2D estimates;
layout(set = 3, binding = 1) uniform Axis { ivec2 axis; };
layout(location = 0) out vec2 result;

void main() {
    vec4 open, distances;
    for (int i = 0; i < 4; i++) {
        ivec2 texel = clamp(ivec2(gl_FragCoord.xy) + (i - 1) * axis, ivec2(0), textureSize(estimates, 0) - 1);
        vec2 estimate = texelFetch(estimates, texel, 0).rg;
        open[i] = estimate.x;
        distances[i] = estimate.y;
    }
    vec4 weights = likeness(distances, distances[1]);
    result = vec2(dot(weights, open) / dot(weights, vec4(1)), distances[1]);
}
