// Motion vectors: how many pixels a point has moved since the frame before.
#include "view.glsl"

layout(set = 3, binding = 19) uniform Motion { mat4 toEarlierPixel; }; // from eye space, or from the earlier pose
layout(location = 0) out vec2 result;

// `point` is in eye space, with a w of 0 for a direction. What was behind the camera has no earlier pixel, and gets 0.
vec2 motionOf(vec4 point, vec4 earlierPoint) {
    vec4 now = view.eyeToPixel * point, earlier = toEarlierPixel * earlierPoint;
    return now.w > 0 && earlier.w > 0 ? clamp(now.xy / now.w - earlier.xy / earlier.w, -6e4, 6e4) : vec2(0);
}
