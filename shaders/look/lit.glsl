// The light that leaves a surface toward the viewer: from the environment, the sun and the lamps, through each layer.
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
#include "materials/ior.glsl"
#include "materials/sheen.glsl"
#include "materials/specular.glsl"
#include "materials/transmission.glsl"

layout(constant_id = 8) const bool SUN = false;
layout(constant_id = 9) const int PART = 0; // an fr_look_part
const int PART_SHADOW = 1, PART_CASCADES = 2, PART_OCCLUSION = 3;

layout(set = 3, binding = 15) uniform Look {
    vec3 toSun;
    float exposure; // a factor, which the lights have in them already
    vec3 sunlight;
    vec4 background;
} look;

layout(location = 0) out vec4 result;

// The triangle's own normal. Lines and points have none, and are taken to face the sun.
vec3 facetNormal() {
    vec3 across = dFdx(eyePosition), down = dFdy(eyePosition);
    float scale = 1 / dot(abs(across) + abs(down), vec3(1));
    return has(FEATURE_FACELESS) ? look.toSun : normalize(cross(across * scale, down * scale));
}

vec3 underLight(Base base, Sheen sheen, Clearcoat coat, vec3 v, vec3 l) {
    return clearcoatUnderLight(coat, sheenUnderLight(sheen, baseUnderLight(base, v, l), base.n, v, l), v, l);
}

vec4 gatherLight(vec3 color, float sun, float occlusion) {
    vec3 v = toViewerAt(gl_FragCoord.xy);
    Base base = readBase(color, v);
    applyIor(base);
    applySpecular(base);
    applyTransmission(base);
    Sheen sheen = readSheen(base, v);
    Clearcoat coat = readClearcoat(v);

    vec3 light = clearcoatInEnvironment(coat, sheenInEnvironment(sheen, baseInEnvironment(base, v), base.n), v);
    light *= min(occlusion, bakedOcclusion());
    if (SUN)
        light += sun * look.sunlight * underLight(base, sheen, coat, v, look.toSun);
    for (int i = 0; LAMPS && i < lamps.length(); i++) {
        vec3 l, arriving = lampLight(lamps[i], eyePosition, l);
        light += arriving * underLight(base, sheen, coat, v, l);
    }
    light += look.exposure * glow() * (1 - coat.share);
    light = min(light, 6e4); // as much as a half float holds
    return hasLayer(GLASS) ? withTransmission(light, base, v, sheen.passes * (1 - coat.share), look.background)
                           : vec4(light, 1);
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
    vec4 base = baseColor();
    float sun = SUN ? sunVisibility(eyePosition, facetNormal()) : 0;
    float occlusion = ambientOcclusion(eyePosition);
    // An alpha of 2 keeps a colour from being tone-mapped.
    vec4 light;
    if (PART != 0)
        light = vec4(srgbToLinear(partPicture(sun, occlusion)), 2);
    else if (has(FEATURE_UNLIT))
        light = vec4(base.rgb, 2);
    else
        light = gatherLight(base.rgb, sun, occlusion);
    if (isDimmed())
        light = vec4(dimmed(min(light.rgb, 1)), 2);
    result = withAlpha(light.rgb, base.a);
    if (!has(FEATURE_BLEND))
        result.a = light.a;
}
