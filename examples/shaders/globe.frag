#version 460

layout(location = 0) in vec3 normal;
layout(location = 1) in vec3 color;
layout(location = 0) out vec4 result;

void main() {
    float sun = max(dot(normalize(normal), normalize(vec3(-0.5, 0.7, 0.5))), 0);
    result = vec4(color * (0.3 + sun), 1);
}
