#version 450
// Runs once for each vertex, and gives its place in clip space and its colour.

layout(push_constant) uniform Push {
    mat4 modelView;  // from the cube to eye space
    mat4 projection; // from eye space to clip space
} push;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 0) out vec3 color;

const vec3 COLORS[] = {{0.9, 0.14, 0.05}, {0.01, 0.3, 0.33}, {0.9, 0.5, 0.05}};
const vec3 TO_LIGHT = vec3(-0.45, 0.6, 0.66); // in eye space

void main() {
    // Normals in general need the inverse transpose. A box that is stretched along its own edges does not.
    vec3 eyeNormal = normalize(mat3(push.modelView) * normal);
    color = COLORS[gl_InstanceIndex] * (0.25 + 0.75 * max(dot(eyeNormal, TO_LIGHT), 0));
    // One matrix after the other: their product, rounded to floats, would swap close depths.
    gl_Position = push.projection * (push.modelView * vec4(position, 1));
}
