// The plain look with occlusion culling, and the pictures of what that does.
#include "culling/culling.h"
#include "light/light.h"

#include <frusta/effects/culling.h>

// False for the first frame after freezing, which tests once more to have a view to keep.
static bool keeps_frozen_view(culling *kept, const composition *p, int viewport_index) {
    culled_view *view = &kept->views[0][viewport_index];
    const bool keeps = p->frozen && view->has_frozen_view;
    view->has_frozen_view = p->frozen;
    return keeps;
}

// Where `tests` is false, the culler's last answer is drawn, or with no culler the whole scene.
static void draw_viewport(const drawing_kit *kit, const composition *p, const viewport *part,
                          const fr_pass *pass, fr_culler *culler, bool tests) {
    fr_renderer *renderer = kit->renderer;
    if (tests)
        fr_begin_culled_pass(renderer, culler, pass);
    else
        fr_begin_pass_with(renderer, pass);
    begin_plain_view(kit, p, part);
    if (tests)
        fr_draw_scene_culled(renderer, culler, kit->gpu_scene, &part->view, NULL);
    else if (culler)
        fr_draw_seen(renderer, culler, kit->gpu_scene, NULL);
    else
        fr_draw_scene_with(renderer, kit->gpu_scene, NULL);
}

bool draw_culled(const drawing_kit *kit, fr_target *target, const composition *p,
                 const viewport_list *parts) {
    fr_renderer *renderer = kit->renderer;
    const bool distance = fr_target_describe(target).distance;
    const bool shown = shows_culling(p) && !distance;
    // Views share the depth that a file is read from, and each new pass would clear it.
    if (distance && parts->count > 1)
        return false;
    fr_culler *cullers[COUNT(parts->items)] = {0};
    bool any = false;
    for (int i = 0; i < parts->count; i++) {
        if (!parts->items[i].observer)
            cullers[i] = culler_for(renderer, kit->culling, p, i, distance);
        any |= cullers[i] != NULL;
    }
    if (!any)
        return false;

    // The test ends a pass and begins it again, so each viewport has a pass of its own.
    for (int i = 0; i < parts->count; i++) {
        const viewport *part = &parts->items[i];
        fr_culler *culler = shown && part->observer ? cullers[0] : cullers[i];
        const bool tests = cullers[i] && !(shown && keeps_frozen_view(kit->culling, p, i));
        fr_pass pass = fr_target_pass(target, background_of(p), parts->items[0].view.state.clear_depth);
        if (i > 0) {
            fr_end_pass(renderer);
            pass.colors[0].load = FR_LOAD_KEEP;
        }
        if (i + 1 < parts->count)
            pass.colors[0].discard = false;
        draw_viewport(kit, p, part, &pass, culler, tests);
        if (shown && p->settings.culling.picture == CULLING_UNSEEN)
            fr_draw_unseen(renderer, culler, kit->gpu_scene);
        if (shown && p->settings.culling.picture == CULLING_PYRAMID && !part->observer)
            fr_draw_pyramid(renderer, culler);
    }
    return true;
}
