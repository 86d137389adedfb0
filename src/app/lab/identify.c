// frusta identify
#include "lab.h"
#include "output/json.h"

#include <frusta/lab.h>

#include <stdlib.h>
#include <string.h>

enum { LONGEST_TEXT = 1 << 20 };

static fr_status read_input(const char *path, fr_bytes *input) {
    if (path)
        return fr_read_file(path, LONGEST_TEXT, input);
    if (fr_is_terminal(stdin))
        say("", "paste the matrix, then press Ctrl-D");
    input->data = malloc(LONGEST_TEXT + 1);
    if (!input->data)
        return fr_fail(FR_ERROR_MEMORY, "out of memory");
    input->size = fread(input->data, 1, LONGEST_TEXT + 1, stdin);
    return ferror(stdin) ? fr_fail(FR_ERROR_FILE, "cannot read standard input") : fr_ok();
}

static const char *clip_z(const fr_reading *r) {
    return r->minus_one_to_one ? "-1..1" : "0..1";
}

static const char *handedness(const fr_reading *r) {
    return r->left_handed ? "left" : "right";
}

static json_t *range_json(fr_estimate e) {
    return json_pack("[oo]", json_from_number(e.min), json_from_number(e.max));
}

static json_t *identity_json(const fr_identity *id) {
    json_t *readings = json_array(), *notes = json_array();
    for (const fr_reading *r = id->readings; r < id->readings + id->reading_count; r++)
        json_array_append_new(readings, json_pack("{ss sb ss so so so so so}", "clip_z", clip_z(r),
                                                  "reversed", r->reversed, "handedness", handedness(r),
                                                  "near", json_from_number(r->z_near.value), "far",
                                                  json_from_number(r->z_far.value), "near_range",
                                                  range_json(r->z_near), "far_range", range_json(r->z_far),
                                                  "for_vulkan", json_from_matrix(r->for_vulkan)));
    for (int i = 0; i < id->note_count; i++)
        json_array_append_new(notes, json_string(id->notes[i]));
    return json_pack("{ss ss ss sb so so s[oo] so so so}", "written_by", id->by_columns ? "columns" : "rows",
                     "kind", id->parallel ? "parallel" : "perspective", "handedness",
                     handedness(&id->readings[0]), "y_flipped", id->y_flipped, "fov",
                     json_from_number(id->parallel ? NAN : id->fov_y / FR_DEGREE), "aspect",
                     json_from_number(id->aspect), "lens_shift", json_from_number(id->shift_x),
                     json_from_number(id->shift_y), "window",
                     json_from_vec4((fr_vec4){id->left, id->right, id->bottom, id->top}), "readings",
                     readings, "notes", notes);
}

static void append_estimate(text *out, const char *name, fr_estimate e) {
    if (isinf(e.value))
        append(out, ", %s inf (or beyond %.2g)", name, e.min);
    else if (e.max - e.min > 0.002 * fabs(e.value) && e.value != 0)
        append(out, ", %s about %.9g (%.4g to %.4g)", name, e.value, e.min, e.max);
    else
        append(out, ", %s %.9g", name, e.value);
}

static void print_identity(const fr_identity *id) {
    const fr_reading *best = &id->readings[0];
    text out = {0};
    append(&out, "written by  %s\n",
           id->by_columns ? "columns (or by rows, for row vectors as in DirectXMath)" : "rows");
    if (id->parallel)
        append(&out, "lens        parallel, %.5g by %.5g, aspect %.4g\n", id->right - id->left,
               id->top - id->bottom, id->aspect);
    else
        append(&out, "lens        perspective, %.4g° vertical field of view, aspect %.4g\n",
               id->fov_y / FR_DEGREE, id->aspect);
    if (id->shift_x != 0 || id->shift_y != 0)
        append(&out, "lens shift  %.4g of the width to the right, %.4g of the height up\n", id->shift_x,
               id->shift_y);
    else
        append(&out, "lens shift  none\n");
    append(&out, "eye space   %s-handed, looking down %cz\n", handedness(best),
           best->left_handed ? '+' : '-');
    append(&out, "y           %s\n", id->y_flipped ? "flipped, as Vulkan wants" : "not flipped");
    for (const fr_reading *r = id->readings; r < id->readings + id->reading_count; r++) {
        append(&out, "\n%s: clip z %s%s%s",
               r > best                ? "also possible"
               : id->reading_count > 1 ? "likeliest"
                                       : "depth",
               clip_z(r), r->reversed ? " reversed" : "",
               r->left_handed == best->left_handed ? ""
               : r->left_handed                    ? ", left-handed"
                                                   : ", right-handed");
        append_estimate(&out, "near", r->z_near);
        append_estimate(&out, "far", r->z_far);
        append(&out, "\n  for Vulkan, by rows; clear depth to %d and compare with %s:\n", !r->reversed,
               r->reversed ? "GREATER" : "LESS");
        append_matrix(&out, r->for_vulkan, "  ");
    }
    for (int i = 0; i < id->note_count; i++)
        append(&out, "%s%s\n", i ? "" : "\n", id->notes[i]);
    fputs(out.chars, stdout);
}

fr_status run_identify(const settings *asked) {
    const char *path = asked->pasted_file;
    const fr_api api = asked->view.convention.api;
    fr_bytes input = {0};
    fr_identity identity = {0};
    fr_status status = read_input(path, &input);
    if (status.code == FR_OK)
        status =
            fr_status_about(path ? path : "standard input",
                            fr_identify(input.data, input.size, asked->has_api ? &api : NULL, &identity));
    free(input.data);
    FR_TRY(status);
    if (asked->output.format == FORMAT_JSON)
        return print_json(identity_json(&identity));
    print_identity(&identity);
    return fr_ok();
}
