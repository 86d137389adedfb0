// What the mesh shaders and the C code must agree on. Both include this file. Its blocks hold only vec4 and
// mat4, so std140 lays them out as C does.
#ifndef SHADER_INTERFACE_H
#define SHADER_INTERFACE_H

// Directions are in eye space.
struct ViewUniforms {
    mat4 eyeToWorld;
    mat4 eyeToClip;     // of the camera whose clipping is dimmed, with z in 0..w
    vec4 pixelToViewer; // (x, y)·pixel + (z, w) is x and y of the direction to the eye, for a z of length 1
    vec4 sun, up;       // used with FEATURE_SUN
    vec4 forward;       // w brings the scene's positions near 1, so that squaring them is safe at any scale
    vec4 linearize;     // fr_depth_formula a, b, c, d
    vec4 ramp;          // its near and far distance, and the size of a point
    vec4 depthStep; // one UNORM step, or 0 for floats; 1 in -1..1; then distance per depth = z + w·distance²
};

struct MaterialUniforms {
    vec4 baseColor;
    vec4 emissive;   // w is the alpha cutoff
    vec4 surface;    // metallic, roughness, normal scale, occlusion strength
    vec4 uvRows[10]; // two for each map
};

// What the fragment shader writes: the values of fr_show, and one more.
#define SHOW_SHADED 0
#define SHOW_WIREFRAME 1
#define SHOW_NORMALS 2
#define SHOW_DEPTH 3
#define SHOW_RAW_DEPTH 4
#define SHOW_PRECISION 5
#define SHOW_DISTANCE 6

// Features that a pipeline is specialised for. The lowest bits say which maps there are, by fr_map_kind.
#define MAP_BASE_COLOR 0
#define MAP_METALLIC_ROUGHNESS 1
#define MAP_NORMAL 2
#define MAP_EMISSIVE 3
#define MAP_OCCLUSION 4
#define FEATURE_MAPS 31
#define FEATURE_COLORS 32
#define FEATURE_MASK 64
#define FEATURE_BLEND 128
#define FEATURE_UNLIT 256
#define FEATURE_FACELESS 512 // lines and points, which have no front or back
#define FEATURE_DIM 1024
#define FEATURE_LINEARIZE 2048
#define FEATURE_PROJECTIVE 4096 // the model matrix changes w
#define FEATURE_STRETCHED 8192  // it scales unevenly or shears
#define FEATURE_EMISSIVE 16384
#define FEATURE_SUN 32768 // the key light is fixed in the world; otherwise it travels with the camera

// The colours of depth pictures, in sRGB, from near to far. They darken steadily, so they read in grey too.
#define RAMP_STOP_COUNT 6
// clang-format off
#define RAMP_STOPS(stop) \
    stop(1.00, 0.96, 0.68), stop(0.99, 0.70, 0.28), stop(0.92, 0.38, 0.30), \
    stop(0.64, 0.20, 0.52), stop(0.30, 0.18, 0.56), stop(0.10, 0.16, 0.36)
// clang-format on

#endif
