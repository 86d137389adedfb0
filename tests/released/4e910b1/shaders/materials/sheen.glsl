// KHR_materials_sheen: the glow of velvet at its rim. What the fibres reflect does not reach the base.
struct Sheen {
    vec3 color;
    float roughness, albedo;
    float passes; // the share that is left for the base
};

Sheen readSheen(Base b, vec3 v) {
    if (!hasLayer(SHEEN))
        return Sheen(vec3(0), 1, 0, 1);
    vec3 color = layers.sheenColor * layerTexel(SHEEN_COLOR_MAP).rgb;
    float roughness = max(layers.sheenRoughness * layerTexel(SHEEN_ROUGHNESS_MAP).a, 0.1);
    float albedo = reflectionOf(facing(b.n, v), roughness).sheen;
    return Sheen(color, roughness, albedo, 1 - brightest(color) * albedo);
}

vec3 sheenUnderLight(Sheen s, vec3 below, vec3 n, vec3 v, vec3 l) {
    if (!hasLayer(SHEEN))
        return below;
    float shine = fibres(facing(n, v), facing(n, l), facing(n, normalize(v + l)), s.roughness * s.roughness);
    return below * s.passes + s.color * shine * max(dot(n, l), 0);
}

// The fibres gather light from a wide ring of directions, for which the matte light stands in.
vec3 sheenInEnvironment(Sheen s, vec3 below, vec3 n) {
    return hasLayer(SHEEN) ? below * s.passes + s.color * s.albedo * matteEnvironment(n) : below;
}
