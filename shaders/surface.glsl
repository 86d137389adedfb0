// The surface under a fragment: what mesh.vert passes on, and the material with its maps applied.
// A fragment shader of your own for meshes starts with this file.
#ifndef SURFACE_GLSL
#define SURFACE_GLSL

#include "mesh.glsl"

layout(location = 0) in vec3 eyeNormal;

#ifndef NORMAL_ONLY
layout(location = 1) in vec3 eyePosition;
layout(location = 2) in vec2 surfaceUv;
layout(location = 3) in vec4 surfaceColor;
layout(set = 2, binding = 0) uniform sampler2D baseColorMap;
layout(set = 2, binding = 1) uniform sampler2D metallicRoughnessMap;
layout(set = 2, binding = 2) uniform sampler2D normalMap;
layout(set = 2, binding = 3) uniform sampler2D emissiveMap;
layout(set = 2, binding = 4) uniform sampler2D occlusionMap;

vec2 mapUv(int map) {
    vec3 uv = vec3(surfaceUv, 1);
    return vec2(dot(material.uvRows[2 * map].xyz, uv), dot(material.uvRows[2 * map + 1].xyz, uv));
}

#define SAMPLE(image, map) (has(1 << map) ? texture(image, mapUv(map)) : vec4(1))

// The tangents come from how position and coordinates change across the screen, so meshes need none.
vec3 bumped(vec3 n) {
    vec3 position = eyePosition * view.positionScale;
    vec2 uv = mapUv(MAP_NORMAL), du = dFdx(uv), dv = dFdy(uv);
    vec3 px = dFdx(position), py = dFdy(position);
    float orientation = sign(du.x * dv.y - du.y * dv.x);
    vec3 right = orientation * (px * dv.y - py * du.y), above = orientation * (px * dv.x - py * du.x);
    right -= n * dot(n, right);
    above -= n * dot(n, above);
    vec3 bump = texture(normalMap, uv).xyz * 2 - 1;
    bump.xy *= material.normalScale * inversesqrt(max(vec2(dot(right, right), dot(above, above)), 1e-36));
    return normalize(right * bump.x + above * bump.y + n * bump.z);
}
#else
const vec3 eyePosition = vec3(0); // nothing that this variant is used for reads it
const vec4 surfaceColor = vec4(1);
#define SAMPLE(image, map) vec4(1)
#define bumped(n) n
#endif

vec4 baseColor() {
    return material.baseColor * surfaceColor * SAMPLE(baseColorMap, MAP_BASE_COLOR);
}

vec2 metallicRoughness() {
    return vec2(material.metallic, material.roughness) * SAMPLE(metallicRoughnessMap, MAP_METALLIC_ROUGHNESS).bg;
}

float bakedOcclusion() {
    return has(1 << MAP_OCCLUSION) ? mix(1, SAMPLE(occlusionMap, MAP_OCCLUSION).r, material.occlusionStrength) : 1;
}

vec3 emission() {
    return has(FEATURE_EMISSIVE) ? material.emissive * SAMPLE(emissiveMap, MAP_EMISSIVE).rgb : vec3(0);
}

// In eye space, of unit length, on the side that is seen.
vec3 surfaceNormal() {
    vec3 n = eyeNormal * inversesqrt(dot(eyeNormal, eyeNormal) + 1e-30);
    if (has(1 << MAP_NORMAL))
        n = bumped(n);
    bool front = has(FEATURE_FACELESS) ? dot(n, toViewerAt(gl_FragCoord.xy)) >= 0 : gl_FrontFacing;
    return front ? n : -n;
}

// Cuts out or premultiplies, as the material asks. Call it last: derivatives are undefined once a neighbour has been
// discarded.
vec4 withAlpha(vec3 color, float alpha) {
    if (has(FEATURE_MASK) && alpha < material.alphaCutoff)
        discard;
    return has(FEATURE_BLEND) ? vec4(color, 1) * alpha : vec4(color, 1);
}

#endif
