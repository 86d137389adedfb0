// KHR_materials_anisotropy: a brushed surface is rougher in one direction, and its highlights stretch that way.
struct Grain {
    vec3 rough, fine; // the two directions in the surface
    float strength;
};

Grain readGrain(vec3 n) {
    if (!hasLayer(ANISOTROPY))
        return Grain(n, n, 0);
    vec3 texel = finishTexel(ANISOTROPY_MAP, vec4(1, 0.5, 1, 1)).rgb;
    vec2 direction = mat2(finish.turn, -finish.turn.y, finish.turn.x) * (texel.xy * 2 - 1);
    // The direction lies in the tangent frame, as a normal map's does. A mesh with no such frame has no grain.
    vec3 rough = tilted(frontNormal(), vec3(direction, 1e-4) * 0.5 + 0.5, finishUv(ANISOTROPY_MAP), 1);
    vec3 fine = cross(n, rough);
    if (abs(dot(rough, frontNormal())) > 0.5 || dot(fine, fine) < 1e-6)
        return Grain(n, n, 0);
    fine = normalize(fine);
    return Grain(cross(fine, n), fine, clamp(finish.anisotropy * texel.b, 0, 1));
}

// Anisotropic GGX (Burley, 2012), with Smith's height-correlated masking (Heitz, 2014).
float grainHighlight(Grain g, vec3 n, vec3 v, vec3 l, float roughness) {
    if (g.strength == 0)
        return highlight(n, v, l, roughness);
    float alpha = max(roughness * roughness, 0.005), nv = facing(n, v), nl = facing(n, l);
    vec3 alphas = vec3(mix(alpha, 1, g.strength * g.strength), alpha, 1);
    mat3 toSurface = transpose(mat3(g.rough, g.fine, n));
    vec3 h = toSurface * normalize(v + l) / alphas;
    float distribution = 1 / (PI * alphas.x * alphas.y * dot(h, h) * dot(h, h));
    return distribution * 0.5 / (nl * length(toSurface * v * alphas) + nv * length(toSurface * l * alphas));
}

// The environment is blurred evenly, so the stretch is imitated by turning the normal toward the viewer about the fine
// direction (McAuley, 2015).
vec3 bentNormal(Grain g, vec3 n, vec3 v, float roughness) {
    if (g.strength == 0)
        return n;
    vec3 turned = normalize(v - g.fine * dot(g.fine, v) + 1e-4 * n);
    float kept = 1 - g.strength * (1 - roughness);
    return normalize(mix(turned, n, kept * kept * kept * kept));
}
