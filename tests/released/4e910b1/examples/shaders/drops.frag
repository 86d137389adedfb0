#version 450

layout(location = 0) in vec2 corner;
layout(location = 0) out vec4 result;

void main() {
    result = vec4(vec3(0.03, 0.12, 0.3) * max(1 - dot(corner, corner), 0), 0);
}
