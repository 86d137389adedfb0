// A renderer, its frames, and the targets that they draw into. This header needs no Vulkan. A frame is:
//
//     fr_begin_frame
//         fr_begin_pass_with              frusta/pass/passes.h
//             fr_begin_view               once for each part of the picture
//             fr_draw, fr_draw_scene_with, ...
//         fr_end_pass
//     fr_end_frame, or fr_present_frame for a window
//
// Two frames are in flight: the CPU records one while the GPU draws the one before. Calls within a frame
// return nothing, and the first failure among them is returned by the frame's end. Objects may be made,
// changed and destroyed at any time, in any order.
#ifndef FRUSTA_PASS_FRAME_H
#define FRUSTA_PASS_FRAME_H

#include <frusta/basics.h>
#include <frusta/device.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_renderer fr_renderer;
typedef struct fr_target fr_target;

typedef struct fr_target_desc {
    int width, height;
    int samples; // 0 is 4 on a GPU and 1 on a CPU driver
    fr_depth_format depth_format;
    bool distance;   // in place of colour, holds the distance along the view axis at each pixel's centre
    bool keep_depth; // so that a later pass can sample it
} fr_target_desc;

typedef struct fr_frame_stats {
    uint64_t draws, triangles; // submitted by the last frame; triangles of indirect draws are not counted
    // Of the last frame known to have finished, without the wait for the display. 0 where the device has no
    // timestamps.
    double gpu_seconds;
    uint64_t material_binds, uploaded_bytes; // by the last frame
    uint64_t pipelines;                      // made since the renderer was
    uint64_t frame;                          // the number of the last one begun, from 1
    uint64_t finished_frame;                 // that of the last one known to have finished
} fr_frame_stats;

// Renderers and targets

// A renderer holds the frames in flight and the pipelines.
fr_status fr_renderer_create(fr_device *device, fr_renderer **renderer);
// Uses the files in `folder`, includes too, in place of the built-in shaders of the same names. On failure
// the old ones keep drawing.
fr_status fr_renderer_load_shaders(fr_renderer *renderer, const char *folder);
fr_status fr_renderer_wait(fr_renderer *renderer); // until every frame has finished
// Counts and times. It waits for nothing.
fr_frame_stats fr_renderer_stats(const fr_renderer *renderer);
void fr_renderer_destroy(fr_renderer *renderer); // what was made on it can then only be destroyed

// A target is an 8-bit sRGB picture with its depth, which can be saved or shown.
fr_status fr_target_create(fr_renderer *renderer, const fr_target_desc *desc, fr_target **target);
// Does nothing when the description is the same. On failure the target stays as it was.
fr_status fr_target_change(fr_target *target, const fr_target_desc *desc);
fr_target_desc fr_target_describe(const fr_target *target); // with the default samples filled in
// Waits for the frames in flight. Takes NULL too.
void fr_target_destroy(fr_target *target);

// A frame

// Waits for the frame before last, whose memory this one takes over. It ends a frame that is still open.
void fr_begin_frame(fr_renderer *renderer);
// Each view gets freshly cleared depth, unless the pass keeps its depth.
void fr_begin_view(fr_renderer *renderer, const fr_view *view);
// Changes the view and clears nothing. Between passes, it is the view that compute shaders see.
void fr_set_view(fr_renderer *renderer, const fr_view *view);
// Leaves the pass's images ready to be sampled.
void fr_end_pass(fr_renderer *renderer);
fr_status fr_end_frame(fr_renderer *renderer); // submits it, unless it has failed
// Ends the frame and shows the target in the device's window. *shown, if asked for, says that it got there.
fr_status fr_present_frame(fr_renderer *renderer, fr_target *target, bool *shown);

// Reading a target back, after the frame has ended. These wait for the GPU. Rows run from the top. Depth
// comes from a target with `distance` set.

fr_status fr_read_color(fr_target *target, uint8_t *rgba);       // sRGB, with straight alpha
fr_status fr_read_distance(fr_target *target, float *distances); // 0 where nothing was drawn
// From 0 to 1, as the depth attachment holds it.
fr_status fr_read_stored_depth(fr_target *target, float *depths);

#ifdef __cplusplus
}
#endif
#endif
