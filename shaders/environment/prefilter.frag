#version 450
// The first half of the split sum (Karis, "Real Shading in Unreal Engine 4", 2013).
// One face of one level: the surroundings as a surface of that level's roughness mirrors them, seen head on.
// At roughness 1 and with no microfacet hiding another, the weights are plain cosines: the light on a matte surface.
#include "environment/directions.glsl"

layout(set = 3, binding = 0) uniform samplerCube sharpCube;
layout(set = 3, binding = 1) uniform Face { int face, level, size, samples; bool matte; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec3 n = cubeDirection(face, uv);
    vec3 across = normalize(cross(n, abs(n.y) < 0.9999 ? vec3(0, 1, 0) : vec3(1, 0, 0)));
    mat3 toWorld = mat3(across, cross(n, across), n);
    float roughness = matte ? 1 : max(roughnessOfLevel(level), 0.03), alpha = roughness * roughness;
    float texels = size << level, texelAngle = 4 * PI / (6 * texels * texels);

    vec4 sum = vec4(0);
    for (int i = 0; i < samples; i++) {
        // Points past this share would be reflected below the surface.
        vec3 h = ggxSample(spreadPoint(i, samples) * vec2(1 / (1 + alpha * alpha), 1), alpha);
        vec3 l = level == 0 ? vec3(0, 0, 1) : 2 * h.z * h - vec3(0, 0, 1);
        // Filtered importance sampling (Křivánek and Colbert, 2008): each point stands for a patch of directions, and
        // reads the mipmap whose texels are as large.
        float patchAngle = 4 / (samples * ggxDistribution(h.z, alpha));
        float lod = level == 0 ? 0 : 0.5 * log2(patchAngle / texelAngle) + 0.5;
        float weight = l.z * (matte ? 1 : ggxVisibility(1, l.z, alpha));
        sum += weight * vec4(textureLod(sharpCube, toWorld * l, lod).rgb, 1);
    }
    result = sum / sum.a;
}
