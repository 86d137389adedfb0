// A key light, a fill light and a sky, on a metallic-roughness surface. All in linear colour.

// What a surface sees around it: a bright sky over a dim ground. Without it, metals would be black.
vec3 sky(float height) {
    return mix(vec3(0.13, 0.115, 0.10), vec3(0.34, 0.38, 0.45), 0.5 + 0.5 * height);
}

// The GGX lobe times a one-division fit of its visibility term.
float highlight(vec3 n, vec3 v, vec3 l, float roughness) {
    vec3 h = l + v; // left unnormalised: only the squares of its cosines are needed
    float hh = dot(h, h), nh = dot(n, h);
    float a = roughness * roughness, a2 = a * a;
    float d = nh * nh * (a2 - 1) + hh;
    return a2 * hh * hh / (d * d * max(hh, 0.4) * (roughness + 0.5) + 1e-12);
}

// A direction by the camera's right, up and back, in either handedness.
vec3 fromCamera(float right, float up, float back) {
    return vec3(vec2(right, up) * view.rightAndUp, -back * view.forward.z);
}

vec3 shade(vec3 n, vec3 v, vec3 albedo, float metallic, float roughness) {
    const vec3 KEY = vec3(0.86, 0.81, 0.72), FILL = vec3(0.17, 0.19, 0.23);
    roughness = clamp(roughness, 0.08, 1);
    float facing = clamp(dot(n, v), 0, 1);
    vec3 keyLight = has(FEATURE_SUN) ? view.sun.xyz : fromCamera(-0.45, 0.6, 0.66);
    vec3 up = has(FEATURE_SUN) ? view.up.xyz : fromCamera(0, 1, 0);
    float key = max(dot(n, keyLight), 0), fill = max(dot(n, fromCamera(0.752, -0.1, 0.652)), 0);
    float height = dot(n, up);
    vec3 diffuse = KEY * key + FILL * fill + sky(height);

    // A smooth surface mirrors a sharp horizon; a rough one blurs the sky into its diffuse light.
    float mirrored = 2 * facing * height - dot(v, up);
    float horizon = clamp(mirrored * (8 - 7 * roughness) + 0.6, -1, 1);
    vec3 reflected = mix(1.7 * sky(horizon), 0.7 * diffuse, roughness) + 0.6 * KEY * key * highlight(n, v, keyLight, roughness);
    float grazing = (1 - facing) * (1 - facing);
    vec3 reflectance = mix(vec3(0.04), albedo, metallic);
    reflectance += (1 - reflectance) * grazing * grazing * 0.5 * (1 - roughness);

    vec3 light = albedo * (1 - metallic) * diffuse + reflectance * reflected;
    if (has(FEATURE_LINEAR_LIGHT))
        return light;
    // Above 0.8 the light rolls off toward 1 instead of clipping.
    vec3 excess = clamp(light - 0.8, 0, 0.4);
    return light - 1.25 * excess * excess - max(light - 1.2, 0);
}
