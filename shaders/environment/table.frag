#version 450
// The split-sum BRDF table (Karis, "Real Shading in Unreal Engine 4", 2013): what a surface reflects of even light, by the
// square root of nv across and by roughness down. It depends on no environment.
#include "materials/microfacets.glsl"

layout(location = 0) out vec4 result;

void main() {
    const int SAMPLES = 512;
    vec2 place = floor(gl_FragCoord.xy) / 31;
    float nv = clamp(place.x * place.x, 0.002, 0.995), alpha = max(place.y * place.y, 1e-3);
    vec3 v = vec3(sqrt(1 - nv * nv), 0, nv), meanLight = vec3(0);
    float headOn = 0, atGrazing = 0, sheen = 0;
    for (int i = 0; i < SAMPLES; i++) {
        vec2 point = spreadPoint(i, SAMPLES);
        vec3 h = ggxSample(point, alpha), l = reflect(-v, h);
        float vh = dot(v, h), weight = l.z > 0 && vh > 0 ? 4 * ggxVisibility(nv, l.z, alpha) * l.z * vh / h.z : 0;
        headOn += weight * (1 - grazing(vh));
        atGrazing += weight * grazing(vh);
        meanLight += weight * l;

        l = ggxSample(point, 1); // spread by the cosine
        sheen += PI * fibres(nv, l.z, normalize(v + l).z, max(alpha, 0.01));
    }
    // The light of a rough surface comes from between the mirror direction (0) and the normal (1).
    float slope = -meanLight.x / meanLight.z, lean = (v.x - slope * nv) / (v.x - slope * nv + slope);
    result = vec4(headOn / SAMPLES, atGrazing / SAMPLES, clamp(lean, 0, 1), min(sheen / SAMPLES, 1));
}
