// KHR_materials_clearcoat: a varnish with its own roughness and normal. What it mirrors does not reach the layers below.
struct Clearcoat {
    vec3 n;
    float roughness, share;
};

Clearcoat readClearcoat(vec3 v) {
    if (!hasLayer(CLEARCOAT))
        return Clearcoat(v, 0, 0);
    vec3 n = frontNormal();
    if (slotOf(CLEARCOAT_NORMAL_MAP) != 0)
        n = tilted(n, layerTexel(CLEARCOAT_NORMAL_MAP).xyz, layerUv(CLEARCOAT_NORMAL_MAP), layers.clearcoatNormalScale);
    n = onSeenSide(n);
    return Clearcoat(n, layers.clearcoatRoughness * layerTexel(CLEARCOAT_ROUGHNESS_MAP).g,
                     layers.clearcoat * layerTexel(CLEARCOAT_MAP).r * mix(0.04, 1, grazing(facing(n, v))));
}

vec3 clearcoatUnderLight(Clearcoat c, vec3 below, vec3 v, vec3 l) {
    return hasLayer(CLEARCOAT) ? mix(below, vec3(highlight(c.n, v, l, c.roughness) * max(dot(c.n, l), 0)), c.share) : below;
}

vec3 clearcoatInEnvironment(Clearcoat c, vec3 below, vec3 v) {
    return hasLayer(CLEARCOAT) ? mix(below, blurredEnvironment(reflect(-v, c.n), c.roughness), c.share) : below;
}
