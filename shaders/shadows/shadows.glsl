// Whether the sun reaches a point: its depth as the sun sees it, against the nearest that the sun saw there.
#ifndef SHADOWS_GLSL
#define SHADOWS_GLSL

#include "view.glsl"

const int MAX_CASCADES = 6;
const float MAP_SIZE = 2048;

layout(constant_id = 5) const bool SHADOWS = false;

// Sun space has the eye as its origin, which keeps its numbers small, and z toward the sun.
struct Cascade {
    vec3 scale;
    float end; // the distance from the camera at which the next one takes over
    vec3 offset; // scale·point + offset is the texel and the stored depth, under the map's own convention
    float texel; // its width in the world
};

layout(set = 3, binding = 4) uniform Shadows {
    mat4 eyeToSun;
    vec4 distancePlane;
    Cascade cascades[MAX_CASCADES];
    vec4 tints[MAX_CASCADES];
    vec2 detail; // how far a simplified surface may lie under the one that cast: at the eye, and for each unit of distance
    float bias; // 1, unless it is wrong on purpose
} shadows;
layout(set = 3, binding = 5) uniform sampler2DArrayShadow shadowMaps;

int cascadeAt(vec3 position) {
    float dist = dot(shadows.distancePlane, vec4(position, 1));
    int index = 0;
    for (int i = 0; i < MAX_CASCADES - 1; i++)
        index += int(dist > shadows.cascades[i].end);
    return index;
}

// Percentage-closer filtering (PCF; Reeves, Salesin and Cook, 1987), with the kernel 1 2 1 slid smoothly over 4x4 texels.
// Each lookup compares four and blends the results.
float filteredComparison(vec3 place, int layer) {
    vec2 corner = floor(place.xy + 0.5) - 0.5, t = place.xy - corner;
    vec2 lowWeight = 3 - 2 * t, highWeight = 1 + 2 * t;
    vec2 low = (corner - 1 + (2 - t) / lowWeight) / MAP_SIZE, high = (corner + 1 + t / highWeight) / MAP_SIZE;
    return (lowWeight.x * lowWeight.y * texture(shadowMaps, vec4(low.x, low.y, layer, place.z)) +
            highWeight.x * lowWeight.y * texture(shadowMaps, vec4(high.x, low.y, layer, place.z)) +
            lowWeight.x * highWeight.y * texture(shadowMaps, vec4(low.x, high.y, layer, place.z)) +
            highWeight.x * highWeight.y * texture(shadowMaps, vec4(high.x, high.y, layer, place.z))) / 16;
}

// Both are in eye space. `facet` is the triangle's own normal, on either side.
float sunVisibility(vec3 position, vec3 facet) {
    if (!SHADOWS)
        return 1;
    int index = cascadeAt(position);
    Cascade cascade = shadows.cascades[index];
    vec3 point = mat3(shadows.eyeToSun) * position, n = mat3(shadows.eyeToSun) * facet;
    // Normal offset (Holbert, 2011). The kernel reaches two texels each way, and a slope rises toward the sun within them.
    // Lifting the point off its surface by just that rise ends the acne. Unlike a push toward the sun, it opens no gap
    // at contacts.
    float lift = cascade.texel * (2 * (abs(n.x) + abs(n.y)) + 0.25) + dot(shadows.detail, vec2(1, distanceOf(position)));
    // Floats round too: the stored depth, and the position.
    float rounding = 1e-6 * (1 / abs(cascade.scale.z) + abs(point.z));
    point += shadows.bias * ((n.z < 0 ? -lift : lift) * n + vec3(0, 0, rounding));

    vec3 place = cascade.scale * point + cascade.offset;
    float visibility = filteredComparison(place, index);
    return all(lessThan(abs(place.xy - MAP_SIZE / 2), vec2(MAP_SIZE / 2))) ? visibility : 1;
}

#endif
