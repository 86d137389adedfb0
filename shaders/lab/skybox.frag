#version 450
// A day's sky, ruled so that it shows as a box.
#include "color.glsl"

layout(location = 0) in vec3 direction;
layout(location = 0) out vec4 result;

void main() {
    const vec3 HORIZON = vec3(0.8, 0.87, 0.96), TOP = vec3(0.27, 0.5, 0.83), BOTTOM = vec3(0.42, 0.56, 0.72);
    float height = normalize(direction).y;
    vec3 sky = mix(HORIZON, height > 0 ? TOP : BOTTOM, sqrt(abs(height)));
    // A face's own axis is constant, and the 0.5 keeps it off the lines.
    vec3 cells = 8 * direction + 0.5;
    vec3 pixelsToLine = abs(cells - round(cells)) / max(fwidth(cells), 1e-6);
    float line = 1 - min(min(min(pixelsToLine.x, pixelsToLine.y), pixelsToLine.z), 1);
    result = vec4(srgbToLinear(mix(sky, vec3(1), 0.5 * line)), 1);
}
