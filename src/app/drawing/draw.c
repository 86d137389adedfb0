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

static void begin_plain_view(const drawing_kit *kit, const composition *p, const viewport *part) {
    if (!p->settings.own_background && p->settings.show == FR_SHOW_SHADED && !part->skyless &&
        !part->overlaid)
        fr_draw_sky(kit->renderer, &part->view, fr_scene_describe(p->scene).environment);
    if (part->skyless || shows_culling(p))
        fr_begin_view(kit->renderer, &part->view);
    else
        fr_begin_view_with_mirror(kit->renderer, kit->gpu_scene, &part->view);
    lab_draw_in_viewport(kit->renderer, p, part, NULL);
    draw_guides(kit->renderer, p); // first, so that they show through what is transparent
}

// A viewport that is culled needs passes of its own. The others go on in the pass that is open.
static void draw_plainly(const drawing_kit *kit, fr_target *target, const composition *p,
                         const viewport_list *parts) {
    fr_renderer *renderer = kit->renderer;
    const bool distance = fr_target_describe(target).distance, shown = shows_culling(p) && !distance;
    fr_culler *cullers[COUNT(parts->items)] = {0};
    bool any = false;
    for (int i = 0; i < parts->count; i++) {
        // Views share the depth that a file is read from, and each new pass would clear it.
        if (!parts->items[i].observer && !(distance && parts->count > 1))
            cullers[i] = culler_for(renderer, kit->culling, p, i, distance);
        any |= cullers[i] != NULL;
    }
    for (int i = 0; i < parts->count; i++) {
        const viewport *part = &parts->items[i];
        fr_culler *culler = shown && part->observer ? cullers[0] : cullers[i];
        const bool tests = cullers[i] && !(shown && keeps_frozen_view(kit->culling, p, i));
        fr_pass pass = fr_target_pass(target, background_of(p), parts->items[0].view.state.clear_depth);
        pass.colors[0].load = i > 0 ? FR_LOAD_KEEP : FR_LOAD_CLEAR;
        pass.colors[0].discard &= !any || i + 1 == parts->count;
        if (i > 0 && any)
            fr_end_pass(renderer);
        if (tests)
            fr_begin_culled_pass(renderer, culler, &pass);
        else if (i == 0 || any)
            fr_begin_pass_with(renderer, &pass);

        begin_plain_view(kit, p, part);
        if (tests)
            fr_draw_scene_culled(renderer, culler, kit->gpu_scene, &part->view, NULL);
        else if (culler)
            fr_draw_seen(renderer, culler, kit->gpu_scene, NULL);
        else
            fr_draw_scene_with(renderer, kit->gpu_scene, NULL);
        if (shown && p->settings.speed.picture == CULLING_UNSEEN)
            fr_draw_unseen(renderer, culler, kit->gpu_scene);
        if (shown && p->settings.speed.picture == CULLING_PYRAMID && !part->observer)
            fr_draw_pyramid(renderer, culler);
    }
}

static void draw_fully(const drawing_kit *kit, fr_target *target, const composition *p,
                       const viewport_list *parts) {
    fr_renderer *renderer = kit->renderer;
    prepare_lights(renderer, kit->lights, p);
    fr_look *look = kit->lights->look;
    for (int i = 0; i < parts->count; i++) {
        fr_lighting lighting = lighting_for(kit->lights, p, parts, i);
        lighting.culler = parts->items[i].observer ? NULL : culler_for(renderer, kit->culling, p, i, false);
        if (i > 0)
            fr_end_pass(renderer);
        fr_begin_look(renderer, look, target, kit->gpu_scene, &parts->items[i].view, &lighting);
        lab_draw_in_viewport(renderer, p, &parts->items[i], fr_look_shadows(look, i));
        draw_guides(renderer, p);
        fr_end_look(renderer, look);
    }
}

void draw_composition(const drawing_kit *kit, fr_target *target, const composition *p,
                      const viewport_list *parts) {
    fr_renderer *renderer = kit->renderer;
    if (has_full_look(p) && !p->hurried && !shows_culling(p) && p->settings.show == FR_SHOW_SHADED &&
        !fr_target_describe(target).distance)
        draw_fully(kit, target, p, parts);
    else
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
