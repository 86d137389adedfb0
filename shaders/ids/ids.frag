#version 450
// The node's id, except where its material is cut out.
#include "surface.glsl"

layout(set = 3, binding = 19) uniform Node { uint nodeId; };
layout(location = 0) out uint result;

void main() {
    withAlpha(vec3(0), baseColor().a);
    result = nodeId;
}
