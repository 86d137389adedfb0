// What a renderer holds, and what the files of the core ask of each other.
#pragma once

#include "gpu/swapchain.h"
#include "gpu/transfer.h"
#include "pass/binder.h"
#include "pass/shaders/shader.h"
#include "pass/stream.h"

#include <frusta/pass/raw.h>

enum { FR_FRAMES_IN_FLIGHT = 2, FR_MAX_TIMED_PASSES = 126, FR_TIMESTAMPS = FR_MAX_TIMED_PASSES + 2 };

typedef struct fr_frame {
    uint64_t number;                        // among those begun, of the last that was submitted
    fr_transfer uploads;                    // submitted just before its commands
    fr_commands commands, earlier_commands; // see fr_submit_so_far
    fr_stream stream;
    fr_descriptor_arena descriptors;
    VkSemaphore acquired;
    VkQueryPool timestamps;
    bool timing;                              // its last timestamp is still to be written
    bool timed;                               // its timestamps have been submitted and not read
    fr_pass_time passes[FR_MAX_TIMED_PASSES]; // only their names
    uint32_t timed_passes;
} fr_frame;

struct fr_renderer {
    fr_dependent dependent;
    fr_device *device; // NULL once that is destroyed
    fr_dependent *targets;
    fr_dependent *layer_states; // see fr_layer_state
    fr_shader_store shaders;
    fr_shader *present_shader;
    fr_swapchain swapchain;
    fr_frame frames[FR_FRAMES_IN_FLIGHT];
    uint64_t frames_begun, frames_finished;
    fr_status fatal; // a failure that no later frame can recover from
    fr_frame_stats stats;
    bool times_passes;
    fr_pass_time pass_times[FR_MAX_TIMED_PASSES];
    size_t pass_time_count;

    // What is being recorded. After a failure `commands` is NULL, and the rest of the frame does nothing.
    fr_frame *frame;
    uint64_t frame_number; // the device's count
    VkCommandBuffer commands;
    bool commands_handed_out; // the user may have recorded commands of their own
    bool has_raw_commands;    // in any frame so far
    fr_status failure;
    const char *reminder; // of a call that is still owed
    fr_open_pass pass;
    fr_view view;
    bool has_view;
    fr_binder binder;
};

struct fr_target {
    fr_dependent dependent;
    fr_renderer *renderer; // NULL once that is destroyed
    fr_target_desc desc;
    fr_image color, depth, multisampled_color, multisampled_depth;
    double clear_depth; // of its last pass
};

// renderer.c. What a layer that stands on this one keeps with a renderer: a struct of `size` bytes that
// starts with an fr_dependent, and is known by its `release`, which frees it. It is zero at first. NULL when
// memory runs out.
void *fr_layer_state(fr_renderer *renderer, size_t size, void (*release)(void *state));

// frame.c. The first four are true while the frame has not failed; being in the wrong place fails it.
bool fr_in_frame(fr_renderer *renderer);
bool fr_in_pass(fr_renderer *renderer);
bool fr_between_passes(fr_renderer *renderer);
bool fr_frame_is_complete(fr_renderer *renderer); // no pass is open, and no call is owed
bool fr_refuse(fr_renderer *renderer, const char *format, ...) FR_PRINTF(2); // fails the frame; always false
// Mapped memory that lasts until the frame has finished.
bool fr_frame_take(fr_renderer *renderer, size_t size, fr_slice *slice);
// The frame goes on in another command buffer. Once in a frame.
bool fr_submit_so_far(fr_renderer *renderer);
fr_status fr_finish_frame(fr_renderer *renderer, VkSemaphore wait, VkSemaphore signal);
fr_status fr_check_renderer(const fr_renderer *renderer);
fr_status fr_check_target(const fr_target *target);

// target.c. MoltenVK neither stores nor loads a transient image. A target's image that the pass keeps is
// therefore made again, with memory behind it.
fr_status fr_back_kept_attachments(fr_renderer *renderer, const fr_pass *pass);

// readback.c. The texels come as their format holds them.
typedef enum fr_target_content { FR_TARGET_COLOR, FR_TARGET_DISTANCE, FR_TARGET_DEPTH } fr_target_content;
fr_status fr_read_target(fr_target *target, fr_target_content content, void *texels);

// timing.c
void fr_begin_timing(fr_frame *frame);
void fr_time_pass(fr_renderer *renderer, const char *name); // after it
void fr_end_timing(fr_frame *frame);                        // only the first call in a frame counts
void fr_collect_times(fr_renderer *renderer, const fr_frame *frame);

// view.c
fr_status fr_check_view(const fr_view *view);
VkCullModeFlags fr_cull_mode(fr_cull cull);
void fr_set_winding(VkCommandBuffer commands, const fr_view *view, bool mirrored);
void fr_apply_view(fr_renderer *renderer, const fr_view *view); // fr_set_view_state, with wide lines
// As the shader asks, within what the draw allows.
void fr_set_depth_state(const fr_renderer *renderer, const fr_view *view, const fr_shader *shader,
                        bool may_test, bool may_write);
void fr_push_matrices_to(VkCommandBuffer commands, VkPipelineLayout layout, VkShaderStageFlags stages,
                         const fr_view *view, fr_mat4 model);
bool fr_begin_world_draws(fr_renderer *renderer); // applies the current view, which there must be
fr_pipeline_key fr_key_for_view(const fr_renderer *renderer, const fr_view *view);
// Fails the frame where the view has logarithmic depth and the program does not write that.
bool fr_suits_log_depth(fr_renderer *renderer, const fr_view *view, const fr_program *program);

// bind.c. They give NULL or false after failing the frame.
fr_program *fr_get_program(fr_renderer *renderer, fr_shader *shader, uint32_t variant);
void fr_bind_by_name(fr_renderer *renderer, const char *name, const fr_binding *binding);
// From now on, or no longer, the user's shaders get what the open effect has bound so far, under names that
// the user has not bound.
void fr_lend_bindings(fr_renderer *renderer, bool lends);
bool fr_bind_uniforms(fr_renderer *renderer, uint32_t set, const void *data, size_t size);

// view_uniforms.c. `to_sun` is in the world, and may be zero.
bool fr_bind_view_uniforms(fr_renderer *renderer, fr_vec3 to_sun);

// indirect.c. False after failing the frame.
typedef enum fr_draw_kind { FR_DRAW_VERTICES, FR_DRAW_INDICES, FR_DRAW_MESH_GROUPS } fr_draw_kind;
bool fr_record_indirect(fr_renderer *renderer, fr_indirect indirect, fr_draw_kind kind);
static inline bool fr_buffer_holds(fr_renderer *renderer, const fr_buffer *buffer, VkBufferUsageFlags usage,
                                   VkDeviceSize size, const char *what) {
    if (buffer && buffer->usage & usage && size <= buffer->size)
        return true;
    fr_refuse(renderer, "the buffer of %s is destroyed, too small, or was not made for them", what);
    return false;
}

// Fails the frame unless the condition holds, which it returns.
static inline bool fr_require(fr_renderer *renderer, bool condition, const char *message) {
    if (!condition)
        fr_refuse(renderer, "%s", message);
    return condition;
}
