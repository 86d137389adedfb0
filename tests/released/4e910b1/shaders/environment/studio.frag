#version 450
// A photographer's studio: a grey room with soft boxes, which give polished things something to mirror.
#include "environment/directions.glsl"

layout(set = 3, binding = 0) uniform Studio { mat4 worldToStudio; }; // x is right, y up and z the front
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

// 1 within a rectangle that faces the middle of the room. Its half size is in tangents.
float softBox(vec3 d, vec3 toward, vec2 halfSize) {
    vec3 w = normalize(toward), u = normalize(cross(vec3(0, 1, 0), w));
    vec2 place = abs(vec2(dot(d, u), dot(d, cross(w, u)))) / max(dot(d, w), 1e-6) - halfSize;
    return 1 - smoothstep(-0.03, 0.03, length(max(place + 0.06, 0)) - 0.06);
}

void main() {
    vec3 d = mat3(worldToStudio) * panoramaDirection(uv);
    float floorLight = mix(0.07, 0.4, smoothstep(0, 0.8, -d.y));
    float wallLight = mix(0.18, 0.52, smoothstep(0, 0.8, d.y)) + 0.32 * smoothstep(0.2, 1, d.z) + 0.25 * smoothstep(0.4, 1, -d.z);
    vec3 light = mix(floorLight * vec3(1.03, 1, 0.96), wallLight * vec3(0.98, 1, 1.03), smoothstep(-0.04, 0.04, d.y));
    light += vec3(3.3, 3.2, 3.0) * softBox(d, vec3(-0.5, 0.7, 0.6), vec2(0.34, 0.26));
    light += vec3(3.3, 3.4, 3.7) * softBox(d, vec3(0.95, 0.22, 0.35), vec2(0.16, 0.42));
    light += vec3(3.0) * softBox(d, vec3(0.15, 0.65, -0.8), vec2(0.5, 0.14));
    light += vec3(3.0) * softBox(d, vec3(-0.9, 0.18, -0.45), vec2(0.14, 0.38));
    result = vec4(light, 1);
}
