// From light, which has no upper end, to what a screen shows.
layout(constant_id = 1) const bool NEUTRAL = true;
layout(set = 3, binding = 1) uniform Background { vec4 background; }; // linear and premultiplied
layout(location = 0) out vec4 result;

// Khronos PBR Neutral. It takes off the 4% that any surface mirrors, so that base colours come out as they are.
// Only what is brighter than 0.76 is pressed toward 1, and it turns white on the way.
vec3 neutral(vec3 color) {
    const float KNEE = 0.76, ROOM = 1 - KNEE, WHITENING = 0.15;
    float darkest = min(min(color.r, color.g), min(color.b, 0.08));
    color -= darkest - darkest * darkest / 0.16;
    float peak = max(max(color.r, color.g), max(color.b, KNEE));
    float pressed = 1 - ROOM * ROOM / (peak + ROOM - KNEE);
    return mix(vec3(pressed), color * (pressed / peak), 1 / (1 + WHITENING * (peak - pressed)));
}

// Alpha up to 1 is coverage. From 1 to 2 it marks a colour that is no light, and is shown as it is.
vec4 shown(vec4 light) {
    vec3 color = max(light.rgb, 0);
    if (NEUTRAL)
        color = mix(neutral(color), color, clamp(light.a - 1, 0, 1));
    float coverage = min(light.a, 1);
    vec4 sum = min(vec4(color, coverage) + (1 - coverage) * background, 1);
    // A highlight on clear glass must cover enough to be seen in a transparent picture.
    return vec4(sum.rgb, max(max(sum.r, sum.g), max(sum.b, sum.a)));
}
