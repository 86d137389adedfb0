// Projection and view matrices, against literal numbers, cglm, real OpenGL and their defining properties.
#include "support/reference.h"

#include <cglm/cglm.h>
#include <cglm/clipspace/ortho_lh_no.h>
#include <cglm/clipspace/ortho_lh_zo.h>
#include <cglm/clipspace/ortho_rh_no.h>
#include <cglm/clipspace/ortho_rh_zo.h>
#include <cglm/clipspace/persp_lh_no.h>
#include <cglm/clipspace/persp_lh_zo.h>
#include <cglm/clipspace/persp_rh_no.h>
#include <cglm/clipspace/persp_rh_zo.h>
#include <cglm/clipspace/view_lh.h>

static void assert_matrix(fr_mat4 ours, fr_mat4 wanted, double tolerance) {
    for (int i = 0; i < 16; i++)
        assert_near(ours.m[i / 4][i % 4], wanted.m[i / 4][i % 4], tolerance);
}

static fr_mat4 from_cglm(mat4 m) {
    fr_mat4 result;
    for (int i = 0; i < 16; i++)
        result.m[i / 4][i % 4] = m[i / 4][i % 4];
    return result;
}

static fr_camera camera_of(const setting *s) {
    return (fr_camera){s->eye, s->target, s->up,
                       (s->parallel ? fr_orthographic : fr_frustum)(s->left, s->right, s->bottom, s->top,
                                                                    s->z_near, s->z_far)};
}

static fr_convention convention_number(int i) {
    return (fr_convention){(fr_api)(i / 8), i & 1, i & 2, i & 4};
}

TEST(matrices_have_their_literal_values) {
    const fr_convention vulkan = {0};
    assert_matrix(fr_projection_matrix(fr_frustum(-3, 3, -3, 3, 6, 12), vulkan),
                  fr_mat4_from_rows((double[]){2, 0, 0, 0, 0, -2, 0, 0, 0, 0, -2, -12, 0, 0, -1, 0}), 1e-14);
    assert_matrix(fr_projection_matrix(fr_frustum(0, 2, 1, 2, 1, 3), vulkan),
                  fr_mat4_from_rows((double[]){1, 0, 1, 0, 0, -2, -3, 0, 0, 0, -1.5, -1.5, 0, 0, -1, 0}),
                  1e-14);
    assert_matrix(fr_projection_matrix(fr_orthographic(0, 4, 0, 2, -1, 3), vulkan),
                  fr_mat4_from_rows((double[]){0.5, 0, 0, -1, 0, -1, 0, 1, 0, 0, -0.25, 0.25, 0, 0, 0, 1}),
                  1e-14);
    assert_matrix(fr_projection_matrix(fr_perspective(FR_PI / 2, 2, 0.1, INFINITY),
                                       (fr_convention){.reversed_z = true}),
                  fr_mat4_from_rows((double[]){0.5, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, 0.1, 0, 0, -1, 0}), 1e-14);
}

TEST(matrices_equal_cglms_in_every_convention) {
    void (*const perspectives[2][2])(float, float, float, float, mat4) = {
        {glm_perspective_rh_zo, glm_perspective_rh_no}, {glm_perspective_lh_zo, glm_perspective_lh_no}};
    void (*const orthos[2][2])(float, float, float, float, float, float, mat4) = {
        {glm_ortho_rh_zo, glm_ortho_rh_no}, {glm_ortho_lh_zo, glm_ortho_lh_no}};
    for (int i = 0; i < 40; i++) {
        const fr_convention c = convention_number(i);
        // Reversing swaps near and far.
        const float first = c.reversed_z ? 40 : 0.5f, last = c.reversed_z ? 0.5f : 40;
        const fr_mat4 flip = fr_scaling(fr_v3(1, c.api == FR_API_VULKAN && !c.flip_viewport ? -1 : 1, 1));
        mat4 theirs;
        perspectives[c.left_handed][c.api == FR_API_OPENGL](0.9f, 1.5f, first, last, theirs);
        assert_matrix(fr_projection_matrix(fr_perspective(0.9, 1.5, 0.5, 40), c),
                      fr_mat4_mul(flip, from_cglm(theirs)), 1e-6);
        orthos[c.left_handed][c.api == FR_API_OPENGL](-1, 3, -2, 5, first, last, theirs);
        assert_matrix(fr_projection_matrix(fr_orthographic(-1, 3, -2, 5, 0.5, 40), c),
                      fr_mat4_mul(flip, from_cglm(theirs)), 1e-6);
    }
    // cglm's left-handed view is of a left-handed world: ours, with z negated.
    const fr_camera camera = {{1, 2, 3}, {-2, 0, 1}, {0, 1, 0.25}};
    mat4 theirs;
    glm_lookat((vec3){1, 2, 3}, (vec3){-2, 0, 1}, (vec3){0, 1, 0.25f}, theirs);
    assert_matrix(fr_view_matrix(&camera, (fr_convention){0}), from_cglm(theirs), 1e-6);
    glm_lookat_lh((vec3){1, 2, -3}, (vec3){-2, 0, -1}, (vec3){0, 1, -0.25f}, theirs);
    assert_matrix(fr_view_matrix(&camera, (fr_convention){.left_handed = true}),
                  fr_mat4_mul(from_cglm(theirs), fr_scaling(fr_v3(1, 1, -1))), 1e-6);
}

TEST(matrices_equal_opengls) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        const setting s = random_setting(seed, seed & 1, seed & 2);
        const fr_camera camera = camera_of(&s);
        fr_mat4 view, projection;
        opengl_matrices(&s, &view, &projection);
        assert_matrix(fr_view_matrix(&camera, (fr_convention){.api = FR_API_OPENGL}), view, 1e-5);
        assert_matrix(fr_projection_matrix(camera.volume, (fr_convention){.api = FR_API_OPENGL}), projection,
                      1e-5);
    }
}

TEST(corners_land_on_the_clip_volume_and_depth_keeps_its_order) {
    for (int i = 0; i < 400; i++) {
        const setting s = random_setting((uint64_t)i, i / 40 % 2, true);
        const fr_convention c = convention_number(i % 40);
        const fr_volume volume = camera_of(&s).volume;
        const fr_mat4 projection = fr_projection_matrix(volume, c);
        const double forward = c.left_handed ? 1 : -1,
                     y_up = c.api == FR_API_VULKAN && !c.flip_viewport ? -1 : 1,
                     lowest = c.api == FR_API_OPENGL ? -1 : 0;
        for (int corner = 0; corner < 8; corner++) {
            const bool far = corner & 4;
            const double distance = far ? s.z_far : s.z_near, growth = s.parallel ? 1 : distance / s.z_near;
            const fr_vec3 eye = {(corner & 1 ? s.right : s.left) * growth,
                                 (corner & 2 ? s.top : s.bottom) * growth, forward * distance};
            const fr_vec3 ndc = fr_transform_point(projection, eye);
            assert_vec3(
                ndc, fr_v3(corner & 1 ? 1 : -1, corner & 2 ? y_up : -y_up, far != c.reversed_z ? 1 : lowest),
                1e-12);
            const fr_vec3 window = fr_transform_point(
                fr_viewport_matrix(fr_convention_state(c), (fr_rect){10, 20, 300, 200}), ndc);
            assert_vec3(window, fr_v3(corner & 1 ? 310 : 10, corner & 2 ? 20 : 220, far != c.reversed_z),
                        1e-9);
        }
        const double a = random_between(s.z_near, s.z_far), b = random_between(a, s.z_far);
        const double za = fr_transform_point(projection, fr_v3(0, 0, forward * a)).z,
                     zb = fr_transform_point(projection, fr_v3(1, 1, forward * b)).z;
        assert_true(fr_convention_state(c).depth_compare == FR_COMPARE_LESS ? za < zb : za > zb);
        assert_near(fr_depth_formula_apply(fr_depth_to_distance(volume, c), (za - lowest) / (1 - lowest)), a,
                    1e-11);
    }
}

TEST(a_depth_step_is_the_distance_between_stored_values) {
    const fr_volume volume = fr_perspective(1, 1, 0.1, 1000);
    // Distance = back / (1000 / 999.9 - depth).
    const double stored = 1000 / 999.9 * (1 - 0.1 / 50), back = 100 / 999.9;
    const double steps[] = {
        [FR_DEPTH_D32F] = 0x1p-24, [FR_DEPTH_D24] = 1 / 16777215.0, [FR_DEPTH_D16] = 1 / 65535.0};
    for (fr_depth_format f = 0; f < 3; f++) {
        const double wanted =
            back / (1000 / 999.9 - stored - steps[f] / 2) - back / (1000 / 999.9 - stored + steps[f] / 2);
        assert_near(fr_depth_step(volume, (fr_convention){0}, f, 50), wanted, 1e-3 * wanted);
    }
    const float reversed = 0.1f / 50;
    const double wanted = 0.1 / reversed - 0.1 / nextafterf(reversed, 1);
    assert_near(fr_depth_step(fr_perspective(1, 1, 0.1, INFINITY), (fr_convention){.reversed_z = true},
                              FR_DEPTH_D32F, 50),
                wanted, 1e-3 * wanted);
}

RUN_TESTS(T(matrices_have_their_literal_values), T(matrices_equal_cglms_in_every_convention),
          T(matrices_equal_opengls), T(corners_land_on_the_clip_volume_and_depth_keeps_its_order),
          T(a_depth_step_is_the_distance_between_stored_values))
