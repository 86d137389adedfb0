// Finds built-in shaders, and works out which of them a folder changes.
#include "pass/shaders/shader_library.h"

#include "base/system.h"

#include <stdlib.h>
#include <string.h>

const fr_embedded *fr_find_built_in_source(const char *name) {
    for (const fr_built_in_source *source = fr_built_in_sources; source->name; source++)
        if (strcmp(source->name, name) == 0)
            return source->text;
    return NULL;
}

void fr_watch_file(fr_watched_files *files, const char *path) {
    for (size_t i = 0; files && i < files->paths.count; i++)
        if (strcmp(files->paths.items[i], path) == 0)
            return;
    char *copy = files ? fr_duplicate_text(path) : NULL;
    if (copy && FR_PUSH(files->paths, copy))
        files->stamp += fr_file_stamp(path);
    else
        free(copy);
}

bool fr_watched_files_changed(const fr_watched_files *files) {
    uint64_t stamp = 0;
    for (size_t i = 0; i < files->paths.count; i++)
        stamp += fr_file_stamp(files->paths.items[i]);
    return stamp != files->stamp;
}

void fr_forget_watched_files(fr_watched_files *files) {
    for (size_t i = 0; i < files->paths.count; i++)
        free(files->paths.items[i]);
    free(files->paths.items);
    *files = (fr_watched_files){0};
}

typedef enum file_state { ABSENT, SAME, EDITED } file_state;

static file_state state_in(const char *folder, const char *name, fr_watched_files *files) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    fr_watch_file(files, path);
    if (!fr_file_exists(path))
        return ABSENT;
    const fr_embedded *ours = fr_find_built_in_source(name);
    fr_bytes theirs;
    const bool same = fr_read_file(path, ours->size, &theirs).code == FR_OK && theirs.size == ours->size &&
                      memcmp(theirs.data, ours->data, ours->size) == 0;
    free(theirs.data);
    return same ? SAME : EDITED;
}

// Whether a built-in file, or one that it includes, has been edited.
static bool is_affected(const char *folder, const char *name) {
    static const char directive[] = "#include \"";
    const fr_embedded *source = fr_find_built_in_source(name);
    if (!source || state_in(folder, name, NULL) == EDITED)
        return source != NULL;
    for (const char *at = strstr(source->data, directive); at; at = strstr(at, directive)) {
        char included[128];
        at += strlen(directive);
        snprintf(included, sizeof included, "%.*s", (int)strcspn(at, "\""), at);
        if (is_affected(folder, included))
            return true;
    }
    return false;
}

// Fields are only ever added at the end, so an interface.h that has the view's last one suits our shaders.
static bool has_older_interface(const char *folder) {
    char path[4096];
    snprintf(path, sizeof path, "%s/interface.h", folder);
    fr_bytes text;
    const bool older = fr_read_file(path, 1 << 20, &text).code == FR_OK && !strstr(text.data, "rightAndUp");
    free(text.data);
    return older;
}

static size_t shader_count(void) {
    size_t count = 0;
    while (fr_built_in_shaders[count].name)
        count++;
    return count;
}

static fr_status compile_changes(const char *folder, fr_watched_files *files, fr_shader_library *library) {
    bool any = false;
    for (const fr_built_in_source *source = fr_built_in_sources; source->name; source++)
        any |= state_in(folder, source->name, files) != ABSENT;
    if (!any)
        return fr_status_about(folder, fr_fail(FR_ERROR_FILE,
                                               "there is no mesh.vert, lighting.glsl or other file of "
                                               "Frusta's shaders folder here; start from a copy of one"));
    library->older_interface = has_older_interface(folder);
    library->replaced = calloc(shader_count() + 1, sizeof *library->replaced);
    if (!library->replaced)
        return fr_out_of_memory();
    for (size_t i = 0; fr_built_in_shaders[i].name; i++) {
        const fr_built_in_shader *shader = &fr_built_in_shaders[i];
        // Our source need not compile against another version's interface.
        const bool stays = library->older_interface && state_in(folder, shader->name, NULL) == ABSENT;
        if (!stays && is_affected(folder, shader->name))
            FR_TRY(fr_compile_in_folder(folder, shader->name, shader->macros, files, &library->replaced[i]));
    }
    return fr_ok();
}

fr_status fr_shader_library_load(const char *folder, fr_watched_files *files, fr_shader_library *library) {
    *library = (fr_shader_library){0};
    const fr_status status = compile_changes(folder, files, library);
    if (status.code != FR_OK)
        fr_shader_library_free(library);
    return status;
}

void fr_shader_library_free(fr_shader_library *library) {
    for (size_t i = 0; library->replaced && fr_built_in_shaders[i].name; i++)
        free((void *)library->replaced[i].words);
    free(library->replaced);
    *library = (fr_shader_library){0};
}

static bool has_macro(const char *const *macros, const char *name) {
    while (*macros && strcmp(*macros, name) != 0)
        macros++;
    return *macros != NULL;
}

fr_spirv fr_library_shader(const fr_shader_library *library, const char *name, const char *const *macros) {
    // The variant that has the most of the macros, and no other.
    fr_spirv best = {0};
    int most = -1;
    for (size_t i = 0; fr_built_in_shaders[i].name; i++) {
        const fr_built_in_shader *shader = &fr_built_in_shaders[i];
        int count = 0;
        while (shader->macros[count] && has_macro(macros, shader->macros[count]))
            count++;
        if (strcmp(shader->name, name) != 0 || shader->macros[count] || count <= most)
            continue;
        most = count;
        best = library->replaced && library->replaced[i].words
                   ? library->replaced[i]
                   : (fr_spirv){.words = shader->code->data, .size = shader->code->size};
    }
    return best;
}

fr_status fr_compile_shader(const char *path, const char *const *macros, fr_spirv *spirv) {
    FR_NOT_NULL(spirv);
    FR_NOT_NULL(path);
    return fr_compile_in_folder("", path, macros, NULL, spirv);
}
