// View volume × clip convention. Every projection matrix in Frusta comes from this file.
#include <frusta/projection.h>

#include <float.h>

fr_raster_state fr_convention_state(fr_convention convention) {
    const bool near_is_greater =
        convention.reversed_z != (convention.depth_range.min > convention.depth_range.max);
    return (fr_raster_state){
        .clear_depth = near_is_greater ? 0 : 1,
        .depth_compare = near_is_greater ? FR_COMPARE_GREATER : FR_COMPARE_LESS,
        // y is flipped exactly once: here, or else in the matrix.
        .negative_viewport = convention.api != FR_API_VULKAN || convention.flip_viewport,
        // Vulkan judges winding in the framebuffer, so an upright picture keeps the model's own.
        .clockwise_front = false,
        .minus_one_to_one = convention.api == FR_API_OPENGL && !convention.clip_control,
        .depth_clamp = convention.depth_clamp,
        .depth_range = convention.depth_range,
        .depth_bias = convention.depth_bias,
    };
}

fr_depth_range fr_state_depth_range(fr_raster_state state) {
    const bool is_set = state.depth_range.min != 0 || state.depth_range.max != 0;
    return is_set ? state.depth_range : (fr_depth_range){.min = 0, .max = 1};
}

// Clip z = slope·distance + offset.
typedef struct depth_line {
    double slope, offset;
} depth_line;

// The line that takes the near plane to NDC z = at_near and the far plane to at_far.
static depth_line depth_line_through(fr_volume v, double at_near, double at_far) {
    if (v.parallel) {
        double slope = (at_far - at_near) / (v.z_far - v.z_near);
        return (depth_line){.slope = slope, .offset = at_near - slope * v.z_near};
    }
    // After the division, z = slope + offset / distance. An infinite far plane only makes 1 / far zero.
    double offset = (at_near - at_far) / (1 / v.z_near - 1 / v.z_far);
    return (depth_line){.slope = at_far - offset / v.z_far, .offset = offset};
}

static depth_line stored_depth_line(fr_volume v, fr_convention convention) {
    const fr_depth_range range = fr_state_depth_range(fr_convention_state(convention));
    return convention.reversed_z ? depth_line_through(v, range.max, range.min)
                                 : depth_line_through(v, range.min, range.max);
}

fr_mat4 fr_projection_matrix(fr_volume v, fr_convention convention) {
    const fr_raster_state state = fr_convention_state(convention);
    const double lowest = state.minus_one_to_one ? -1 : 0;
    const depth_line z =
        convention.reversed_z ? depth_line_through(v, 1, lowest) : depth_line_through(v, lowest, 1);
    const double f = convention.left_handed ? 1 : -1; // distance = f·z
    // s scales the window to -1..1, and m is its middle. The sign of sy is the y flip.
    const double sx = 2 / (v.right - v.left);
    const double mx = (v.right + v.left) / 2;
    const double sy = (state.negative_viewport ? 2 : -2) / (v.top - v.bottom);
    const double my = (v.top + v.bottom) / 2;
    // clang-format off
    if (v.parallel)
        return fr_mat4_from_rows((double[]){
            sx, 0,  f * sx * v.shear_x, -sx * (mx + v.shear_x * v.shear_distance),
            0,  sy, f * sy * v.shear_y, -sy * (my + v.shear_y * v.shear_distance),
            0,  0,  f * z.slope,        z.offset,
            0,  0,  0,                  1});
    return fr_mat4_from_rows((double[]){
        sx, 0,  -f * sx * mx, 0,
        0,  sy, -f * sy * my, 0,
        0,  0,  f * z.slope,  z.offset,
        0,  0,  f,            0});
    // clang-format on
}

fr_mat4 fr_viewport_matrix(fr_raster_state state, fr_rect rect) {
    double half_width = rect.width / 2.0, half_height = rect.height / 2.0;
    const fr_depth_range range = fr_state_depth_range(state);
    const double z_scale = (range.max - range.min) / (state.minus_one_to_one ? 2 : 1);
    return fr_mat4_mul(
        fr_translation(fr_v3(rect.x + half_width, rect.y + half_height, range.max - z_scale)),
        fr_scaling(fr_v3(half_width, state.negative_viewport ? -half_height : half_height, z_scale)));
}

fr_status fr_oblique_near_plane(fr_mat4 projection, fr_convention convention, fr_vec4 plane,
                                fr_mat4 *clipped) {
    const double lowest = fr_convention_state(convention).minus_one_to_one ? -1 : 0;
    const double at_near = convention.reversed_z ? 1 : lowest;
    const double at_far = convention.reversed_z ? lowest : 1;
    fr_mat4 to_eye;
    FR_TRY(fr_mat4_inverse(projection, &to_eye));
    // After Lengyel, 2005, for any convention. The new depth is the height over the plane, scaled so that the
    // highest far corner still lies on the far plane.
    double highest = 0;
    for (int corner = 0; corner < 4; corner++) {
        const double x = corner & 1 ? 1 : -1;
        const double y = corner & 2 ? 1 : -1;
        const fr_vec4 point = fr_transform(to_eye, (fr_vec4){x, y, at_far, 1});
        highest = fmax(highest, fr_dot(fr_xyz(plane), fr_xyz(point)) + plane.w * point.w);
    }
    // The eye is the point that clip space puts at x = y = w = 0. For a parallel lens it lies infinitely far
    // back.
    const fr_vec4 eye = fr_transform(to_eye, (fr_vec4){0, 0, at_near - at_far, 0});
    if (!(highest > 0) || !(fr_dot(fr_xyz(plane), fr_xyz(eye)) + plane.w * eye.w < 0))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "an oblique near plane must face away from the eye, with something in view beyond it");
    const double coefficients[] = {plane.x, plane.y, plane.z, plane.w};
    *clipped = projection;
    for (int column = 0; column < 4; column++)
        clipped->m[column][2] =
            at_near * projection.m[column][3] + (at_far - at_near) * coefficients[column] / highest;
    return fr_ok();
}

fr_depth_formula fr_matrix_depth_formula(fr_mat4 projection, fr_raster_state state, bool left_handed) {
    // Along the axis, stored depth = (a·distance + b) / (c·distance + d). This solves that for the distance.
    const fr_mat4 m = fr_mat4_mul(fr_viewport_matrix(state, (fr_rect){0}), projection);
    const double f = left_handed ? 1 : -1;
    const double a = f * m.m[2][2];
    const double b = m.m[3][2];
    const double c = f * m.m[2][3];
    const double d = m.m[3][3];
    if (a * d == b * c)
        return (fr_depth_formula){0};
    // Any multiple is the same formula. This one has the form of fr_depth_to_distance's.
    const double sign = b < 0 ? -1 : 1;
    const double scale = c == 0 ? -1 / a : sign / fabs(c);
    return (fr_depth_formula){-d * scale + 0.0, b * scale, c * scale + 0.0, -a * scale};
}

fr_depth_formula fr_depth_to_distance(fr_volume volume, fr_convention convention) {
    if (convention.log_depth)
        return (fr_depth_formula){0};
    depth_line z = stored_depth_line(volume, convention);
    if (volume.parallel)
        return (fr_depth_formula){1 / z.slope, -z.offset / z.slope, 0, 1};
    // offset / (depth - slope), signed so that the largest depth of an infinite lens gives +inf.
    double sign = z.offset > 0 ? 1 : -1;
    return (fr_depth_formula){0, sign * z.offset, sign, -sign * z.slope};
}

double fr_depth_formula_apply(fr_depth_formula f, double stored_depth) {
    return (f.a * stored_depth + f.b) / (f.c * stored_depth + f.d);
}

// The gap between neighbouring floats around x.
static double float_spacing(double x) {
    int exponent;
    frexp(fmax(fabs(x) * (1 - DBL_EPSILON), FLT_MIN), &exponent);
    return ldexp(1, exponent - FLT_MANT_DIG);
}

double fr_stored_depth_step(fr_depth_format format, fr_raster_state state, double stored) {
    double step = float_spacing(stored);
    if (format == FR_DEPTH_D16)
        step = 1.0 / 0xFFFF;
    else if (format == FR_DEPTH_D24)
        step = 1.0 / 0xFFFFFF;
    // NDC z is a float too. In -1..1 it is coarse at both ends, which is what defeats reversed-Z there.
    const fr_depth_range range = fr_state_depth_range(state);
    const double span = range.max - range.min;
    if (state.minus_one_to_one && state.log_far == 0)
        step = fmax(step, float_spacing(2 * (stored - range.min) / span - 1) * fabs(span) / 2);
    return step;
}

double fr_depth_bias_offset(fr_depth_format format, fr_raster_state state, double stored) {
    // A float's resolution is that of the triangle's largest depth. It shrinks toward 0, and so does the
    // bias.
    const fr_depth_bias bias = state.depth_bias;
    const double offset = bias.constant * fr_stored_depth_step(format, (fr_raster_state){0}, stored);
    if (bias.clamp > 0)
        return fmin(offset, bias.clamp);
    return bias.clamp < 0 ? fmax(offset, bias.clamp) : offset;
}

fr_depth_formula fr_log_depth_line(fr_raster_state state) {
    const fr_depth_range range = fr_state_depth_range(state);
    const double slope = fabs(range.max - range.min) / log1p(state.log_far);
    if (state.depth_compare == FR_COMPARE_GREATER)
        return (fr_depth_formula){.a = -slope, .b = fmax(range.min, range.max)};
    return (fr_depth_formula){.a = slope, .b = fmin(range.min, range.max)};
}

double fr_depth_step(fr_volume volume, fr_convention convention, fr_depth_format format, double distance) {
    if (convention.log_depth) {
        fr_raster_state state = fr_convention_state(convention);
        state.log_far = volume.z_far;
        const fr_depth_formula line = fr_log_depth_line(state);
        return fr_stored_depth_step(format, state, line.b + line.a * log1p(distance)) * (1 + distance) /
               fabs(line.a);
    }
    depth_line z = stored_depth_line(volume, convention);
    double stored = volume.parallel ? z.slope * distance + z.offset : z.slope + z.offset / distance;
    double gradient = volume.parallel ? z.slope : z.offset / (distance * distance);
    return fr_stored_depth_step(format, fr_convention_state(convention), stored) / fabs(gradient);
}

const char *fr_api_name(fr_api api) {
    static const char *const names[] = {"vulkan", "opengl", "d3d", "metal", "webgpu"};
    return names[api];
}

const char *fr_compare_name(fr_compare compare) {
    static const char *const names[] = {"less", "greater", "always"};
    return names[compare];
}

const char *fr_depth_format_name(fr_depth_format format) {
    static const char *const names[] = {"d32f", "d24", "d16"};
    return names[format];
}
