// GLSL to SPIR-V at run time, with shaderc.
#include "pass/shaders/compiler.h"

#include "base/system.h"

#include <shaderc/shaderc.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_SOURCE = 16 << 20, DEEPEST_INCLUDE = 32 };

typedef struct compilation {
    const char *folder;
    fr_watched_files *files;
} compilation;

typedef struct include {
    shaderc_include_result result;
    char path[4096];
    fr_bytes text; // of a file on disk
    fr_status failure;
} include;

// False when there is no such file.
static bool open_on_disk(const compilation *c, include *file, int folder_length, const char *folder,
                         const char *name) {
    snprintf(file->path, sizeof file->path, "%.*s%s%s", folder_length, folder, folder_length ? "/" : "",
             name);
    fr_watch_file(c->files, file->path);
    file->failure = fr_read_file(file->path, LARGEST_SOURCE, &file->text);
    const size_t mark = file->text.size >= 3 && memcmp(file->text.data, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    if (file->text.data) // without the byte-order mark that some editors write
        file->result = (shaderc_include_result){
            .source_name = file->path,
            .source_name_length = strlen(file->path),
            .content = file->text.data + mark,
            .content_length = file->text.size - mark,
            .user_data = file,
        };
    return file->failure.code == FR_OK || fr_file_exists(file->path);
}

// What a file that was asked for in angle brackets includes is built in too, so its name keeps them.
static bool open_built_in(include *file, const char *name, bool in_brackets) {
    const fr_embedded *text = fr_find_built_in_source(name);
    if (!text)
        return false;
    snprintf(file->path, sizeof file->path, in_brackets ? "<%s>" : "%s (built in)", name);
    file->result = (shaderc_include_result){
        .source_name = file->path,
        .source_name_length = strlen(file->path),
        .content = text->data,
        .content_length = text->size,
        .user_data = file,
    };
    file->failure = fr_ok();
    return true;
}

static void find_include(const compilation *c, include *file, const char *name, bool in_brackets,
                         const char *includer) {
    const int beside = fr_ends_with(includer, " (built in)") ? 0 : (int)fr_folder_length(includer);
    if ((in_brackets || includer[0] == '<') && open_built_in(file, name, true))
        return;
    if (fr_root_length(name))
        open_on_disk(c, file, 0, "", name);
    else if (!(beside && open_on_disk(c, file, beside - 1, includer, name)) &&
             !((*c->folder || !beside) && open_on_disk(c, file, (int)strlen(c->folder), c->folder, name)))
        open_built_in(file, name, false);
}

static shaderc_include_result *open_include(void *user, const char *name, int type, const char *includer,
                                            size_t depth) {
    static shaderc_include_result no_memory = {
        .source_name = "",
        .content = "out of memory",
        .content_length = 13,
    };
    include *file = calloc(1, sizeof *file);
    if (!file)
        return &no_memory;
    if (depth > DEEPEST_INCLUDE)
        file->failure = fr_fail(FR_ERROR_SHADER, "%s includes itself", name);
    else
        find_include(user, file, name, type == shaderc_include_type_standard, includer);
    if (file->failure.code != FR_OK) // no name means that the content is the error
        file->result = (shaderc_include_result){
            .source_name = "",
            .source_name_length = 0,
            .content = file->failure.message,
            .content_length = strlen(file->failure.message),
            .user_data = file,
        };
    return &file->result;
}

static void close_include(void *user, shaderc_include_result *result) {
    (void)user;
    include *file = result->user_data;
    if (file)
        free(file->text.data);
    free(file);
}

static fr_status take_result(shaderc_compilation_result_t result, fr_spirv *spirv) {
    if (!result)
        return fr_out_of_memory();
    if (shaderc_result_get_compilation_status(result) != shaderc_compilation_status_success) {
        // The rest mostly follow from the first.
        const char *errors = shaderc_result_get_error_message(result);
        return fr_fail(FR_ERROR_SHADER, "%.*s", (int)strcspn(errors, "\n"), errors);
    }
    spirv->size = shaderc_result_get_length(result);
    spirv->words = fr_duplicate(shaderc_result_get_bytes(result), spirv->size);
    return spirv->words ? fr_ok() : fr_out_of_memory();
}

static fr_status compile(compilation *c, const include *source, shaderc_shader_kind kind,
                         const char *const *macros, fr_spirv *spirv) {
    shaderc_compiler_t compiler = shaderc_compiler_initialize();
    shaderc_compile_options_t options = shaderc_compile_options_initialize();
    shaderc_compilation_result_t result = NULL;
    if (compiler && options) {
        shaderc_compile_options_set_target_env(options, shaderc_target_env_vulkan,
                                               shaderc_env_version_vulkan_1_2);
        shaderc_compile_options_set_include_callbacks(options, open_include, close_include, c);
        for (; macros && *macros; macros++) {
            const size_t length = strcspn(*macros, "=");
            const char *value = *macros + length + ((*macros)[length] == '=');
            shaderc_compile_options_add_macro_definition(options, *macros, length, value, strlen(value));
        }
        result = shaderc_compile_into_spv(compiler, source->result.content, source->result.content_length,
                                          kind, source->path, "main", options);
    }
    const fr_status status = take_result(result, spirv);
    shaderc_result_release(result);
    shaderc_compile_options_release(options);
    shaderc_compiler_release(compiler);
    return status;
}

static bool find_kind(const char *name, shaderc_shader_kind *kind) {
    static const struct {
        const char *ending;
        shaderc_shader_kind kind;
    } kinds[] = {{".vert", shaderc_vertex_shader},
                 {".task", shaderc_task_shader},
                 {".mesh", shaderc_mesh_shader},
                 {".frag", shaderc_fragment_shader},
                 {".comp", shaderc_compute_shader}};
    for (size_t i = 0; i < FR_COUNT(kinds); i++) {
        *kind = kinds[i].kind;
        if (fr_ends_with(name, kinds[i].ending))
            return true;
    }
    return false;
}

fr_status fr_compile_in_folder(const char *folder, const char *name, const char *const *macros,
                               fr_watched_files *files, fr_spirv *spirv) {
    *spirv = (fr_spirv){0};
    shaderc_shader_kind kind = shaderc_compute_shader;
    if (!find_kind(name, &kind))
        return fr_status_about(
            name,
            fr_fail(FR_ERROR_ARGUMENT, "a shader's name must end in .vert, .task, .mesh, .frag or .comp"));
    compilation c = {.folder = folder, .files = files};
    include source = {0};
    if (!open_on_disk(&c, &source, (int)strlen(folder), folder, name) && *folder)
        open_built_in(&source, name, false);

    const fr_status status =
        source.failure.code == FR_OK ? compile(&c, &source, kind, macros, spirv) : source.failure;
    free(source.text.data);
    return status;
}
