// Fills in the uniform blocks of shaders/interface.h.
#include "render/renderer.h"
#include "render/shader_interface.h"

_Static_assert(sizeof(struct ViewUniforms) <= FR_UNIFORM_RANGE &&
                   sizeof(struct MaterialUniforms) <= FR_UNIFORM_RANGE,
               "a block must fit its descriptor");
_Static_assert(SHOW_PRECISION == FR_SHOW_PRECISION && MAP_OCCLUSION == FR_MAP_OCCLUSION,
               "the shaders share these numbers");

static vec4 make_vec4(double x, double y, double z, double w) {
    return (vec4){(float)x, (float)y, (float)z, (float)w};
}

static vec4 in_eye_space(const fr_view *view, fr_vec3 direction, double w) {
    fr_vec3 eye = fr_transform_direction(view->view, fr_normalize(direction));
    return make_vec4(eye.x, eye.y, eye.z, w);
}

static vec4 depth_step(const fr_view *view, fr_depth_format format) {
    fr_depth_formula f = fr_depth_to_distance(view->camera.volume, view->convention);
    double unorm = format == FR_DEPTH_D16 ? 1.0 / 0xFFFF : format == FR_DEPTH_D24 ? 1.0 / 0xFFFFFF : 0;
    return make_vec4(unorm, view->state.minus_one_to_one, fabs(f.a),
                     view->camera.volume.parallel ? 0 : 1 / fabs(f.b));
}

// A ray's direction is linear in its pixel, so two rays give the map.
static vec4 pixel_to_viewer(const fr_view *view) {
    const fr_rect r = view->rect;
    fr_vec3 back[2];
    for (int i = 0; i < 2; i++) {
        const fr_ray ray =
            fr_pixel_ray(&view->camera, r, i, fr_view_is_upside_down(view) ? 2 * r.y + r.height - i : i);
        back[i] = fr_transform_direction(view->view, fr_mul(ray.direction, -1));
    }
    return make_vec4(back[1].x - back[0].x, back[1].y - back[0].y, back[0].x, back[0].y);
}

void fr_bind_view_uniforms(fr_renderer *renderer, fr_environment environment) {
    const fr_view *view = &renderer->view;
    const fr_adapter *adapter = &renderer->device->adapter;
    const fr_axes axes = fr_camera_axes(&view->camera);
    const fr_depth_formula f = view->linearize;
    const float largest_point = adapter->features.largePoints ? adapter->limits.pointSizeRange[1] : 1;
    struct ViewUniforms uniforms = {
        .sun = in_eye_space(view, environment.sun, 0),
        .pixelToViewer = pixel_to_viewer(view),
        .up = in_eye_space(view, fr_v3(0, 1, 0), 0),
        .forward =
            in_eye_space(view, fr_mul(axes.w, -1), 1 / fmax(fabs(view->ramp_near), fabs(view->ramp_far))),
        .linearize = make_vec4(f.a, f.b, f.c, f.d),
        .ramp =
            make_vec4(view->ramp_near, view->ramp_far, fmaxf(1, fminf(view->point_size, largest_point)), 0),
        .depthStep = depth_step(view, renderer->target->desc.depth_format),
    };

    fr_mat4_to_floats(fr_mat4_transpose(view->view), uniforms.eyeToWorld); // only its rotation is used
    fr_mat4_to_floats(fr_projection_matrix(view->camera.volume,
                                           (fr_convention){.left_handed = view->convention.left_handed}),
                      uniforms.eyeToClip);
    fr_bind_uniforms(renderer, FR_SET_VIEW, &uniforms, sizeof uniforms);
}

void fr_bind_material_uniforms(fr_renderer *renderer, const fr_material *m, float alpha_cutoff) {
    struct MaterialUniforms uniforms = {
        .baseColor = {m->base_color[0], m->base_color[1], m->base_color[2], m->base_color[3]},
        .emissive = {m->emissive[0], m->emissive[1], m->emissive[2], alpha_cutoff},
        .surface = {m->metallic, m->roughness, m->normal_scale, m->occlusion_strength},
    };
    for (size_t map = 0; map < FR_MAP_COUNT; map++) {
        const float *u = m->maps[map].uv_transform[0], *v = m->maps[map].uv_transform[1];
        float unset = u[0] == 0 && u[1] == 0 && u[2] == 0 && v[0] == 0 && v[1] == 0 && v[2] == 0;
        uniforms.uvRows[2 * map] = (vec4){u[0] + unset, u[1], u[2], 0};
        uniforms.uvRows[2 * map + 1] = (vec4){v[0], v[1] + unset, v[2], 0};
    }
    fr_bind_uniforms(renderer, FR_SET_MATERIAL, &uniforms, sizeof uniforms);
}
