#version 450
// Screen-door transparency: what is seen through keeps only some texels of every four in a shadow map. PCF turns those
// into an even, lighter shadow.
#include "surface.glsl"

void main() {
    ivec2 place = ivec2(gl_FragCoord.xy) & 1;
    if (baseColor().a < (2 * (place.x ^ place.y) + place.y + 0.5) / 4)
        discard;
}
