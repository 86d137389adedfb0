// What differs between GLSL, HLSL and WGSL in a recipe: the names of types, declarations and products.
#include "lab/recipes/shader_text.h"

#include <stdarg.h>
#include <string.h>

enum { COMMENT_WIDTH = 100 };

typedef struct type_names {
    const char *glsl, *hlsl, *wgsl;
} type_names;

static const type_names TYPES[] = {
    {.glsl = "int", .hlsl = "int", .wgsl = "i32"},
    {.glsl = "float", .hlsl = "float", .wgsl = "f32"},
    {.glsl = "vec2", .hlsl = "float2", .wgsl = "vec2f"},
    {.glsl = "vec3", .hlsl = "float3", .wgsl = "vec3f"},
    {.glsl = "vec4", .hlsl = "float4", .wgsl = "vec4f"},
    {.glsl = "mat4", .hlsl = "float4x4", .wgsl = "mat4x4f"},
    {.glsl = "sampler2DShadow", .hlsl = "Texture2D<float>", .wgsl = "texture_depth_2d"},
    {.glsl = "samplerShadow", .hlsl = "SamplerComparisonState", .wgsl = "sampler_comparison"},
};

static void append_word(shader_text *s, const char *word, size_t length) {
    for (const type_names *type = TYPES; type < TYPES + COUNT(TYPES); type++) {
        if (s->language != FORMAT_GLSL && strlen(type->glsl) == length &&
            strncmp(type->glsl, word, length) == 0) {
            append(s->out, "%s", s->language == FORMAT_HLSL ? type->hlsl : type->wgsl);
            return;
        }
    }
    append(s->out, "%.*s", (int)length, word);
}

// With the types renamed.
static void append_code(shader_text *s, const char *code) {
    while (*code) {
        const size_t length = strcspn(code, " (),");
        append_word(s, code, length ? length : 1);
        code += length ? length : 1;
    }
}

static void append_formatted_code(shader_text *s, const char *format, va_list arguments) {
    char code[512];
    vsnprintf(code, sizeof code, format, arguments);
    append_code(s, code);
}

void comment(shader_text *s, const char *format, ...) {
    char words[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    for (const char *line = words; *line;) {
        size_t length = strlen(line);
        if (length > COMMENT_WIDTH) {
            length = COMMENT_WIDTH;
            while (length > 1 && line[length] != ' ')
                length--;
        }
        append(s->out, "// %.*s\n", (int)length, line);
        line += length + (line[length] == ' ');
    }
}

// "float depth" becomes "depth: f32".
static void append_wgsl_parameters(shader_text *s, const char *parameters) {
    char type[32], name[32];
    int length = 0;
    for (const char *at = parameters; sscanf(at, " %31s %31[^,]%n", type, name, &length) == 2;) {
        append(s->out, "%s%s: ", at == parameters ? "" : ", ", name);
        append_code(s, type);
        at += length + (at[length] == ',');
    }
}

void begin_function(shader_text *s, const char *type, const char *name, const char *parameters) {
    if (s->language == FORMAT_WGSL) {
        append(s->out, "fn %s(", name);
        append_wgsl_parameters(s, parameters);
        append(s->out, ") -> ");
        append_code(s, type);
    } else {
        append_code(s, type);
        append(s->out, " %s(", name);
        append_code(s, parameters);
        append(s->out, ")");
    }
    append(s->out, " {\n");
}

void end_function(shader_text *s, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(s->out, "    return ");
    append_formatted_code(s, format, arguments);
    append(s->out, ";\n}\n\n");
    va_end(arguments);
}

void statement(shader_text *s, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(s->out, "    ");
    append_formatted_code(s, format, arguments);
    append(s->out, "\n");
    va_end(arguments);
}

void let(shader_text *s, const char *type, const char *name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(s->out, "    ");
    append_code(s, s->language == FORMAT_WGSL ? "let" : type);
    append(s->out, " %s = ", name);
    append_formatted_code(s, format, arguments);
    append(s->out, ";\n");
    va_end(arguments);
}

void let_product(shader_text *s, const char *name, const char *left, const char *right) {
    if (s->language == FORMAT_HLSL) // where * would multiply entry by entry
        let(s, "vec4", name, "mul(%s, %s)", left, right);
    else
        let(s, "vec4", name, "%s * %s", left, right);
}

literal_text literal(double value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.9g", value + 0.0);
    literal_text result;
    snprintf(result.chars, sizeof result.chars, value < 0 ? "(%s%s)" : "%s%s", digits,
             strpbrk(digits, ".e") ? "" : ".0");
    return result;
}
