// Our own walk through an FBX file's records. The rest of such a file is read by Assimp, which is not ours to
// fuzz.
#include "formats/assimp/fbx_curves.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const fr_bytes bytes = {.data = calloc(size + 1, 1), .size = size};
    if (!bytes.data)
        return 0;
    memcpy(bytes.data, data, size);
    fbx_facts facts = {0};
    const bool is_read = fr_read_fbx_facts(&bytes, &facts).code == FR_OK;
    for (size_t i = 0; is_read && i < facts.objects.count; i++) {
        const fbx_object *object = &facts.objects.items[i];
        const fbx_curve curve = fr_read_fbx_curve(object->kind == FBX_CURVE ? object : NULL);
        if (curve.count)
            fr_fbx_curve_at(curve, 0.4);
        free(curve.keys);
    }
    fr_free_fbx_facts(&facts);
    free(bytes.data);
    return 0;
}
