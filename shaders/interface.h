// What the shaders and the C code must agree on. Both include this file. Each vec3 is followed by a float and
// each vec2 has a partner, so std140 lays the blocks out as C does. Fields never move: copies of this file
// are in use.
#ifndef SHADER_INTERFACE_H
#define SHADER_INTERFACE_H

// Directions are in eye space.
struct ViewUniforms {
    mat4 eyeToWorld; // for directions
    mat4 eyeToClip;  // of the camera whose clipping is dimmed, with z in 0..w
    // viewerPerPixel·pixel + viewerAtCorner is x and y of the direction to the eye, for a z of length 1.
    vec2 viewerPerPixel, viewerAtCorner;
    vec4 sun, up; // used with FEATURE_SUN
    vec3 forward;
    float positionScale; // brings the scene's positions near 1, so that squaring them is safe at any scale
    vec4 linearize;      // fr_depth_formula's a, b, c and d
    float rampNear, rampFar;
    float pointSize;
    float clearDepth;
    float unormStep;     // between the values of an integer depth format; 0 for floats
    float minusOneToOne; // 1 where clip z spans -w..w, else 0
    // A change of 1 in stored depth is a change in distance of linearSlope + perspectiveSlope·distance².
    float linearSlope, perspectiveSlope;
    mat4 eyeToPixel,
        pixelToEye; // between eye space and (pixel x, pixel y, stored depth); both need the division by w
    vec2 rectCorner, rectSize; // the view's pixels
    vec2 rightAndUp;           // along eye x and y: 1, or -1 as for OpenCV's y
    vec2 logDepthLine;         // logarithmic depth is y + x·ln(1 + distance)
};
#define VIEW_HAS_LOG_DEPTH

struct MaterialUniforms {
    vec4 baseColor;
    vec3 emissive;
    float alphaCutoff;
    float metallic, roughness, normalScale, occlusionStrength;
    vec4 uvRows[10];      // two for each map; the first one's w is 1 for the second set of coordinates
    float drawnFromAlpha; // what has this alpha or more has been drawn as opaque
    float unused0, unused1, unused2;
};

// For deform.comp. Where each array starts is counted in 32-bit words.
struct DeformUniforms {
    uint vertexCount, targetCount, activeTargets, unused;
    uint positions, normals, tangents, joints, weights, targetPositions, targetNormals, targetTangents;
};
#define DEFORM_ABSENT 0xFFFFFFFFu

// What the fragment shader writes: the values of fr_show, and one more.
#define SHOW_SHADED 0
#define SHOW_WIREFRAME 1
#define SHOW_NORMALS 2
#define SHOW_DEPTH 3
#define SHOW_RAW_DEPTH 4
#define SHOW_PRECISION 5
#define SHOW_DISTANCE 6

// Features that a pipeline is specialised for, so that a surface pays only for what it has. The numbers never
// change: copies of this file are in use.

// Of the material. The lowest bits say which maps there are, by fr_map_kind.
#define MAP_BASE_COLOR 0
#define MAP_METALLIC_ROUGHNESS 1
#define MAP_NORMAL 2
#define MAP_EMISSIVE 3
#define MAP_OCCLUSION 4
#define FEATURE_MAPS 31
#define FEATURE_MASK 64
#define FEATURE_BLEND 128
#define FEATURE_UNLIT 256
#define FEATURE_EMISSIVE 16384

// Of the mesh and its node.
#define FEATURE_COLORS 32
#define FEATURE_FACELESS 512    // lines and points, which have no front or back
#define FEATURE_PROJECTIVE 4096 // the model matrix changes w
#define FEATURE_STRETCHED 8192  // it scales unevenly or shears
#define FEATURE_FACETED 131072
#define FEATURE_TANGENTS 262144
#define FEATURE_SECOND_UVS 524288

// Of the light.
#define FEATURE_SUN 32768 // the key light is fixed in the world; otherwise it travels with the camera
#define FEATURE_LINEAR_LIGHT 65536 // bright light is not rolled off toward 1

// Of the lab's views. Each is read in one line: of clipped.glsl, and of depth.glsl.
#define FEATURE_DIM 1024
#define FEATURE_LINEARIZE 2048

// The colours of depth pictures, in sRGB, from near to far. They darken steadily, so they read in grey too.
#define RAMP_STOP_COUNT 6
// clang-format off
#define RAMP_STOPS(stop) \
    stop(1.00, 0.96, 0.68), stop(0.99, 0.70, 0.28), stop(0.92, 0.38, 0.30), \
    stop(0.64, 0.20, 0.52), stop(0.30, 0.18, 0.56), stop(0.10, 0.16, 0.36)
// clang-format on

#endif
