// Draws the viewports under one look or the other, and then what lies over them.
#include "drawing/draw.h"

#include "culling/culling.h"
#include "drawing/hud.h"
#include "lab.h"
#include "light/light.h"

#include <frusta/render/draws.h>

static void draw_dividers(fr_renderer *renderer, const composition *p) {
    const fr_color line = {0.04f, 0.05f, 0.07f, 1};
    const int width = p->settings.target.width;
    const int height = p->settings.target.height;
    const int half = (int)ceil(p->settings.scale);
    if (p->settings.layout != LAYOUT_SINGLE)
        fr_draw_rect(renderer, (fr_rect){width / 2 - half, 0, 2 * half, height}, line, line);
    if (p->settings.layout == LAYOUT_QUAD)
        fr_draw_rect(renderer, (fr_rect){0, height / 2 - half, width, 2 * half}, line, line);
}

void begin_plain_view(const drawing_kit *kit, const composition *p, const viewport *part) {
    if (!p->settings.own_background && p->settings.show == FR_SHOW_SHADED && !part->skyless &&
        !part->overlaid)
        fr_draw_sky(kit->renderer, &part->view, fr_scene_describe(p->scene).environment);
    if (part->skyless || shows_culling(p))
        fr_begin_view(kit->renderer, &part->view);
    else
        begin_view_with_reflections(kit, &part->view);
    lab_draw_in_viewport(kit->renderer, p, part);
    draw_guides(kit->renderer, p); // first, so that they show through what is transparent
}

static void draw_plainly(const drawing_kit *kit, fr_target *target, const composition *p,
                         const viewport_list *parts) {
    const fr_pass pass = fr_target_pass(target, background_of(p), parts->items[0].view.state.clear_depth);
    fr_begin_pass_with(kit->renderer, &pass);
    for (int i = 0; i < parts->count; i++) {
        begin_plain_view(kit, p, &parts->items[i]);
        fr_draw_scene_with(kit->renderer, kit->gpu_scene, NULL);
    }
}

void draw_composition(const drawing_kit *kit, fr_target *target, const composition *p,
                      const viewport_list *parts) {
    fr_renderer *renderer = kit->renderer;
    if (has_full_look(p) && !p->hurried && !shows_culling(p) && p->settings.show == FR_SHOW_SHADED &&
        !fr_target_describe(target).distance)
        draw_fully(kit, target, p, parts);
    else if (!lab_draw_mistaken_frame(kit, target, p, parts) && !draw_culled(kit, target, p, parts))
        draw_plainly(kit, target, p, parts);

    for (const viewport *part = parts->items; part < parts->items + parts->count; part++) {
        fr_clip_overlay(renderer, part->view.rect);
        if (!part->observer && !part->overlaid)
            draw_guide_overlay(renderer, p, &part->view);
        lab_draw_viewport_overlay(renderer, p, parts, part);
    }
    fr_clip_overlay(renderer, whole_rect(p));
    draw_dividers(renderer, p);
}
