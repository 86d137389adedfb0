#version 450
// A skybox that shows a cube map.

layout(set = 3, binding = 0) uniform samplerCube faces;
layout(location = 0) in vec3 direction;
layout(location = 0) out vec4 result;

void main() {
    result = texture(faces, direction);
}
