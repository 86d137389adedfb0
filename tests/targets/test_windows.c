// What only Windows does: drives and shares in paths, files that are held, and a resize that holds the event
// loop.
#include "base/system.h"
#include "support/testing.h"

#include <windows.h>

TEST(paths_have_drives_shares_and_backslashes) {
    assert_int_equal(fr_root_length("C:\\models\\a.obj"), 3);
    assert_int_equal(fr_root_length("\\\\server\\share\\a.obj"), 15);
    assert_int_equal(fr_root_length("models\\a.obj"), 0);
    assert_int_equal(fr_folder_length("C:a.obj"), 2);
    assert_int_equal(fr_folder_length("a/b\\c.obj"), 4);
    assert_fails(fr_write_file("NUL", "x", 1), FR_ERROR_FILE, "device");
}

TEST(a_file_that_another_program_holds_stays_whole) {
    write_text("held.txt", "old");
    HANDLE holder = CreateFileA("held.txt", GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    assert_fails(fr_write_file("held.txt", "new", 3), FR_ERROR_FILE, "cannot write");
    CloseHandle(holder);
    fr_bytes bytes;
    assert_ok(fr_read_file("held.txt", 9, &bytes));
    assert_string_equal(bytes.data, "old");
    free(bytes.data);
    WIN32_FIND_DATAA draft;
    assert_true(FindFirstFileA(".frusta-*", &draft) == INVALID_HANDLE_VALUE);
}

static int widths[8], draws;

static void note_width(void *window) {
    widths[draws++ % COUNT(widths)] = fr_window_rect(window).width;
}

// As the system's own loop does during a drag: several sizes, and no return in between.
static void CALLBACK resize_twice(HWND handle, UINT message, UINT_PTR timer, DWORD time) {
    (void)message;
    (void)time;
    KillTimer(handle, timer);
    draws = 0;
    for (int width = 300; width <= 400; width += 100) {
        SetWindowPos(handle, NULL, 0, 0, width, 200, SWP_NOMOVE | SWP_NOZORDER);
        RedrawWindow(handle, NULL, NULL, RDW_INVALIDATE | RDW_UPDATENOW);
    }
    PostMessageA(handle, WM_CLOSE, 0, 0);
}

TEST(pictures_are_drawn_while_a_resize_holds_the_wait) {
    fr_window *window;
    assert_ok(fr_window_create("held", 200, 100, &window));
    fr_window_draw_while_held(window, note_width, window);
    assert_true(SetTimer(FindWindowA(NULL, "held"), 1, 50, resize_twice));
    while (fr_window_wait(window, 0.01)) {
    }
    assert_in_range(draws, 2, COUNT(widths));
    assert_int_equal(widths[draws - 1] - widths[0], 100);
    fr_window_destroy(window);
}

RUN_TESTS(T(paths_have_drives_shares_and_backslashes), T(a_file_that_another_program_holds_stays_whole),
          T(pictures_are_drawn_while_a_resize_holds_the_wait))
