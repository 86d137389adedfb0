#version 450
// Frustum culling. Each node that is in view gets a command, whose instance says which node it is.
#include "bindless.glsl"

layout(local_size_x = 64) in;

struct Command {
    uint vertexCount, instanceCount, firstVertex, firstInstance;
};
layout(set = 3, binding = 2) writeonly buffer Commands { Command commands[]; };
layout(set = 3, binding = 3) buffer Count { uint count; };

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= nodeCount)
        return;
    Node node = nodes[index];
    for (int i = 0; i < 6; i++)
        if (dot(planes[i], vec4(node.centre, 1)) < -node.radius)
            return;
    commands[atomicAdd(count, 1)] = Command(node.vertexCount, 1, node.firstVertex, index);
}
