#version 450
// A sine wave that runs aslant over a flat sheet. It is 1.5 long in x, and passes once in two seconds.
#include <displace.glsl>

layout(set = 3, binding = 20) uniform Waves { float amplitude, seconds; };
layout(location = 6) out float crest; // from -1 in a trough to 1

void displace(inout vec3 position, inout vec3 normal, vec2 uv) {
    const float PI = 3.14159265;
    const vec2 WAVE_VECTOR = vec2(2 * PI / 1.5, 2 * PI / 4);
    float phase = dot(WAVE_VECTOR, position.xz) - PI * seconds;
    crest = sin(phase);
    position.y += amplitude * crest;
    vec2 slope = amplitude * cos(phase) * WAVE_VECTOR;
    normal = normalize(vec3(-slope.x, 1, -slope.y));
}
