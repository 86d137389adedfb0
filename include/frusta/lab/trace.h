// Follows one point through a view: world, eye space, clip space, NDC, pixel and stored depth, or back again.
// It uses the view's own matrices, so it shows what a wrong one does too. It needs no Vulkan: link
// frusta::lab.
#ifndef FRUSTA_LAB_TRACE_H
#define FRUSTA_LAB_TRACE_H

#include <frusta/view.h>

#ifdef __cplusplus
extern "C" {
#endif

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
    // How far from the eye the depth bias moves a surface that faces the camera. stored_depth is without it.
    double bias_distance;
} fr_trace;

// From the world to the pixel.
fr_trace fr_trace_point(const fr_view *view, fr_depth_format format, fr_vec3 world);
// From a pixel and its stored depth back to the world.
fr_status fr_trace_pixel(const fr_view *view, fr_depth_format format, double x, double y, double stored_depth,
                         fr_trace *trace);
// The same from a distance along the view axis, which needs no depth.
fr_status fr_trace_pixel_at_distance(const fr_view *view, fr_depth_format format, double x, double y,
                                     double distance, fr_trace *trace);
const char *fr_clip_plane_name(int plane); // left, right, bottom, top, near, far

#ifdef __cplusplus
}
#endif
#endif
