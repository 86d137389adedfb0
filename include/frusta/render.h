// Draws scenes through cameras into targets. A frame is:
//
//     fr_begin_frame
//         fr_begin_pass
//             fr_begin_view, fr_draw_scene, fr_draw_lines, ...    once for each part of the picture
//             fr_draw_text, ...
//         fr_end_pass
//     fr_end_frame, or fr_present_frame for a window
//
// Calls within a frame return nothing. The first failure among them is returned by the frame's end.
// Objects may be made, changed and destroyed at any time, in any order. For passes and shaders of your own,
// see frusta/pass.h and frusta/shader.h.
#ifndef FRUSTA_RENDER_H
#define FRUSTA_RENDER_H

#include <frusta/device.h>
#include <frusta/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_renderer fr_renderer;
typedef struct fr_target fr_target;
typedef struct fr_gpu_scene fr_gpu_scene;

typedef struct fr_target_desc {
    int width, height;
    int samples; // 0 is 4 on a GPU and 1 on a CPU driver
    fr_depth_format depth_format;
    bool distance;   // in place of colour, holds the distance along the view axis at each pixel's centre
    bool keep_depth; // so that a later pass can sample it
} fr_target_desc;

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

typedef struct fr_frame_stats {
    uint64_t draws, triangles; // submitted by the last frame; triangles of indirect draws are not counted
    // Of the last frame known to have finished, without the wait for the display. 0 where the device has no
    // timestamps.
    double gpu_seconds;
    uint64_t material_binds, uploaded_bytes; // by the last frame
    uint64_t pipelines;                      // made since the renderer was
    uint64_t frame,
        finished_frame; // the number of the last one begun, from 1, and of the last known to have finished
} fr_frame_stats;

// A character cell of the overlay's monospaced font, in pixels.
typedef struct fr_cell {
    int width, height;
} fr_cell;

// A renderer holds the frames in flight and the pipelines.
fr_status fr_renderer_create(fr_device *device, fr_renderer **renderer);
// Uses the files in `folder`, includes too, in place of the built-in shaders of the same names. On failure
// the old ones keep drawing.
fr_status fr_renderer_load_shaders(fr_renderer *renderer, const char *folder);
void fr_renderer_destroy(fr_renderer *renderer); // what was made on it can then only be destroyed

// A target is an 8-bit sRGB picture with its depth, which can be saved or shown.
fr_status fr_target_create(fr_renderer *renderer, const fr_target_desc *desc, fr_target **target);
// Does nothing when the description is the same. On failure the target stays as it was.
fr_status fr_target_change(fr_target *target, const fr_target_desc *desc);
fr_target_desc fr_target_describe(const fr_target *target); // with the default samples filled in
void fr_target_destroy(fr_target *target);

// Uploads the meshes and textures. The scene may go on changing: a mesh or texture that is added or set later
// is uploaded once, when it is next drawn.
fr_status fr_gpu_scene_create(fr_renderer *renderer, const fr_scene *scene, fr_gpu_scene **gpu_scene);
void fr_gpu_scene_destroy(fr_gpu_scene *gpu_scene);

// The matrices and the state that a convention gives a camera, for a rectangle of the picture.
fr_view fr_make_view(const fr_camera *camera, fr_convention convention, fr_rect rect);
fr_color fr_default_background(void);             // what fr_render clears to
bool fr_view_is_upside_down(const fr_view *view); // y is flipped twice, or not at all

void fr_begin_frame(
    fr_renderer *renderer); // ends one that is still open, and waits for the frame before last
void fr_begin_pass(fr_renderer *renderer, fr_target *target, fr_color background,
                   double clear_depth); // clears it
// Each view gets freshly cleared depth, unless the pass keeps its depth.
void fr_begin_view(fr_renderer *renderer, const fr_view *view);
// Changes the view and clears nothing. Between passes, it is the view that compute shaders see.
void fr_set_view(fr_renderer *renderer, const fr_view *view);
void fr_draw_scene(fr_renderer *renderer, const fr_gpu_scene *gpu_scene); // through the current view
// In the world; colour targets only.
void fr_draw_lines(fr_renderer *renderer, const fr_vec3 *ends, size_t end_count, fr_color color);
void fr_end_pass(fr_renderer *renderer);
fr_status fr_end_frame(fr_renderer *renderer); // submits it, unless it has failed
// Ends the frame and shows the target in the device's window. *shown, if asked for, says that it got there.
fr_status fr_present_frame(fr_renderer *renderer, fr_target *target, bool *shown);
// A whole frame of one view. It is presented if the device has a window.
fr_status fr_render(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                    const fr_view *view);
fr_status fr_renderer_wait(fr_renderer *renderer); // until every frame has finished
fr_frame_stats fr_renderer_stats(const fr_renderer *renderer);

// The overlay: in the target's pixels, with no depth. Text is UTF-8 and may have several lines.
void fr_clip_overlay(fr_renderer *renderer, fr_rect rect); // a pass starts with the whole target
void fr_draw_rect(fr_renderer *renderer, fr_rect rect, fr_color top, fr_color bottom);
// z is unused.
void fr_draw_segment(fr_renderer *renderer, fr_vec3 from, fr_vec3 to, double width, fr_color color);
void fr_draw_text(fr_renderer *renderer, int x, int y, int size, fr_color color, const char *text);
void fr_draw_sky(fr_renderer *renderer, const fr_view *view, fr_environment environment); // if it has one
fr_cell fr_text_cell(int size);
fr_rect fr_text_bounds(int x, int y, int size, const char *text);

// These wait for the GPU. Rows run from the top. Depth comes from a target with `distance` set.
fr_status fr_read_color(fr_target *target, uint8_t *rgba);       // sRGB, with straight alpha
fr_status fr_read_distance(fr_target *target, float *distances); // 0 where nothing was drawn
fr_status fr_read_stored_depth(fr_target *target, float *depths);
fr_status fr_save_png(fr_target *target, const char *path);
// The path ends in .npy, .pfm or .png.
fr_status fr_save_distance(fr_target *target, const char *path);
fr_status fr_save_stored_depth(fr_target *target, const char *path);
fr_color fr_ramp_color(double t); // of the depth and precision pictures; 0 is near, or fine

#ifdef __cplusplus
}
#endif
#endif
