#version 450
// Foam on the crests. The light, the shadows and the sky's reflection are the look's.
#include <look/lit.glsl>

layout(location = 6) in float crest;

void changeSurface(inout Surface surface) {
    float foam = smoothstep(0.8, 1, crest);
    surface.color.rgb = mix(surface.color.rgb, vec3(0.8), foam);
    surface.roughness = mix(surface.roughness, 0.8, foam);
}
