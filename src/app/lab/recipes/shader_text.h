// Writes the same shader code as GLSL, HLSL or WGSL. It is given with GLSL's types, and keeps to the
// expressions that all three share.
#pragma once

#include "app.h"

typedef struct shader_text {
    text *out;
    output_format language;
} shader_text;

void comment(shader_text *s, const char *format, ...) FR_PRINTF(2); // wrapped, between functions
// Parameters are as in "vec2 uv, float depth". end_function returns the expression.
void begin_function(shader_text *s, const char *type, const char *name, const char *parameters);
void end_function(shader_text *s, const char *format, ...) FR_PRINTF(2);

void statement(shader_text *s, const char *format, ...) FR_PRINTF(2);
void let(shader_text *s, const char *type, const char *name, const char *format, ...) FR_PRINTF(4);
// A vec4 that is a matrix times a vector, or a vector times a matrix.
void let_product(shader_text *s, const char *name, const char *left, const char *right);

typedef struct literal_text {
    char chars[40];
} literal_text;

literal_text literal(double value); // a float, in brackets if it is negative
