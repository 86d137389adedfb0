#version 450
#undef EXTRA // its vertex shader has no such outputs
#include "surface.glsl"

#include "look/motion.glsl"

layout(location = 6) in vec3 earlierPosition;

void main() {
    result = motionOf(vec4(eyePosition, 1), vec4(earlierPosition, 1));
    withAlpha(vec3(0), baseColor().a);
}
