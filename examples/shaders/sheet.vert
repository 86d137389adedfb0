#version 450
#include <push.glsl>

layout(location = 0) in vec4 position;
layout(location = 1) in vec4 normal;
layout(location = 0) out vec3 worldNormal;

void main() {
    worldNormal = normal.xyz;
    gl_Position = project(push.modelView * position);
}
