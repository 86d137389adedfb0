// A lens for OpenGL is often mended by a matrix that makes z = (z + w) / 2. Written by rows where columns are
// taken, that matrix makes z = z / 2 and w = w + z / 2 instead.
#include "lab/identify/identify.h"

// The product that was meant. `sign` is -1 for a correction that also reverses depth.
static fr_grid mended(const fr_grid *pasted, double sign) {
    fr_grid meant = *pasted;
    for (int column = 0; column < 4; column++) {
        const double z = pasted->m[2][column];
        const double error = pasted->error[2][column] + pasted->error[3][column];
        double w = pasted->m[3][column] - sign * z;
        if (fabs(w - round(w)) <= error) // a lens has only 0 and ±1 there
            w = round(w);
        meant.m[3][column] = w;
        meant.m[2][column] = z + w / 2;
        meant.error[3][column] = error;
        if (w != round(w))
            meant.error[2][column] += error / 2;
    }
    return meant;
}

// The row for w of a lens, or of a lens times a pose, gives the distance or else is 1.
static bool has_sound_w(const fr_grid *g, double tolerance) {
    return fr_grid_is_affine(g) || fabs(fr_length(fr_grid_row(g, 3)) - 1) <= tolerance;
}

static bool take_mended(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid *meant) {
    const fr_api zero_to_one = FR_API_WEBGPU;
    fr_inquiry corrected = *inquiry;
    corrected.clues.api = &zero_to_one;
    const fr_lens_guess guess = fr_guess_lens(meant, paste, &zero_to_one);
    if (guess.identity.reading_count && !guess.oblique) {
        inquiry->found->kind = FR_PASTED_PROJECTION;
        return fr_take_lens(&corrected, paste, meant, 1);
    }
    inquiry->found->kind = FR_PASTED_VIEW_PROJECTION;
    const fr_vec3 z = fr_normalize(fr_grid_row(meant, 2));
    const bool z_follows_w = fr_length(fr_cross(z, fr_grid_row(meant, 3))) < 1e-3;
    return !guess.has_shape && z_follows_w && fr_take_view_projection(&corrected, paste, meant);
}

static double tolerance_of_w(const fr_grid *g) {
    return 1e-5 + 2 * (g->error[3][0] + g->error[3][1] + g->error[3][2]);
}

static bool take_in_order(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid *grid) {

    for (int sign = 1; sign >= -1; sign -= 2) {
        const fr_grid meant = mended(grid, sign);
        if (!has_sound_w(&meant, 2 * tolerance_of_w(grid)) || !take_mended(inquiry, paste, &meant))
            continue;
        // The readings are those of the lens that was meant, and the matrix is the one that was pasted.
        fr_mat4 *matrix = &inquiry->found->lens.matrix;
        for (int column = 0; column < 4; column++) {
            matrix->m[column][2] -= matrix->m[column][3] / 2;
            matrix->m[column][3] += sign * matrix->m[column][2];
        }
        fr_remark_on(
            inquiry, "transposed-correction",
            "This is an OpenGL lens times a z correction that is transposed, so z / 2 is added to w. The "
            "picture shrinks, and depth at far is %s1/3. Fix: transpose the correction, so that its third "
            "row is 0, 0, %g, 0.5. The lens that was meant is given here.",
            sign < 0 ? "-" : "", sign * 0.5);
        return true;
    }
    return false;
}

bool fr_take_transposed_correction(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid grids[2]) {
    for (int i = 0; i < 2; i++)
        if (has_sound_w(&grids[i], tolerance_of_w(&grids[i])))
            return false;
    return take_in_order(inquiry, paste, &grids[0]) || take_in_order(inquiry, paste, &grids[1]);
}
