// The operating-system calls that only the library makes.
#pragma once

#include <frusta/system.h>

uint64_t fr_file_stamp(const char *path); // changes when the file does; 0 when there is none
void fr_list_folder(const char *folder, void (*visit)(void *user, const char *name), void *user);

// Tries code that may crash or hang in a copy of the process, where it changes nothing. False when it died
// or took too long; true also where no such trial can be made.
bool fr_survives_trial(void (*run)(void *user), void *user, unsigned seconds);
