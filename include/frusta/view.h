// A view is what one draw needs to know of a camera: its two matrices under a clip convention, the depth and
// winding state that must go with them, and the rectangle of the picture that it fills.
//
//     fr_view view = fr_make_view(&camera, (fr_convention){.reversed_z = true}, rect);
//     view.cull = FR_CULL_BACK;
//
// It is a plain value. Its matrices and state are used as they stand, so you may put your own in their place.
#ifndef FRUSTA_VIEW_H
#define FRUSTA_VIEW_H

#include <frusta/camera.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum fr_show {
    FR_SHOW_SHADED,
    FR_SHOW_WIREFRAME,
    FR_SHOW_NORMALS,
    FR_SHOW_DEPTH,
    FR_SHOW_RAW_DEPTH,
    FR_SHOW_PRECISION
} fr_show;

// AUTO obeys the materials.
typedef enum fr_cull { FR_CULL_AUTO, FR_CULL_BACK, FR_CULL_FRONT, FR_CULL_NONE } fr_cull;
typedef enum fr_channels { FR_CHANNELS_ALL, FR_CHANNELS_RED, FR_CHANNELS_CYAN, FR_CHANNELS_NONE } fr_channels;

// What a draw does with the stencil, in a pass that has one. Only fragments that pass the depth test write.
typedef enum fr_stencil_mode {
    FR_STENCIL_OFF,
    FR_STENCIL_WRITE,     // stores the value
    FR_STENCIL_EQUAL,     // draws only where the value is stored
    FR_STENCIL_NOT_EQUAL, // draws only where it is not
    FR_STENCIL_INCREMENT,
    FR_STENCIL_DECREMENT
} fr_stencil_mode;

typedef struct fr_stencil {
    fr_stencil_mode mode;
    uint32_t value; // 0 to 255
} fr_stencil;

// Start from fr_make_view.
typedef struct fr_view {
    fr_camera camera;
    fr_convention convention;
    fr_rect rect;
    fr_mat4 view, projection; // what is pushed, with the model matrix joined to the first
    fr_raster_state state;

    fr_show show;
    fr_cull cull;
    fr_channels channels;
    float line_width, point_size; // pixels, as far as the device allows
    double ramp_near, ramp_far;   // the distances at the ends of FR_SHOW_DEPTH's colours
    fr_depth_formula linearize;   // takes distance from the stored depth; all zero takes it from eye space
    bool dim_clipped;  // darkens what `camera` would clip, for a projection that shows more than it does
    bool linear_light; // shading is not rolled off toward 1, for a float attachment
    bool equal_depth_passes; // for drawing the same surfaces again
    fr_stencil stencil;
    double detail; // the pixels by which simplified meshes may be off; see fr_scene_begin_preparing
} fr_view;

// The matrices and the state that a convention gives a camera, for a rectangle of the picture.
fr_view fr_make_view(const fr_camera *camera, fr_convention convention, fr_rect rect);
// The picture's left, right, bottom and top, and then near and far. Each is a, b, c, d in the world, with a
// unit normal that points inward. One at infinity is all zero.
void fr_view_planes(const fr_view *view, fr_vec4 planes[6]);
bool fr_view_is_upside_down(const fr_view *view); // y is flipped twice, or not at all

#ifdef __cplusplus
}
#endif
#endif
