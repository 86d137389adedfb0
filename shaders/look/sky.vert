#version 450
// A gradient of the plain sky, whose corners come in NDC.

layout(location = 0) in vec2 place;
layout(location = 1) in vec4 color;
layout(location = 0) out vec4 tint;

void main() {
    tint = color;
    gl_Position = vec4(place, 0, 1);
}
