// Vectors, matrices and modelling transforms, in double. Vectors are columns, so the matrix on the right acts
// first:
//
//     fr_mat4 model = fr_mat4_mul(fr_translation(place), fr_rotation_y(30 * FR_DEGREE));
//
// Angles are radians. Compose in double, and round to floats once, with fr_mat4_to_floats.
#ifndef FRUSTA_TRANSFORM_H
#define FRUSTA_TRANSFORM_H

#include <frusta/status.h>
#include <math.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FR_PI 3.14159265358979323846
#define FR_DEGREE (FR_PI / 180) // 45 * FR_DEGREE

typedef struct fr_vec3 {
    double x, y, z;
} fr_vec3;
typedef struct fr_vec4 {
    double x, y, z, w;
} fr_vec4;
typedef struct fr_mat4 {
    double m[4][4]; // m[column][row], as GLSL stores it
} fr_mat4;
typedef struct fr_plane {
    fr_vec3 point, normal;
} fr_plane;
typedef struct fr_ray {
    fr_vec3 origin, direction;
} fr_ray;
typedef struct fr_box {
    fr_vec3 min, max; // empty when min > max
} fr_box;

// clang-format off
// A vector from its parts.
static inline fr_vec3 fr_v3(double x, double y, double z) { fr_vec3 v = {x, y, z}; return v; }
// w is 1 for a point and 0 for a direction.
static inline fr_vec4 fr_v4(fr_vec3 v, double w) { fr_vec4 h = {v.x, v.y, v.z, w}; return h; }
// Drops w, without dividing by it.
static inline fr_vec3 fr_xyz(fr_vec4 v) { return fr_v3(v.x, v.y, v.z); }
// a + b
static inline fr_vec3 fr_add(fr_vec3 a, fr_vec3 b) { return fr_v3(a.x + b.x, a.y + b.y, a.z + b.z); }
// a - b
static inline fr_vec3 fr_sub(fr_vec3 a, fr_vec3 b) { return fr_v3(a.x - b.x, a.y - b.y, a.z - b.z); }
// v·s
static inline fr_vec3 fr_mul(fr_vec3 v, double s) { return fr_v3(v.x * s, v.y * s, v.z * s); }
// from + along·t
static inline fr_vec3 fr_step(fr_vec3 from, fr_vec3 along, double t) { return fr_add(from, fr_mul(along, t)); }
// a at t = 0, and b at t = 1.
static inline fr_vec3 fr_lerp(fr_vec3 a, fr_vec3 b, double t) { return fr_step(a, fr_sub(b, a), t); }
// The dot product.
static inline double fr_dot(fr_vec3 a, fr_vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
// The Euclidean length.
static inline double fr_length(fr_vec3 v) { return sqrt(fr_dot(v, v)); }
// False for any infinity or NaN.
static inline bool fr_is_finite(fr_vec3 v) { return v.x - v.x == 0 && v.y - v.y == 0 && v.z - v.z == 0; }
// clang-format on

// The cross product: x × y = z.
static inline fr_vec3 fr_cross(fr_vec3 a, fr_vec3 b) {
    return fr_v3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

// The zero vector stays zero.
static inline fr_vec3 fr_normalize(fr_vec3 v) {
    double length = fr_length(v);
    return length > 0 ? fr_mul(v, 1 / length) : v;
}

// Changes nothing.
fr_mat4 fr_mat4_identity(void);
fr_mat4 fr_mat4_from_rows(const double rows[16]); // written as a textbook prints it
fr_mat4 fr_mat4_mul(fr_mat4 a, fr_mat4 b);        // a·b: b acts first
// Rows become columns.
fr_mat4 fr_mat4_transpose(fr_mat4 m);
// Fails for a singular matrix.
fr_status fr_mat4_inverse(fr_mat4 m, fr_mat4 *inverse);
double fr_mat4_determinant(fr_mat4 m); // negative when m mirrors
// Counted from 0.
fr_vec4 fr_mat4_row(fr_mat4 m, int row);
// False for any infinity or NaN.
bool fr_mat4_is_finite(fr_mat4 m);
void fr_mat4_to_floats(fr_mat4 m, float columns[16]); // the one rounding on the way to the GPU

// m·v
fr_vec4 fr_transform(fr_mat4 m, fr_vec4 v);
fr_vec3 fr_transform_point(fr_mat4 m, fr_vec3 point); // divides by w
// Leaves the translation out. For a normal, see fr_normal_matrix.
fr_vec3 fr_transform_direction(fr_mat4 m, fr_vec3 direction);

// Moves by the offset.
fr_mat4 fr_translation(fr_vec3 offset);
// Along the axes, about the origin.
fr_mat4 fr_scaling(fr_vec3 factors);
fr_mat4 fr_rotation_x(double angle); // anticlockwise, seen from the tip of the axis
// The same about y.
fr_mat4 fr_rotation_y(double angle);
// The same about z.
fr_mat4 fr_rotation_z(double angle);
// The same about any axis through the origin. Fails for a zero axis.
fr_status fr_rotation(fr_vec3 axis, double angle, fr_mat4 *rotation);
fr_mat4 fr_shear(double xy, double xz, double yx, double yz, double zx, double zy); // x += xy·y + xz·z, ...
// Mirrors in a plane. Fails for a zero normal.
fr_status fr_reflection(fr_plane plane, fr_mat4 *reflection);
// Flattens onto a plane: from a point (source.w = 1), or along a direction (source.w = 0).
fr_status fr_planar_projection(fr_plane plane, fr_vec4 source, fr_mat4 *projection);
// Change of frame: from coordinates along u, v, w to the coordinates in which those are given.
fr_mat4 fr_frame_to_parent(fr_vec3 origin, fr_vec3 u, fr_vec3 v, fr_vec3 w);
// The inverse transpose of m's linear part, up to a positive factor, so it exists for singular m too.
fr_mat4 fr_normal_matrix(fr_mat4 m);

// Holds no point, and so is where a union starts.
fr_box fr_box_empty(void);
// Grown to hold the point.
fr_box fr_box_include(fr_box box, fr_vec3 point);
// The smallest that holds both.
fr_box fr_box_union(fr_box a, fr_box b);
// The smallest around its transformed corners.
fr_box fr_box_transform(fr_box box, fr_mat4 m);
fr_vec3 fr_box_corner(fr_box box, int corner); // bits 0, 1, 2 choose max for x, y, z
// Halfway between min and max.
fr_vec3 fr_box_center(fr_box box);
// Half its diagonal.
double fr_box_radius(fr_box box);

#ifdef __cplusplus
}
#endif
#endif
