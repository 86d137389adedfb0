// What a build without shaderc links in its place.
#include "pass/shaders/compiler.h"

fr_status fr_compile_in_folder(const char *folder, const char *name, const char *const *macros,
                               fr_watched_files *files, fr_spirv *spirv) {
    (void)folder;
    (void)macros;
    (void)files;
    *spirv = (fr_spirv){0};
    return fr_fail(
        FR_ERROR_UNSUPPORTED,
        "%s must be compiled by shaderc, which this build lacks; " FR_BUILD_WITH("shaderc", "libshaderc-dev"),
        name);
}
