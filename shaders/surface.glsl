// The surface under a fragment: what mesh.vert passes on, and the material with its maps applied.
// A fragment shader of your own for meshes starts with this file.
#ifndef SURFACE_GLSL
#define SURFACE_GLSL

#include "mesh.glsl"

// With multisampling, a pixel's centre may lie outside the triangle, where values run past those of its corners.
// `centroid` takes them from a point within. Texture coordinates do without, to keep their derivatives smooth.
layout(location = 0) centroid in vec3 eyeNormal;

#ifndef NORMAL_ONLY
layout(location = 1) in vec3 eyePosition;
layout(location = 2) in vec2 surfaceUv;
layout(location = 3) centroid in vec4 surfaceColor;
layout(set = 2, binding = 0) uniform sampler2D baseColorMap;
layout(set = 2, binding = 1) uniform sampler2D metallicRoughnessMap;
layout(set = 2, binding = 2) uniform sampler2D normalMap;
layout(set = 2, binding = 3) uniform sampler2D emissiveMap;
layout(set = 2, binding = 4) uniform sampler2D occlusionMap;

#ifdef EXTRA
layout(location = 4) in vec2 surfaceSecondUv;
layout(location = 5) in vec4 eyeTangent;
#define HAS_TANGENTS has(FEATURE_TANGENTS)
#else
#define surfaceSecondUv surfaceUv
#define eyeTangent vec4(0)
#define HAS_TANGENTS false
#endif

vec2 transformedUv(vec4 uRow, vec4 vRow) {
    vec3 uv = vec3(has(FEATURE_SECOND_UVS) && uRow.w > 0 ? surfaceSecondUv : surfaceUv, 1);
    return vec2(dot(uRow.xyz, uv), dot(vRow.xyz, uv));
}

vec2 mapUv(int map) {
    return transformedUv(material.uvRows[2 * map], material.uvRows[2 * map + 1]);
}

#define SAMPLE(image, map) (has(1 << map) ? texture(image, mapUv(map)) : vec4(1))

// Tilts a normal by a map. Where the mesh has no tangents, they come from how position and coordinates change across the
// screen.
vec3 tilted(vec3 n, vec3 texel, vec2 uv, float scale) {
    vec3 position = eyePosition * view.positionScale;
    vec2 du = dFdx(uv), dv = dFdy(uv);
    vec3 px = dFdx(position), py = dFdy(position);
    float orientation = sign(du.x * dv.y - du.y * dv.x);
    vec3 right = HAS_TANGENTS ? eyeTangent.xyz : orientation * (px * dv.y - py * du.y);
    vec3 above = HAS_TANGENTS ? cross(n, eyeTangent.xyz) * eyeTangent.w : orientation * (px * dv.x - py * du.x);
    right -= n * dot(n, right);
    above -= n * dot(n, above);
    vec3 bump = texel * 2 - 1;
    bump.xy *= scale * inversesqrt(max(vec2(dot(right, right), dot(above, above)), 1e-36));
    return normalize(right * bump.x + above * bump.y + n * bump.z);
}

#define bumped(n) tilted(n, SAMPLE(normalMap, MAP_NORMAL).xyz, mapUv(MAP_NORMAL), material.normalScale)
#define facetPosition eyePosition
#else
const vec3 eyePosition = vec3(0); // nothing that this variant is used for reads it
const vec4 surfaceColor = vec4(1);
#define SAMPLE(image, map) vec4(1)
#define bumped(n) n
#define facetPosition eyeNormal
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

// In eye space, of unit length, on the front side, and without the normal map.
vec3 frontNormal() {
    vec3 n = eyeNormal;
    if (has(FEATURE_FACETED)) {
        float scale = 1024 * view.positionScale;
        n = cross(dFdx(facetPosition) * scale, dFdy(facetPosition) * scale);
        n = (dot(n, toViewerAt(gl_FragCoord.xy)) >= 0) == gl_FrontFacing ? n : -n;
    }
    return n * inversesqrt(dot(n, n) + 1e-30);
}

vec3 onSeenSide(vec3 n) {
    bool front = has(FEATURE_FACELESS) ? dot(n, toViewerAt(gl_FragCoord.xy)) >= 0 : gl_FrontFacing;
    return front ? n : -n;
}

// In eye space, of unit length, on the side that is seen.
vec3 surfaceNormal() {
    return onSeenSide(has(1 << MAP_NORMAL) ? bumped(frontNormal()) : frontNormal());
}

// Cuts out or premultiplies, as the material asks. Call it last: derivatives are undefined once a neighbour has been
// discarded.
vec4 withAlpha(vec3 color, float alpha) {
    if (has(FEATURE_MASK) && alpha < material.alphaCutoff)
        discard;
    if (has(FEATURE_BLEND) && alpha >= material.drawnFromAlpha)
        discard;
    return has(FEATURE_BLEND) ? vec4(color, 1) * alpha : vec4(color, 1);
}

#endif
