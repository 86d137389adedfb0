// The keyboard: what is typed, and which keys are held.
#include "window/window.h"

#define GLFW_INCLUDE_NONE // no OpenGL headers
#include <GLFW/glfw3.h>

typedef enum typing { NEVER, ONCE, REPEATS } typing;

// The keys that GLFW gives no character for.
typedef struct named_key {
    int ours, theirs, twin; // the last is 0 where there is only one
    typing typed;
} named_key;

static const named_key NAMED_KEYS[] = {
    {FR_KEY_ESCAPE, GLFW_KEY_ESCAPE, .typed = ONCE},
    {FR_KEY_ENTER, GLFW_KEY_ENTER, GLFW_KEY_KP_ENTER, ONCE},
    {FR_KEY_TAB, GLFW_KEY_TAB, .typed = REPEATS},
    {FR_KEY_BACKSPACE, GLFW_KEY_BACKSPACE, .typed = REPEATS},
    {FR_KEY_DELETE, GLFW_KEY_DELETE, .typed = REPEATS},
    {FR_KEY_LEFT, GLFW_KEY_LEFT, .typed = REPEATS},
    {FR_KEY_RIGHT, GLFW_KEY_RIGHT, .typed = REPEATS},
    {FR_KEY_UP, GLFW_KEY_UP, .typed = REPEATS},
    {FR_KEY_DOWN, GLFW_KEY_DOWN, .typed = REPEATS},
    {FR_KEY_HOME, GLFW_KEY_HOME, .typed = REPEATS},
    {FR_KEY_END, GLFW_KEY_END, .typed = REPEATS},
    {FR_KEY_PAGE_UP, GLFW_KEY_PAGE_UP, .typed = REPEATS},
    {FR_KEY_PAGE_DOWN, GLFW_KEY_PAGE_DOWN, .typed = REPEATS},
    {FR_KEY_SHIFT, GLFW_KEY_LEFT_SHIFT, GLFW_KEY_RIGHT_SHIFT, NEVER},
    {FR_KEY_CONTROL, GLFW_KEY_LEFT_CONTROL, GLFW_KEY_RIGHT_CONTROL, NEVER},
    {FR_KEY_ALT, GLFW_KEY_LEFT_ALT, GLFW_KEY_RIGHT_ALT, NEVER},
};

// GLFW numbers these as ASCII does.
static bool is_printable(int key) {
    return key >= GLFW_KEY_SPACE && key <= GLFW_KEY_GRAVE_ACCENT;
}

// Zeroed for a key that has no name here.
static named_key describe_key(int key) {
    if (is_printable(key))
        return (named_key){.ours = key, .typed = NEVER}; // its character comes by itself
    if (key >= GLFW_KEY_F1 && key <= GLFW_KEY_F12)
        return (named_key){.ours = FR_KEY_F(key - GLFW_KEY_F1 + 1), .typed = ONCE};
    for (size_t i = 0; i < FR_COUNT(NAMED_KEYS); i++)
        if (key > 0 && (key == NAMED_KEYS[i].theirs || key == NAMED_KEYS[i].twin))
            return NAMED_KEYS[i];
    return (named_key){0};
}

static bool held(const fr_window *window, int key) {
    return key && glfwGetKey(window->handle, key) == GLFW_PRESS;
}

bool fr_window_key_is_down(const fr_window *window, int key) {
    if (is_printable(key))
        return held(window, key);
    if (key >= FR_KEY_F12 && key <= FR_KEY_F(1))
        return held(window, GLFW_KEY_F1 - key - 1);
    for (size_t i = 0; i < FR_COUNT(NAMED_KEYS); i++)
        if (key == NAMED_KEYS[i].ours)
            return held(window, NAMED_KEYS[i].theirs) || held(window, NAMED_KEYS[i].twin);
    return false;
}

// GLFW's own flags differ between systems while a modifier itself goes down or up.
static fr_event key_event(const fr_window *window, fr_event_kind kind) {
    return (fr_event){
        .kind = kind,
        .shift = fr_window_key_is_down(window, FR_KEY_SHIFT),
        .control = fr_window_key_is_down(window, FR_KEY_CONTROL),
        .alt = fr_window_key_is_down(window, FR_KEY_ALT),
    };
}

static void post_typed(fr_window *window, int key) {
    fr_event event = key_event(window, FR_EVENT_KEY);
    event.key = key;
    fr_post_event(window, event);
}

void fr_note_character(fr_window *window, unsigned code) {
    post_typed(window, (int)(code >= 'a' && code <= 'z' ? code - 'a' + 'A' : code));
}

void fr_note_key(fr_window *window, int key, int scancode, int action, int modifiers) {
    const named_key named = describe_key(key);
    if (named.ours && action != GLFW_REPEAT) {
        fr_event event = key_event(window, action == GLFW_PRESS ? FR_EVENT_KEY_DOWN : FR_EVENT_KEY_UP);
        event.physical_key = named.ours;
        fr_post_event(window, event);
    }
    const char *name = key == GLFW_KEY_UNKNOWN ? NULL : glfwGetKeyName(key, scancode); // as the layout has it
    const bool is_v = name && !(*name & 0x80) ? *name == 'v' : key == GLFW_KEY_V;
    if (is_v && modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER) && action == GLFW_PRESS)
        fr_post_event(window, (fr_event){.kind = FR_EVENT_PASTE});
    if ((action == GLFW_PRESS && named.typed != NEVER) || (action == GLFW_REPEAT && named.typed == REPEATS))
        post_typed(window, named.ours);
}

fr_vec3 fr_window_walk(const fr_window *window) {
    const fr_vec3 walk = fr_v3(held(window, GLFW_KEY_D) - held(window, GLFW_KEY_A),
                               held(window, GLFW_KEY_E) - held(window, GLFW_KEY_Q),
                               held(window, GLFW_KEY_S) - held(window, GLFW_KEY_W));
    return fr_mul(fr_normalize(walk), fr_window_key_is_down(window, FR_KEY_SHIFT) ? 4 : 1);
}
