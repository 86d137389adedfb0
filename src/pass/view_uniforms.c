// Fills in the view's uniform block of shaders/interface.h.
#include "base/shader_interface.h"
#include "pass/renderer.h"

_Static_assert(sizeof(struct ViewUniforms) <= FR_UNIFORM_RANGE &&
                   sizeof(struct MaterialUniforms) <= FR_UNIFORM_RANGE,
               "a block must fit its descriptor");
_Static_assert(SHOW_PRECISION == FR_SHOW_PRECISION, "the shaders share these numbers");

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
    static const float steps[] = {
        [FR_DEPTH_D32F] = 0, [FR_DEPTH_D24] = 1.0f / 0xFFFFFF, [FR_DEPTH_D16] = 1.0f / 0xFFFF};
    uniforms->unormStep = steps[fr_depth_format_of(format)];
    uniforms->minusOneToOne = view->state.minus_one_to_one;
    uniforms->linearSlope = (float)fabs(f.a);
    uniforms->perspectiveSlope = f.c == 0 ? 0 : (float)(1 / fabs(f.b));
    uniforms->clearDepth = (float)view->state.clear_depth;
    if (view->state.log_far > 0) {
        const fr_depth_formula line = fr_log_depth_line(view->state);
        uniforms->logDepthLine = (vec2){(float)line.a, (float)line.b};
    }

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

bool fr_bind_view_uniforms(fr_renderer *renderer, fr_vec3 to_sun) {
    const fr_view *view = &renderer->view;
    const fr_adapter *adapter = &renderer->device->adapter;
    const fr_axes axes = fr_camera_axes(&view->camera);
    const vec4 forward = in_eye_space(view, fr_mul(axes.w, -1));
    const fr_depth_formula f = view->linearize;
    const float largest_point =
        adapter->features.vulkan10.largePoints ? adapter->limits.pointSizeRange[1] : 1;
    struct ViewUniforms uniforms = {
        .sun = in_eye_space(view, to_sun),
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
