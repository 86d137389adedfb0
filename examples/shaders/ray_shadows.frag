#version 460
#include "rays.glsl"
#include <surface.glsl>

layout(location = 0) out vec4 result;

void main() {
    vec3 n = mat3(eyeToWorld) * surfaceNormal();
    vec3 point = inWorld(eyePosition) + 0.002 * n; // lifted, so that rounding does not put it under its surface
    vec3 toLamp = lamp - point;
    float lit = firstHit(point, lamp) < 0 ? max(dot(n, normalize(toLamp)), 0) : 0;
    vec3 light = vec3(0.035, 0.045, 0.08) + vec3(16, 13, 9) * lit / (dot(toLamp, toLamp) + 8);
    vec4 base = baseColor();
    result = withAlpha(base.rgb * light, base.a);
}
