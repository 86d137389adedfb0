#version 450
// The look's depth, into the view's part of the target's.
#include "view.glsl"

layout(set = 3, binding = 0) uniform sampler2D depth;

void main() {
    gl_FragDepth = texelFetch(depth, ivec2(gl_FragCoord.xy - view.rectCorner), 0).r;
}
