// What a desktop does to a window, and Xvfb alone does not:
//
//     desktop drop WINDOW FILE
//     desktop copy WINDOW TEXT
//     desktop close|minimise|restore WINDOW
//     desktop pixel WINDOW X Y
//     desktop photograph WINDOW FILE.png
#include <X11/Xutil.h>
#include <frusta/image_file.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Display *display;

static long atom(const char *name) {
    return (long)XInternAtom(display, name, False);
}

static void send_message(Window window, const char *type, const long data[5]) {
    XEvent event = {
        .xclient = {ClientMessage, .window = window, .message_type = (Atom)atom(type), .format = 32}};
    memcpy(event.xclient.data.l, data, sizeof event.xclient.data.l);
    XSendEvent(display, window, False, NoEventMask, &event);
}

// Waits until the window asks for the selection that we own.
static void answer_request(const char *text) {
    XEvent event;
    do
        XNextEvent(display, &event);
    while (event.type != SelectionRequest);
    const XSelectionRequestEvent *request = &event.xselectionrequest;
    const Window window = request->requestor;
    XChangeProperty(display, window, request->property, request->target, 8, PropModeReplace,
                    (const unsigned char *)text, (int)strlen(text));
    XEvent reply = {.xselection = {SelectionNotify, .requestor = window, request->selection, request->target,
                                   request->property}};
    XSendEvent(display, window, False, NoEventMask, &reply);
}

// Holds the clipboard until it has been pasted once.
static void copy(const char *text) {
    const Window owner = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(display, (Atom)atom("CLIPBOARD"), owner, CurrentTime);
    XSync(display, False);
    puts("ready");
    fflush(stdout);
    answer_request(text);
}

// The source's side of the XDND protocol.
static void drop(Window window, const char *path) {
    const long source = (long)XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(display, (Atom)atom("XdndSelection"), (Window)source, CurrentTime);
    send_message(window, "XdndEnter", (long[5]){source, 5L << 24, atom("text/uri-list")});
    send_message(window, "XdndPosition", (long[5]){source, 0, 9 << 16 | 9, 0, atom("XdndActionCopy")});
    send_message(window, "XdndDrop", (long[5]){source});
    char uri[4096];
    snprintf(uri, sizeof uri, "file://%s\r\n", path);
    answer_request(uri);
    XEvent event;
    do // the source must outlive the window's answer
        XNextEvent(display, &event);
    while (event.type != ClientMessage || (long)event.xclient.message_type != atom("XdndFinished"));
}

static void set_minimised(Window window, int minimised) {
    const long state[2] = {minimised ? IconicState : NormalState};
    XChangeProperty(display, window, (Atom)atom("WM_STATE"), (Atom)atom("WM_STATE"), 32, PropModeReplace,
                    (const unsigned char *)state, 2);
    (minimised ? XUnmapWindow : XMapWindow)(display, window);
}

static fr_status photograph(Window window, const char *path) {
    XWindowAttributes size;
    XGetWindowAttributes(display, window, &size);
    XImage *image =
        XGetImage(display, window, 0, 0, (unsigned)size.width, (unsigned)size.height, AllPlanes, ZPixmap);
    const fr_pixels pixels = {
        .kind = FR_PIXELS_COLOR, .width = size.width, .height = size.height, .data = image->data};
    // Xvfb's four bytes are blue, green, red and nothing.
    unsigned char *bytes = pixels.data;
    for (size_t i = 0; i < (size_t)size.width * size.height; i++, bytes += 4)
        memcpy(bytes, (unsigned char[]){bytes[2], bytes[1], bytes[0], 255}, 4);
    const fr_status status = fr_save_pixels(&pixels, path);
    XDestroyImage(image);
    return status;
}

int main(int argc, char **argv) {
    display = XOpenDisplay(NULL);
    if (!display || argc < 3)
        return 2;
    const Window window = strtoul(argv[2], NULL, 10);
    if (argc == 4 && strcmp(argv[1], "copy") == 0) {
        copy(argv[3]);
    } else if (argc == 4 && strcmp(argv[1], "photograph") == 0) {
        if (photograph(window, argv[3]).code != FR_OK)
            return 1;
    } else if (argc == 4) {
        drop(window, argv[3]);
    } else if (argc == 5) {
        XImage *image = XGetImage(display, window, (int)strtol(argv[3], NULL, 10),
                                  (int)strtol(argv[4], NULL, 10), 1, 1, AllPlanes, ZPixmap);
        printf("%06lx\n", XGetPixel(image, 0, 0) & 0xFFFFFF);
        XDestroyImage(image);
    } else if (strcmp(argv[1], "close") == 0) {
        send_message(window, "WM_PROTOCOLS", (long[5]){atom("WM_DELETE_WINDOW")});
    } else {
        set_minimised(window, strcmp(argv[1], "minimise") == 0);
    }
    return XCloseDisplay(display);
}
