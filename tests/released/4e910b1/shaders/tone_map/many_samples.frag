#version 450
// Tone-maps each sample, and averages afterward. The other way round, one very bright sample would turn its whole
// pixel white, and the edges of highlights would be as jagged as without multisampling.
#include "tone_map/tone_map.glsl"
#include "view.glsl"

layout(constant_id = 2) const int SAMPLES = 4;
layout(set = 3, binding = 0) uniform sampler2DMS light;

void main() {
    result = vec4(0);
    for (int i = 0; i < SAMPLES; i++)
        result += shown(texelFetch(light, ivec2(gl_FragCoord.xy - view.rectCorner), i)) / SAMPLES;
}
