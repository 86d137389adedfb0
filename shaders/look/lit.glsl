// The light that leaves a surface toward the viewer: from the environment, the sun and the lamps, through each layer.
// A material's own shader includes this file and defines changeSurface. Number your bindings from 20, and your
// constants from 12.
#include "surface.glsl"

#include "ambient_occlusion/occlusion.glsl"
#include "clipped.glsl"
#include "environment/environment.glsl"
#include "look/lamps.glsl"
#include "shadows/shadows.glsl"

#include "materials/layers.glsl"

#include "materials/base.glsl"
#include "materials/clearcoat.glsl"
#include "materials/emissive_strength.glsl"
#include "materials/finish.glsl"
#include "materials/ior.glsl"
#include "materials/sheen.glsl"
#include "materials/specular.glsl"
#include "materials/transmission.glsl"

layout(constant_id = 8) const bool SUN = false;
layout(constant_id = 9) const int PART = 0; // an fr_look_part
const int PART_SHADOW = 1, PART_CASCADES = 2, PART_OCCLUSION = 3;
const int PART_NORMALS = 100; // for fr_look_images, and no picture

layout(set = 3, binding = 15) uniform Look {
    vec3 toSun;
    float exposure; // a factor, which the lights have in them already
    vec3 sunlight;
    vec4 background;
} look;

layout(location = 0) out vec4 result;

// What the material and its maps say of this fragment.
struct Surface {
    vec4 color; // linear. Its alpha counts as the material's `alpha` says
    vec3 normal; // in eye space, on the side that is seen
    float metallic, roughness;
    vec3 emission;
};

void changeSurface(inout Surface surface);

// Lets a material's own shader change the base layer, and gives the rest of what it says.
Surface readSurface(vec3 v, out Base base) {
    vec4 color = baseColor();
    base = readBase(color.rgb, v);
    Surface surface = Surface(vec4(base.color, color.a), base.n, base.metallic, base.roughness, glow());
    changeSurface(surface);
    base.color = surface.color.rgb;
    base.n = surface.normal * inversesqrt(dot(surface.normal, surface.normal) + 1e-30);
    base.metallic = clamp(surface.metallic, 0, 1);
    base.roughness = clamp(surface.roughness, 0, 1);
    base.even = reflectionOf(facing(base.n, v), base.roughness);
    return surface;
}

// The triangle's own normal. Lines and points have none, and are taken to face the sun.
vec3 facetNormal() {
    vec3 across = dFdx(eyePosition), down = dFdy(eyePosition);
    float scale = 1 / dot(abs(across) + abs(down), vec3(1));
    return has(FEATURE_FACELESS) ? look.toSun : normalize(cross(across * scale, down * scale));
}

vec3 underLight(Base base, Film film, Grain grain, Sheen sheen, Clearcoat coat, vec3 v, vec3 l) {
    vec3 light = finishUnderLight(base, film, grain, v, l);
    return clearcoatUnderLight(coat, sheenUnderLight(sheen, light, base.n, v, l), v, l);
}

vec4 gatherLight(Base base, vec3 emission, vec3 v, float sun, float occlusion) {
    applyIor(base);
    applySpecular(base);
    applyTransmission(base);
    Film film = readFilm();
    Grain grain = readGrain(base.n);
    Sheen sheen = readSheen(base, v);
    Clearcoat coat = readClearcoat(v);

    vec3 light = finishInEnvironment(base, film, grain, v);
    light = clearcoatInEnvironment(coat, sheenInEnvironment(sheen, light, base.n), v);
    light *= min(occlusion, bakedOcclusion());
    if (SUN)
        light += sun * look.sunlight * underLight(base, film, grain, sheen, coat, v, look.toSun);
    for (int i = 0; LAMPS && i < lamps.length(); i++) {
        vec3 l, arriving = lampLight(lamps[i], eyePosition, l);
        light += arriving * underLight(base, film, grain, sheen, coat, v, l);
    }
    light += look.exposure * emission * (1 - coat.share);
    light = min(light, 6e4); // as much as a half float holds
    if (!hasLayer(GLASS))
        return vec4(light, 1);
    return withTransmission(light, base, v, filmPasses(base, film, v) * sheen.passes * (1 - coat.share), look.background);
}

vec3 partPicture(float sun, float occlusion) {
    float facingSun = dot(onSeenSide(frontNormal()), look.toSun);
    if (PART == PART_CASCADES)
        return (SHADOWS ? shadows.tints[cascadeAt(eyePosition)].rgb : vec3(1)) * (0.5 + 0.5 * sun * sqrt(max(facingSun, 0)));
    if (PART == PART_OCCLUSION)
        return vec3(occlusion);
    return vec3(facingSun > 0 ? sun : 0);
}

void main() {
    vec3 v = toViewerAt(gl_FragCoord.xy);
    Base base;
    Surface surface = readSurface(v, base);
    float sun = SUN ? sunVisibility(eyePosition, facetNormal()) : 0;
    float occlusion = ambientOcclusion(eyePosition);
    if (PART == PART_NORMALS) {
        withAlpha(vec3(0), surface.color.a);
        result = vec4(base.n, base.roughness);
        return;
    }
    // An alpha of 2 keeps a colour from being tone-mapped.
    vec4 light;
    if (PART != 0)
        light = vec4(srgbToLinear(partPicture(sun, occlusion)), 2);
    else if (has(FEATURE_UNLIT))
        light = vec4(surface.color.rgb, 2);
    else
        light = gatherLight(base, surface.emission, v, sun, occlusion);
    if (isDimmed())
        light = vec4(dimmed(min(light.rgb, 1)), 2);
    result = withAlpha(light.rgb, surface.color.a);
    if (!has(FEATURE_BLEND))
        result.a = light.a;
}
