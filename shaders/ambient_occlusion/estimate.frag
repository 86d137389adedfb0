#version 450
// SSAO, for every other pixel: how much of its sky is hidden by what the depth attachment shows around it. The spiral of
// samples and their falloff follow McGuire, Mara and Luebke, "Scalable Ambient Obscurance", 2012.
#include "ambient_occlusion/reach.glsl"

layout(set = 3, binding = 0) uniform sampler2D sceneDepth;
layout(set = 3, binding = 1) uniform DepthView {
    mat4 pixelToEye; // undoes the viewport and the projection, so it is each convention's own formula
    vec2 lastPixel;
    float forwardZ, clearDepth;
    float leastStep; // between stored depths
};
layout(location = 0) out vec2 result; // the share that is open, and the distance

float depthAt(vec2 pixel) {
    return texelFetch(sceneDepth, ivec2(clamp(pixel, vec2(0), lastPixel)), 0).r;
}

vec3 positionAt(vec2 pixel, float depth) {
    vec4 point = pixelToEye * vec4(pixel + 0.5, depth, 1);
    return point.xyz / point.w;
}

// Of the two pixels beside this one, that which is nearer to it in depth is likelier to be on its surface.
vec3 neighbourAlong(vec2 axis, vec2 pixel, float depth) {
    float before = depthAt(pixel - axis), after = depthAt(pixel + axis);
    bool onward = dot(pixel, axis) == 0 || (dot(lastPixel - pixel, axis) > 0 && abs(after - depth) <= abs(before - depth));
    float way = onward ? 1 : -1;
    return positionAt(pixel + way * axis, onward ? after : before);
}

void main() {
    const int SAMPLES = 12;
    vec2 pixel = 2 * floor(gl_FragCoord.xy);
    float depth = depthAt(pixel);
    vec3 position = positionAt(pixel, depth);
    // Lengths from here on are in reaches, so that no scale of scene overflows.
    float perReach = 1 / reachAt(position.z);
    vec3 n = cross(perReach * (neighbourAlong(vec2(1, 0), pixel, depth) - position),
                   perReach * (neighbourAlong(vec2(0, 1), pixel, depth) - position));
    vec3 toViewer = perReach * (positionAt(pixel, mix(depth, 1 - clearDepth, 0.5)) - position);
    n *= (dot(n, toViewer) < 0 ? -1 : 1) * inversesqrt(dot(n, n) + 1e-30);

    // Stored depth is a staircase. A slope that a step or two could explain is no wall, or floors would show bands.
    float twoSteps = 2 * max(leastStep, depth * 6e-8) * (1 - 2 * clearDepth);
    float leastRise = 0.12 + length(perReach * (positionAt(pixel, depth + twoSteps) - position)) * reach.inPixels;

    // A spiral, turned another way in each pixel of a block of 4x4, which blur.frag then averages.
    ivec2 inBlock = ivec2(gl_FragCoord.xy) & 3;
    float turn = (4 * inBlock.x + inBlock.y + 0.5) / 16, angle = 2 * 3.14159265 * fract(7 * turn);
    vec2 direction = vec2(cos(angle), sin(angle));
    const mat2 GOLDEN_TURN = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689);
    float hidden = 0;
    for (int i = 0; i < SAMPLES; i++, direction = GOLDEN_TURN * direction) {
        vec2 there = clamp(round(pixel + direction * (1.5 + reach.inPixels * (i + turn) / SAMPLES)), vec2(0), lastPixel);
        float depthThere = depthAt(there);
        vec3 toThere = perReach * (positionAt(there, depthThere) - position);
        float square = dot(toThere, toThere) + 1e-6, rise = dot(toThere, n) * inversesqrt(square);
        // What stands far in front hides no sky. Counting it would draw a dark halo around it.
        hidden += depthThere == clearDepth ? 0 : max(rise - leastRise, 0) * max(1 - square / 3, 0);
    }
    result = depth == clearDepth ? vec2(1, 1e37) : vec2(clamp(1 - 2.6 * hidden / SAMPLES, 0, 1), position.z * forwardZ);
}
