// From light, which has no upper end, to what a screen shows.
#include "tone_map/neutral.glsl"

layout(constant_id = 1) const bool NEUTRAL = true;
layout(set = 3, binding = 1) uniform Background { vec4 background; }; // linear and premultiplied
layout(location = 0) out vec4 result;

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
