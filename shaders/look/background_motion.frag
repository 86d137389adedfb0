#version 450
// The background is endlessly far away, so it moves only as the camera turns.
#include "look/motion.glsl"

void main() {
    result = motionOf(vec4(-toViewerAt(gl_FragCoord.xy), 0));
}
