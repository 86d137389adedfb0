// Modelling transforms, against cglm and against what geometry says they must do.
#include "support/testing.h"

#include <cglm/cglm.h>

static void assert_same(fr_mat4 ours, mat4 theirs) {
    for (int i = 0; i < 16; i++)
        assert_near(ours.m[i / 4][i % 4], theirs[i / 4][i % 4], 2e-5);
}

TEST(compositions_and_inverses_agree_with_cglm) {
    seed_random(1);
    for (int i = 0; i < 100; i++) {
        const fr_vec3 axis = random_vec3(3), offset = random_vec3(3),
                      scale = fr_add(random_vec3(0.5), fr_v3(1, -1, 2));
        const double angle = random_between(-7, 7);
        fr_mat4 rotation, inverse;
        assert_ok(fr_rotation(axis, angle, &rotation));
        const fr_mat4 ours = fr_mat4_mul(fr_translation(offset), fr_mat4_mul(rotation, fr_scaling(scale)));
        mat4 theirs, their_inverse;
        glm_translate_make(theirs, (vec3){(float)offset.x, (float)offset.y, (float)offset.z});
        glm_rotate(theirs, (float)angle, (vec3){(float)axis.x, (float)axis.y, (float)axis.z});
        glm_scale(theirs, (vec3){(float)scale.x, (float)scale.y, (float)scale.z});
        assert_same(ours, theirs);
        assert_near(fr_mat4_determinant(ours), scale.x * scale.y * scale.z, 1e-12);
        assert_ok(fr_mat4_inverse(ours, &inverse));
        glm_mat4_inv(theirs, their_inverse);
        assert_same(inverse, their_inverse);
    }
}

TEST(simple_transforms_give_known_points) {
    const fr_vec3 p = {1, 2, 3};
    assert_vec3(fr_transform_point(fr_rotation_x(FR_PI / 2), p), fr_v3(1, -3, 2), 1e-12);
    assert_vec3(fr_transform_point(fr_rotation_y(FR_PI / 2), p), fr_v3(3, 2, -1), 1e-12);
    assert_vec3(fr_transform_point(fr_rotation_z(FR_PI / 2), p), fr_v3(-2, 1, 3), 1e-12);
    assert_vec3(fr_transform_point(fr_shear(1, 2, 3, 4, 5, 6), p), fr_v3(9, 17, 20), 1e-12);
    assert_vec3(fr_transform_point(
                    fr_frame_to_parent(fr_v3(10, 0, 0), fr_v3(0, 1, 0), fr_v3(0, 0, 1), fr_v3(1, 0, 0)), p),
                fr_v3(13, 1, 2), 1e-12);
}

TEST(planes_off_the_origin_reflect_and_catch_shadows) {
    const fr_plane plane = {{5, 2, 7}, {0, 3, 0}};
    fr_mat4 m;
    assert_ok(fr_reflection(plane, &m));
    assert_vec3(fr_transform_point(m, fr_v3(1, 5, 1)), fr_v3(1, -1, 1), 1e-12);
    assert_ok(fr_planar_projection(plane, (fr_vec4){1, 1, 0, 0}, &m));
    assert_vec3(fr_transform_point(m, fr_v3(1, 5, 1)), fr_v3(-2, 2, 1), 1e-12);
    assert_ok(fr_planar_projection(plane, (fr_vec4){0, 8, 0, 1}, &m));
    assert_vec3(fr_transform_point(m, fr_v3(1, 5, 1)), fr_v3(2, 2, 2), 1e-12);

    seed_random(2);
    for (int i = 0; i < 100; i++) {
        const fr_plane any = {random_vec3(9), random_vec3(1)};
        const fr_vec3 light = fr_step(any.point, fr_normalize(any.normal), 20),
                      point = fr_add(any.point, random_vec3(4));
        assert_ok(fr_planar_projection(any, fr_v4(light, 1), &m));
        const fr_vec3 shadow = fr_transform_point(m, point);
        assert_near(fr_dot(fr_sub(shadow, any.point), any.normal), 0, 1e-10);
        assert_near(fr_length(fr_cross(fr_sub(shadow, light), fr_sub(point, light))), 0, 1e-9);
    }
}

TEST(normals_stay_across_the_surface_and_outside) {
    const fr_mat4 m = fr_mat4_mul(fr_shear(0.5, 0, 0, 1, 0, 0), fr_scaling(fr_v3(-3, 1, 0.2)));
    const fr_vec3 normal = {1, 2, 2}, tangents[] = {{2, -1, 0}, {0, 1, -1}};
    const fr_vec3 turned = fr_transform_direction(fr_normal_matrix(m), normal);
    for (size_t i = 0; i < COUNT(tangents); i++)
        assert_near(fr_dot(turned, fr_transform_direction(m, tangents[i])), 0, 1e-12);
    assert_true(fr_dot(turned, fr_transform_direction(m, normal)) > 0);
}

TEST(degenerate_requests_are_named) {
    fr_mat4 m;
    assert_fails(fr_rotation(fr_v3(0, 0, 0), 1, &m), FR_ERROR_ARGUMENT, "axis");
    assert_fails(fr_reflection((fr_plane){0}, &m), FR_ERROR_ARGUMENT, "normal");
    assert_fails(fr_planar_projection((fr_plane){.normal = {0, 1, 0}}, (fr_vec4){1, 0, 0, 0}, &m),
                 FR_ERROR_ARGUMENT, "direction in it");
    assert_ok(fr_planar_projection((fr_plane){{1, 2, 3}, {0.3, 0.7, 0.1}}, (fr_vec4){0.1, 0.9, 0.2, 0}, &m));
    assert_fails(fr_mat4_inverse(m, &m), FR_ERROR_ARGUMENT, "no inverse");
}

RUN_TESTS(T(compositions_and_inverses_agree_with_cglm), T(simple_transforms_give_known_points),
          T(planes_off_the_origin_reflect_and_catch_shadows), T(normals_stay_across_the_surface_and_outside),
          T(degenerate_requests_are_named))
