// Occlusion culling is on where it pays, unless the options say otherwise.
#include "culling/culling.h"

#include <frusta/effects/culling.h>

enum { FEWEST_TRIANGLES = 200000, TRIAL_FRAMES = 4, REST_FRAMES = 60 };

bool allows_culling(fr_convention convention) {
    return !convention.log_depth && !convention.depth_clamp && !has_depth_bias(convention) &&
           !has_depth_range(convention);
}

bool shows_culling(const composition *p) {
    return allows_culling(p->settings.convention) &&
           (p->settings.culling.picture != CULLING_UNSHOWN || p->frozen);
}

// The test costs about as much as a fifth of what it tests. Where less is hidden, it is tried again only now
// and then.
static bool pays(fr_renderer *renderer, culled_view *view) {
    const fr_culling_stats stats = fr_culler_stats(renderer, view->culler);
    if (view->tries >= TRIAL_FRAMES && 5 * stats.unseen <= stats.tested) {
        view->tries = 0;
        view->rests = REST_FRAMES;
    }
    if (view->rests > 0) {
        view->rests--;
        return false;
    }
    view->tries += view->tries < TRIAL_FRAMES;
    return true;
}

bool take_prepared_meshes(culling *kept, fr_scene *scene, bool wait) {
    const bool was_clustered = kept->clustered;
    kept->clustered = fr_scene_finish_preparing(scene, wait);
    if (kept->clustered && !was_clustered)
        for (size_t kind = 0; kind < COUNT(kept->views); kind++)
            for (size_t i = 0; i < COUNT(kept->views[0]); i++)
                kept->views[kind][i].tries = kept->views[kind][i].rests = 0;
    return kept->clustered;
}

static bool is_wanted(fr_renderer *renderer, const culling *kept, const composition *p, culled_view *view) {
    const fr_scene_info scene = fr_scene_describe(p->scene);
    if (scene.environment.mirror.id) // it uses depth for its own ends
        return false;
    if (!allows_culling(p->settings.convention))
        return false;
    if (p->settings.culling.choice != CULLING_WHERE_IT_PAYS)
        return p->settings.culling.choice == CULLING_ON;
    return kept->repeats && scene.triangles >= FEWEST_TRIANGLES && pays(renderer, view);
}

fr_culler *culler_for(fr_renderer *renderer, culling *kept, const composition *p, int viewport_index,
                      bool distance) {
    culled_view *view = &kept->views[distance][viewport_index];
    view->used = (shows_culling(p) && !distance) || is_wanted(renderer, kept, p, view);
    view->has_frozen_view &= p->frozen;
    if (view->used && !view->culler)
        fr_frame_note(renderer, fr_culler_create(renderer, &view->culler));
    return view->used ? view->culler : NULL;
}

void count_indirect_triangles(fr_renderer *renderer, culling *kept, uint64_t *submitted, uint64_t *drawn) {
    for (size_t i = 0; i < COUNT(kept->views[0]); i++) {
        if (!kept->views[0][i].used)
            continue;
        const fr_culling_stats stats = fr_culler_stats(renderer, kept->views[0][i].culler);
        *submitted += stats.indirect;
        *drawn += stats.indirect_drawn;
    }
}

void destroy_culling(fr_device *device, culling *kept) {
    for (size_t kind = 0; kind < COUNT(kept->views); kind++)
        for (size_t i = 0; i < COUNT(kept->views[0]); i++)
            fr_culler_destroy(device, kept->views[kind][i].culler);
    *kept = (culling){.repeats = kept->repeats};
}
