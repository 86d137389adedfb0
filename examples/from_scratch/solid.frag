#version 450
// Runs for each pixel that a triangle covers. The depth test is not here: it is state of the pipeline.

layout(location = 0) in vec3 color;
layout(location = 0) out vec4 result;

void main() {
    result = vec4(color, 1);
}
