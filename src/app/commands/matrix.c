// frusta matrix
#include "lab.h"
#include "output/json.h"

#include <string.h>

static void append_formula(text *out, const fr_view *view) {
    const fr_depth_formula f = fr_depth_to_distance(view->camera.volume, view->convention);
    if (view->camera.volume.parallel)
        append(out, "distance = %.9g %c %.9g * depth", f.b + 0.0, f.a < 0 ? '-' : '+', fabs(f.a));
    else
        append(out, "distance = %.12g / (%.12g %c depth)", f.b, f.d + 0.0, f.c < 0 ? '-' : '+');
}

// As VkViewport has it.
static fr_rect signed_viewport(const fr_view *view) {
    const fr_rect r = view->rect;
    return view->state.negative_viewport ? (fr_rect){r.x, r.y + r.height, r.width, -r.height} : r;
}

static const char *front_face(const fr_view *view) {
    return view->state.clockwise_front ? "clockwise" : "counter-clockwise";
}

static void append_state(text *out, const fr_view *view, fr_depth_format format, const char *prefix) {
    const fr_rect r = signed_viewport(view);
    append(out, "%sviewport       x %d, y %d, width %d, height %d, depth 0 to 1\n", prefix, r.x, r.y, r.width,
           r.height);
    append(out, "%sclear depth    %g\n%sdepth compare  %s\n", prefix, view->state.clear_depth, prefix,
           fr_compare_name(view->state.depth_compare));
    append(out, "%sdepth format   %s\n%sfront face     %s\n", prefix, fr_depth_format_name(format), prefix,
           front_face(view));
    if (view->state.minus_one_to_one)
        append(out,
               "%sdepth clip     negativeOneToOne (VK_EXT_depth_clip_control), or z = (z + w) / 2 in the "
               "shader\n",
               prefix);
    append(out, "%s", prefix);
    append_formula(out, view);
    append(out, "\n");
}

typedef struct syntax {
    const char *comment, *order, *before_name, *after_name, *row_open, *row_close, *suffix, *close;
    bool by_columns;
} syntax;

static const syntax SYNTAXES[] = {
    [FORMAT_C] = {"// ", "each line is a column, as GLSL stores it", "const float ", "[16] = {", "", "", "f",
                  "};", true},
    [FORMAT_GLSL] = {"// ", "each line is a column", "const mat4 ", " = mat4(", "", "", "", ");", true},
    [FORMAT_HLSL] = {"// ", "each line is a row; use mul(matrix, vector)", "static const float4x4 ",
                     " = float4x4(", "", "", "", ");", false},
    [FORMAT_NUMPY] = {"# ", "each line is a row; use matrix @ vector", "", " = np.array([", "[", "]", "",
                      "])", false},
};

static void append_source(text *out, const syntax *s, const char *name, fr_mat4 matrix) {
    append(out, "%s%s%s\n", s->before_name, name, s->after_name);
    for (int i = 0; i < 16; i++) {
        char number[40];
        snprintf(number, sizeof number, "%.*g", s == &SYNTAXES[FORMAT_NUMPY] ? 15 : 9,
                 (s->by_columns ? matrix.m[i / 4][i % 4] : matrix.m[i % 4][i / 4]) + 0.0);
        append(out, "%s%s%s%s%s", i % 4 ? " " : "    ", i % 4 ? "" : s->row_open, number,
               strpbrk(number, ".e") ? "" : ".0", s->suffix);
        append(out, "%s%s%s", i % 4 == 3 ? s->row_close : "", i < 15 ? "," : "", i % 4 == 3 ? "\n" : "");
    }
    append(out, "%s\n", s->close);
}

static fr_status print_as_json(const fr_view *view, fr_depth_format format, const char *convention) {
    const fr_rect r = signed_viewport(view);
    const fr_depth_formula f = fr_depth_to_distance(view->camera.volume, view->convention);
    text formula = {0};
    append_formula(&formula, view);
    return print_json(json_pack(
        "{ss so so s{si si si si si si} so sf ss ss ss ss so so s{ss sf sf sf sf}}", "convention", convention,
        "view", json_from_matrix(view->view), "projection", json_from_matrix(view->projection), "viewport",
        "x", r.x, "y", r.y, "width", r.width, "height", r.height, "min_depth", 0, "max_depth", 1,
        "viewport_matrix", json_from_matrix(fr_viewport_matrix(view->state, view->rect)), "clear_depth",
        view->state.clear_depth, "depth_compare", fr_compare_name(view->state.depth_compare), "depth_format",
        fr_depth_format_name(format), "front_face", front_face(view), "clip_z",
        view->state.minus_one_to_one ? "-1..1" : "0..1", "near", json_from_number(view->camera.volume.z_near),
        "far", json_from_number(view->camera.volume.z_far), "depth_to_distance", "formula", formula.chars,
        "a", f.a, "b", f.b + 0.0, "c", f.c, "d", f.d + 0.0));
}

fr_status run_matrix(const settings *asked) {
    composition p;
    FR_TRY(set_up_composition(asked, NULL, &p));
    const fr_view view = lay_out(&p).items[0].view;
    const output_format format = asked->output.format;
    text convention = {0}, out = {0};
    append_convention(&convention, view.convention);
    if (p.settings.mistake) { // the matrix no longer keeps the convention
        convention.length = 0;
        append(&convention, "vulkan, with the mistake %s", lab_mistake_word(p.settings.mistake - 1));
    }
    lab_explain_mistake(p.settings.mistake);
    if (format == FORMAT_JSON)
        return print_as_json(&view, p.settings.target.depth_format, convention.chars);
    if (format == FORMAT_TEXT) {
        append(&out, "%s\n\nview\n", convention.chars);
        append_matrix(&out, view.view, "");
        append(&out, "\nprojection\n");
        append_matrix(&out, view.projection, "");
        append(&out, "\n");
        append_state(&out, &view, p.settings.target.depth_format, "");
    } else {
        const syntax *s = &SYNTAXES[format];
        append(&out, "%s%s; %s\n%s", s->comment, convention.chars, s->order,
               format == FORMAT_NUMPY ? "import numpy as np\n" : "");
        append_source(&out, s, "view", view.view);
        append_source(&out, s, "projection", view.projection);
        append_state(&out, &view, p.settings.target.depth_format, s->comment);
    }
    fputs(out.chars, stdout);
    return fr_ok();
}
