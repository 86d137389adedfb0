#version 450
// A faint red, which adds up where much was culled.
layout(location = 0) out vec4 result;

void main() {
    result = 0.3 * vec4(0.9, 0.04, 0.03, 1);
}
