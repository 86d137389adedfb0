#version 450

layout(push_constant) uniform Push {
    mat4 modelView;
    mat4 projection;
} push;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 0) out vec3 color;

void main() {
    const vec3 COLORS[] = {{0.9, 0.14, 0.05}, {0.01, 0.3, 0.33}, {0.9, 0.5, 0.05}};
    vec3 eyeNormal = normalize(mat3(push.modelView) * normal);
    color = COLORS[gl_InstanceIndex] * (0.25 + 0.75 * max(dot(eyeNormal, vec3(-0.45, 0.6, 0.66)), 0));
    // One matrix after the other: their product, rounded to floats, would swap close depths.
    gl_Position = push.projection * (push.modelView * vec4(position, 1));
}
