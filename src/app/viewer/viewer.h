// The window's state.
#pragma once

#include "gpu_context.h"

// The camera on its way from one view to another.
typedef struct glide {
    fr_camera from, to;
    double start; // 0 when there is none
} glide;

typedef struct viewer {
    settings asked; // a dropped file changes them
    char dropped[4096];
    gpu_context gpu;
    glide glide;
    int preset, stored_camera; // where the keys that cycle stand
    double scene_time, morph_goal;
    bool paused, fly, help, matrix, trace, quit;
    bool dirty; // the window must be drawn again

    bool has_cursor, steering_right_half; // the half of the window where the drag began
    double cursor_x, cursor_y;
    fr_view before; // the main view as it was before the last change of convention
    bool highlight;

    char message[512], shader_error[512];
    bool message_is_error;
    double message_until, frame_seconds;
    bool screenshot_wanted;
} viewer;

void press_key(viewer *v, int key);
void append_key_sheet(text *out, const viewer *v, size_t rows); // in columns of at most `rows` keys
void glide_to(viewer *v, fr_camera goal);
void tell(viewer *v, fr_status status, const char *success); // shows a failure, or else the words
void draw_viewer_overlay(viewer *v, const viewport_list *parts, bool for_screenshot);
