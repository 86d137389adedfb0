// The built-in shaders, and the folder whose files may replace them.
#pragma once

#include "pass/shaders/compiler.h"

// Zero is the built-in shaders as they were built.
typedef struct fr_shader_library {
    fr_spirv *replaced;   // beside fr_built_in_shaders; empty where the folder changes nothing
    bool older_interface; // the folder's interface.h lacks fields of ours, so its shaders are of an older
                          // version
} fr_shader_library;

// Compiles each built-in shader of which the folder has changed a file. It leaves nothing behind when it
// fails.
fr_status fr_shader_library_load(const char *folder, fr_watched_files *files, fr_shader_library *library);
void fr_shader_library_free(fr_shader_library *library);
// A shader that comes in variants is found by its macros. The code is the library's, and empty if there is
// none.
fr_spirv fr_library_shader(const fr_shader_library *library, const char *name, const char *const *macros);
