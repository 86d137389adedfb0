#version 450
#include <surface.glsl>

layout(set = 3, binding = 0) uniform sampler2DShadow shadowMap;
layout(set = 3, binding = 1) uniform Light { mat4 eyeToMap; };
layout(location = 0) out vec4 result;

void main() {
    vec3 n = surfaceNormal();
    // The point is lifted off its surface, which would otherwise shadow itself.
    vec3 inMap = (eyeToMap * vec4(eyePosition + 0.05 * n, 1)).xyz;
    inMap.xy /= textureSize(shadowMap, 0);
    float lit = max(texture(shadowMap, inMap), float(inMap != clamp(inMap, 0, 1))); // beyond the map nothing casts
    vec3 light = vec3(0.16, 0.19, 0.26) + vec3(1.2, 1.1, 0.9) * lit * max(dot(n, view.sun.xyz), 0);
    vec4 base = baseColor();
    result = withAlpha(base.rgb * light, base.a);
}
