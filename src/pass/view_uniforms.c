// Fills in the uniform blocks of shaders/interface.h.
#include "base/shader_interface.h"
#include "pass/renderer.h"

_Static_assert(sizeof(struct ViewUniforms) <= FR_UNIFORM_RANGE &&
                   sizeof(struct MaterialUniforms) <= FR_UNIFORM_RANGE,
               "a block must fit its descriptor");
_Static_assert(SHOW_PRECISION == FR_SHOW_PRECISION && MAP_OCCLUSION == FR_MAP_OCCLUSION,
               "the shaders share these numbers");

static vec4 make_vec4(double x, double y, double z, double w) {
    return (vec4){(float)x, (float)y, (float)z, (float)w};
}

static vec4 in_eye_space(const fr_view *view, fr_vec3 direction) {
    fr_vec3 eye = fr_transform_direction(view->view, fr_normalize(direction));
    return make_vec4(eye.x, eye.y, eye.z, 0);
}

static void describe_depth(const fr_view *view, VkFormat format, struct ViewUniforms *uniforms) {
    const fr_depth_formula f =
        fr_matrix_depth_formula(view->projection, view->state, view->convention.left_handed);
    const fr_depth_format kind = fr_depth_format_of(format);
    uniforms->unormStep = kind == FR_DEPTH_D32F ? 0 : kind == FR_DEPTH_D16 ? 1.0f / 0xFFFF : 1.0f / 0xFFFFFF;
    uniforms->minusOneToOne = view->state.minus_one_to_one;
    uniforms->linearSlope = (float)fabs(f.a);
    uniforms->perspectiveSlope = f.c == 0 ? 0 : (float)(1 / fabs(f.b));
    uniforms->clearDepth = (float)view->state.clear_depth;

    const fr_mat4 to_pixel = fr_mat4_mul(fr_viewport_matrix(view->state, view->rect), view->projection);
    fr_mat4 to_eye = {0}; // stays so for a broken projection
    fr_mat4_inverse(to_pixel, &to_eye);
    fr_mat4_to_floats(to_pixel, uniforms->eyeToPixel);
    fr_mat4_to_floats(to_eye, uniforms->pixelToEye);
}

// A ray's direction is linear in its pixel, so two rays give the map.
static void describe_viewer(const fr_view *view, struct ViewUniforms *uniforms) {
    const fr_rect r = view->rect;
    fr_vec3 back[2];
    for (int i = 0; i < 2; i++) {
        const fr_ray ray =
            fr_pixel_ray(&view->camera, r, i, fr_view_is_upside_down(view) ? 2 * r.y + r.height - i : i);
        back[i] = fr_transform_direction(view->view, fr_mul(ray.direction, -1));
    }
    uniforms->viewerPerPixel = (vec2){(float)(back[1].x - back[0].x), (float)(back[1].y - back[0].y)};
    uniforms->viewerAtCorner = (vec2){(float)back[0].x, (float)back[0].y};
}

bool fr_bind_view_uniforms(fr_renderer *renderer, fr_environment environment) {
    const fr_view *view = &renderer->view;
    const fr_adapter *adapter = &renderer->device->adapter;
    const fr_axes axes = fr_camera_axes(&view->camera);
    const vec4 forward = in_eye_space(view, fr_mul(axes.w, -1));
    const fr_depth_formula f = view->linearize;
    const float largest_point =
        adapter->features.vulkan10.largePoints ? adapter->limits.pointSizeRange[1] : 1;
    struct ViewUniforms uniforms = {
        .sun = in_eye_space(view, environment.sun),
        .up = in_eye_space(view, fr_v3(0, 1, 0)),
        .forward = {forward.x, forward.y, forward.z},
        .positionScale = (float)(1 / fmax(fabs(view->ramp_near), fabs(view->ramp_far))),
        .linearize = make_vec4(f.a, f.b, f.c, f.d),
        .rampNear = (float)view->ramp_near,
        .rampFar = (float)view->ramp_far,
        .pointSize = fmaxf(1, fminf(view->point_size, largest_point)),
        .rectCorner = {(float)view->rect.x, (float)view->rect.y},
        .rectSize = {(float)view->rect.width, (float)view->rect.height},
        .rightAndUp = {copysignf(1, in_eye_space(view, axes.u).x),
                       copysignf(1, in_eye_space(view, axes.v).y)},
    };
    describe_viewer(view, &uniforms);
    describe_depth(view, renderer->pass.formats.depth, &uniforms);
    fr_mat4_to_floats(fr_mat4_transpose(view->view), uniforms.eyeToWorld); // only its rotation is used
    fr_mat4_to_floats(fr_projection_matrix(view->camera.volume,
                                           (fr_convention){.left_handed = view->convention.left_handed}),
                      uniforms.eyeToClip);
    return fr_bind_uniforms(renderer, FR_SET_VIEW, &uniforms, sizeof uniforms);
}

bool fr_bind_material_uniforms(fr_renderer *renderer, const fr_material *m) {
    struct MaterialUniforms uniforms = {
        .baseColor = {m->base_color[0], m->base_color[1], m->base_color[2], m->base_color[3]},
        .emissive = {m->emissive[0], m->emissive[1], m->emissive[2]},
        .alphaCutoff = m->alpha == FR_ALPHA_MASK ? m->alpha_cutoff : 1 / 255.0f,
        .metallic = m->metallic,
        .roughness = m->roughness,
        .normalScale = m->normal_scale,
        .occlusionStrength = m->occlusion_strength,
    };
    renderer->stats.material_binds++;
    for (size_t map = 0; map < FR_MAP_COUNT; map++) {
        const float *u = m->maps[map].uv_transform[0], *v = m->maps[map].uv_transform[1];
        float unset = u[0] == 0 && u[1] == 0 && u[2] == 0 && v[0] == 0 && v[1] == 0 && v[2] == 0;
        uniforms.uvRows[2 * map] = (vec4){u[0] + unset, u[1], u[2], m->maps[map].second_uvs};
        uniforms.uvRows[2 * map + 1] = (vec4){v[0], v[1] + unset, v[2], 0};
    }
    return fr_bind_uniforms(renderer, FR_SET_MATERIAL, &uniforms, sizeof uniforms);
}
