// A matrix as source code.
#include "output/source.h"

#include <string.h>

const syntax *syntax_of_format(output_format format) {
    // clang-format off
    static const syntax syntaxes[] = {
        [FORMAT_C] = {"// ", "each line is a column, as GLSL stores it", "",
            "const float ", "[16] = {", "", "", "f", "};", true, 9},
        [FORMAT_GLSL] = {"// ", "each line is a column", "", "const mat4 ", " = mat4(", "", "", "", ");", true, 9},
        [FORMAT_HLSL] = {"// ", "each line is a row; use mul(matrix, vector)", "",
            "static const float4x4 ", " = float4x4(", "", "", "", ");", false, 9},
        [FORMAT_NUMPY] = {"# ", "each line is a row; use matrix @ vector", "import numpy as np\n",
            "", " = np.array([", "[", "]", "", "])", false, 15},
        [FORMAT_WGSL] = {"// ", "each line is a column", "", "const ", " = mat4x4f(", "", "", "", ");", true, 9},
    };
    // clang-format on
    return &syntaxes[format];
}

void append_number(text *out, const syntax *s, double value) {
    char number[40];
    snprintf(number, sizeof number, "%.*g", s->digits, value + 0.0);
    append(out, "%s%s%s", number, strpbrk(number, ".e") ? "" : ".0", s->suffix);
}

void append_source(text *out, const syntax *s, const char *name, fr_mat4 matrix) {
    append(out, "%s%s%s\n", s->before_name, name, s->after_name);
    for (int line = 0; line < 4; line++) {
        append(out, "    %s", s->line_open);
        for (int i = 0; i < 4; i++) {
            append_number(out, s, s->by_columns ? matrix.m[line][i] : matrix.m[i][line]);
            append(out, "%s", i < 3 ? ", " : s->line_close);
        }
        append(out, "%s\n", line < 3 ? "," : "");
    }
    append(out, "%s\n", s->close);
}
