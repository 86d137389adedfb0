#version 450
// Tone-maps each pixel.
#include "tone_map/tone_map.glsl"
#include "view.glsl"

layout(set = 3, binding = 0) uniform sampler2D light;

void main() {
    result = shown(texelFetch(light, ivec2(gl_FragCoord.xy - view.rectCorner), 0));
}
