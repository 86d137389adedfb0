#version 450
#include <view.glsl>

layout(set = 3, binding = 0) uniform sampler2D sceneLight;
layout(set = 3, binding = 1) uniform sampler2D sceneDepth;
layout(set = 3, binding = 2) uniform Fog { vec3 color; float density; } fog;
layout(location = 0) out vec4 result;

vec3 positionAt(vec2 pixel) {
    return eyePositionAt(pixel, texture(sceneDepth, pixel / textureSize(sceneDepth, 0)).r);
}

// Across a flat surface 1 / distance changes evenly from pixel to pixel. Where it does not, there is an edge.
float bend(vec2 pixel, vec2 step) {
    float here = distanceOf(positionAt(pixel));
    return abs(here / distanceOf(positionAt(pixel - step)) + here / distanceOf(positionAt(pixel + step)) - 2);
}

void main() {
    vec2 pixel = gl_FragCoord.xy;
    bool atBorder = any(lessThan(pixel, vec2(1))) || any(greaterThan(pixel, view.rectSize - 1));
    float outline = atBorder ? 0 : smoothstep(0.001, 0.003, max(bend(pixel, vec2(1, 0)), bend(pixel, vec2(0, 1))));
    vec3 light = texelFetch(sceneLight, ivec2(pixel), 0).rgb * (1 - 0.9 * outline);
    bool sky = isBackground(texelFetch(sceneDepth, ivec2(pixel), 0).r);
    float clear = sky ? 0 : exp(-pow(fog.density * length(positionAt(pixel)), 2));
    result = vec4(mix(fog.color, light, clear), 1);
}
