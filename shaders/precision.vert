#version 450
// For the lab's measurement of precision: draws a row of distances as points.
#include "exact_division.glsl"
#include "push.glsl"

layout(constant_id = 1) const int WIDTH = 1;
layout(constant_id = 2) const int HEIGHT = 1;
layout(constant_id = 3) const int LOWEST_Z = 0;
layout(constant_id = 4) const bool DIVIDE_HERE = false;
layout(constant_id = 5) const float LOG_SCALE = 0; // 1 / ln(1 + far), for logarithmic depth
layout(location = 0) in vec3 position;

// Each point keeps the depth that the matrices give it, and is moved to a pixel of its own.
void main() {
    vec4 clip = project(push.modelView * vec4(position, 1));
    // The experiment divides by w. A rasteriser may multiply by 1 / w instead, which rounds twice.
    if (LOG_SCALE > 0) // a point has one depth, so it needs no fragment shader for this
        clip = vec4(0, 0, LOG_SCALE * log(1 + clip.w), 1);
    else if (DIVIDE_HERE)
        clip = vec4(0, 0, divideExactly(clip.z, clip.w), 1);
    vec2 pixel = vec2(gl_VertexIndex % WIDTH, gl_VertexIndex / WIDTH) + 0.5;
    // The first and last lie on the planes, where rounding could clip them.
    float z = clamp(clip.z, (REMAP_Z ? 0 : LOWEST_Z) * clip.w, clip.w);
    gl_Position = vec4((2 * pixel / vec2(WIDTH, HEIGHT) - 1) * clip.w, z, clip.w);
    gl_PointSize = 1;
}
