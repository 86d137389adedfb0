// What an fr_window holds.
#pragma once

#include "base/base.h"

#include <frusta/gpu.h>
#include <frusta/window/window.h>

typedef enum fr_drag { FR_DRAG_NONE, FR_DRAG_TURN, FR_DRAG_PAN } fr_drag;

struct fr_window {
    struct GLFWwindow *handle;
    fr_surface_source surface;
    bool has_surface, destroyed; // a window that is destroyed waits for its surface to go
    FR_ARRAY(fr_event) events;
    size_t next_event;
    char *dropped;
    // Asking costs a round trip to the X server, so these are kept from the last change.
    fr_rect pixels;
    double pixels_per_unit[2]; // the cursor comes in units, which on some HiDPI systems are not pixels
    bool minimised;
    double cursor_x, cursor_y;
    bool waiting; // within fr_window_wait
    void (*draw_while_held)(void *user);
    void *draw_user;
    fr_event last_press;
    double last_press_time;

    // For fr_window_steer.
    fr_drag drag;
    double drag_x, drag_y;
    fr_vec3 grabbed;
};

void fr_post_event(fr_window *window, fr_event event); // it gets the cursor's place

// keys.c. These take what GLFW's callbacks are given.
void fr_note_character(fr_window *window, unsigned code);
void fr_note_key(fr_window *window, int key, int scancode, int action, int modifiers);
