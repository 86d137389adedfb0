// glTF's metallic-roughness BRDF: a mix of a metal, and of a dielectric that mirrors some light and scatters the rest.
#include "materials/microfacets.glsl"

struct Base {
    vec3 n, color;
    float metallic, roughness;
    vec3 f0; // what the dielectric mirrors head on
    float f90; // and at a grazing angle
    float transmission; // the share that goes through in place of scattering
    Reflection even; // of even light
};

float facing(vec3 n, vec3 v) {
    return clamp(dot(n, v), 1e-3, 1);
}

float brightest(vec3 color) {
    return max(color.r, max(color.g, color.b));
}

Base readBase(vec3 color, vec3 v) {
    vec2 values = clamp(metallicRoughness(), 0, 1);
    vec3 n = surfaceNormal();
    return Base(n, color, values.x, values.y, vec3(0.04), 1, 0, reflectionOf(facing(n, v), values.y));
}

// Energy compensation (Turquin, 2019). The BRDF follows one bounce, and loses the light that goes on to a second
// microfacet. This gives it back, so a white metal reflects everything at any roughness.
vec3 moreBounces(Base b, vec3 f0) {
    return 1 + f0 * (1 / (b.even.headOn + b.even.atGrazing) - 1);
}

vec3 mirroredShare(Base b, vec3 f0, float f90) {
    return (f0 * b.even.headOn + f90 * b.even.atGrazing) * moreBounces(b, f0);
}

// What gets past the dielectric's surface, and takes the base colour.
vec3 enteringShare(Base b) {
    return b.color * (1 - b.metallic) * (1 - brightest(mirroredShare(b, b.f0, b.f90)));
}

// A light without size would vanish in a perfect mirror, so the surface counts as a little rough.
float highlight(vec3 n, vec3 v, vec3 l, float roughness) {
    float alpha = max(roughness * roughness, 0.005), nl = facing(n, l);
    return ggxDistribution(facing(n, normalize(v + l)), alpha) * ggxVisibility(facing(n, v), nl, alpha);
}

// Radiance toward v, for each unit of light from l.
vec3 baseUnderLight(Base b, vec3 v, vec3 l) {
    float weight = grazing(facing(v, normalize(v + l)));
    vec3 dielectric = mix(b.f0, vec3(b.f90), weight), metal = mix(b.color, vec3(1), weight);
    vec3 mirrored = mix(dielectric * moreBounces(b, b.f0), metal * moreBounces(b, b.color), b.metallic);
    vec3 scattered = b.color * (1 - b.metallic) * (1 - b.transmission) * (1 - brightest(dielectric)) / PI;
    return (scattered + mirrored * highlight(b.n, v, l, b.roughness)) * max(dot(b.n, l), 0);
}

vec3 baseInEnvironment(Base b, vec3 v) {
    vec3 mirrored = mix(mirroredShare(b, b.f0, b.f90), mirroredShare(b, b.color, 1), b.metallic);
    return mirrored * blurredEnvironment(mix(reflect(-v, b.n), b.n, b.even.lean), b.roughness) +
           enteringShare(b) * (1 - b.transmission) * matteEnvironment(b.n);
}
