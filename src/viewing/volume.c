// The ways to describe a view volume.
#include <frusta/projection.h>

fr_volume fr_perspective(double fov_y, double aspect, double z_near, double z_far) {
    double top = tan(fov_y / 2);
    return (fr_volume){
        .left = -top * aspect,
        .right = top * aspect,
        .bottom = -top,
        .top = top,
        .z_near = z_near,
        .z_far = z_far,
    };
}

fr_volume fr_frustum(double left, double right, double bottom, double top, double z_near, double z_far) {
    return (fr_volume){
        .left = left / z_near,
        .right = right / z_near,
        .bottom = bottom / z_near,
        .top = top / z_near,
        .z_near = z_near,
        .z_far = z_far,
    };
}

fr_volume fr_orthographic(double left, double right, double bottom, double top, double z_near, double z_far) {
    return (fr_volume){
        .parallel = true,
        .left = left,
        .right = right,
        .bottom = bottom,
        .top = top,
        .z_near = z_near,
        .z_far = z_far,
    };
}

fr_volume fr_pinhole(fr_intrinsics lens, int width, int height, double z_near, double z_far) {
    // OpenCV's image spans -0.5 to width - 0.5, and its y points down.
    return (fr_volume){
        .left = (-0.5 - lens.cx) / lens.fx,
        .right = (width - 0.5 - lens.cx) / lens.fx,
        .bottom = (lens.cy - (height - 0.5)) / lens.fy,
        .top = (lens.cy + 0.5) / lens.fy,
        .z_near = z_near,
        .z_far = z_far,
    };
}

fr_intrinsics fr_volume_intrinsics(fr_volume v, int width, int height) {
    const double fx = width / (v.right - v.left), fy = height / (v.top - v.bottom);
    return (fr_intrinsics){.fx = fx, .fy = fy, .cx = -v.left * fx - 0.5, .cy = v.top * fy - 0.5};
}

fr_volume fr_perspective_angles(double left, double right, double up, double down, double z_near,
                                double z_far) {
    return (fr_volume){
        .left = tan(left),
        .right = tan(right),
        .bottom = tan(down),
        .top = tan(up),
        .z_near = z_near,
        .z_far = z_far,
    };
}

fr_volume fr_oblique(fr_volume parallel, double angle, double scale, double distance) {
    parallel.shear_x = scale * cos(angle);
    parallel.shear_y = scale * sin(angle);
    parallel.shear_distance = distance;
    return parallel;
}

fr_volume fr_volume_stretch(fr_volume volume, double x, double y) {
    double grow_x = (volume.right - volume.left) * (x - 1) / 2;
    double grow_y = (volume.top - volume.bottom) * (y - 1) / 2;
    volume.left -= grow_x;
    volume.right += grow_x;
    volume.bottom -= grow_y;
    volume.top += grow_y;
    return volume;
}

fr_status fr_volume_check(fr_volume v) {
    if (!isfinite(v.z_near) || isnan(v.z_far))
        return fr_fail(FR_ERROR_ARGUMENT, "near is %g and far is %g; both must be numbers, and near finite",
                       v.z_near, v.z_far);
    if (!v.parallel && v.z_far <= 0)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "far is %g, but perspective sees only ahead; make far greater than 0", v.z_far);
    if (!v.parallel && v.z_near <= 0)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "near is %g, but perspective divides by distance; make near greater than 0", v.z_near);
    if (v.z_near >= v.z_far)
        return fr_fail(FR_ERROR_ARGUMENT, "near (%g) is not less than far (%g); raise far or lower near",
                       v.z_near, v.z_far);
    if (v.parallel && isinf(v.z_far))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "far is inf, but parallel depth is linear and needs an end; give a finite far");
    if (!isfinite(v.left + v.right + v.bottom + v.top + v.shear_x + v.shear_y + v.shear_distance))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "the lens is not finite; check its window, focal lengths and shear");
    if (v.left == v.right || v.bottom == v.top)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "the lens's window is empty; left must differ from right, and bottom from top");
    fr_mat4 projection = fr_projection_matrix(v, (fr_convention){.api = FR_API_OPENGL});
    for (int i = 0; i < 16; i++)
        if (!(fabs(projection.m[i / 4][i % 4]) < 1e38))
            return fr_fail(
                FR_ERROR_ARGUMENT,
                "the projection does not fit 32-bit floats; use a less extreme lens, near and far");
    return fr_ok();
}
