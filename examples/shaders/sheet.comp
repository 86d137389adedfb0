#version 450
// One vertex of a square sheet, across which rings run outward.

struct Vertex {
    vec4 position, normal;
};

layout(local_size_x = 8, local_size_y = 8) in;
layout(set = 3, binding = 0) writeonly buffer Vertices { Vertex vertices[]; };
layout(set = 3, binding = 1) uniform Clock { float seconds; };

const uint SIDE = 96; // as in pass_only.c

float heightAt(vec2 place) {
    return 0.1 * cos(14 * length(place) - 3 * seconds) / (1 + 3 * dot(place, place));
}

void main() {
    uvec2 cell = gl_GlobalInvocationID.xy;
    if (cell.x >= SIDE || cell.y >= SIDE)
        return;
    vec2 place = 2 * vec2(cell) / (SIDE - 1) - 1;
    float height = heightAt(place);
    const float STEP = 0.001;
    vec2 slope = (vec2(heightAt(place + vec2(STEP, 0)), heightAt(place + vec2(0, STEP))) - height) / STEP;
    vertices[cell.y * SIDE + cell.x] = Vertex(vec4(place.x, height, place.y, 1), vec4(-slope.x, 1, -slope.y, 0));
}
