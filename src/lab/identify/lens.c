// Reads a projection matrix back into the lens and the convention that made it.
#include "lab/identify/identify.h"

#include <stdlib.h>

// Of the rows for x, y and w.
static bool has_projection_shape(const fr_grid *g) {
    if (g->m[0][0] == 0 || g->m[1][1] == 0 || !fr_grid_is_zero(g, 1, 0) || !fr_grid_is_zero(g, 3, 0) ||
        !fr_grid_is_zero(g, 3, 1))
        return false;
    if (fr_grid_is_affine(g))
        return fr_grid_is_zero(g, 0, 1);
    return fabs(fabs(g->m[3][2]) - 1) < 1e-7 && fr_grid_is_zero(g, 3, 3) && fr_grid_is_zero(g, 0, 3) &&
           fr_grid_is_zero(g, 1, 3);
}

double fr_roundest(double value, double min, double max, double *digits) {
    *digits = 0;
    if (isinf(max) || (min <= 0 && max >= 0))
        return isinf(max) ? INFINITY : 0;
    if (!isfinite(min + max))
        return value;
    for (int place = (int)floor(log10(fmax(fabs(min), fabs(max)))); ++*digits < 17; place--) {
        double unit = pow(10, abs(place));
        double count = round(place < 0 ? value * unit : value / unit);
        double rounded = place < 0 ? count / unit : count * unit;
        if (rounded >= min && rounded <= max) {
            *digits = floor(log10(fabs(count))) + 1 - (fabs(count) == 1 ? 0.2 : 0); // 0.1 is rounder than 0.2
            return rounded;
        }
    }
    return value;
}

// Adds the digits that it takes to *score.
static fr_estimate estimate(double value, double min, double max, double *score) {
    double digits, more_digits, rounded = fr_roundest(value, min, max, &digits);
    *score += digits > 3 ? 5 : digits; // hardly anyone types more, so among those fewer digits are luck
    // A number of three digits or more may lie in the range by chance; then the middle is the better guess.
    if (digits > 2 && max - min > 0.1 * fabs(rounded) * pow(10, -digits))
        rounded = fr_roundest(value, value + (min - value) / 10, value + (max - value) / 10, &more_digits);
    return (fr_estimate){.value = rounded, .min = min, .max = max};
}

// Clip z = slope·distance + offset.
typedef struct depth_line {
    double slope, offset, slope_error, offset_error;
} depth_line;

static depth_line depth_along_axis(const fr_lens_guess *c, bool left_handed) {
    const fr_grid *g = &c->grid;
    depth_line line = {
        .slope = left_handed ? g->m[2][2] : -g->m[2][2],
        .offset = g->m[2][3],
        .slope_error = g->error[2][2],
        .offset_error = g->error[2][3],
    };
    // A small slope that is a whole number of the float steps near 1 was left over from a subtraction there.
    const double step = 0x1p-24;
    if (!c->identity.parallel && line.slope != 0 && fabs(line.slope) < 0.1 &&
        fabs(remainder(line.slope, step)) <= line.slope_error && line.slope_error < step / 8)
        line.slope_error += 2 * step;
    return line;
}

// An oblique near plane tilts the far plane, which keeps its distance only at the corner that reaches it
// first.
static depth_line depth_along_corner(const fr_lens_guess *c, depth_line line, bool reversed) {
    const fr_identity *id = &c->identity;
    const double *z = c->grid.m[2], sign = reversed ? -1 : 1;
    const double x = sign * z[0] > 0 ? id->right : id->left;
    const double y = sign * z[1] > 0 ? id->top : id->bottom;
    const double error = 2 * (c->grid.error[2][0] * fabs(x) + c->grid.error[2][1] * fabs(y));
    if (id->parallel) {
        line.offset += z[0] * x + z[1] * y;
        line.offset_error += error;
    } else {
        line.slope += z[0] * x + z[1] * y;
        line.slope_error += error;
    }
    return line;
}

// The distance at which NDC z has a given value. False where there is none in front of a perspective eye.
static bool distance_at(depth_line line, bool parallel, double z, fr_estimate *distance, double *score) {
    if (parallel) {
        double value = (z - line.offset) / line.slope;
        double error = (line.offset_error + fabs(value) * line.slope_error) / fabs(line.slope);
        *distance = estimate(value, value - error, value + error, score);
        return isfinite(error);
    }
    // z = slope + offset / distance. Some engines keep an infinite far a few float steps inside the range.
    double inverse = (z - line.slope) / line.offset;
    double error = (line.slope_error + fabs(inverse) * line.offset_error) / fabs(line.offset);
    if (!isfinite(error) || inverse < -fmax(error, 2e-6 / fabs(line.offset)))
        return false;
    inverse = fmax(inverse, 0);
    *distance = estimate(1 / inverse, 1 / (inverse + error),
                         inverse > error ? 1 / (inverse - error) : INFINITY, score);
    return true;
}

// Made by row operations on the pasted numbers, so it has no digits that they lack.
static fr_mat4 convert_for_vulkan(const fr_identity *identity, bool minus_one_to_one) {
    double z_scale = minus_one_to_one ? 0.5 : 1;
    fr_mat4 correction = fr_mat4_mul(fr_translation(fr_v3(0, 0, 1 - z_scale)),
                                     fr_scaling(fr_v3(1, identity->y_flipped ? 1 : -1, z_scale)));
    return fr_mat4_mul(correction, identity->matrix);
}

static double oddness_of_parallel(const fr_reading *r) {
    double odd = 0;
    if (r->z_far.value <= 0) // all of it lies behind the eye
        odd += 50;
    if (r->z_near.value < 0)
        odd += 0.5;
    if (r->reversed)
        odd += 0.4;
    return odd;
}

// The digits can still outweigh this, so that a matrix with the wrong range for its tool is found out.
static double oddness_for_tool(const fr_reading *r, const fr_tool_info *tool) {
    const bool zero_to_one = tool->zero_to_one || r->reversed;
    double odd = 0;
    if (r->minus_one_to_one == zero_to_one)
        odd += 3;
    if (r->left_handed != (tool->view_basis.forward.z > 0))
        odd += 10;
    return odd;
}

// How unusual a reading is, apart from its digits, on the same scale.
static double oddness(const fr_identity *id, const fr_reading *r, const fr_paste *paste) {
    bool unlike_opengl = id->y_flipped || r->left_handed || r->reversed;
    double odd = 0;
    if (r->minus_one_to_one && unlike_opengl)
        odd = 0.3;
    if (!r->minus_one_to_one && !unlike_opengl)
        odd = 0.1;
    if (id->parallel)
        odd += oddness_of_parallel(r);
    if (paste->tool)
        odd += oddness_for_tool(r, paste->tool);
    const double against_the_text = 100;
    if (r->minus_one_to_one ? paste->says_zero_to_one : paste->says_minus_one_to_one)
        odd += against_the_text;
    if (r->left_handed ? paste->says_right_handed : paste->says_left_handed)
        odd += against_the_text;
    return odd;
}

static void try_reading(fr_lens_guess *c, bool left_handed, bool minus_one_to_one, const fr_paste *paste) {
    fr_identity *id = &c->identity;
    fr_reading r = {
        .minus_one_to_one = minus_one_to_one,
        .left_handed = left_handed,
        .for_vulkan = convert_for_vulkan(id, minus_one_to_one),
    };
    const depth_line axis = depth_along_axis(c, left_handed);
    r.reversed = id->parallel ? axis.slope < 0 : axis.offset > 0;
    const depth_line farthest = c->oblique ? depth_along_corner(c, axis, r.reversed) : axis;
    const double lowest = minus_one_to_one ? -1 : 0;
    const double at_near = r.reversed ? 1 : lowest;
    double score = 0;
    if (!distance_at(farthest, id->parallel, r.reversed ? lowest : 1, &r.z_far, &score))
        return;
    // An oblique plane's near is where the axis meets it, if it does. Its digits say nothing.
    double unused = 0;
    const bool has_near =
        distance_at(axis, id->parallel, at_near, &r.z_near, c->oblique ? &unused : &score) &&
        isfinite(r.z_near.value);
    if (!has_near && !(c->oblique && distance_at(farthest, id->parallel, at_near, &r.z_near, &unused)))
        return;
    score += oddness(id, &r, paste);
    int at = id->reading_count++;
    for (; at > 0 && c->scores[at - 1] > score; at--) {
        id->readings[at] = id->readings[at - 1];
        c->scores[at] = c->scores[at - 1];
    }
    id->readings[at] = r;
    c->scores[at] = score;
}

// Where clip x or y is `side` times w. A parallel window was typed in, so its edges are rounded as far as
// they allow.
static double window_edge(const fr_lens_guess *c, int row, double side) {
    const double *m = c->grid.m[row], *error = c->grid.error[row];
    side = m[row] < 0 ? -side : side;
    if (!c->identity.parallel)
        return (side - c->grid.m[3][2] * m[2]) / m[row];
    const double edge = (side - m[3]) / m[row];
    const double slack =
        ((fabs(m[3]) == 1 || m[3] == 0 ? 0 : error[3]) + fabs(edge) * error[row]) / fabs(m[row]);
    double digits, rounded = fr_roundest(edge, edge - slack, edge + slack, &digits);
    return slack < 0.01 / fabs(m[row]) && (digits <= 3 || rounded == round(rounded)) ? rounded : edge;
}

static void read_window(fr_lens_guess *c) {
    fr_identity *id = &c->identity;
    id->left = window_edge(c, 0, -1);
    id->right = window_edge(c, 0, 1);
    id->bottom = window_edge(c, 1, -1);
    id->top = window_edge(c, 1, 1);
    const double width = id->right - id->left, height = id->top - id->bottom;
    id->shift_x = (id->left + id->right) / 2 / width + 0.0;
    id->shift_y = (id->bottom + id->top) / 2 / height + 0.0;
    id->aspect = width / height;
    id->fov_y = id->parallel ? 0 : 2 * atan(height / 2);
}

fr_lens_guess fr_guess_lens(const fr_grid *grid, const fr_paste *paste, const fr_api *api) {
    fr_lens_guess c = {
        .grid = *grid,
        .identity = {.matrix = fr_grid_matrix(grid), .by_columns = grid->by_columns},
    };
    fr_identity *id = &c.identity;
    if (!has_projection_shape(grid))
        return c;
    id->parallel = fr_grid_is_affine(grid);
    id->y_flipped = grid->m[1][1] < 0;
    read_window(&c);
    c.has_shape = isfinite(id->aspect + id->shift_x + id->shift_y) && id->aspect > 0;
    c.oblique = !fr_grid_is_zero(grid, 2, 0) || !fr_grid_is_zero(grid, 2, 1);
    c.no_depth = grid->m[2][id->parallel ? 2 : 3] == 0;
    // In perspective, w says which way the camera looks. A parallel matrix does not.
    for (int i = 0; i < 4 && c.has_shape && !c.no_depth; i++) {
        bool left_handed = i & 2, minus_one_to_one = i & 1;
        if ((id->parallel || left_handed == (grid->m[3][2] > 0)) &&
            (!api || (*api == FR_API_OPENGL) == minus_one_to_one))
            try_reading(&c, left_handed, minus_one_to_one, paste);
    }
    // A parallel volume wholly behind the eye is listed only when nothing else fits.
    while (id->reading_count > 1 && id->readings[id->reading_count - 1].z_far.value <= 0)
        id->reading_count--;
    return c;
}
