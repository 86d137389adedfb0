#version 450
// One light for each pixel, from several samples. Their plain mean would let one bright sample turn the pixel white.
// This is the light that the tone curve takes to the mean of what it makes of each (Karis, 2013, "Tone mapping").
#include "tone_map/neutral.glsl"

layout(constant_id = 1) const bool NEUTRAL = true;
layout(constant_id = 2) const int SAMPLES = 4;
layout(set = 3, binding = 0) uniform sampler2DMS light;
layout(location = 0) out vec4 result;

void main() {
    vec4 first = texelFetch(light, ivec2(gl_FragCoord.xy), 0), mean = vec4(0);
    bool differs = false, hasUnlit = false;
    for (int i = 0; i < SAMPLES; i++) {
        vec4 one = texelFetch(light, ivec2(gl_FragCoord.xy), i);
        differs = differs || one != first;
        hasUnlit = hasUnlit || one.a > 1;
        vec3 color = max(one.rgb, 0);
        if (NEUTRAL)
            color = mix(neutral(color), color, clamp(one.a - 1, 0, 1));
        mean += vec4(color, min(one.a, 1)) / SAMPLES;
    }
    if (!differs)
        result = first;
    else if (hasUnlit && mean.a == 1) // the curve cannot give every colour, so this one passes it by
        result = vec4(mean.rgb, 2);
    else
        result = vec4(NEUTRAL ? min(beforeNeutral(mean.rgb), 6e4) : mean.rgb, mean.a);
}
