// Distance and precision as pictures.

vec3 rampColor(float t) {
    const vec3 STOPS[] = vec3[](RAMP_STOPS(vec3));
    vec3 color = STOPS[0];
    for (int i = 1; i < RAMP_STOP_COUNT; i++)
        color = mix(color, STOPS[i], clamp(t * (RAMP_STOP_COUNT - 1) - (i - 1), 0, 1));
    return srgbToLinear(color);
}

float viewDistance(vec3 position) {
    vec4 f = view.linearize;
    return has(FEATURE_LINEARIZE) ? (f.x * gl_FragCoord.z + f.y) / (f.z * gl_FragCoord.z + f.w) : distanceOf(position);
}

float floatSpacing(float x) {
    return exp2(ceil(log2(max(abs(x), 1e-30))) - 24);
}

// The same as fr_depth_step, for the depth that this fragment stores.
float depthStep(float dist) {
    float stored = view.unormStep > 0 ? view.unormStep : floatSpacing(gl_FragCoord.z);
    float ndc = view.minusOneToOne * floatSpacing(2 * gl_FragCoord.z - 1) / 2;
    return max(stored, ndc) * (view.linearSlope + view.perspectiveSlope * dist * dist);
}

// From a step of 1e-8 scene units to one of 100.
float precisionRamp(float dist) {
    return (log2(depthStep(dist)) / log2(10.0) + 8) / 10;
}
