// Reads a matrix back into the lens and the convention that made it.
#include "base/base.h"
#include "lab/identify/paste.h"

#include <frusta/lab.h>

#include <stdlib.h>

// The 16 numbers under one guess at their order, as [row][column].
typedef struct candidate {
    double m[4][4], error[4][4];
    fr_identity identity;
    double scores[4]; // of the readings; lower is likelier
} candidate;

static bool is_zero(double value) {
    return fabs(value) < 1e-7;
}

static bool is_affine(const candidate *c) {
    return is_zero(c->m[3][0]) && is_zero(c->m[3][1]) && is_zero(c->m[3][2]) && is_zero(c->m[3][3] - 1);
}

static fr_vec3 row_of(const candidate *c, int row) {
    return fr_v3(c->m[row][0], c->m[row][1], c->m[row][2]);
}

static bool is_rigid(const candidate *c) {
    bool rigid = is_affine(c);
    for (int i = 0; i < 9; i++)
        rigid &= fabs(fr_dot(row_of(c, i / 3), row_of(c, i % 3)) - (i / 3 == i % 3)) <
                 1e-4 + 4 * c->error[i / 3][i / 3];
    return rigid;
}

static bool has_projection_shape(const candidate *c) {
    const double(*m)[4] = c->m;
    if (m[0][0] == 0 || m[1][1] == 0 || !is_zero(m[1][0]) || !is_zero(m[2][0]) || !is_zero(m[2][1]) ||
        !is_zero(m[3][0]) || !is_zero(m[3][1]))
        return false;
    if (is_affine(c))
        return is_zero(m[0][1]) && m[2][2] != 0;
    return is_zero(fabs(m[3][2]) - 1) && is_zero(m[3][3]) && is_zero(m[0][3]) && is_zero(m[1][3]) &&
           m[2][3] != 0;
}

// The number with the fewest significant digits in min..max, nearest to `value`.
static double roundest(double value, double min, double max, double *digits) {
    *digits = 0;
    if (isinf(max) || (min <= 0 && max >= 0))
        return isinf(max) ? INFINITY : 0;
    for (int place = (int)floor(log10(fmax(fabs(min), fabs(max)))); ++*digits < 17; place--) {
        double unit = pow(10, abs(place)), count = round(place < 0 ? value * unit : value / unit);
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
    double digits, more_digits, rounded = roundest(value, min, max, &digits);
    *score += digits;
    // A number of three digits or more may lie in the range by chance; then the middle is the better guess.
    if (digits > 2 && max - min > 0.1 * fabs(rounded) * pow(10, -digits))
        rounded = roundest(value, value + (min - value) / 10, value + (max - value) / 10, &more_digits);
    return (fr_estimate){rounded, min, max};
}

// The distance at which NDC z has a given value. False where there is none in front of a perspective eye.
static bool distance_at(const candidate *c, bool left_handed, double z, fr_estimate *distance,
                        double *score) {
    const double slope = left_handed ? c->m[2][2] : -c->m[2][2], offset = c->m[2][3];
    const double slope_error = c->error[2][2], offset_error = c->error[2][3];
    if (c->identity.parallel) {
        double value = (z - offset) / slope, error = (offset_error + fabs(value) * slope_error) / fabs(slope);
        *distance = estimate(value, value - error, value + error, score);
        return isfinite(error);
    }
    // z = slope + offset / distance. Some engines keep an infinite far a few float steps inside the range.
    double inverse = (z - slope) / offset,
           error = (slope_error + fabs(inverse) * offset_error) / fabs(offset);
    if (!isfinite(error) || inverse < -fmax(error, 2e-6 / fabs(offset)))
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

// How unusual a reading is, apart from its digits, on the same scale.
static double oddness(const candidate *c, const fr_reading *r, const fr_paste *paste) {
    bool unlike_opengl = c->identity.y_flipped || r->left_handed || r->reversed;
    double odd = r->minus_one_to_one ? (unlike_opengl ? 0.3 : 0) : (unlike_opengl ? 0 : 0.1);
    if (c->identity.parallel)
        odd += (r->z_far.value <= 0 ? 50 : 0) + (r->z_near.value < 0 ? 0.5 : 0) + (r->reversed ? 0.4 : 0);
    odd += (r->minus_one_to_one ? paste->says_zero_to_one : paste->says_minus_one_to_one) ? 100 : 0;
    return odd + ((r->left_handed ? paste->says_right_handed : paste->says_left_handed) ? 100 : 0);
}

static void try_reading(candidate *c, bool left_handed, bool minus_one_to_one, const fr_paste *paste) {
    fr_identity *identity = &c->identity;
    fr_reading r = {.minus_one_to_one = minus_one_to_one,
                    .left_handed = left_handed,
                    .for_vulkan = convert_for_vulkan(identity, minus_one_to_one)};
    r.reversed = identity->parallel ? (c->m[2][2] < 0) == left_handed : c->m[2][3] > 0;
    double lowest = minus_one_to_one ? -1 : 0, score = 0;
    if (!distance_at(c, left_handed, r.reversed ? 1 : lowest, &r.z_near, &score) ||
        !distance_at(c, left_handed, r.reversed ? lowest : 1, &r.z_far, &score) || isinf(r.z_near.value))
        return;
    score += oddness(c, &r, paste);
    int at = identity->reading_count++;
    for (; at > 0 && c->scores[at - 1] > score; at--) {
        identity->readings[at] = identity->readings[at - 1];
        c->scores[at] = c->scores[at - 1];
    }
    identity->readings[at] = r;
    c->scores[at] = score;
}

static void read_lens(candidate *c) {
    fr_identity *id = &c->identity;
    const double width = 2 / fabs(c->m[0][0]), height = 2 / fabs(c->m[1][1]);
    // The window's middle is where clip x and y are 0.
    const int column = id->parallel ? 3 : 2;
    const double forward = id->parallel ? 1 : c->m[3][2];
    const double x = -forward * c->m[0][column] / c->m[0][0], y = -forward * c->m[1][column] / c->m[1][1];
    id->left = x - width / 2;
    id->right = x + width / 2;
    id->bottom = y - height / 2;
    id->top = y + height / 2;
    id->shift_x = x / width + 0.0;
    id->shift_y = y / height + 0.0;
    id->aspect = width / height;
    id->fov_y = id->parallel ? 0 : 2 * atan(height / 2);
}

static candidate read_as(const fr_paste *paste, bool by_columns, const fr_api *api) {
    candidate c = {.identity.by_columns = by_columns};
    for (int i = 0; i < 16; i++) {
        int row = by_columns ? i % 4 : i / 4, column = by_columns ? i / 4 : i % 4;
        c.identity.matrix.m[column][row] = c.m[row][column] = paste->values[i];
        c.error[row][column] = paste->errors[i];
    }
    if (!has_projection_shape(&c))
        return c;
    c.identity.parallel = is_affine(&c);
    c.identity.y_flipped = c.m[1][1] < 0;
    read_lens(&c);
    // In perspective, w says which way the camera looks. A parallel matrix does not.
    for (int i = 0; i < 4; i++) {
        bool left_handed = i & 2, minus_one_to_one = i & 1;
        if ((c.identity.parallel || left_handed == (c.m[3][2] > 0)) &&
            (!api || (*api == FR_API_OPENGL) == minus_one_to_one))
            try_reading(&c, left_handed, minus_one_to_one, paste);
    }
    // A parallel volume wholly behind the eye is listed only when nothing else fits.
    fr_identity *id = &c.identity;
    while (id->reading_count > 1 && id->readings[id->reading_count - 1].z_far.value <= 0)
        id->reading_count--;
    return c;
}

static fr_status name_other_matrix(const candidate *rows, const candidate *columns, const fr_api *api) {
    const candidate *both[] = {rows, columns};
    for (int i = 0; i < 2; i++) {
        const candidate *c = both[i];
        if (is_rigid(c))
            return fr_fail(FR_ERROR_FORMAT, "this is a view matrix (or the identity, or a model's pose): it "
                                            "only turns and moves; paste the projection");
        if (has_projection_shape(c))
            return fr_fail(FR_ERROR_FORMAT,
                           "this is shaped like a projection, but its third row gives no near and far%s; "
                           "check their signs",
                           api ? " in that API's depth range" : "");
    }
    for (int i = 0; i < 2; i++) {
        const candidate *c = both[i];
        // Depth and w both grow along the gaze, so their rows are parallel. That survives any view matrix.
        fr_vec3 z = row_of(c, 2), w = row_of(c, 3);
        bool spans = fr_length(fr_cross(row_of(c, 0), row_of(c, 1))) > 0;
        if (spans && fabs(fr_length(w) - 1) < 0.02 && fr_length(fr_cross(z, w)) < 0.02)
            return fr_fail(FR_ERROR_FORMAT, "this is a view-projection matrix: a perspective lens with a "
                                            "camera's pose multiplied in; paste the projection alone");
    }
    for (int i = 0; i < 2; i++)
        if (is_affine(both[i]) && fr_mat4_determinant(both[i]->identity.matrix) != 0)
            return fr_fail(FR_ERROR_FORMAT, "this is a parallel view-projection matrix, or a model matrix: "
                                            "it turns as well as scales; paste the projection alone");
    return fr_fail(FR_ERROR_FORMAT, "this is not a projection matrix, by rows or by columns; it may be an "
                                    "inverse one, or printed with too few digits");
}

static void add_notes(candidate *c, const candidate *other) {
    fr_identity *id = &c->identity;
    const fr_reading *best = &id->readings[0];
    const struct {
        bool applies;
        const char *text;
    } notes[] = {
        {other->identity.reading_count > 0,
         "Rows or columns is ambiguous: the numbers are a valid projection both ways."},
        {id->reading_count > 1 && c->scores[1] - c->scores[0] < 1,
         "The first readings are about equally likely, so this is ambiguous; knowing the API settles clip "
         "z."},
        {id->parallel, "A parallel matrix does not record handedness: it is inferred from near and far lying "
                       "in front of the eye."},
        {id->y_flipped && best->left_handed,
         "y down with +z forward may also be OpenCV's camera frame under a y-up API."},
        {c->m[0][0] < 0, "x is mirrored, which reverses the winding."},
        {!is_zero(c->m[0][1]) || (id->parallel && (!is_zero(c->m[0][2]) || !is_zero(c->m[1][2]))),
         "The lens is sheared: skewed pixels, or an oblique projection."},
        {isfinite(best->z_far.value) && best->z_far.max - best->z_far.min > 0.01 * fabs(best->z_far.value),
         "With these few digits, far is known only roughly; print more for a closer value."},
        {isinf(best->z_far.value), "Far is infinite, or too large for these digits to tell."},
    };
    for (size_t i = 0; i < FR_COUNT(notes); i++)
        if (notes[i].applies)
            id->notes[id->note_count++] = notes[i].text;
}

fr_status fr_identify(const char *text, size_t length, const fr_api *api, fr_identity *identity) {
    fr_paste paste = {0};
    FR_TRY(fr_read_paste(text, length, &paste));
    candidate rows = read_as(&paste, false, api), columns = read_as(&paste, true, api);
    bool by_columns = columns.identity.reading_count &&
                      (!rows.identity.reading_count || columns.scores[0] < rows.scores[0]);
    candidate *chosen = by_columns ? &columns : &rows;
    // The view matrix of a camera that looks down -z is a valid parallel projection too, but a very odd one.
    bool unturned = chosen->m[0][0] > 0 && chosen->m[1][1] > 0 && chosen->m[2][2] > 0;
    bool declared = paste.says_zero_to_one || paste.says_minus_one_to_one;
    if (!chosen->identity.reading_count || (is_rigid(chosen) && unturned && !declared))
        return name_other_matrix(&rows, &columns, api);
    add_notes(chosen, by_columns ? &rows : &columns);
    *identity = chosen->identity;
    return fr_ok();
}
