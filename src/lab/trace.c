// Follows a point through the very matrices that a view pushes.
#include <frusta/lab/trace.h>

const char *fr_clip_plane_name(int plane) {
    static const char *const names[FR_CLIP_PLANE_COUNT] = {"left", "right", "bottom", "top", "near", "far"};
    return names[plane];
}

// How fast stored depth grows with distance along the point's ray, under the matrix as it is.
static double depth_gradient(const fr_view *view, const fr_trace *trace) {
    if (view->state.log_far > 0)
        return fr_log_depth_line(view->state).a / (1 + trace->distance);
    const fr_vec4 z = fr_mat4_row(view->projection, 2);
    const fr_vec4 w = fr_mat4_row(view->projection, 3);
    const fr_vec4 clip = trace->clip;
    const fr_vec3 gaze = fr_v3(0, 0, view->convention.left_handed ? 1 : -1);
    const fr_vec3 along = fr_length(fr_xyz(w)) > 0 ? fr_mul(trace->eye, 1 / trace->distance) : gaze;
    const double slope =
        (fr_dot(fr_xyz(z), along) * clip.w - clip.z * fr_dot(fr_xyz(w), along)) / (clip.w * clip.w);
    return slope * fr_viewport_matrix(view->state, view->rect).m[2][2];
}

// In perspective, stored depth is linear in 1 / distance. A bias past the end of that leads to infinity.
static double distance_of_offset(const fr_view *view, const fr_trace *trace, double offset) {
    const double linear = offset == 0 ? 0 : offset / depth_gradient(view, trace);
    if (view->camera.volume.parallel || linear == 0)
        return linear;
    return linear < trace->distance ? linear / (1 - linear / trace->distance) : INFINITY;
}

static double stored_depth_of(const fr_view *view, const fr_trace *trace, double from_viewport) {
    const fr_depth_range range = fr_state_depth_range(view->state);
    double stored = from_viewport;
    if (view->state.log_far > 0) {
        const fr_depth_formula line = fr_log_depth_line(view->state);
        stored = line.b + line.a * log1p(trace->distance);
    }
    if (view->state.depth_clamp)
        stored = fmax(fmin(range.min, range.max), fmin(stored, fmax(range.min, range.max)));
    return stored;
}

fr_trace fr_trace_point(const fr_view *view, fr_depth_format format, fr_vec3 world) {
    enum { LEFT, RIGHT, BOTTOM, TOP, NEAR, FAR };
    fr_trace trace = {.world = world, .eye = fr_transform_point(view->view, world)};
    const fr_vec4 clip = trace.clip = fr_transform(view->projection, fr_v4(trace.eye, 1));
    trace.ndc = fr_mul(fr_xyz(clip), 1 / clip.w);
    fr_vec3 window = fr_transform_point(fr_viewport_matrix(view->state, view->rect), trace.ndc);
    trace.pixel_x = window.x;
    trace.pixel_y = window.y;

    trace.distance = view->convention.left_handed ? trace.eye.z : -trace.eye.z;
    trace.stored_depth = stored_depth_of(view, &trace, window.z);
    trace.depth_step =
        fr_stored_depth_step(format, view->state, trace.stored_depth) / fabs(depth_gradient(view, &trace));
    trace.bias_distance =
        distance_of_offset(view, &trace, fr_depth_bias_offset(format, view->state, trace.stored_depth));

    trace.behind_eye = clip.w <= 0;
    if (trace.behind_eye) {
        trace.clipped_by[NEAR] = true;
        return trace;
    }
    const double slack = 1e-13; // a point on a plane is inside
    const bool y_up = view->state.negative_viewport;
    const bool reversed = view->convention.reversed_z;
    trace.clipped_by[LEFT] = trace.ndc.x < -1 - slack;
    trace.clipped_by[RIGHT] = trace.ndc.x > 1 + slack;
    trace.clipped_by[y_up ? BOTTOM : TOP] = trace.ndc.y < -1 - slack;
    trace.clipped_by[y_up ? TOP : BOTTOM] = trace.ndc.y > 1 + slack;
    if (view->state.depth_clamp)
        return trace;
    const double z = view->state.minus_one_to_one ? (trace.ndc.z + 1) / 2 : trace.ndc.z;
    trace.clipped_by[reversed ? FAR : NEAR] = z < -slack;
    trace.clipped_by[reversed ? NEAR : FAR] = z > 1 + slack;
    return trace;
}

fr_status fr_trace_pixel(const fr_view *view, fr_depth_format format, double x, double y, double stored_depth,
                         fr_trace *trace) {
    const fr_depth_range range = fr_state_depth_range(view->state);
    const bool has_own_range = range.min != 0 || range.max != 1;
    if (has_own_range && (stored_depth - range.min) * (stored_depth - range.max) > 0)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "stored depth %g is outside the depth range, %g to %g, so no surface wrote it",
                       stored_depth, range.min, range.max);
    if (view->state.log_far > 0) {
        const fr_depth_formula line = fr_log_depth_line(view->state);
        return fr_trace_pixel_at_distance(view, format, x, y, expm1((stored_depth - line.b) / line.a), trace);
    }
    const double at_far = view->convention.reversed_z ? range.min : range.max;
    fr_mat4 to_ndc, to_eye, to_world;
    FR_TRY(fr_mat4_inverse(fr_viewport_matrix(view->state, view->rect), &to_ndc));
    FR_TRY(fr_mat4_inverse(view->projection, &to_eye));
    FR_TRY(fr_mat4_inverse(view->view, &to_world));
    fr_vec3 eye = fr_transform_point(to_eye, fr_transform_point(to_ndc, fr_v3(x, y, stored_depth)));
    if (!fr_is_finite(eye) || (isinf(view->camera.volume.z_far) && stored_depth == at_far))
        return fr_fail(
            FR_ERROR_ARGUMENT,
            "stored depth %g is infinitely far under this lens, so it is no point; it is the clear value",
            stored_depth);
    *trace = fr_trace_point(view, format, fr_transform_point(to_world, eye));
    return fr_ok();
}

fr_status fr_trace_pixel_at_distance(const fr_view *view, fr_depth_format format, double x, double y,
                                     double distance, fr_trace *trace) {
    if (!view->camera.volume.parallel && !(distance > 0))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "in perspective only what is ahead has a pixel; give a distance above 0");
    // The point lies on three planes: those of the pixel's column and row, and that of the distance.
    const fr_mat4 to_pixel = fr_mat4_mul(fr_viewport_matrix(view->state, view->rect), view->projection);
    fr_mat4 planes = fr_mat4_identity(), to_eye, to_world;
    for (int column = 0; column < 4; column++) {
        planes.m[column][0] = to_pixel.m[column][0] - x * to_pixel.m[column][3];
        planes.m[column][1] = to_pixel.m[column][1] - y * to_pixel.m[column][3];
    }
    FR_TRY(fr_mat4_inverse(planes, &to_eye));
    FR_TRY(fr_mat4_inverse(view->view, &to_world));
    const fr_vec3 eye =
        fr_transform_point(to_eye, fr_v3(0, 0, view->convention.left_handed ? distance : -distance));
    *trace = fr_trace_point(view, format, fr_transform_point(to_world, eye));
    return fr_ok();
}
