#version 450
// A tent filter, whose result is added to the next larger level.
#include "bloom/bloom.glsl"

void main() {
    result = vec4(tap(0, 0) / 4 + sides(1) / 8 + diagonals(1) / 16, 0);
}
