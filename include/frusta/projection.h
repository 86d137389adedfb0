// A projection is a view volume and a clip convention. The volume says what is seen, and is the same in any
// API. The convention says where that lands in clip space, and gives the state that must go with the matrix:
//
//     fr_volume volume = fr_perspective(45 * FR_DEGREE, aspect, 0.1, 100);
//     fr_convention convention = {.reversed_z = true};
//     fr_mat4 projection = fr_projection_matrix(volume, convention);
//     fr_raster_state state = fr_convention_state(convention); // clear to 0, compare GREATER
//
// The rest leads back from a stored depth to a distance, and says how fine its steps are.
#ifndef FRUSTA_PROJECTION_H
#define FRUSTA_PROJECTION_H

#include <frusta/transform.h>

#ifdef __cplusplus
extern "C" {
#endif

// What the camera sees, in any API.
typedef struct fr_volume {
    bool parallel;
    // The window. In perspective it lies at distance 1, so that near can move without changing the lens.
    // Edges in the other order mirror the picture, as in glOrtho(0, 800, 600, 0, ...).
    double left, right, bottom, top;
    double z_near, z_far; // distances along the view axis; in perspective z_far may be INFINITY
    // Parallel only: a point at distance d moves by shear·(d - shear_distance), right and up.
    double shear_x, shear_y, shear_distance;
} fr_volume;

// OpenCV's pinhole, in pixels. The centre of its top-left pixel is (0, 0).
typedef struct fr_intrinsics {
    double fx, fy, cx, cy;
} fr_intrinsics;

typedef enum fr_api { FR_API_VULKAN, FR_API_OPENGL, FR_API_D3D, FR_API_METAL, FR_API_WEBGPU } fr_api;

// The viewport's minDepth and maxDepth. Both zero stand for 0 and 1. In the other order they reverse depth.
typedef struct fr_depth_range {
    double min, max;
} fr_depth_range;

// Added to stored depth: constant·r + slope·m, where r is the format's resolution and m is how much depth
// changes over a pixel. A `clamp` other than 0 limits the sum.
typedef struct fr_depth_bias {
    double constant, slope, clamp;
} fr_depth_bias;

// Where the volume lands in clip space. Zero is Vulkan's: z in 0..w, y flipped in the matrix.
typedef struct fr_convention {
    fr_api api;
    bool flip_viewport; // Vulkan only: leave y up in the matrix and use a negative viewport height
    bool left_handed;   // eye space looks down +z
    bool reversed_z;    // near stores 1 and far 0
    bool clip_control;  // OpenGL only: clip z is 0..w, as after glClipControl
    bool depth_clamp;   // what lies before near or beyond far is drawn at that end, and not clipped
    // Stores log(1 + distance) / log(1 + far), for a perspective lens with a finite far. No matrix can do
    // that, so the fragment shader writes it.
    bool log_depth;
    fr_depth_range depth_range;
    fr_depth_bias depth_bias;
} fr_convention;

typedef enum fr_compare { FR_COMPARE_LESS, FR_COMPARE_GREATER, FR_COMPARE_ALWAYS } fr_compare;

// The Vulkan state under which a convention's matrix gives an upright, correctly hidden picture.
typedef struct fr_raster_state {
    double clear_depth;
    fr_compare depth_compare;
    bool negative_viewport;
    bool clockwise_front;
    bool minus_one_to_one; // clip z spans -w..w
    bool depth_clamp;
    fr_depth_range depth_range;
    fr_depth_bias depth_bias;
    double log_far; // of logarithmic depth, or 0; fr_camera_state sets it
} fr_raster_state;

typedef enum fr_depth_format { FR_DEPTH_D32F, FR_DEPTH_D24, FR_DEPTH_D16 } fr_depth_format;

// Pixels, from the top-left corner of the image.
typedef struct fr_rect {
    int x, y, width, height;
} fr_rect;

// distance = (a·depth + b) / (c·depth + d), for a depth as the attachment stores it.
typedef struct fr_depth_formula {
    double a, b, c, d;
} fr_depth_formula;

// As gluPerspective, but in radians.
fr_volume fr_perspective(double fov_y, double aspect, double z_near, double z_far);
// As glFrustum: the window is given on the near plane.
fr_volume fr_frustum(double left, double right, double bottom, double top, double z_near, double z_far);
// As glOrtho.
fr_volume fr_orthographic(double left, double right, double bottom, double top, double z_near, double z_far);
// From OpenCV's intrinsics, for a picture of that size.
fr_volume fr_pinhole(fr_intrinsics lens, int width, int height, double z_near, double z_far);
fr_intrinsics fr_volume_intrinsics(fr_volume v, int width, int height); // the inverse of fr_pinhole
// From four signed angles off the view axis, as in OpenXR's XrFovf: left and down are mostly negative.
fr_volume fr_perspective_angles(double left, double right, double up, double down, double z_near,
                                double z_far);
// Receding lines leave the plane at `distance` at `angle` from the x axis, `scale` times their length.
fr_volume fr_oblique(fr_volume parallel, double angle, double scale, double distance);
fr_volume fr_volume_stretch(fr_volume volume, double x, double y); // scales the window about its middle
// Says what is wrong with a volume that no projection can show.
fr_status fr_volume_check(fr_volume volume);

// From eye space to clip space. It maps the volume's near and far to the convention's range of z, and flips y
// where Vulkan needs that. docs/pipeline.md derives each entry.
fr_mat4 fr_projection_matrix(fr_volume volume, fr_convention convention);
// The clear value, comparison, viewport and front face that go with that matrix.
fr_raster_state fr_convention_state(fr_convention convention);
fr_mat4 fr_viewport_matrix(fr_raster_state state, fr_rect rect); // NDC to pixel and stored depth

// Makes any plane the near plane, as a mirror or a portal needs. In eye space, the points p with plane·(p, 1)
// >= 0 are kept, and the eye must not be among them. The far plane tilts, and still holds all that the old
// volume did.
fr_status fr_oblique_near_plane(fr_mat4 projection, fr_convention convention, fr_vec4 plane,
                                fr_mat4 *clipped);

// The formula for any matrix under any state, right or wrong. It holds along the view axis, and everywhere
// unless depth depends on x or y. All zero where depth does not change with distance.
fr_depth_formula fr_matrix_depth_formula(fr_mat4 projection, fr_raster_state state, bool left_handed);
// The gap between a stored depth and the next one.
double fr_stored_depth_step(fr_depth_format format, fr_raster_state state, double stored);
// The state's depth range, with 0 and 1 in place of two zeros.
fr_depth_range fr_state_depth_range(fr_raster_state state);
// What the state's bias adds to a stored depth, on a surface that faces the camera. For D16 and D24 it takes
// the format's own step, and Vulkan lets a device take up to twice that.
double fr_depth_bias_offset(fr_depth_format format, fr_raster_state state, double stored);
// Under a state with a `log_far`, the stored depth is b + a·ln(1 + distance). c and d are 0.
fr_depth_formula fr_log_depth_line(fr_raster_state state);
// The formula that undoes a convention's projection of depth. All zero for logarithmic depth.
fr_depth_formula fr_depth_to_distance(fr_volume volume, fr_convention convention);
// Gives the distance along the view axis.
double fr_depth_formula_apply(fr_depth_formula formula, double stored_depth);
// How far a surface at `distance` must move to change its stored depth, in scene units.
double fr_depth_step(fr_volume volume, fr_convention convention, fr_depth_format format, double distance);

const char *fr_api_name(fr_api api);                      // "vulkan", "opengl", ...
const char *fr_compare_name(fr_compare compare);          // "less", "greater", "always"
const char *fr_depth_format_name(fr_depth_format format); // "d32f", "d24", "d16"

#ifdef __cplusplus
}
#endif
#endif
