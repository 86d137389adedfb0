#version 450
// The Hi-Z pyramid as a picture of distance, with a coarser level in each quarter from left to right.
#include "mesh.glsl"

#include "depth.glsl"

layout(set = 3, binding = 0) uniform sampler2D pyramid;
layout(set = 3, binding = 1) uniform Direction { float farSign; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    int level = int(4 * uv.x);
    ivec2 texel = min(ivec2(gl_FragCoord.xy - view.rectCorner) >> level + 2, textureSize(pyramid, level) - 1);
    float depth = farSign * texelFetch(pyramid, texel, level).r;
    vec2 middle = view.rectCorner + (texel + 0.5) * (4 << level);
    float distance = distanceOf(eyePositionAt(middle, depth));
    // By ratios where it can be, since what hides most is near.
    float share = view.rampNear > 0 ? log(distance / view.rampNear) / log(view.rampFar / view.rampNear)
                                    : (distance - view.rampNear) / (view.rampFar - view.rampNear);
    result = vec4(isBackground(depth) ? vec3(0.008) : rampColor(share), 1);
}
