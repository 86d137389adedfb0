#version 450
// Copies a target to the window.
#include "color.glsl"

// Set when the window's format does not encode to sRGB by itself.
layout(constant_id = 1) const bool ENCODE = false;

layout(set = 2, binding = 0) uniform sampler2D picture;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec3 color = textureLod(picture, uv, 0).rgb;
    result = vec4(ENCODE ? linearToSrgb(color) : color, 1);
}
