// Motion vectors. Each point is taken back through its node's matrix and the camera's, and then forward
// through those of the frame before.
#include "look_parts.h"

#include <stdlib.h>

typedef struct motion_walk {
    fr_look *look;
    fr_past_view *past;
    fr_mat4 eye_to_world;
} motion_walk;

static int compare_ids(const void *a, const void *b) {
    const uint32_t first = ((const fr_past_node *)a)->id, second = ((const fr_past_node *)b)->id;
    return (first > second) - (first < second);
}

// `undo` takes a point of the world to where it was.
static void bind_motion(const motion_walk *w, fr_mat4 undo) {
    const fr_mat4 to_earlier_eye = fr_mat4_mul(w->past->view, fr_mat4_mul(undo, w->eye_to_world));
    float matrix[16];
    fr_mat4_to_floats(fr_mat4_mul(w->past->eye_to_pixel, to_earlier_eye), matrix);
    fr_bind_values(w->look->renderer, "Motion", matrix, sizeof matrix);
}

// A node that was not in view counts as standing still.
static void bind_node(void *user, fr_scene_draw *draw) {
    const motion_walk *w = user;
    fr_past_view *past = w->past;
    draw->skip =
        fr_kind_of_surface(w->look, fr_scene_material(w->look->scene, draw->material), false) != OPAQUE;
    if (draw->skip)
        return;
    const fr_past_node now = {.id = draw->node.id, .to_world = draw->to_world};
    const fr_past_node *earlier =
        past->nodes.count ? bsearch(&now, past->nodes.items, past->nodes.count, sizeof now, compare_ids)
                          : NULL;
    fr_mat4 to_mesh;
    const bool is_known = earlier && fr_mat4_inverse(now.to_world, &to_mesh).code == FR_OK;
    bind_motion(w, is_known ? fr_mat4_mul(earlier->to_world, to_mesh) : fr_mat4_identity());
    if (!FR_PUSH(past->next_nodes, now))
        fr_frame_note(w->look->renderer, fr_out_of_memory());
}

static void remember_camera(const fr_look *look, fr_past_view *past) {
    past->scene = look->scene;
    past->view = look->view.view;
    past->eye_to_pixel =
        fr_mat4_mul(fr_viewport_matrix(look->view.state, look->view.rect), look->view.projection);
}

static void remember_nodes(fr_past_view *past) {
    const fr_past_nodes older = past->nodes;
    past->nodes = past->next_nodes;
    past->next_nodes = older;
    past->next_nodes.count = 0;
    if (past->nodes.count)
        qsort(past->nodes.items, past->nodes.count, sizeof *past->nodes.items, compare_ids);
}

void fr_draw_motion(fr_look *look) {
    fr_renderer *renderer = look->renderer;
    motion_walk w = {.look = look, .past = &look->past[look->lighting.view_index]};
    fr_mat4_inverse(look->view.view, &w.eye_to_world);
    if (w.past->scene != look->scene) {
        w.past->nodes.count = 0;
        remember_camera(look, w.past);
    }
    const fr_shader_desc background = {.fragment = "look/background_motion.frag"};
    const fr_shader_desc surface = {.fragment = "look/surface_motion.frag", .for_meshes = true};
    const fr_scene_drawing drawing = {
        .shader = fr_look_shader(look, &look->surface_motion_shader, surface),
        .before_draw = bind_node,
        .user = &w,
        .solid = true,
    };
    fr_begin_centre_pass(look, "motion", VK_FORMAT_R16G16_SFLOAT, &look->motion);
    bind_motion(&w, fr_mat4_identity());
    fr_draw_fullscreen(renderer, fr_look_shader(look, &look->background_motion_shader, background));
    fr_draw_scene_with(renderer, look->gpu_scene, &drawing);
    fr_end_pass(renderer);
    remember_camera(look, w.past);
    remember_nodes(w.past);
}
