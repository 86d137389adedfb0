#version 450
// The background is endlessly far away, so it moves only as the camera turns.
#include "look/motion.glsl"

void main() {
    vec4 direction = vec4(-toViewerAt(gl_FragCoord.xy), 0);
    result = motionOf(direction, direction);
}
