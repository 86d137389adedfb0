// The Khronos PBR Neutral curve, and its inverse.
const float KNEE = 0.76, ROOM = 1 - KNEE, WHITENING = 0.15;

// It takes off the 4% that any surface mirrors, so that base colours come out as they are.
// Only what is brighter than 0.76 is pressed toward 1, and it turns white on the way.
vec3 neutral(vec3 color) {
    float darkest = min(min(color.r, color.g), min(color.b, 0.08));
    color -= darkest - darkest * darkest / 0.16;
    float peak = max(max(color.r, color.g), max(color.b, KNEE));
    float pressed = 1 - ROOM * ROOM / (peak + ROOM - KNEE);
    return mix(vec3(pressed), color * (pressed / peak), 1 / (1 + WHITENING * (peak - pressed)));
}

vec3 beforeNeutral(vec3 color) {
    float pressed = clamp(max(max(color.r, color.g), color.b), KNEE, 1 - 1e-6);
    float peak = ROOM * ROOM / (1 - pressed) - ROOM + KNEE;
    color = max(mix(vec3(pressed), color, 1 + WHITENING * (peak - pressed)), 0) * (peak / pressed);
    float darkest = min(min(color.r, color.g), min(color.b, 0.04));
    return color + sqrt(0.16 * darkest) - darkest;
}
