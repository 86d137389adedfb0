// A list of draws that any API can carry out, with one shader: the recipes, followed by probes.glsl, .hlsl or
// .wgsl. Every field has four bytes, and webgpu.mjs reads them in this order.
#pragma once

#include <stdint.h>

enum { PICTURE_WIDTH = 320, PICTURE_HEIGHT = 240, PICTURE_PIXELS = PICTURE_WIDTH * PICTURE_HEIGHT };
// The map's texels are centred on the picture's pixels, since it is an odd number of times as fine.
enum { MAP_WIDTH = 3 * PICTURE_WIDTH, MAP_HEIGHT = 3 * PICTURE_HEIGHT, FACE_SIZE = 256 };
enum { JOB_VERTICES = 128, JOB_DRAWS = 24 };

// Each has four floats of colour and a float of depth. The shader reads the map's depth and the cube's
// colour, but only while it draws the picture.
enum { TO_PICTURE, TO_MAP, TO_FIRST_FACE };

// The shader's uniform block. Matrices are stored by columns unless they say otherwise.
typedef struct probe_values {
    float view[16], projection[16], view_projection[16], inverse_view_projection[16], light[16];
    float view_by_rows[16], projection_by_rows[16];
    float eye[3], z_near, z_far, bias;
    int32_t probe, face;
} probe_values;

typedef struct job_draw {
    int32_t target, first_vertex, vertex_count;
    int32_t clears, saves; // before and after it
    int32_t greater, or_equal, writes_depth, culls_back, clockwise, clamps_depth, bias_constant;
    float bias_slope, clear_depth;
    float viewport[6]; // x, y, width, height, least and greatest depth
    probe_values values;
} job_draw;

typedef struct job {
    int32_t draw_count;
    int32_t greater;      // the shadow sampler compares with greater-or-equal, and not less-or-equal
    int32_t clip_control; // OpenGL's clip z is 0..1
    float vertices[JOB_VERTICES][3];
    job_draw draws[JOB_DRAWS];
} job;

// What a draw saves. The top row, as that API would show it, comes first.
typedef struct saved_picture {
    float color[PICTURE_PIXELS][4];
    float depth[PICTURE_PIXELS];
} saved_picture;
