#version 450

struct Drop {
    vec3 position, velocity;
};

layout(local_size_x = 64) in;
layout(set = 3, binding = 0) buffer Drops { Drop drops[]; };
layout(set = 3, binding = 1) writeonly buffer Flying { vec4 flying[]; };
layout(set = 3, binding = 2) buffer Command { uint vertexCount, instanceCount; };
layout(set = 3, binding = 3) uniform Clock { float seconds, timeStep; };

void main() {
    uint i = gl_GlobalInvocationID.x;
    if (i >= drops.length())
        return;
    // Each drop leaves the nozzle once, at its own moment and in its own direction.
    vec3 random = fract(i * vec3(0.618034, 0.754878, 0.569840));
    Drop drop = drops[i];
    if (drop.velocity == vec3(0) && seconds >= 2 * random.x) {
        float spread = 1.1 * sqrt(random.z), angle = 6.283 * random.y;
        drop = Drop(vec3(0, 0, 1), vec3(spread * cos(angle), 8, spread * sin(angle)));
        drop.position += drop.velocity * (seconds - 2 * random.x); // it left between two frames
    } else if (drop.velocity != vec3(0)) {
        drop.velocity.y -= 9.81 * timeStep;
        drop.position += drop.velocity * timeStep;
    }
    drops[i] = drop;
    if (drop.position.y > 0)
        flying[atomicAdd(instanceCount, 1)] = vec4(drop.position, 1);
    if (i == 0)
        vertexCount = 6;
}
