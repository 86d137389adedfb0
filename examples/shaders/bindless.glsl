// What bindless.c gives its compute and vertex shaders.
#extension GL_EXT_buffer_reference : require

struct Vertex {
    vec3 position;
    float u;
    vec3 normal;
    float v;
};

struct Node {
    mat4 toWorld;
    vec4 color;
    vec3 centre; // of a sphere around it
    float radius;
    uint firstVertex, vertexCount, texture;
};

layout(buffer_reference, std430) readonly buffer Vertices { Vertex at[]; };

layout(set = 3, binding = 0) uniform Frame {
    vec4 planes[6];
    Vertices vertices;
    uint nodeCount;
};
layout(set = 3, binding = 1) readonly buffer Nodes { Node nodes[]; };
