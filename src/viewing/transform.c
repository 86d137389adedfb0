// Modelling transforms.
#include <frusta/transform.h>

fr_mat4 fr_frame_to_parent(fr_vec3 origin, fr_vec3 u, fr_vec3 v, fr_vec3 w) {
    return (fr_mat4){
        {{u.x, u.y, u.z, 0}, {v.x, v.y, v.z, 0}, {w.x, w.y, w.z, 0}, {origin.x, origin.y, origin.z, 1}}};
}

fr_mat4 fr_translation(fr_vec3 offset) {
    return fr_frame_to_parent(offset, fr_v3(1, 0, 0), fr_v3(0, 1, 0), fr_v3(0, 0, 1));
}

fr_mat4 fr_scaling(fr_vec3 factors) {
    return (fr_mat4){{{factors.x, 0, 0, 0}, {0, factors.y, 0, 0}, {0, 0, factors.z, 0}, {0, 0, 0, 1}}};
}

fr_mat4 fr_shear(double xy, double xz, double yx, double yz, double zx, double zy) {
    return fr_frame_to_parent(fr_v3(0, 0, 0), fr_v3(1, yx, zx), fr_v3(xy, 1, zy), fr_v3(xz, yz, 1));
}

// Rodrigues: the part of v along the axis stays, and the rest turns in the plane across it.
static fr_vec3 turn(fr_vec3 v, fr_vec3 unit_axis, double angle) {
    fr_vec3 along = fr_mul(unit_axis, fr_dot(unit_axis, v));
    return fr_step(fr_step(along, fr_sub(v, along), cos(angle)), fr_cross(unit_axis, v), sin(angle));
}

static fr_mat4 rotation_about(fr_vec3 unit_axis, double angle) {
    return fr_frame_to_parent(fr_v3(0, 0, 0), turn(fr_v3(1, 0, 0), unit_axis, angle),
                              turn(fr_v3(0, 1, 0), unit_axis, angle), turn(fr_v3(0, 0, 1), unit_axis, angle));
}

fr_mat4 fr_rotation_x(double angle) {
    return rotation_about(fr_v3(1, 0, 0), angle);
}

fr_mat4 fr_rotation_y(double angle) {
    return rotation_about(fr_v3(0, 1, 0), angle);
}

fr_mat4 fr_rotation_z(double angle) {
    return rotation_about(fr_v3(0, 0, 1), angle);
}

fr_status fr_rotation(fr_vec3 axis, double angle, fr_mat4 *rotation) {
    if (!fr_is_finite(axis) || fr_length(axis) == 0 || !isfinite(angle))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a rotation needs a finite angle and a finite axis that is not zero");
    *rotation = rotation_about(fr_normalize(axis), angle);
    return fr_ok();
}

static fr_status check_plane(fr_plane plane) {
    if (!fr_is_finite(plane.point) || !fr_is_finite(plane.normal) || fr_length(plane.normal) == 0)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a plane needs a finite point and a finite normal that is not zero");
    return fr_ok();
}

// I - along·heightᵀ: moves each point against `along` by its height over the plane.
static fr_mat4 move_by_height(fr_plane plane, fr_vec4 along, double factor) {
    fr_vec3 n = fr_normalize(plane.normal);
    const double height[4] = {n.x, n.y, n.z, -fr_dot(n, plane.point)};
    const double direction[4] = {along.x, along.y, along.z, along.w};
    fr_mat4 result = fr_mat4_identity();
    for (int column = 0; column < 4; column++)
        for (int row = 0; row < 4; row++)
            result.m[column][row] -= factor * direction[row] * height[column];
    return result;
}

fr_status fr_reflection(fr_plane plane, fr_mat4 *reflection) {
    FR_TRY(check_plane(plane));
    *reflection = move_by_height(plane, fr_v4(fr_normalize(plane.normal), 0), 2);
    return fr_ok();
}

fr_status fr_planar_projection(fr_plane plane, fr_vec4 source, fr_mat4 *projection) {
    FR_TRY(check_plane(plane));
    fr_vec3 offset = fr_step(fr_xyz(source), plane.point, -source.w);
    double source_height = fr_dot(fr_normalize(plane.normal), offset);
    if (!(fabs(source_height) > 1e-12 * fr_length(offset)))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "cannot project onto a plane from a point in it or along a direction in it");
    // p - source·h(p)/h(source) has height 0, and w > 0 for points nearer to the plane than the source.
    *projection = move_by_height(plane, source, 1 / source_height);
    return fr_ok();
}

fr_mat4 fr_normal_matrix(fr_mat4 m) {
    fr_vec3 x = fr_transform_direction(m, fr_v3(1, 0, 0));
    fr_vec3 y = fr_transform_direction(m, fr_v3(0, 1, 0));
    fr_vec3 z = fr_transform_direction(m, fr_v3(0, 0, 1));
    // These cross products are the inverse transpose times the determinant, whose sign must go.
    double sign = fr_dot(x, fr_cross(y, z)) < 0 ? -1 : 1;
    return fr_frame_to_parent(fr_v3(0, 0, 0), fr_mul(fr_cross(y, z), sign), fr_mul(fr_cross(z, x), sign),
                              fr_mul(fr_cross(x, y), sign));
}
