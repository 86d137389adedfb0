// Where a direction in the world lies in a panorama and on a cube.
#ifndef DIRECTIONS_GLSL
#define DIRECTIONS_GLSL

#include "materials/microfacets.glsl"

vec3 panoramaDirection(vec2 uv) {
    float around = (uv.x - 0.5) * 2 * PI, down = uv.y * PI;
    return vec3(sin(down) * cos(around), cos(down), sin(down) * sin(around));
}

// The sampler repeats, which is right for u. At the poles v must not.
vec3 panoramaLight(sampler2D image, vec3 direction) {
    vec2 uv = vec2(0.5 + atan(direction.z, direction.x) / (2 * PI), atan(length(direction.xz), direction.y) / PI);
    float halfTexel = 0.5 / textureSize(image, 0).y;
    return textureLod(image, vec2(uv.x, clamp(uv.y, halfTexel, 1 - halfTexel)), 0).rgb;
}

// Vulkan's table of cube faces, read backward.
vec3 cubeDirection(int face, vec2 uv) {
    float s = 2 * uv.x - 1, t = 2 * uv.y - 1, side = face % 2 == 0 ? 1 : -1;
    if (face < 2)
        return normalize(vec3(side, -t, -s * side));
    if (face < 4)
        return normalize(vec3(s, side, t * side));
    return normalize(vec3(s * side, -t, side));
}

// The prefiltered cube has a level for each of these roughnesses, from a mirror to 1.
const float LAST_LEVEL = 5;

float roughnessOfLevel(float level) {
    return pow(level / LAST_LEVEL, 1.5);
}

float levelOfRoughness(float roughness) {
    return LAST_LEVEL * pow(roughness, 1 / 1.5);
}

#endif
