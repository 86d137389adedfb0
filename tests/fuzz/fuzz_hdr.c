// libFuzzer target for Radiance files. A panorama that is accepted must be within its limits.
#include <frusta/image_file.h>

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fr_panorama panorama;
    if (fr_load_panorama_bytes(data, size, &panorama).code == FR_OK &&
        (panorama.width < 1 || panorama.width > 4096 || panorama.height < 1 || panorama.height > 2048 ||
         !(*panorama.rgb >= 0)))
        abort();
    free(panorama.rgb);
    return 0;
}
