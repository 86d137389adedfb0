// Matrices and cameras as source code, or as another tool's file.
#pragma once

#include "app.h"

typedef struct syntax {
    const char *comment, *order, *preamble;
    const char *before_name, *after_name, *line_open, *line_close, *suffix, *close;
    bool by_columns; // each line is a column, which for row vectors is a row
    int digits;
} syntax;

const syntax *syntax_of_format(output_format format);
void append_number(text *out, const syntax *s, double value);
void append_source(text *out, const syntax *s, const char *name, fr_mat4 matrix);
