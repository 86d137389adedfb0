#version 450
#include <push.glsl>

layout(location = 0) out float along;

// A helix of quads, made from the vertex index alone.
void main() {
    const ivec2 CORNERS[] = {{0, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 0}, {1, 1}};
    vec2 corner = CORNERS[gl_VertexIndex % 6];
    along = (gl_VertexIndex / 6 + corner.x) / 200;
    vec3 position = vec3(1.9 * cos(14 * along), 1.6 * along - 0.9 + 0.12 * corner.y, 1.9 * sin(14 * along));
    gl_Position = project(push.modelView * vec4(position, 1));
}
