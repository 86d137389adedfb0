// The operating-system calls that only the library makes.
#pragma once

#include <frusta/system.h>

// Of every thread. macOS would give 512 KiB and Windows 1 MiB, which is too little for Assimp.
enum { FR_STACK_SIZE = 8 << 20 };

#ifdef _WIN32
#define FR_SEPARATORS "/\\"
#else
#define FR_SEPARATORS "/"
#endif

// paths.c
size_t fr_root_length(const char *path);   // of /, C:\ or \\server\share\; 0 for a relative path
size_t fr_folder_length(const char *path); // up to and with its last separator

fr_status fr_make_folder(const char *path); // one that is there already is no failure
uint64_t fr_file_stamp(const char *path);   // changes when the file does; 0 when there is none
void fr_list_folder(const char *folder, void (*visit)(void *user, const char *name), void *user);

// Tries code that may crash or hang in a copy of the process, where it changes nothing. False when it keeps
// dying or needs more than `seconds`; true also where no such trial can be made.
bool fr_survives_trial(void (*run)(void *user), void *user, double seconds);
