// The independent references: a ray caster that uses no matrix and none of the viewing core, and real OpenGL.
#pragma once

#include "testing.h"

enum {
    SOUP_TRIANGLES = 24,
    REFERENCE_WIDTH = 320,
    REFERENCE_HEIGHT = 240,
    REFERENCE_PIXELS = REFERENCE_WIDTH * REFERENCE_HEIGHT
};

// A camera as glFrustum, glOrtho and gluLookAt take it, with large triangles that cut each other, near and
// far.
typedef struct setting {
    fr_vec3 eye, target, up;
    bool parallel, cull_back;
    double left, right, bottom, top, z_near, z_far;
    double shear_x, shear_y; // how far right and up a point moves for each unit behind the target
    float corners[3 * SOUP_TRIANGLES][3];
} setting;

setting random_setting(uint64_t seed, bool parallel, bool off_centre);
void write_setting_obj(const setting *s, const char *path);
const char *pose_arguments(const setting *s); // with --near, --far and --size
const char *window_arguments(const setting *s);

// A point at distance t along the view axis is origin + t·direction.
typedef struct ray {
    fr_vec3 origin, direction;
} ray;

ray ray_through(const setting *s, double x, double y); // a place in the picture, in pixels from its top left
double nearest_hit(const setting *s, ray r);           // t, between near and far; INFINITY for none

// Both last until the next call, and have the top row first.
const float *cast_rays(const setting *s);
const float *opengl_depth(const setting *s);
void opengl_matrices(const setting *s, fr_mat4 *view, fr_mat4 *projection);

// The share of pixels where |value - wanted| <= absolute + relative·|wanted|.
double share_within(const float *values, const float *wanted, double absolute, double relative);
