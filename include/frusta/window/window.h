// A window and its input, through GLFW. Give its surface to fr_device_create, and then loop:
//
//     while (fr_window_wait(window, INFINITY)) {
//         for (fr_event event; fr_window_next_event(window, &event);)
//             ...
//         ... draw, and end with fr_present_frame
//     }
//
// Sizes and positions are in framebuffer pixels.
#ifndef FRUSTA_WINDOW_WINDOW_H
#define FRUSTA_WINDOW_WINDOW_H

#include <frusta/device.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_window fr_window;
struct GLFWwindow;

typedef enum fr_event_kind {
    FR_EVENT_REDRAW, // resized, uncovered or restored, or the last picture was dropped
    FR_EVENT_KEY,    // typed: see `key`
    FR_EVENT_PRESS,
    FR_EVENT_DOUBLE_CLICK, // follows the second press
    FR_EVENT_RELEASE,
    FR_EVENT_MOVE,
    FR_EVENT_LEAVE,
    FR_EVENT_SCROLL,
    FR_EVENT_DROP,
    FR_EVENT_PASTE, // Ctrl+V; see fr_window_clipboard
    // Held and let go, once each: see `physical_key`. A window that loses the focus lets go of all.
    FR_EVENT_KEY_DOWN,
    FR_EVENT_KEY_UP,
} fr_event_kind;

// Other keys are the character that they type, with letters in upper case.
enum {
    FR_KEY_ENTER = '\r',
    FR_KEY_ESCAPE = 27,
    FR_KEY_F12 = -12,
    // These repeat while they are held, as characters do.
    FR_KEY_TAB = '\t',
    FR_KEY_BACKSPACE = '\b',
    FR_KEY_DELETE = 127,
    FR_KEY_LEFT = -100,
    FR_KEY_RIGHT,
    FR_KEY_UP,
    FR_KEY_DOWN,
    FR_KEY_HOME,
    FR_KEY_END,
    FR_KEY_PAGE_UP,
    FR_KEY_PAGE_DOWN,
    // These are never typed. Each stands for the left key and the right one.
    FR_KEY_SHIFT,
    FR_KEY_CONTROL,
    FR_KEY_ALT,
};
#define FR_KEY_F(number) (-(number)) // F1 to F12
typedef enum fr_button { FR_BUTTON_LEFT, FR_BUTTON_RIGHT, FR_BUTTON_MIDDLE } fr_button;

typedef struct fr_event {
    fr_event_kind kind;
    double x, y; // the cursor
    int key;
    fr_button button;
    bool shift;
    double scroll;    // notches, away from the user
    const char *path; // of the first file dropped; valid until the next fr_window_wait
    int physical_key; // by its place: what it is on a US keyboard. The keypad's keys have none, but for Enter
    bool control, alt; // held, like `shift`, during a key's or a button's event
} fr_event;

fr_status fr_window_create(const char *title, int width, int height, fr_window **window); // one at a time
// Takes NULL too. The window stays until the device that presents to it has gone.
void fr_window_destroy(fr_window *window);
const fr_surface_source *fr_window_surface(const fr_window *window); // for fr_device_desc
// For Dear ImGui and the like. Callbacks that you install must pass each event on to the ones they replace.
struct GLFWwindow *fr_window_glfw(const fr_window *window);
// In UTF-8.
void fr_window_set_title(fr_window *window, const char *title);
fr_rect fr_window_rect(const fr_window *window); // empty while minimised
double fr_window_scale(const fr_window *window); // 2 on a typical HiDPI screen

// Sleeps until there is an event, for at most `seconds`, which may be 0 or INFINITY. False once closed.
bool fr_window_wait(fr_window *window, double seconds);
// Windows and macOS keep fr_window_wait from returning while the window is being resized. There it calls
// `draw` whenever a new picture is needed. That may draw and present, but must not wait or take events.
void fr_window_draw_while_held(fr_window *window, void (*draw)(void *user), void *user);
// Takes the oldest event. False when there is none left.
bool fr_window_next_event(fr_window *window, fr_event *event);
const char *fr_window_clipboard(const fr_window *window); // "" if it holds no text; valid until the next call
// By its place, as an event's `physical_key` is.
bool fr_window_key_is_down(const fr_window *window, int key);
// What is held of W A S D Q E, by their places on the keyboard: x right, y up, z back. Shift gives 4 times.
fr_vec3 fr_window_walk(const fr_window *window);

#ifdef __cplusplus
}
#endif
#endif
