#version 450
// Text and flat shapes, which come in NDC.

layout(location = 0) in vec4 place; // NDC position, and texel in the font atlas
layout(location = 1) in vec4 color;
layout(location = 0) out vec2 texel;
layout(location = 1) out vec4 tint;

void main() {
    texel = place.zw;
    tint = color;
    gl_Position = vec4(place.xy, 0, 1);
}
