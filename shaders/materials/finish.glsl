// A finish changes how the base layer mirrors light: a thin film colours it, and a grain stretches it.
layout(set = 3, binding = 17) uniform Finish {
    float iridescence, filmIor, thinnestFilm, thickestFilm;
    vec2 turn; // the cosine and sine of the grain's angle
    float anisotropy;
    vec4 uvRows[6];
} finish;

const int IRIDESCENCE = 16, ANISOTROPY = 32; // bits of LAYERS
const int IRIDESCENCE_MAP = 0, FILM_THICKNESS_MAP = 1, ANISOTROPY_MAP = 2;

// These maps share the five samplers of layers.glsl too.
layout(constant_id = 10) const int FINISH_SLOTS = 0;

vec2 finishUv(int map) {
    return transformedUv(finish.uvRows[2 * map], finish.uvRows[2 * map + 1]);
}

vec4 finishTexel(int map, vec4 withoutMap) {
    switch (FINISH_SLOTS >> 3 * map & 7) {
    case 1: return texture(layerMap1, finishUv(map));
    case 2: return texture(layerMap2, finishUv(map));
    case 3: return texture(layerMap3, finishUv(map));
    case 4: return texture(layerMap4, finishUv(map));
    case 5: return texture(layerMap5, finishUv(map));
    default: return withoutMap;
    }
}

#include "materials/anisotropy.glsl"
#include "materials/iridescence.glsl"

// baseUnderLight, with the film's reflectance and the grain's highlight.
vec3 finishUnderLight(Base b, Film film, Grain grain, vec3 v, vec3 l) {
    if (!hasLayer(IRIDESCENCE | ANISOTROPY))
        return baseUnderLight(b, v, l);
    float vh = facing(v, normalize(v + l)), weight = grazing(vh);
    vec3 dielectric = underFilm(film, mix(b.f0, vec3(b.f90), weight), b.f0, vh);
    vec3 metal = underFilm(film, mix(b.color, vec3(1), weight), b.color, vh);
    vec3 mirrored = mix(dielectric * moreBounces(b, b.f0), metal * moreBounces(b, b.color), b.metallic);
    vec3 scattered = b.color * (1 - b.metallic) * (1 - b.transmission) * (1 - brightest(dielectric)) / PI;
    return (scattered + mirrored * grainHighlight(grain, b.n, v, l, b.roughness)) * max(dot(b.n, l), 0);
}

// How the film changes enteringShare.
float filmPasses(Base b, Film film, vec3 v) {
    if (!hasLayer(IRIDESCENCE))
        return 1;
    vec3 bare = mirroredShare(b, b.f0, b.f90);
    return max(1 - brightest(underFilm(film, bare, b.f0, facing(b.n, v))), 0) / max(1 - brightest(bare), 1e-4);
}

vec3 finishInEnvironment(Base b, Film film, Grain grain, vec3 v) {
    if (!hasLayer(IRIDESCENCE | ANISOTROPY))
        return baseInEnvironment(b, v);
    float nv = facing(b.n, v);
    vec3 dielectric = underFilm(film, mirroredShare(b, b.f0, b.f90), b.f0, nv);
    vec3 metal = underFilm(film, mirroredShare(b, b.color, 1), b.color, nv);
    vec3 n = bentNormal(grain, b.n, v, b.roughness);
    return mix(dielectric, metal, b.metallic) * blurredEnvironment(mix(reflect(-v, n), n, b.even.lean), b.roughness) +
           enteringShare(b) * filmPasses(b, film, v) * (1 - b.transmission) * matteEnvironment(b.n);
}
