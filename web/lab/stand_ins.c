// What the program's options call on every run, and a page has not: files, a terminal, scenes and the full
// look.
#include "formats/loader.h"
#include "light/light.h"

// NOLINTBEGIN(misc-unused-parameters, readability-non-const-parameter)
fr_status fr_read_file(const char *path, uint64_t size_limit, fr_bytes *bytes) {
    return fr_fail(FR_ERROR_FILE, "%.100s: the page reads no files", path);
}

bool fr_file_exists(const char *path) {
    return false;
}

bool fr_find_side_file(const char *referrer, const char *name, char path[FR_PATH_SIZE]) {
    return false;
}

bool fr_is_terminal(FILE *stream) {
    return false;
}

const fr_builtin_info *fr_builtin_scene(size_t index) {
    static const fr_builtin_info none = {.name = "none"};
    return index == 0 ? &none : NULL;
}

fr_color fr_default_background(void) {
    return (fr_color){0};
}

const char *obstacle_to_full_look(const light_settings *light, fr_convention convention) {
    return NULL;
}
// NOLINTEND(misc-unused-parameters, readability-non-const-parameter)
