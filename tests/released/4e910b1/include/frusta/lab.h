// The depth-convention lab. It is built on the other public headers, and FRUSTA_LAB=OFF leaves it out.
#ifndef FRUSTA_LAB_H
#define FRUSTA_LAB_H

#include <frusta/render.h>
#include <frusta/tools.h>

#ifdef __cplusplus
extern "C" {
#endif

// Tracing

enum { FR_CLIP_PLANE_COUNT = 6 };

typedef struct fr_trace {
    fr_vec3 world, eye;
    fr_vec4 clip;
    fr_vec3 ndc;
    double pixel_x, pixel_y, stored_depth;
    double distance;   // along the view axis
    double depth_step; // in scene units
    bool clipped_by[FR_CLIP_PLANE_COUNT];
    bool behind_eye; // then only the near plane is named, and NDC and pixel mean nothing
} fr_trace;

fr_trace fr_trace_point(const fr_view *view, fr_depth_format format, fr_vec3 world);
fr_status fr_trace_pixel(const fr_view *view, fr_depth_format format, double x, double y, double stored_depth,
                         fr_trace *trace);
// The same from a distance along the view axis, which needs no depth.
fr_status fr_trace_pixel_at_distance(const fr_view *view, fr_depth_format format, double x, double y,
                                     double distance, fr_trace *trace);
const char *fr_clip_plane_name(int plane); // left, right, bottom, top, near, far

// Identifying

// A value read from rounded digits: the roundest that they allow, and the range that they allow.
typedef struct fr_estimate {
    double value, min, max;
} fr_estimate;

typedef struct fr_reading {
    bool minus_one_to_one, reversed, left_handed;
    fr_estimate z_near, z_far;
    fr_mat4 for_vulkan; // same eye space and depth direction; z in 0..w and y flipped
} fr_reading;

typedef struct fr_identity {
    fr_mat4 matrix;
    bool by_columns, parallel, y_flipped;
    double fov_y, aspect;            // fov_y is that of the lens before its shift, and 0 for a parallel one
    double left, right, bottom, top; // in perspective, at distance 1
    double shift_x, shift_y;         // of the window's middle, in widths and heights
    fr_reading readings[4];          // likeliest first
    int reading_count;
    const char *notes[8]; // what else is unusual or cannot be told
    int note_count;
} fr_identity;

// Finds 16 numbers in pasted text and reads them as a projection. `api` may be NULL; it settles clip z.
fr_status fr_identify(const char *text, size_t length, const fr_api *api, fr_identity *identity);

// Recognising any camera's numbers

typedef enum fr_pasted_kind {
    FR_PASTED_PROJECTION,
    FR_PASTED_POSE, // or a view matrix; a camera's JSON has a lens as well
    FR_PASTED_INTRINSICS,
    FR_PASTED_VIEW_PROJECTION,    // also K·[R|t]
    FR_PASTED_INVERSE_PROJECTION, // also of a view-projection
    FR_PASTED_ANGLES,             // or their tangents
} fr_pasted_kind;

// What is known besides the text. NULL and 0 stand for what is not.
typedef struct fr_clues {
    const fr_api *api;
    const fr_tool *tool;
    const bool *left_handed_world;
    const fr_matrix_meaning *meaning; // the text is to be taken for a pose with this meaning
    bool is_lens;                     // it is to be taken for a lens where it can be
    int width, height;                // of the picture
} fr_clues;

typedef struct fr_pose_reading {
    fr_matrix_meaning meaning;
    uint32_t tools;        // a bit for each fr_tool that would mean this
    fr_mat4 matrix;        // with that meaning, for column vectors
    fr_camera_basis basis; // the camera's axes in the matrix
    fr_camera camera;      // its volume is not set
} fr_pose_reading;

typedef struct fr_remark {
    const char *problem; // a name such as "no-depth", or NULL for what is only worth knowing
    char text[320];
} fr_remark;

typedef struct fr_recognition {
    fr_pasted_kind kind;
    bool by_columns;

    fr_pose_reading poses[24]; // likeliest first
    int pose_count;

    bool has_lens;      // `lens` has a window
    fr_identity lens;   // it has no readings where there is no near and far
    bool has_matrix;    // `lens.matrix` comes from the text, and is not just an example
    bool left_handed;   // of that matrix
    bool clip_z_unsure; // its first readings are about equally likely
    int pre_rotation;   // degrees, from clip x toward clip y; the window and y_flipped are those before the
                        // turn
    bool oblique;
    fr_vec4 near_planes[4]; // if oblique: of each reading, in eye space, with the side that is kept positive

    bool has_intrinsics;
    fr_intrinsics intrinsics; // OpenCV's
    int width, height;        // from the clues or the text, or 0
    bool has_jitter;
    double jitter_x, jitter_y; // pixels that the picture moves, right and down

    fr_remark remarks[12];
    int remark_count;
} fr_recognition;

// Reads a projection, a pose, intrinsics, a product or an inverse of those, field-of-view angles, a camera's
// JSON or lines of COLMAP. `clues` may be NULL.
fr_status fr_recognize(const char *text, size_t length, const fr_clues *clues, fr_recognition *recognition);

// Mistakes

typedef enum fr_mistake {
    FR_MISTAKE_NONE,
    FR_MISTAKE_NO_Y_FLIP,
    FR_MISTAKE_DOUBLE_Y_FLIP,
    FR_MISTAKE_GL_DEPTH_RANGE,
    FR_MISTAKE_DOUBLE_REMAP,
    FR_MISTAKE_WRONG_WINDING,
    FR_MISTAKE_REVERSED_Z_CLEAR,
    FR_MISTAKE_REVERSED_Z_COMPARE,
    FR_MISTAKE_TRANSPOSED,
    FR_MISTAKE_NO_DEPTH_TEST,
    FR_MISTAKE_TINY_NEAR,
    FR_MISTAKE_PARALLEL_LINEARIZATION,
    FR_MISTAKE_SHADOW_ACNE,
    FR_MISTAKE_SHADOW_GL_DEPTH,
} fr_mistake;

typedef struct fr_mistake_info {
    const char *name, *symptom, *cause, *fix;
    bool needs_perspective, needs_parallel, needs_reversed_z;
    int shadow_fault; // an fr_shadow_fault, for a mistake that is in the lighting and leaves the view as it
                      // is
} fr_mistake_info;

const fr_mistake_info *fr_describe_mistake(fr_mistake mistake); // NULL for none, and after the last
// Breaks a view with Vulkan's convention as the real bug would.
void fr_apply_mistake(fr_view *view, fr_mistake mistake);

// Precision

typedef struct fr_precision_row {
    bool minus_one_to_one, reversed, infinite, premultiplied;
    fr_depth_format depth_format;
    double ties_percent, swaps_percent; // of neighbouring depths, with z / w done in the shader
    double rasterizer_ties_percent, rasterizer_swaps_percent; // with z / w left to the device
} fr_precision_row;

enum { FR_PRECISION_SAMPLES = 10001, FR_PRECISION_MOST_ROWS = 48 };

// Sends evenly spaced depths through the device's depth attachment, under each convention and format.
fr_status fr_measure_precision(fr_device *device, double z_near, double z_far,
                               fr_precision_row rows[FR_PRECISION_MOST_ROWS], int *count);
fr_status fr_save_precision_plot(double z_near, double z_far, const char *svg_path); // fr_depth_step, log-log

// The observer

typedef struct fr_observer {
    fr_rect rect;
    fr_vec3 from;                   // its direction, in the watched camera's right, up and back; not zero
    double morph;                   // 0 shows eye space and 1 the clip volume
    const fr_scene_camera *cameras; // other cameras to show, while morph is 0
    size_t camera_count;
    double step_back; // a share of its distance, to see more around the frustum
} fr_observer;

// A view of another view's scene and frustum from outside, with what that one clips dimmed.
fr_view fr_observer_view(const fr_view *watched, const fr_observer *observer);
// Through that view: a small frustum for each of the other cameras.
void fr_draw_observed_cameras(fr_renderer *renderer, const fr_observer *observer);
// Over it: the watched frustum, with its labels.
void fr_draw_observed_frustum(fr_renderer *renderer, const fr_view *watched, const fr_observer *observer,
                              int text_size);

#ifdef __cplusplus
}
#endif
#endif
