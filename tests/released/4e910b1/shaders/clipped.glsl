// For the observer: what the watched camera would clip is dimmed.
bool isDimmed() {
    vec4 clip = view.eyeToClip * vec4(eyePosition, 1);
    return has(FEATURE_DIM) && (max(abs(clip.x), abs(clip.y)) > clip.w || clip.z < 0 || clip.z > clip.w);
}

vec3 dimmed(vec3 color) {
    return mix(vec3(0.018, 0.022, 0.03), vec3(dot(color, vec3(0.3, 0.6, 0.1))), 0.12);
}
