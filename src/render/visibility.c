// Frustum culling: walks the BVH over a scene's instances, and keeps those that touch a view's clip volume.
#include "render/visibility.h"

fr_region fr_view_region(const fr_view *view) {
    // A little larger than the clip volume: the GPU rounds, and points and lines have a width.
    const double slack = 1e-5;
    const double pixels = 1 + (double)FR_MAX(view->point_size, view->line_width);
    fr_vec3 shrink =
        fr_v3(1 / (1 + 2 * pixels / view->rect.width), 1 / (1 + 2 * pixels / view->rect.height), 1 - slack);
    fr_mat4 to_clip = fr_mat4_mul(fr_scaling(shrink), fr_mat4_mul(view->projection, view->view));
    fr_region region = fr_clip_region(to_clip, view->state.minus_one_to_one ? -1 : -slack);
    if (view->state.depth_clamp) // near and far, which come last, clip nothing
        region.count = 4;
    return region;
}

typedef struct instance_search {
    fr_render_state *state;
    const fr_scene *scene;
    const fr_gpu_material *materials;
    fr_vec3 gaze;
    bool sort_blended, ok;
} instance_search;

static void note_instance(void *user, size_t leaf, bool inside) {
    instance_search *search = user;
    fr_visible visible = {.instance = (uint32_t)leaf, .inside = inside, .distance = 0};
    if (search->sort_blended &&
        search->materials[search->scene->instances.items[leaf].material_slot].kind.alpha == FR_ALPHA_BLEND) {
        visible.distance = fr_dot(search->gaze, fr_box_center(search->scene->instance_bvh.boxes[leaf]));
        search->ok &= FR_PUSH(search->state->blended, visible);
    } else {
        search->ok &= FR_PUSH(search->state->visible, visible);
    }
}

// Shell sort, since qsort may allocate.
static void sort_far_to_near(fr_visible *items, size_t count) {
    for (size_t gap = count; gap > 1;) {
        gap = gap < 5 ? 1 : gap * 5 / 11;
        for (size_t i = gap; i < count; i++) {
            fr_visible moved = items[i];
            size_t at = i;
            for (; at >= gap && items[at - gap].distance < moved.distance; at -= gap)
                items[at] = items[at - gap];
            items[at] = moved;
        }
    }
}

bool fr_find_visible(const fr_gpu_scene *gpu_scene, const fr_view *view, bool sort_blended) {
    const fr_scene *scene = gpu_scene->scene;
    fr_render_state *state = gpu_scene->state;
    instance_search search = {
        .state = state,
        .scene = scene,
        .materials = gpu_scene->materials.by_slot.items,
        .gaze = fr_sub(view->camera.target, view->camera.eye),
        .sort_blended = sort_blended,
        .ok = true,
    };
    fr_region region = fr_view_region(view);
    state->visible.count = state->blended.count = 0;
    fr_bvh_visit(&scene->instance_bvh, &region, note_instance, &search);
    sort_far_to_near(state->blended.items, state->blended.count);
    return search.ok || fr_frame_note(gpu_scene->renderer, fr_out_of_memory());
}
