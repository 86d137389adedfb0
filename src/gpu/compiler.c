// GLSL to SPIR-V at run time. Only programs that call this link shaderc in.
#include "base/base.h"

#include <frusta/gpu.h>
#include <frusta/system.h>

#include <shaderc/shaderc.h>
#include <stdlib.h>
#include <string.h>

extern const fr_embedded fr_push_glsl;

enum { LARGEST_SOURCE = 16 << 20, DEEPEST_INCLUDE = 32 };

typedef struct include {
    shaderc_include_result result;
    char path[4096];
    fr_bytes text;
    fr_status failure;
} include;

static shaderc_include_result *open_include(void *user, const char *name, int type, const char *includer,
                                            size_t depth) {
    (void)user;
    static shaderc_include_result no_memory = {
        .source_name = "", .content = "out of memory", .content_length = 13};
    include *file = calloc(1, sizeof *file);
    if (!file)
        return &no_memory;
    const char *slash = strrchr(includer, '/');
    snprintf(file->path, sizeof file->path, "%.*s%s",
             slash && name[0] != '/' ? (int)(slash + 1 - includer) : 0, includer, name);
    if (type == shaderc_include_type_standard && strcmp(name, "push.glsl") == 0) {
        file->result = (shaderc_include_result){"<push.glsl>", strlen("<push.glsl>"), fr_push_glsl.data,
                                                fr_push_glsl.size, file};
        return &file->result;
    }
    file->failure = depth > DEEPEST_INCLUDE ? fr_fail(FR_ERROR_SHADER, "%s includes itself", name)
                                            : fr_read_file(file->path, LARGEST_SOURCE, &file->text);
    if (file->failure.code == FR_OK)
        file->result =
            (shaderc_include_result){file->path, strlen(file->path), file->text.data, file->text.size, file};
    else // no name means that the content is the error
        file->result =
            (shaderc_include_result){"", 0, file->failure.message, strlen(file->failure.message), file};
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

fr_status fr_compile_shader(const char *path, const char *const *macros, fr_spirv *spirv) {
    *spirv = (fr_spirv){0};
    if (!fr_ends_with(path, ".vert") && !fr_ends_with(path, ".frag"))
        return fr_status_about(path,
                               fr_fail(FR_ERROR_ARGUMENT, "a shader's name must end in .vert or .frag"));
    fr_bytes source;
    FR_TRY(fr_read_file(path, LARGEST_SOURCE, &source));
    shaderc_compiler_t compiler = shaderc_compiler_initialize();
    shaderc_compile_options_t options = shaderc_compile_options_initialize();
    shaderc_compilation_result_t result = NULL;
    if (compiler && options) {
        shaderc_compile_options_set_target_env(options, shaderc_target_env_vulkan,
                                               shaderc_env_version_vulkan_1_2);
        shaderc_compile_options_set_include_callbacks(options, open_include, close_include, NULL);
        for (; macros && *macros; macros++)
            shaderc_compile_options_add_macro_definition(options, *macros, strlen(*macros), NULL, 0);
        shaderc_shader_kind kind =
            fr_ends_with(path, ".vert") ? shaderc_vertex_shader : shaderc_fragment_shader;
        result = shaderc_compile_into_spv(compiler, source.data, source.size, kind, path, "main", options);
    }
    fr_status status = take_result(result, spirv);
    shaderc_result_release(result);
    shaderc_compile_options_release(options);
    shaderc_compiler_release(compiler);
    free(source.data);
    return status;
}
