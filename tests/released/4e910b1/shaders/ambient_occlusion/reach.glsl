// Occlusion looks a fixed share of the picture around each pixel, so it suits a model of any size.
#ifndef REACH_GLSL
#define REACH_GLSL

layout(set = 3, binding = 16) uniform Reach {
    float inPixels;
    float atEye, perDistance; // as a length: the first for a parallel lens, the second in perspective
} reach;

float reachAt(float dist) {
    return reach.atEye + reach.perDistance * abs(dist);
}

// How far estimates from other pixels can be trusted here: hardly, if they belong to another surface.
vec4 likeness(vec4 distances, float dist) {
    vec4 apart = min(abs(distances - dist) * (2.5 / reachAt(dist)), 1e4);
    return 1 / (1 + apart * apart * apart);
}

#endif
