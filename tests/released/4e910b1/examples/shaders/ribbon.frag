#version 450

layout(location = 0) in float along;
layout(location = 0) out vec4 color;

void main() {
    color = vec4(0.5 + 0.5 * cos(6.283 * along + vec3(0, 2, 4)), 1);
}
