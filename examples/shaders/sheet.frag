#version 450

layout(location = 0) in vec3 worldNormal;
layout(location = 0) out vec4 result;

void main() {
    float facing = max(dot(normalize(worldNormal), normalize(vec3(-0.6, 0.7, 0.3))), 0);
    result = vec4(vec3(0.02, 0.3, 0.6) * (0.25 + facing) + 0.3 * pow(facing, 40), 1);
}
