// SSAO in three small passes: a noisy estimate, and a blur along each axis. shaders/ambient_occlusion has the
// mathematics.
#include <frusta/effects/ambient_occlusion.h>

static fr_status prepare(fr_renderer *renderer, fr_ambient_occlusion *o, const fr_image *depth,
                         const fr_view *view) {
    if (!o || !view || !fr_image_has_content(fr_renderer_device(renderer), depth))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "fr_draw_ambient_occlusion needs the occlusion, a depth image that has been drawn "
                       "and kept, and its view");
    if (!o->estimate_shader)
        FR_TRY(fr_shader_create(renderer, &(fr_shader_desc){.fragment = "ambient_occlusion/estimate.frag"},
                                &o->estimate_shader));
    if (!o->blur_shader)
        FR_TRY(fr_shader_create(renderer, &(fr_shader_desc){.fragment = "ambient_occlusion/blur.frag"},
                                &o->blur_shader));
    const fr_image_desc half = {
        .name = "ambient occlusion",
        .width = (depth->width + 1) / 2,
        .height = (depth->height + 1) / 2,
        .format = VK_FORMAT_R32G32_SFLOAT,
    };
    FR_TRY(fr_image_change(fr_renderer_device(renderer), &half, &o->scratch));
    return fr_image_change(fr_renderer_device(renderer), &half, &o->image);
}

static void bind_depth_view(fr_renderer *renderer, const fr_image *depth, const fr_view *view) {
    struct {
        float pixel_to_eye[16], last_pixel[2], forward_z, clear_depth, least_step;
    } values = {
        .last_pixel = {(float)depth->width - 1, (float)depth->height - 1},
        .forward_z = view->convention.left_handed ? 1 : -1,
        .clear_depth = (float)view->state.clear_depth,
        .least_step = (float)fr_stored_depth_step(fr_depth_format_of(depth->format), view->state, 0),
    };
    fr_mat4 to_eye = {0}; // stays so for a broken projection
    fr_mat4_inverse(fr_mat4_mul(fr_viewport_matrix(view->state, view->rect), view->projection), &to_eye);
    fr_mat4_to_floats(to_eye, values.pixel_to_eye);
    fr_bind_values(renderer, "DepthView", &values, sizeof values);
}

static void fill(fr_renderer *renderer, fr_shader *shader, fr_image *image) {
    const fr_pass pass = {
        .name = "ambient occlusion",
        .colors = {{.image = image, .load = FR_LOAD_ANYTHING}},
    };
    fr_begin_pass_with(renderer, &pass);
    fr_draw_fullscreen(renderer, shader);
    fr_end_pass(renderer);
}

static void blur(fr_renderer *renderer, fr_shader *shader, int32_t x, int32_t y, fr_image *from,
                 fr_image *to) {
    fr_bind_values(renderer, "Axis", (int32_t[]){x, y}, sizeof(int32_t[2]));
    fr_bind_image(renderer, "estimates", from, &(fr_sampling){.nearest = true});
    fill(renderer, shader, to);
}

void fr_draw_ambient_occlusion(fr_renderer *renderer, fr_ambient_occlusion *occlusion, fr_image *depth,
                               const fr_view *view) {
    if (!fr_frame_note(renderer, prepare(renderer, occlusion, depth, view)))
        return;
    const fr_raster_state state = view->state;
    if (state.log_far != 0 || state.depth_clamp || state.depth_bias.constant != 0 ||
        state.depth_bias.slope != 0) {
        fr_frame_note(renderer, fr_fail(FR_ERROR_ARGUMENT,
                                        "ambient occlusion takes positions from depth, so it does not hold "
                                        "under a depth bias, depth clamp or logarithmic depth"));
        return;
    }
    const fr_volume lens = view->camera.volume;
    const double pixels = 0.06 * fmin(depth->width, depth->height) + 2;
    const double length = pixels * fabs(lens.top - lens.bottom) / depth->height;
    occlusion->reach[0] = (float)pixels;
    occlusion->reach[1] = lens.parallel ? (float)length : 0;
    occlusion->reach[2] = lens.parallel ? 0 : (float)length;
    fr_begin_effect(renderer);
    fr_bind_values(renderer, "Reach", occlusion->reach, sizeof occlusion->reach);
    bind_depth_view(renderer, depth, view);
    fr_bind_image(renderer, "sceneDepth", depth, NULL);
    fill(renderer, occlusion->estimate_shader, &occlusion->image);
    blur(renderer, occlusion->blur_shader, 1, 0, &occlusion->image, &occlusion->scratch);
    blur(renderer, occlusion->blur_shader, 0, 1, &occlusion->scratch, &occlusion->image);
    fr_end_effect(renderer);
}

void fr_bind_ambient_occlusion(fr_renderer *renderer, fr_ambient_occlusion *occlusion,
                               const fr_gpu_scene *gpu_scene) {
    if (occlusion && !occlusion->image.handle)
        fr_frame_note(renderer, fr_fail(FR_ERROR_ARGUMENT,
                                        "fr_bind_ambient_occlusion must follow fr_draw_ambient_occlusion"));
    fr_bind_constant(renderer, "OCCLUSION", occlusion != NULL);
    fr_bind_values(renderer, "Reach", occlusion ? occlusion->reach : (float[3]){0}, sizeof(float[3]));
    if (occlusion)
        fr_bind_image(renderer, "occlusionImage", &occlusion->image, &(fr_sampling){.nearest = true});
    else // it is not read, but the shader must be given one
        fr_bind_map(renderer, "occlusionImage", gpu_scene, &(fr_map){0});
}

void fr_ambient_occlusion_destroy(fr_device *device, fr_ambient_occlusion *occlusion) {
    if (!occlusion)
        return;
    fr_image_destroy(device, &occlusion->image);
    fr_image_destroy(device, &occlusion->scratch);
    fr_shader_destroy(occlusion->estimate_shader);
    fr_shader_destroy(occlusion->blur_shader);
    *occlusion = (fr_ambient_occlusion){0};
}
