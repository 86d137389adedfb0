// libFuzzer target for images of stored depth, whose first byte gives the ending. Every pixel of one that is
// accepted is read.
#include <frusta/image_file.h>

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = "fuzzed.npy";
    if (size > 0 && data[0] == 'P')
        path = "fuzzed.pfm";
    else if (size > 0 && data[0] == 0x89)
        path = "fuzzed.png";
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file) != 0)
        abort();
    fr_pixels pixels;
    if (fr_load_stored_depth(path, &pixels).code != FR_OK)
        return 0;
    if (pixels.width < 1 || pixels.height < 1)
        abort();
    const volatile float *values = pixels.data;
    for (size_t i = 0; i < (size_t)pixels.width * pixels.height; i++)
        (void)values[i];
    free((void *)pixels.data);
    return 0;
}
