// What lies behind a mirror would be reflected to its front. An oblique near plane cuts it off at no cost.
#include <frusta/effects/mirror.h>
#include <frusta/render/draws.h>

static void only_the_glass(void *glass, fr_scene_draw *draw) {
    draw->skip = draw->node.id != ((const fr_node_id *)glass)->id;
}

static void all_but_the_glass(void *glass, fr_scene_draw *draw) {
    draw->skip = draw->node.id == ((const fr_node_id *)glass)->id;
}

static void set_depth_row(fr_mat4 *projection, fr_vec4 row) {
    projection->m[0][2] = row.x;
    projection->m[1][2] = row.y;
    projection->m[2][2] = row.z;
    projection->m[3][2] = row.w;
}

// False when the mirror is not seen from its front.
static bool reflect_view(const fr_view *view, fr_plane plane, fr_view *reflected) {
    fr_mat4 reflection;
    if (fr_reflection(plane, &reflection).code != FR_OK)
        return false;
    *reflected = *view;
    reflected->camera = fr_camera_transformed(&view->camera, reflection);
    reflected->view = fr_mat4_mul(view->view, reflection);
    reflected->state.clockwise_front = !view->state.clockwise_front;
    reflected->state.depth_clamp = false; // the near plane must clip
    reflected->state.log_far = 0;

    // The room in the mirror reaches farther than the far plane that was fitted to the real one.
    fr_volume deep = view->camera.volume;
    deep.z_far = deep.parallel ? deep.z_far + 2 * (deep.z_far - deep.z_near) : INFINITY;
    fr_convention convention = view->convention;
    convention.clip_control = false;
    convention.api = view->state.minus_one_to_one ? FR_API_OPENGL : FR_API_VULKAN;
    set_depth_row(&reflected->projection, fr_mat4_row(fr_projection_matrix(deep, convention), 2));

    const fr_vec3 normal = fr_transform_direction(reflected->view, plane.normal);
    const fr_vec4 in_eye_space =
        fr_v4(normal, -fr_dot(normal, fr_transform_point(reflected->view, plane.point)));
    return fr_oblique_near_plane(reflected->projection, convention, in_eye_space, &reflected->projection)
               .code == FR_OK;
}

// Depth serves as a stencil: it is as near as can be everywhere, and as far as can be within the glass.
static fr_view window_view(const fr_view *view) {
    const bool range_reverses = view->state.depth_range.min > view->state.depth_range.max;
    const double far_end = range_reverses ? 1 - view->state.clear_depth : view->state.clear_depth;
    const double far_z = view->state.minus_one_to_one ? 2 * far_end - 1 : far_end;
    const fr_vec4 w = fr_mat4_row(view->projection, 3);
    fr_view window = *view;
    set_depth_row(&window.projection, fr_v4(fr_mul(fr_xyz(w), far_z), w.w * far_z));
    window.state.clear_depth = 1 - view->state.clear_depth;
    window.state.depth_compare = FR_COMPARE_ALWAYS;
    window.state.depth_bias = (fr_depth_bias){0};
    window.state.log_far = 0;
    window.channels = FR_CHANNELS_NONE;
    return window;
}

void fr_begin_view_with_reflection(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_view *view,
                                   fr_reflection_drawer *draw, void *user) {
    const fr_scene *scene = fr_gpu_scene_source(gpu_scene);
    fr_node_id glass = scene && view ? fr_scene_describe(scene).environment.mirror : (fr_node_id){0};
    const fr_mat4 to_world = glass.id ? fr_scene_node_to_world(scene, glass) : fr_mat4_identity();
    const fr_plane plane = {fr_transform_point(to_world, fr_v3(0, 0, 0)),
                            fr_transform_direction(fr_normal_matrix(to_world), fr_v3(0, 0, 1))};
    fr_view reflected;
    if (!glass.id || !reflect_view(view, plane, &reflected)) {
        fr_begin_view(renderer, view);
        return;
    }
    const fr_scene_drawing glass_alone = {.before_draw = only_the_glass, .user = &glass, .solid = true};
    const fr_view window = window_view(view);
    fr_begin_view(renderer, &window);
    fr_draw_scene_with(renderer, gpu_scene, &glass_alone);
    fr_set_view(renderer, &reflected);
    if (draw)
        draw(user, &reflected, glass);
    else
        fr_draw_scene_with(renderer, gpu_scene,
                           &(fr_scene_drawing){.before_draw = all_but_the_glass, .user = &glass});

    // Oblique depth means nothing to the real room. The glass's own takes its place, and hides what is behind
    // it.
    fr_view real = *view;
    real.channels = FR_CHANNELS_NONE;
    fr_begin_view(renderer, &real);
    fr_draw_scene_with(renderer, gpu_scene, &glass_alone);
    real.channels = view->channels;
    real.equal_depth_passes = true; // so that the glass can still be drawn
    fr_set_view(renderer, &real);
}

void fr_begin_view_with_mirror(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_view *view) {
    fr_begin_view_with_reflection(renderer, gpu_scene, view, NULL, NULL);
}
