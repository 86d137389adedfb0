#version 450
#include <push.glsl>

layout(location = 0) in vec3 position;
layout(location = 0) out vec4 eyePosition;

// Both passes use this: first with the matrices of the light, then with those of the camera.
void main() {
    eyePosition = push.modelView * vec4(position, 1);
    gl_Position = project(eyePosition);
}
