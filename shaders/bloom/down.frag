#version 450
// Jimenez's 13 taps: five overlapping boxes, so that a spot does not pulse as it moves over the texels.
#include "bloom/bloom.glsl"

void main() {
    result = vec4((tap(0, 0) + diagonals(1)) / 8 + sides(2) / 16 + diagonals(2) / 32, 0);
}
