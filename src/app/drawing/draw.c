// The one drawing path of the window, `render` and `bench`.
#include "drawing/hud.h"
#include "lab.h"

#include <frusta/effects/mirror.h>

static void draw_dividers(fr_renderer *renderer, const composition *p) {
    const fr_color line = {0.04f, 0.05f, 0.07f, 1};
    const int width = p->settings.target.width, height = p->settings.target.height,
              half = (int)ceil(p->settings.scale);
    if (p->settings.layout != LAYOUT_SINGLE)
        fr_draw_rect(renderer, (fr_rect){width / 2 - half, 0, 2 * half, height}, line, line);
    if (p->settings.layout == LAYOUT_QUAD)
        fr_draw_rect(renderer, (fr_rect){0, height / 2 - half, width, 2 * half}, line, line);
}

void draw_composition(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                      const composition *p, const viewport_list *parts) {
    const fr_environment environment = fr_scene_describe(p->scene).environment;

    fr_begin_pass(renderer, target, p->settings.background, parts->items[0].view.state.clear_depth);
    for (const viewport *part = parts->items; part < parts->items + parts->count; part++) {
        if (!p->settings.own_background && p->settings.show == FR_SHOW_SHADED && !part->skyless &&
            !part->overlaid)
            fr_draw_sky(renderer, &part->view, environment);
        if (part->skyless)
            fr_begin_view(renderer, &part->view);
        else
            fr_begin_view_with_mirror(renderer, gpu_scene, &part->view);
        lab_draw_in_viewport(renderer, p, part);
        draw_guides(renderer, p); // first, so that they show through what is transparent
        fr_draw_scene(renderer, gpu_scene);
    }

    for (const viewport *part = parts->items; part < parts->items + parts->count; part++) {
        fr_clip_overlay(renderer, part->view.rect);
        if (!part->observer && !part->overlaid)
            draw_guide_overlay(renderer, p, &part->view);
        lab_draw_viewport_overlay(renderer, p, parts, part);
    }
    fr_clip_overlay(renderer, whole_rect(p));
    draw_dividers(renderer, p);
}
