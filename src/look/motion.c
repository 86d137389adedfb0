// Motion vectors. Each point is taken back through its node's matrix and the camera's, and then forward
// through those of the frame before. A skinned or morphed vertex is looked up in a copy of the earlier pose.
#include "look_parts.h"
#include "render/gpu_scene.h"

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

static fr_past_node *find_node(const fr_past_view *past, uint32_t id) {
    const fr_past_node key = {.id = id};
    return past->nodes.count ? bsearch(&key, past->nodes.items, past->nodes.count, sizeof key, compare_ids)
                             : NULL;
}

static void bind_motion(const motion_walk *w, fr_mat4 to_earlier_world) {
    float matrix[16];
    fr_mat4_to_floats(fr_mat4_mul(w->past->eye_to_pixel, fr_mat4_mul(w->past->view, to_earlier_world)),
                      matrix);
    fr_bind_values(w->look->renderer, "Motion", matrix, sizeof matrix);
}

// A vertex shader of the material's would take the place of the one that reads it.
static bool has_earlier_pose(const fr_look *look, const fr_scene_draw *draw, const fr_past_node *earlier) {
    const fr_mesh mesh = fr_scene_mesh(look->scene, draw->mesh);
    return earlier->posed_mesh == draw->mesh.id && earlier->vertex_count == mesh.vertex_count &&
           mesh.primitive == FR_TRIANGLES && !draw->displaced;
}

static void bind_earlier_pose(const motion_walk *w, fr_scene_draw *draw, const fr_past_node *earlier) {
    fr_look *look = w->look;
    const fr_shader_desc desc = {
        .vertex = "look/posed_motion.vert", .fragment = "look/posed_motion.frag", .for_meshes = true};
    draw->shader = fr_look_shader(look, &look->posed_motion_shader, desc);
    fr_bind_buffer(look->renderer, "EarlierPoses", &w->past->poses);
    fr_bind_values(look->renderer, "EarlierPose", &earlier->first_number, sizeof earlier->first_number);
    bind_motion(w, earlier->to_world);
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
    const fr_past_node *earlier = find_node(past, now.id);
    fr_mat4 to_mesh;
    if (earlier && has_earlier_pose(w->look, draw, earlier))
        bind_earlier_pose(w, draw, earlier);
    else if (earlier && fr_mat4_inverse(now.to_world, &to_mesh).code == FR_OK)
        bind_motion(w, fr_mat4_mul(fr_mat4_mul(earlier->to_world, to_mesh), w->eye_to_world));
    else
        bind_motion(w, w->eye_to_world);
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

static fr_status copy_poses(const fr_renderer *renderer, const fr_buffer *from, fr_buffer *to) {
    if (to->size != from->size) {
        fr_buffer_destroy(renderer->device, to);
        FR_TRY(fr_buffer_create(renderer->device,
                                &(fr_buffer_desc){.name = "earlier poses", .size = from->size}, to));
    }
    fr_memory_barrier(renderer->commands);
    vkCmdCopyBuffer(renderer->commands, from->handle, to->handle, 1, &(VkBufferCopy){.size = from->size});
    fr_memory_barrier(renderer->commands);
    return fr_ok();
}

static void remember_poses(const fr_look *look, fr_past_view *past) {
    const fr_scene *scene = look->scene;
    const fr_gpu_scene *gpu = look->gpu_scene;
    if (!look->renderer->commands || !scene->poses.count || !gpu->posed.handle ||
        !fr_frame_note(look->renderer, copy_poses(look->renderer, &gpu->posed, &past->poses)))
        return;
    for (size_t i = 0; i < scene->instances.count; i++) {
        const fr_instance *instance = &scene->instances.items[i];
        fr_past_node *node = instance->pose ? find_node(past, instance->node) : NULL;
        if (node) {
            node->posed_mesh = instance->mesh;
            node->vertex_count = fr_instance_mesh(scene, instance)->vertex_count;
            node->first_number = (uint32_t)(gpu->poses.items[instance->pose - 1].positions / sizeof(float));
        }
    }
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
    bind_motion(&w, w.eye_to_world);
    fr_draw_fullscreen(renderer, fr_look_shader(look, &look->background_motion_shader, background));
    fr_draw_scene_with(renderer, look->gpu_scene, &drawing);
    fr_end_pass(renderer);
    remember_camera(look, w.past);
    remember_nodes(w.past);
    remember_poses(look, w.past);
}
