// Draws the viewports under one look or the other, and then what lies over them.
#include "drawing/draw.h"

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

static void draw_plainly(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                         const composition *p, const viewport_list *parts) {
    const fr_environment environment = fr_scene_describe(p->scene).environment;
    fr_begin_pass(renderer, target, background_of(p), parts->items[0].view.state.clear_depth);
    for (const viewport *part = parts->items; part < parts->items + parts->count; part++) {
        if (!p->settings.own_background && p->settings.show == FR_SHOW_SHADED && !part->skyless &&
            !part->overlaid)
            fr_draw_sky(renderer, &part->view, environment);
        if (part->skyless)
            fr_begin_view(renderer, &part->view);
        else
            fr_begin_view_with_mirror(renderer, gpu_scene, &part->view);
        lab_draw_in_viewport(renderer, p, part, NULL);
        draw_guides(renderer, p); // first, so that they show through what is transparent
        fr_draw_scene(renderer, gpu_scene);
    }
}

static void draw_fully(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                       light_cache *kept, const composition *p, const viewport_list *parts) {
    prepare_lights(renderer, kept, p);
    for (int i = 0; i < parts->count; i++) {
        const fr_lighting lighting = lighting_for(kept, p, parts, i);
        if (i > 0)
            fr_end_pass(renderer);
        fr_begin_look(renderer, kept->look, target, gpu_scene, &parts->items[i].view, &lighting);
        lab_draw_in_viewport(renderer, p, &parts->items[i], fr_look_shadows(kept->look, i));
        draw_guides(renderer, p);
        fr_end_look(renderer, kept->look);
    }
}

void draw_composition(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                      light_cache *kept, const composition *p, const viewport_list *parts) {
    if (has_full_look(p) && !p->hurried && p->settings.show == FR_SHOW_SHADED &&
        !fr_target_describe(target).distance)
        draw_fully(renderer, target, gpu_scene, kept, p, parts);
    else
        draw_plainly(renderer, target, gpu_scene, p, parts);

    for (const viewport *part = parts->items; part < parts->items + parts->count; part++) {
        fr_clip_overlay(renderer, part->view.rect);
        if (!part->observer && !part->overlaid)
            draw_guide_overlay(renderer, p, &part->view);
        lab_draw_viewport_overlay(renderer, p, parts, part);
    }
    fr_clip_overlay(renderer, whole_rect(p));
    draw_dividers(renderer, p);
}
