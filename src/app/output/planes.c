#include "output/planes.h"

static const char *const NAMES[] = {"left", "right", "bottom", "top", "near", "far"};

static bool is_at_infinity(fr_vec4 plane) {
    return fr_length(fr_xyz(plane)) == 0;
}

json_t *planes_json(const fr_view *view) {
    fr_vec4 planes[COUNT(NAMES)];
    fr_view_planes(view, planes);
    json_t *object = json_object();
    for (size_t i = 0; i < COUNT(NAMES); i++)
        json_object_set_new(object, NAMES[i],
                            is_at_infinity(planes[i]) ? json_null() : json_from_vec4(planes[i]));
    return object;
}

void append_planes(text *out, const fr_view *view) {
    fr_vec4 planes[COUNT(NAMES)];
    fr_view_planes(view, planes);
    // As comments, so that `identify` passes over their numbers when this output is pasted back.
    append(out, "\n# planes: a point p is inside where normal.p + d >= 0\n");
    for (size_t i = 0; i < COUNT(NAMES); i++) {
        append(out, "# %-7s", NAMES[i]);
        if (is_at_infinity(planes[i])) {
            append(out, "at infinity\n");
            continue;
        }
        append(out, "normal ");
        append_point(out, fr_xyz(planes[i]), 6);
        append(out, ", d %.6g\n", planes[i].w + 0.0);
    }
}
