#version 450
// Passes on where a skinned or morphed vertex was in the frame before.
#include "displace.glsl"

layout(set = 3, binding = 17) readonly buffer EarlierPoses { float earlierNumbers[]; };
layout(set = 3, binding = 18) uniform EarlierPose { uint firstNumber; };
layout(location = 6) out vec3 earlierPosition;

void displace(inout vec3 position, inout vec3 normal, vec2 uv) {
    uint at = firstNumber + 3 * gl_VertexIndex;
    earlierPosition = vec3(earlierNumbers[at], earlierNumbers[at + 1], earlierNumbers[at + 2]);
}
