// libFuzzer target for the parser of pasted matrices. Whatever it accepts must have a usable reading.
#include <frusta/lab.h>

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fr_identity identity;
    if (fr_identify((const char *)data, size, NULL, &identity).code != FR_OK)
        return 0;
    const fr_reading *best = &identity.readings[0];
    if (identity.reading_count < 1 || !isfinite(best->z_near.value) || isnan(best->z_far.value) ||
        !fr_mat4_is_finite(best->for_vulkan))
        abort();
    return 0;
}
