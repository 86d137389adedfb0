#version 450
// A sky with clouds, over a plain. The sun's disc is left out: it is a light of its own, which casts shadows.
#include "color.glsl"
#include "environment/directions.glsl"

layout(set = 3, binding = 0) uniform Sky {
    mat4 worldToSky; // y is up
    vec4 toSun;
    vec4 top, horizon, bottom; // in sRGB
} sky;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

float randomAt(ivec2 cell) {
    uint bits = uint(cell.x) * 0x9E3779B1u ^ uint(cell.y) * 0x85EBCA77u;
    return float((bits ^ bits >> 15) * 0x2C1B3C6Du >> 8) / (1 << 24);
}

float noise(vec2 p) {
    ivec2 cell = ivec2(floor(p));
    vec2 t = smoothstep(0, 1, fract(p));
    return mix(mix(randomAt(cell), randomAt(cell + ivec2(1, 0)), t.x),
               mix(randomAt(cell + ivec2(0, 1)), randomAt(cell + ivec2(1, 1)), t.x), t.y);
}

// Each octave is finer, fainter and turned a little.
float cloudAt(vec2 p) {
    float sum = 0;
    for (float weight = 0.5; weight > 0.015; weight *= 0.5) {
        sum += weight * noise(p);
        p = mat2(1.7, 1.2, -1.2, 1.7) * p + 5;
    }
    return sum;
}

void main() {
    vec3 d = mat3(sky.worldToSky) * panoramaDirection(uv), toSun = mat3(sky.worldToSky) * sky.toSun.xyz;
    float height = max(d.y, 0), nearSun = max(dot(d, toSun), 0);
    vec3 horizon = srgbToLinear(sky.horizon.rgb);
    // Green lingers with height, so the way up from a warm horizon leads through pale blue and not through grey.
    vec3 light = 1.1 * mix(srgbToLinear(sky.top.rgb), horizon, exp(-vec3(8, 6, 7.5) * height));
    light += horizon * (0.35 * pow(nearSun, 5) + 1.5 * pow(nearSun, 60));

    // Clouds lie on a ceiling. They are bright where they thin out toward the sun.
    vec2 ceiling = 1.3 * d.xz / (abs(d.y) + 0.1) + vec2(3.1, 7.4);
    float cloud = cloudAt(ceiling), lit = clamp(0.6 + 4 * (cloud - cloudAt(ceiling + 0.15 * toSun.xz)), 0, 1);
    vec3 cloudLight = mix(0.55 * light + 0.3 * horizon, horizon + 0.25 + nearSun * nearSun, lit);
    light = mix(light, cloudLight, 0.9 * smoothstep(0.5, 0.76, cloud) * smoothstep(0.02, 0.16, height));

    vec3 plain = srgbToLinear(sky.bottom.rgb) * (1.25 - 0.45 * smoothstep(0.3, 0.75, cloud)) * (1.15 + 0.3 * d.y); // with their shadows
    result = vec4(mix(light, plain, 1 - exp(25 * min(d.y, 0))), 1);
}
