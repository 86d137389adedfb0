#version 450
// One triangle over the view, as far away as the convention allows, so that it shows only where nothing else does.
#include "push.glsl"
#include "view.glsl"

void main() {
    float z = view.minusOneToOne > 0 && !REMAP_Z ? 2 * view.clearDepth - 1 : view.clearDepth;
    gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4 - 1, z, 1);
}
