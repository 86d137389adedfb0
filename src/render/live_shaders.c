// Replaces the built-in shaders while the program runs.
#include "render/renderer.h"

#include <frusta/system.h>

static fr_status compile_folder(const char *folder, fr_pipelines *fresh) {
    bool any = false;
    for (int i = 0; i < FR_SHADER_COUNT; i++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%s", folder, fr_shader_sources[i].file);
        if (!fr_file_exists(path))
            continue;
        FR_TRY(fr_compile_shader(path, fr_shader_sources[i].macros, &fresh->compiled[i]));
        any = true;
    }
    return any ? fr_ok()
               : fr_status_about(folder,
                                 fr_fail(FR_ERROR_FILE, "there is no mesh.vert or mesh.frag here; start from "
                                                        "a copy of Frusta's shaders folder"));
}

fr_status fr_renderer_load_shaders(fr_renderer *renderer, const char *folder) {
    // Everything new is made beside the old, which is dropped only once all has succeeded.
    fr_pipelines *old = &renderer->pipelines, fresh = {.layout = old->layout};
    fr_status status = compile_folder(folder, &fresh);
    VkPipeline unused;
    for (size_t i = 0; i < old->kept.count && status.code == FR_OK; i++)
        status = fr_pipelines_get(renderer->device, &fresh, old->kept.items[i].key, &unused);
    if (status.code == FR_OK)
        status = fr_renderer_wait(renderer);
    fr_pipelines_release(renderer->device, status.code == FR_OK ? old : &fresh);
    if (status.code == FR_OK)
        *old = fresh;
    return status;
}
