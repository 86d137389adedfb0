#version 450
#include <push.glsl>

layout(set = 3, binding = 0) readonly buffer Flying { vec4 flying[]; };
layout(location = 0) out vec2 corner;

// Each instance is a square that faces the camera.
void main() {
    const vec2 CORNERS[] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
    corner = CORNERS[gl_VertexIndex];
    gl_Position = project(push.modelView * flying[gl_InstanceIndex] + vec4(0.025 * corner, 0, 0));
}
