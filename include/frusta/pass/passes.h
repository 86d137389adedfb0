// A pass is a value that says which images are drawn into, and what happens to each before and after. It
// becomes one vkCmdBeginRendering, with the barriers that its images need. A target gives one ready made:
//
//     const fr_pass pass = fr_target_pass(target, background, view.state.clear_depth);
//     fr_begin_pass_with(renderer, &pass);
//
// Or name images of your own, which fr_image_change makes:
//
//     const fr_pass pass = {.colors = {{.image = &light}}, .depth = {.image = &depth}};
//     fr_begin_pass_with(renderer, &pass);
//     fr_begin_view(renderer, &view);
//     ...
//     fr_end_pass(renderer);
//
// Once the pass has ended, any later one can sample its images: see frusta/pass/shaders.h.
#ifndef FRUSTA_PASS_PASSES_H
#define FRUSTA_PASS_PASSES_H

#include <frusta/gpu.h>
#include <frusta/pass/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum fr_load {
    FR_LOAD_CLEAR,
    FR_LOAD_KEEP,    // draws over what it holds; one that holds nothing yet is cleared
    FR_LOAD_ANYTHING // every pixel is about to be overwritten
} fr_load;

typedef struct fr_attachment {
    fr_image *image; // NULL for none
    fr_load load;
    double clear[4]; // linear colour, or integers. For depth, the first; fr_begin_view sets that right anyway
    bool discard;    // its content is not needed after the pass
    fr_image *resolve; // for a multisampled image: gets the samples' mean, or the first of depth and integers
    int layer, level;  // the layer or cube face and the level of `resolve` if there is one, else of `image`
} fr_attachment;

// All attachments have the same size and the same number of samples.
typedef struct fr_pass {
    const char *name;
    fr_attachment colors[FR_MAX_COLORS]; // for the fragment shader's outputs, from location 0 on
    fr_attachment depth;
    bool stencil; // depth's format has a stencil, which is loaded and kept with it, and cleared to 0
    bool encoded; // shaders write sRGB values, which are blended and stored as they are

    // Scenes write the distance along the view axis. Lines and the overlay are left out.
    bool distance;
    // Multiview: each draw goes to that many layers, from each attachment's `layer` on, and a shader tells
    // them apart by gl_ViewIndex. A scene is still culled for one view, which `chosen_for` can widen. 0 for
    // none.
    int views;
} fr_pass;

// Begins a pass, which fr_end_pass ends.
void fr_begin_pass_with(fr_renderer *renderer, const fr_pass *pass);
// A pass that clears a target and draws into it, for you to begin or to change first.
fr_pass fr_target_pass(fr_target *target, fr_color background, double clear_depth);
// Draws over a finished target in sRGB values, with one sample and no depth, as Dear ImGui expects.
fr_pass fr_target_ui_pass(fr_target *target);
// A target's picture, with one sample.
fr_image *fr_target_color(fr_target *target);
// Its depth, with one sample. NULL unless the target has `keep_depth` or `distance`.
fr_image *fr_target_depth(fr_target *target);

// Copies

// Fills an image's smaller levels from its first. Between passes.
void fr_make_levels(fr_renderer *renderer, fr_image *image);
// Copies a colour image's first level and layer, between passes. Several samples become their mean.
void fr_copy_image(fr_renderer *renderer, fr_image *from, fr_image *to);
// Copies an image's first level and layer to a buffer, between passes, and waits for nothing. With
// FR_MEMORY_READBACK the host can read it once two more frames have begun, or after fr_renderer_wait.
void fr_copy_to_buffer(fr_renderer *renderer, const fr_image *image, const fr_buffer *buffer);
// Waits for the GPU, after the frame has ended. Texels come as the format stores them, top row first. The
// `layer` of a 3D image is a slice.
fr_status fr_read_texels(fr_renderer *renderer, fr_image *image, int layer, int level, void *texels,
                         size_t size);
// The same for a buffer's first bytes.
fr_status fr_read_buffer(fr_renderer *renderer, const fr_buffer *buffer, void *data, size_t size);

// Timing

typedef struct fr_pass_time {
    char name[48]; // a pass's, a compute shader's, "copy" or "levels"
    double seconds;
} fr_pass_time;

// From the next frame on, measures the GPU's time for each pass. That keeps passes from overlapping.
void fr_renderer_time_passes(fr_renderer *renderer, bool on);
// Those of the last frame known to have finished, in order. Passes of one name are added up.
size_t fr_renderer_pass_times(const fr_renderer *renderer, const fr_pass_time **times);

// For those who write effects

fr_device *fr_renderer_device(const fr_renderer *renderer); // NULL once that is destroyed
// Fails the frame from code of your own, unless `status` is OK. True while the frame has not failed.
bool fr_frame_note(fr_renderer *renderer, fr_status status);
// Between these two, names are the effect's own: its shaders do not see what the user has bound, and what it
// binds is gone afterwards. They may be nested. A shader from a folder still gets the user's bindings, under
// the names that the effect has not bound.
void fr_begin_effect(fr_renderer *renderer);
// The user's bindings are then as they were.
void fr_end_effect(fr_renderer *renderer);
// For an effect that takes two calls. The first gives a message that names the second, and the second gives
// NULL. A frame that ends in between fails with that message, which must last until then.
void fr_frame_remind(fr_renderer *renderer, const char *message);

#ifdef __cplusplus
}
#endif
#endif
