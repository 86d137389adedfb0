// What a build without Assimp links in its place.
#include "formats/loader.h"

fr_status fr_read_with_assimp(fr_loader *loader, fr_bytes *bytes, const char *ending) {
    (void)loader;
    (void)bytes;
    return fr_fail(FR_ERROR_UNSUPPORTED,
                   "%s files are read by Assimp, which this build lacks; " FR_BUILD_WITH(
                       "assimp", "libassimp-dev") ", or convert the file to glTF",
                   ending);
}
