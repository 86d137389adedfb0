#version 450
#include "mesh.glsl"

#include "depth.glsl"
#include "lighting.glsl"

layout(location = 0) in vec3 eyeNormal;
layout(location = 0) out vec4 result;

#ifdef FULL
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
vec3 bumped(vec3 n, vec3 position) {
    vec2 uv = mapUv(MAP_NORMAL), du = dFdx(uv), dv = dFdy(uv);
    vec3 px = dFdx(position), py = dFdy(position);
    float orientation = sign(du.x * dv.y - du.y * dv.x);
    vec3 right = orientation * (px * dv.y - py * du.y), above = orientation * (px * dv.x - py * du.x);
    right -= n * dot(n, right);
    above -= n * dot(n, above);
    vec3 bump = texture(normalMap, uv).xyz * 2 - 1;
    bump.xy *= material.surface.z * inversesqrt(max(vec2(dot(right, right), dot(above, above)), 1e-36));
    return normalize(right * bump.x + above * bump.y + n * bump.z);
}
#else
const vec3 eyePosition = vec3(0); // nothing that this variant is used for reads it
const vec4 surfaceColor = vec4(1);
#define SAMPLE(image, map) vec4(1)
#define bumped(n, position) n
#endif

vec3 surfaceNormal(vec3 position, vec3 toViewer) {
    vec3 n = eyeNormal * inversesqrt(dot(eyeNormal, eyeNormal) + 1e-30);
    if (has(1 << MAP_NORMAL))
        n = bumped(n, position);
    bool front = has(FEATURE_FACELESS) ? dot(n, toViewer) >= 0 : gl_FrontFacing;
    return front ? n : -n;
}

vec3 litColor(vec3 n, vec3 toViewer, vec3 albedo) {
    vec2 surface = material.surface.xy * SAMPLE(metallicRoughnessMap, MAP_METALLIC_ROUGHNESS).bg;
    vec3 color = shade(n, toViewer, albedo, surface.x, surface.y);
    if (has(1 << MAP_OCCLUSION))
        color *= mix(1, SAMPLE(occlusionMap, MAP_OCCLUSION).r, material.surface.w);
    if (has(FEATURE_EMISSIVE))
        color += material.emissive.rgb * SAMPLE(emissiveMap, MAP_EMISSIVE).rgb;
    return color;
}

bool isClipped() {
    vec4 clip = view.eyeToClip * vec4(eyePosition, 1);
    return max(abs(clip.x), abs(clip.y)) > clip.w || clip.z < 0 || clip.z > clip.w;
}

void main() {
    vec4 base = material.baseColor * surfaceColor * SAMPLE(baseColorMap, MAP_BASE_COLOR);
    vec3 position = eyePosition * view.forward.w;
    // From the pixel and not the position, so that plain shading interpolates nothing but the normal.
    vec3 toViewer = normalize(vec3(view.pixelToViewer.xy * gl_FragCoord.xy + view.pixelToViewer.zw, -view.forward.z));
    vec3 n = surfaceNormal(position, toViewer);

    // The target encodes to sRGB, so a value that must reach the file as it is gets decoded here.
    vec3 color;
    if (SHOW == SHOW_DISTANCE)
        color = vec3(viewDistance(eyePosition));
    else if (SHOW == SHOW_DEPTH)
        color = rampColor((viewDistance(eyePosition) - view.ramp.x) / (view.ramp.y - view.ramp.x));
    else if (SHOW == SHOW_PRECISION) // a little shading keeps the shapes apart
        color = rampColor(precisionRamp(viewDistance(eyePosition))) * (0.7 + 0.3 * abs(dot(n, toViewer)));
    else if (SHOW == SHOW_RAW_DEPTH)
        color = srgbToLinear(vec3(gl_FragCoord.z));
    else if (SHOW == SHOW_NORMALS)
        color = srgbToLinear(clamp(0.5 + 0.5 * mat3(view.eyeToWorld) * n, 0, 1));
    else if (SHOW == SHOW_WIREFRAME || has(FEATURE_UNLIT))
        color = base.rgb;
    else
        color = litColor(n, toViewer, base.rgb);

    // Last, because derivatives are undefined once a neighbour has been discarded.
    if (has(FEATURE_MASK) && base.a < material.emissive.w)
        discard;
    if (has(FEATURE_DIM) && isClipped())
        color = mix(vec3(0.018, 0.022, 0.03), vec3(dot(color, vec3(0.3, 0.6, 0.1))), 0.12);
    result = has(FEATURE_BLEND) ? vec4(color, 1) * base.a : vec4(color, 1);
}
