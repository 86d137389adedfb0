// Which frames the GPU may still be working on, and the objects that wait for those to finish.
#pragma once

#include "base/base.h"

#include <frusta/gpu.h>

typedef struct fr_open_frame {
    uint64_t number;
    VkFence fence; // null while the frame is being recorded
} fr_open_frame;

typedef struct fr_retired {
    VkObjectType type;
    uint64_t handle, last_frame; // the last that may use it
} fr_retired;

typedef struct fr_frame_range {
    uint64_t first, last;
} fr_frame_range;

// Frames are numbered from 1, across all of a device's renderers.
typedef struct fr_lifetimes {
    uint64_t last_frame;
    FR_ARRAY(fr_open_frame) open; // oldest first
    FR_ARRAY(fr_retired) retired;
    FR_ARRAY(fr_frame_range) failed;
} fr_lifetimes;

uint64_t fr_note_frame_begun(fr_lifetimes *lifetimes); // gives its number, or 0 when memory runs out
void fr_note_frame_submitted(fr_lifetimes *lifetimes, uint64_t number, VkFence fence);
void fr_note_frame_failed(fr_lifetimes *lifetimes, uint64_t number);
bool fr_frame_has_failed(const fr_lifetimes *lifetimes, uint64_t number);
bool fr_frames_have_finished(const fr_lifetimes *lifetimes, uint64_t number); // that one and all before it
// Forgets the frames of a fence that has been waited for, and destroys what no open frame can be using.
void fr_note_fence_passed(VkDevice device, fr_lifetimes *lifetimes, VkFence fence);
// Destroys an object now, or when the frames that are open now have finished.
void fr_retire_object(VkDevice device, fr_lifetimes *lifetimes, VkObjectType type, uint64_t handle);
void fr_end_lifetimes(VkDevice device, fr_lifetimes *lifetimes); // when the device is idle
