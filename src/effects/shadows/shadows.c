// Draws the cascades' maps when they are out of date, and tells the shader how to find a point in them.
#include <frusta/effects/shadows.h>

// The blocks of shaders/shadows/shadows.glsl.
typedef struct cascade_values {
    float scale[3], end, offset[3], texel;
} cascade_values;

typedef struct shadow_values {
    float eye_to_sun[16], distance_plane[4];
    cascade_values cascades[FR_MAX_CASCADES];
    fr_color tints[FR_MAX_CASCADES];
    float detail_at_eye, detail_per_distance, bias;
} shadow_values;

typedef struct casting {
    const fr_scene *scene;
    fr_shader *shader;
    bool has_displaced;
} casting;

static fr_view view_of(const fr_shadows *shadows, int index) {
    fr_view view = fr_make_view(&shadows->cascades[index].camera, shadows->convention,
                                (fr_rect){0, 0, FR_SHADOW_MAP_SIZE, FR_SHADOW_MAP_SIZE});
    view.cull = FR_CULL_NONE; // the back of a single-sided surface stops light too
    return view;
}

static void choose_caster(void *user, fr_scene_draw *draw) {
    casting *c = user;
    c->has_displaced |= draw->displaced;
    const fr_alpha alpha = fr_scene_material(c->scene, draw->material)->alpha;
    draw->skip = fr_scene_mesh(c->scene, draw->mesh).primitive != FR_TRIANGLES;
    draw->shader = alpha == FR_ALPHA_BLEND ? c->shader : NULL; // the core's own cuts out, and is faster
}

static void draw_map(fr_renderer *renderer, fr_shadows *shadows, const fr_gpu_scene *gpu_scene, int index) {
    casting c = {.scene = shadows->scene, .shader = shadows->caster_shader};
    fr_scene_fit_range(shadows->scene, &shadows->cascades[index].camera);
    const fr_view view = view_of(shadows, index);
    const fr_pass pass = {
        .name = "shadow maps",
        .depth = {.image = &shadows->maps, .clear = {view.state.clear_depth}, .layer = index},
    };
    fr_begin_pass_with(renderer, &pass);
    fr_begin_view(renderer, &view);
    fr_draw_scene_with(renderer, gpu_scene,
                       &(fr_scene_drawing){.before_draw = choose_caster, .user = &c, .share_draws = true});
    shadows->has_displaced[index] = c.has_displaced;
    fr_end_pass(renderer);
}

// A map still holds if it would be fitted to the same window, and nothing has changed within that.
static bool still_holds(const fr_camera *drawn, const fr_camera *wanted, fr_box changes) {
    const fr_mat4 to_eye = fr_view_matrix(drawn, (fr_convention){0});
    const fr_vec3 moved = fr_transform_point(to_eye, wanted->eye);
    const double half = drawn->volume.right;
    const double turn = fr_length(fr_sub(fr_camera_axes(drawn).w, fr_camera_axes(wanted).w));
    if (wanted->volume.right != half || hypot(moved.x, moved.y) > half / FR_SHADOW_MAP_SIZE || turn > 1e-9)
        return false;
    if (changes.min.x > changes.max.x) // nothing has changed
        return true;
    if (!fr_is_finite(changes.min)) // anything may have
        return false;
    const fr_box seen = fr_box_transform(changes, to_eye);
    return seen.min.x > half || seen.max.x < -half || seen.min.y > half || seen.max.y < -half;
}

static bool same_convention(fr_convention a, fr_convention b) {
    return a.api == b.api && a.flip_viewport == b.flip_viewport && a.left_handed == b.left_handed &&
           a.reversed_z == b.reversed_z && a.clip_control == b.clip_control;
}

// The image only grows. Until there is a sun it is a single texel, since the shader must be given one.
static fr_status make_room(fr_renderer *renderer, fr_shadows *shadows, int count) {
    fr_device *device = fr_renderer_device(renderer);
    if (!device)
        return fr_fail(FR_ERROR_ARGUMENT, "the renderer is NULL, or its device has been destroyed");
    if (!shadows->caster_shader)
        FR_TRY(fr_shader_create(renderer,
                                &(fr_shader_desc){.fragment = "shadows/caster.frag", .for_meshes = true},
                                &shadows->caster_shader));
    const int size = count ? FR_SHADOW_MAP_SIZE : 1;
    if (shadows->maps.width >= size && shadows->maps.layers >= count)
        return fr_ok();
    const VkFormat floats = fr_device_depth_format(device, FR_DEPTH_D32F);
    const fr_image_desc desc = {
        .name = "shadow maps",
        .width = size,
        .height = size,
        .format = floats ? floats : fr_device_depth_format(device, FR_DEPTH_D24),
        .layers = count,
    };
    return fr_image_change(device, &desc, &shadows->maps);
}

void fr_draw_shadows(fr_renderer *renderer, fr_shadows *shadows, const fr_gpu_scene *gpu_scene,
                     const fr_view *view, fr_vec3 to_sun) {
    const fr_scene *scene = fr_gpu_scene_source(gpu_scene);
    if (!shadows || !scene || !view) {
        fr_frame_note(renderer, fr_fail(FR_ERROR_ARGUMENT,
                                        "fr_draw_shadows: the shadows, the GPU scene or the view is NULL"));
        return;
    }
    if (view->state.depth_clamp && fr_length(to_sun) > 0) {
        fr_frame_note(renderer,
                      fr_fail(FR_ERROR_ARGUMENT,
                              "the cascades end at near and far, so shadows do not hold under depth clamp"));
        return;
    }
    // The maps share the picture's clip space and direction, and nothing that would move their own depths.
    const fr_convention convention = {.api = view->convention.api,
                                      .flip_viewport = view->convention.flip_viewport,
                                      .left_handed = view->convention.left_handed,
                                      .reversed_z = view->convention.reversed_z,
                                      .clip_control = view->convention.clip_control};
    fr_cascade wanted[FR_MAX_CASCADES];
    const int count = fr_fit_cascades(scene, &view->camera, to_sun, wanted);
    if (!fr_frame_note(renderer, make_room(renderer, shadows, count)))
        return;
    const bool has_content = fr_image_has_content(fr_renderer_device(renderer), &shadows->maps);
    const bool is_same = shadows->scene == scene && same_convention(shadows->convention, convention);
    const int drawn = has_content && is_same ? shadows->count : 0;
    const fr_box changes = fr_scene_changes(scene, shadows->revision);
    shadows->count = count;
    shadows->viewer = view->camera;
    shadows->convention = convention;
    shadows->scene = scene;
    shadows->revision = fr_scene_describe(scene).revision;
    for (int i = 0; i < count; i++) {
        shadows->cascades[i].end = wanted[i].end;
        if (i < drawn && !shadows->has_displaced[i] &&
            still_holds(&shadows->cascades[i].camera, &wanted[i].camera, changes))
            continue;
        shadows->cascades[i].camera = wanted[i].camera;
        draw_map(renderer, shadows, gpu_scene, i);
    }
    if (!has_content && count == 0) {
        fr_begin_pass_with(renderer, &(fr_pass){.name = "shadow maps", .depth = {.image = &shadows->maps}});
        fr_end_pass(renderer);
    }
}

// The cascades all face one way, so from sun space each is only a scale and an offset. Those come from the
// very matrices that drew the map, composed in double. Nothing here knows the convention.
static cascade_values describe_cascade(const fr_shadows *shadows, int index, fr_mat4 sun_to_world,
                                       fr_shadow_fault fault) {
    const fr_view view = view_of(shadows, index);
    fr_mat4 to_texel = fr_viewport_matrix(view.state, view.rect);
    if (fault == FR_SHADOW_REMAPPED_Z)
        to_texel.m[2][2] = to_texel.m[3][2] = 0.5;
    if (fault == FR_SHADOW_FLIPPED_V)
        to_texel.m[1][1] = -to_texel.m[1][1];
    const fr_mat4 m =
        fr_mat4_mul(fr_mat4_mul(to_texel, view.projection), fr_mat4_mul(view.view, sun_to_world));
    return (cascade_values){
        .scale = {(float)m.m[0][0], (float)m.m[1][1], (float)m.m[2][2]},
        .end = (float)fmin(shadows->cascades[index].end, 3e38),
        .offset = {(float)m.m[3][0], (float)m.m[3][1], (float)m.m[3][2]},
        .texel = (float)(2 * view.camera.volume.right / FR_SHADOW_MAP_SIZE),
    };
}

static void describe_shadows(const fr_shadows *shadows, const fr_view *view, fr_shadow_fault fault,
                             shadow_values *values) {
    fr_mat4 eye_to_world = fr_mat4_identity();
    fr_mat4_inverse(view->view, &eye_to_world);
    const fr_axes sun = fr_camera_axes(&shadows->cascades[0].camera);
    const fr_mat4 sun_to_world =
        fr_frame_to_parent(fr_transform_point(eye_to_world, fr_v3(0, 0, 0)), sun.u, sun.v, sun.w);
    fr_mat4_to_floats(
        fr_mat4_mul(fr_mat4_transpose(fr_frame_to_parent(fr_v3(0, 0, 0), sun.u, sun.v, sun.w)), eye_to_world),
        values->eye_to_sun);

    const fr_mat4 to_viewer = fr_view_matrix(&shadows->viewer, (fr_convention){.left_handed = true});
    const fr_vec4 plane = fr_mat4_row(fr_mat4_mul(to_viewer, eye_to_world), 2);
    const double plane_numbers[] = {plane.x, plane.y, plane.z, plane.w};
    for (int i = 0; i < 4; i++)
        values->distance_plane[i] = (float)plane_numbers[i];
    for (int i = 0; i < FR_MAX_CASCADES; i++) {
        values->cascades[i] =
            describe_cascade(shadows, i < shadows->count ? i : shadows->count - 1, sun_to_world, fault);
        values->tints[i] = fr_cascade_color(i);
    }
}

void fr_bind_shadows(fr_renderer *renderer, fr_shadows *shadows, const fr_view *view, fr_shadow_fault fault) {
    if (!shadows || !view || !shadows->maps.handle) {
        fr_frame_note(renderer, fr_fail(FR_ERROR_ARGUMENT,
                                        "fr_bind_shadows needs a view, and must follow fr_draw_shadows"));
        return;
    }
    shadow_values values = {.bias = 1};
    if (fault == FR_SHADOW_NO_BIAS)
        values.bias = 0;
    if (fault == FR_SHADOW_NEGATED_BIAS)
        values.bias = -1;
    const fr_volume lens = view->camera.volume;
    const float off_by = (float)(view->detail * fabs(lens.top - lens.bottom) / view->rect.height);
    if (lens.parallel)
        values.detail_at_eye = off_by;
    else
        values.detail_per_distance = off_by;
    if (shadows->count)
        describe_shadows(shadows, view, fault, &values);
    fr_bind_values(renderer, "Shadows", &values, sizeof values);
    fr_bind_constant(renderer, "SHADOWS", shadows->count > 0);
    fr_bind_image(renderer, "shadowMaps", &shadows->maps,
                  &(fr_sampling){.compare = fr_convention_state(shadows->convention).depth_compare});
}

void fr_shadows_destroy(fr_device *device, fr_shadows *shadows) {
    if (!shadows)
        return;
    fr_image_destroy(device, &shadows->maps);
    fr_shader_destroy(shadows->caster_shader);
    *shadows = (fr_shadows){0};
}
