#version 450
#include "surface.glsl"

#include "look/motion.glsl"

void main() {
    result = motionOf(vec4(eyePosition, 1), vec4(eyePosition, 1));
    withAlpha(vec3(0), baseColor().a);
}
