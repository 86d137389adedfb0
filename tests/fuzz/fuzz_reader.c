// libFuzzer target for one of our readers; ENDING says which. Whatever loads must be sound.
#include "formats/loader.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_library(fr_bytes bytes) {
    fr_loader loader = {0};
    fr_mtl_library library = {0};
    if (fr_scene_create(&loader.scene).code == FR_OK)
        fr_parse_mtl(&loader, NULL, &bytes, &library);
    fr_free_mtl_library(&library);
    fr_loader_release(&loader);
    fr_scene_destroy(loader.scene);
    fr_free_bytes(&bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fr_bytes bytes = {calloc(size + 1, 1), size};
    if (!bytes.data)
        return 0;
    memcpy(bytes.data, data, size);
    // A change of length would otherwise never get past a GLB's header. Its binary chunk starts at the next
    // "BIN".
    for (size_t at = 28; strcmp(ENDING, ".glb") == 0 && at + 4 <= size && size % 8; at++)
        if (memcmp(data + at, "BIN", 4) == 0) {
            memcpy(bytes.data + 8, (uint32_t[]){(uint32_t)size, (uint32_t)at - 24}, 8);
            memcpy(bytes.data + at - 4, &(uint32_t){(uint32_t)(size - at - 4)}, 4);
            break;
        }
    if (strcmp(ENDING, ".mtl") == 0) {
        read_library(bytes);
        return 0;
    }
    fr_scene *scene;
    if (fr_scene_read(bytes, ENDING, NULL, NULL, &scene).code != FR_OK)
        return 0;
    for (const fr_stored_mesh *mesh = scene->meshes.items; mesh < scene->meshes.items + scene->meshes.count;
         mesh++)
        for (size_t i = 0; i < mesh->index_count; i++)
            if (mesh->indices[i] >= mesh->vertex_count || !fr_is_finite(fr_corner_position(mesh, i)) ||
                (mesh->normals && !fr_is_finite(fr_load3(mesh->normals, mesh->indices[i]))))
                abort();
    for (size_t i = 0; i < scene->animations.list.count && i < 3; i++) {
        fr_scene_choose_animation(scene, i);
        fr_scene_set_time(scene, 0.4 * fr_scene_animation(scene, i).seconds);
        if (fr_scene_update(scene).code != FR_OK)
            fr_scene_choose_animation(scene, i);
    }
    fr_camera camera = fr_scene_overview(scene, 1);
    fr_hit hit;
    fr_scene_raycast(scene, fr_pixel_ray(&camera, (fr_rect){0, 0, 2, 2}, 1, 1), 0, &hit);
    fr_scene_destroy(scene);
    return 0;
}
