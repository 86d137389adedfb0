#version 450
#include "bindless.glsl"
#include <push.glsl>

layout(location = 0) out vec3 light;
layout(location = 1) out vec2 uv;
layout(location = 2) flat out uint textureIndex;

void main() {
    Node node = nodes[gl_InstanceIndex];
    Vertex vertex = vertices.at[gl_VertexIndex];
    float sun = max(dot(mat3(node.toWorld) * vertex.normal, normalize(vec3(-0.5, 0.7, 0.5))), 0);
    light = node.color.rgb * (vec3(0.16, 0.19, 0.26) + vec3(1.2, 1.1, 0.9) * sun);
    uv = vec2(vertex.u, vertex.v);
    textureIndex = node.texture;
    gl_Position = project(push.modelView * (node.toWorld * vec4(vertex.position, 1)));
}
