#version 460
// How far the rasteriser's distance is from a ray's, as a share of that distance.
#include "rays.glsl"
#include <view.glsl>

layout(set = 3, binding = 2) uniform sampler2D sceneDepth;
layout(location = 0) out float error;

void main() {
    // The clear value is the far plane's depth, and so the other end is the near plane's.
    vec3 atNear = eyePositionAt(gl_FragCoord.xy, 1 - view.clearDepth);
    vec3 atFar = eyePositionAt(gl_FragCoord.xy, view.clearDepth);
    float along = firstHit(inWorld(atNear), inWorld(atFar));
    float stored = texelFetch(sceneDepth, ivec2(gl_FragCoord.xy), 0).r;
    if (along < 0)
        error = isBackground(stored) ? 0 : 1;
    else
        error = abs(distanceOf(eyePositionAt(gl_FragCoord.xy, stored)) / distanceOf(mix(atNear, atFar, along)) - 1);
}
