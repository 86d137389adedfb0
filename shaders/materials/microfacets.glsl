// The terms of glTF's BRDF, which takes a surface for many tiny mirrors: microfacets (Cook and Torrance, 1982).
// `alpha` is roughness squared; nv, nl and nh are cosines to the normal.
#ifndef MICROFACETS_GLSL
#define MICROFACETS_GLSL

const float PI = 3.14159265359;

// GGX (Walter et al., 2007): how many microfacets face halfway between the viewer and the light.
float ggxDistribution(float nh, float alpha) {
    float share = alpha / (1 + nh * nh * (alpha * alpha - 1));
    return share * share / PI;
}

// Smith's height-correlated masking (Heitz, 2014): how many of those hide each other, divided by 4·nv·nl.
float ggxVisibility(float nv, float nl, float alpha) {
    float a2 = alpha * alpha;
    return 0.5 / (nl * sqrt(a2 + (1 - a2) * nv * nv) + nv * sqrt(a2 + (1 - a2) * nl * nl));
}

// Schlick's approximation of Fresnel (1994): the weight of the reflectance at a grazing angle.
float grazing(float cosine) {
    float x = 1 - cosine, x2 = x * x;
    return x2 * x2 * x;
}

// The fibres of cloth stand up, so they shine when seen from the side: Estevez and Kulla's distribution (2017), with
// Ashikhmin's visibility.
float fibres(float nv, float nl, float nh, float alpha) {
    return (2 + 1 / alpha) * pow(max(1 - nh * nh, 1e-6), 0.5 / alpha) / (8 * PI * (nl + nv - nl * nv));
}

// The i-th of `count` evenly spread points of the unit square.
vec2 spreadPoint(int i, int count) {
    return vec2((i + 0.5) / count, fract(i * 0.61803398875));
}

// Importance sampling: a halfway direction about +z, as likely as the distribution makes it.
vec3 ggxSample(vec2 point, float alpha) {
    float sin2 = alpha * alpha * point.x / (1 + (alpha * alpha - 1) * point.x), around = 2 * PI * point.y;
    return vec3(sqrt(sin2) * vec2(cos(around), sin(around)), sqrt(1 - sin2));
}

#endif
