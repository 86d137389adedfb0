// frusta trace, and the same read-out at the cursor.
#include "drawing/hud.h"
#include "lab.h"
#include "output/json.h"

#include <frusta/lab.h>

static void append_vector(text *out, const char *label, fr_vec3 v, int digits) {
    append(out, "%-13s %.*g, %.*g, %.*g", label, digits, v.x + 0.0, digits, v.y + 0.0, digits, v.z + 0.0);
}

static void append_trace(text *out, const fr_trace *t, fr_depth_format format, int digits) {
    append_vector(out, "world", t->world,
                  digits + (int)fmax(0, fmin(6, log10(fr_length(t->world) / fr_length(t->eye)))));
    append_vector(out, "\neye          ", t->eye, digits);
    append_vector(out, "\nclip         ", fr_xyz(t->clip), digits);
    append(out, ", %.*g\n", digits, t->clip.w + 0.0);
    if (t->behind_eye) {
        append(out, "clipped by    near: it is at or behind the eye, so it has no pixel\n");
        return;
    }
    append_vector(out, "NDC", t->ndc, digits);
    append(out, "\npixel         %.*g, %.*g\nstored depth  %.9g\n", digits, t->pixel_x, digits, t->pixel_y,
           t->stored_depth + 0.0);
    append(out, "distance      %.*g\ndepth step    %.3g scene units (%s)\nclipped by   ", digits, t->distance,
           t->depth_step, fr_depth_format_name(format));
    const size_t length = out->length;
    for (int plane = 0; plane < FR_CLIP_PLANE_COUNT; plane++)
        if (t->clipped_by[plane])
            append(out, " %s", fr_clip_plane_name(plane));
    append(out, "%s\n", out->length == length ? " nothing" : "");
}

static json_t *trace_json(const fr_trace *t) {
    json_t *planes = json_array(), *pixel = json_from_vec3(fr_v3(t->pixel_x, t->pixel_y, 0));
    json_array_remove(pixel, 2);
    for (int plane = 0; plane < FR_CLIP_PLANE_COUNT; plane++)
        if (t->clipped_by[plane])
            json_array_append_new(planes, json_string(fr_clip_plane_name(plane)));
    return json_pack(
        "{so so so so so so so so so sb}", "world", json_from_vec3(t->world), "eye", json_from_vec3(t->eye),
        "clip", json_from_vec4(t->clip), "ndc", json_from_vec3(t->ndc), "pixel", pixel, "stored_depth",
        json_from_number(isfinite(t->stored_depth) ? t->stored_depth : NAN), "distance",
        json_from_number(t->distance), "depth_step", json_from_number(t->behind_eye ? NAN : t->depth_step),
        "clipped_by", planes, "behind_eye", t->behind_eye);
}

fr_status run_trace(const settings *asked) {
    composition p;
    FR_TRY(set_up_composition(asked, NULL, &p));
    const fr_view view = lay_out(&p).items[0].view;
    const trace_settings *start = &asked->trace;
    const fr_depth_format format = p.settings.target.depth_format;
    fr_trace trace = fr_trace_point(&view, format, start->point);
    if (start->from_pixel)
        FR_TRY(blame(&start->depth_quote, fr_trace_pixel(&view, format, start->pixel_x, start->pixel_y,
                                                         start->stored_depth, &trace)));
    lab_explain_mistake(p.settings.mistake);
    if (asked->output.format == FORMAT_JSON)
        return print_json(trace_json(&trace));
    text out = {0};
    append_trace(&out, &trace, p.settings.target.depth_format, 9);
    fputs(out.chars, stdout);
    return fr_ok();
}

void lab_draw_trace(fr_renderer *renderer, const composition *p, const viewport_list *parts, double x,
                    double y) {
    for (const viewport *part = parts->items; part < parts->items + parts->count; part++) {
        const fr_view *view = &part->view;
        const fr_rect r = view->rect;
        if (part->observer || x < r.x || x >= r.x + r.width || y < r.y || y >= r.y + r.height)
            continue;
        // A ray cast on the CPU finds the point, so nothing waits for a readback. Under a wrong flip the
        // picture is upside down, and the ray must be too.
        const bool upside_down = fr_view_is_upside_down(view);
        const fr_ray ray = fr_pixel_ray(&view->camera, r, floor(x) + 0.5,
                                        upside_down ? 2 * r.y + r.height - floor(y) - 0.5 : floor(y) + 0.5);
        fr_hit hit;
        text out = {0};
        if (fr_scene_raycast(p->scene, ray, view->camera.volume.z_near, &hit)) {
            const fr_trace trace = fr_trace_point(view, p->settings.target.depth_format, hit.point);
            append_trace(&out, &trace, p->settings.target.depth_format, 5);
        } else {
            append(&out, "no surface here; depth keeps its clear value, %g", view->state.clear_depth);
        }
        // On the side of the cursor that has more room.
        const int gap = text_size(p);
        const fr_rect size = fr_text_bounds(0, 0, gap, out.chars);
        draw_card(renderer, p, whole_rect(p),
                  (int)x + (2 * x < p->settings.target.width ? gap : -size.width - 2 * gap),
                  (int)y + (2 * y < p->settings.target.height ? gap : -size.height - 2 * gap), INK,
                  out.chars);
        return;
    }
}
