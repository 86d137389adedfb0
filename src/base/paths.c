// Paths and folders, in terms of what each system's own file provides.
#include "base/base.h"
#include "base/system.h"

#include <string.h>

enum { PATH_SIZE = 4096 };

static bool is_separator(char c) {
    return c && strchr(FR_SEPARATORS, c);
}

static size_t drive_length(const char *path) {
    return is_separator('\\') && fr_lower(path[0]) >= 'a' && fr_lower(path[0]) <= 'z' && path[1] == ':' ? 2
                                                                                                        : 0;
}

size_t fr_root_length(const char *path) {
    size_t length = drive_length(path);
    if (is_separator('\\') && is_separator(path[0]) && is_separator(path[1])) {
        length = 2 + strcspn(path + 2, FR_SEPARATORS);
        length += path[length] ? 1 + strcspn(path + length + 1, FR_SEPARATORS) : 0;
    }
    return length + is_separator(path[length]);
}

size_t fr_folder_length(const char *path) {
    size_t length = strlen(path);
    while (length > drive_length(path) && !is_separator(path[length - 1]))
        length--;
    return length;
}

fr_status fr_make_folders_for(const char *path) {
    char folder[PATH_SIZE];
    for (const char *end = strpbrk(path + fr_root_length(path), FR_SEPARATORS); end;
         end = strpbrk(end + 1, FR_SEPARATORS)) {
        snprintf(folder, sizeof folder, "%.*s", (int)(end - path), path);
        FR_TRY(fr_make_folder(folder));
    }
    return fr_ok();
}

typedef struct stamp_walk {
    const char *folder;
    int depth;
    uint64_t stamp;
} stamp_walk;

static void stamp_entry(void *user, const char *name) {
    stamp_walk *walk = user;
    if (name[0] == '.') // editors keep their swap files under such names
        return;
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", walk->folder, name);
    stamp_walk below = {.folder = path, .depth = walk->depth + 1, .stamp = 0};
    if (!fr_is_folder(path))
        below.stamp = fr_file_stamp(path);
    else if (walk->depth < 3)
        fr_list_folder(path, stamp_entry, &below);
    walk->stamp += below.stamp;
}

uint64_t fr_folder_stamp(const char *folder) {
    stamp_walk walk = {.folder = folder, .depth = 0, .stamp = 0};
    fr_list_folder(folder, stamp_entry, &walk);
    return walk.stamp;
}
