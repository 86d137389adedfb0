// Mistakes, the comparison and the observer, as parts of a picture.
#include "drawing/hud.h"
#include "lab.h"

#include <frusta/lab.h>

const char *lab_mistake_word(int index) {
    const fr_mistake_info *info = fr_describe_mistake((fr_mistake)(index + 1));
    return info ? info->name : fr_describe_mistake((fr_mistake)index) ? "list" : NULL;
}

static void print_mistake(FILE *stream, const fr_mistake_info *info) {
    fprintf(stream, "%s\n  symptom: %s\n  cause:   %s\n  fix:     %s\n", info->name, info->symptom,
            info->cause, info->fix);
}

fr_status lab_list_mistakes(void) {
    for (fr_mistake mistake = FR_MISTAKE_NONE + 1; fr_describe_mistake(mistake); mistake++)
        print_mistake(stdout, fr_describe_mistake(mistake));
    return fr_ok();
}

void lab_explain_mistake(int mistake) {
    if (mistake)
        print_mistake(stderr, fr_describe_mistake((fr_mistake)mistake));
}

lens_need lab_lens_need(int mistake) {
    const fr_mistake_info *info = fr_describe_mistake((fr_mistake)mistake);
    return !info                     ? ANY_LENS
           : info->needs_parallel    ? PARALLEL_LENS
           : info->needs_perspective ? PERSPECTIVE_LENS
                                     : ANY_LENS;
}

static void set_reversed(fr_view *view, bool reversed) {
    view->convention.reversed_z = reversed;
    view->projection = fr_projection_matrix(view->camera.volume, view->convention);
    view->state = fr_camera_state(&view->camera, view->convention);
}

static fr_observer observer_of(const composition *p, const viewport *part) {
    fr_observer observer = {part->view.rect, p->settings.observer_from, p->settings.morph};
    if (p->settings.shows_cameras) {
        observer.cameras = fr_scene_describe(p->scene).cameras;
        observer.camera_count = fr_scene_describe(p->scene).camera_count;
    }
    return observer;
}

void lab_alter_viewports(const composition *p, viewport_list *parts) {
    const fr_mistake_info *mistake = fr_describe_mistake((fr_mistake)p->settings.mistake);
    viewport *left = &parts->items[0], *right = &parts->items[1];
    if (p->settings.layout == LAYOUT_COMPARE && has_own_lens(&p->rig)) {
        parts->main = 1;
        snprintf(left->label, sizeof left->label, "with the matrix that suits");
        snprintf(right->label, sizeof right->label, "with yours");
    } else if (p->settings.layout == LAYOUT_COMPARE) {
        parts->main = 1;
        set_reversed(&left->view,
                     mistake && (mistake->needs_reversed_z || p->settings.convention.reversed_z));
        set_reversed(&right->view, !mistake || p->settings.convention.reversed_z);
        snprintf(left->label, sizeof left->label, "%s", mistake ? "correct" : "standard depth");
        snprintf(right->label, sizeof right->label, "%s", mistake ? mistake->name : "reversed-Z");
    }
    for (int i = p->settings.layout == LAYOUT_COMPARE; i < parts->count; i++) {
        fr_apply_mistake(&parts->items[i].view, (fr_mistake)p->settings.mistake);
        // A real sky would be lost with the rest, and leave only the clear colour.
        parts->items[i].skyless =
            mistake && (mistake->needs_reversed_z || p->settings.mistake == FR_MISTAKE_TRANSPOSED);
    }
    if (p->settings.layout == LAYOUT_OBSERVER) {
        const fr_observer observer = observer_of(p, right);
        text label = {0};
        append_convention(&label, &left->view);
        right->view = fr_observer_view(&left->view, &observer);
        right->observer = right->skyless = true;
        snprintf(left->label, sizeof left->label, "camera");
        snprintf(right->label, sizeof right->label, "%.90s",
                 p->settings.morph > 0.5 ? label.chars : "observer");
    }
}

void lab_draw_in_viewport(fr_renderer *renderer, const composition *p, const viewport *part) {
    const fr_observer observer = observer_of(p, part);
    if (part->observer)
        fr_draw_observed_cameras(renderer, &observer);
}

void lab_draw_viewport_overlay(fr_renderer *renderer, const composition *p, const viewport_list *parts,
                               const viewport *part) {
    const fr_mistake_info *mistake = fr_describe_mistake((fr_mistake)p->settings.mistake);
    if (part->observer) {
        const fr_observer observer = observer_of(p, part);
        fr_draw_observed_frustum(renderer, &parts->items[0].view, &observer, text_size(p));
    } else if (mistake && part == &parts->items[parts->main] &&
               (p->settings.explains || p->settings.layout == LAYOUT_COMPARE)) {
        // With the overlay on, the matrix has the top right corner.
        fr_rect area = p->settings.explains ? whole_rect(p) : part->view.rect;
        area.width -= p->settings.explains ? (int)fmin(34 * text_size(p), area.width / 2.0) : 0;
        text words = {0};
        const char *const lines[][2] = {
            {"Symptom", mistake->symptom}, {"Cause", mistake->cause}, {"Fix", mistake->fix}};
        for (size_t i = 0; i < COUNT(lines); i++) {
            char line[200];
            snprintf(line, sizeof line, "%s: %s", lines[i][0], lines[i][1]);
            append_wrapped(&words, p, area, line);
        }
        fr_clip_overlay(renderer, whole_rect(p));
        draw_card(renderer, p, area, 0, area.y + 5 * text_size(p) / 2, INK, words.chars);
    }
}
