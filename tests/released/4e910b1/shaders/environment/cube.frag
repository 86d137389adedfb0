#version 450
// One face of a cube from the panorama. Enough points are averaged that a small sun is not missed.
#include "environment/directions.glsl"

layout(set = 3, binding = 0) uniform sampler2D panorama;
layout(set = 3, binding = 1) uniform Face { int face, level, size, samples; bool matte; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    int across = clamp(textureSize(panorama, 0).x / (3 * size) + 1, 1, 6);
    vec3 sum = vec3(0);
    for (int i = 0; i < across * across; i++) {
        vec2 offset = (vec2(i % across, i / across) + 0.5) / across - 0.5;
        sum += panoramaLight(panorama, cubeDirection(face, uv + offset / size));
    }
    result = vec4(sum / (across * across), 1);
}
