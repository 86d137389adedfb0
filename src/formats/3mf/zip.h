// Reads files out of a ZIP archive that is in memory: stored or deflated, with or without the 64-bit fields.
#pragma once

#include "formats/loader.h"

// The name is matched in any letter case, without a leading slash. FR_ERROR_FILE says that there is no such
// file.
fr_status fr_unzip(fr_loader *loader, const fr_bytes *archive, const char *name, fr_bytes *file);
