#version 450
// The mean excess of four pixels. It is taken before the mean, or a small bright spot would be lost.
#include "bloom/bloom.glsl"

void main() {
    result = vec4(0);
    for (int i = 0; i < 4; i++) {
        ivec2 pixel = min(2 * ivec2(gl_FragCoord.xy) + ivec2(i & 1, i >> 1), textureSize(source, 0) - 1);
        result.rgb += excess(texelFetch(source, pixel, 0).rgb) / 4;
    }
}
