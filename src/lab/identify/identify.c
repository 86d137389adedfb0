// Decides what kind of thing was pasted. The most particular shapes are tried first.
#include "lab/identify/identify.h"

// A camera that looks along an axis has a view matrix that is a valid parallel lens too, but a very odd one.
static bool is_likelier_a_pose(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid grids[2]) {
    const fr_grid *g = &grids[!fr_grid_is_affine(&grids[0])];
    if (!fr_grid_is_affine(g) || fr_grid_distortion(g, 1) > 1e-4 + 6 * g->error[0][0])
        return false;
    const bool says_lens = inquiry->clues.is_lens || paste->role == FR_ROLE_PROJECTION ||
                           paste->says_zero_to_one || paste->says_minus_one_to_one;
    // This one is glOrtho(-1, 1, -1, 1, -1, 1), and also Unity's camera at the origin.
    const bool unit_cube = g->m[0][0] == 1 && g->m[1][1] == 1 && g->m[2][2] == -1 && g->m[0][3] == 0 &&
                           g->m[1][3] == 0 && g->m[2][3] == 0;
    const bool says_pose = paste->role == FR_ROLE_VIEW || paste->role == FR_ROLE_POSE ||
                           (inquiry->clues.tool && *inquiry->clues.tool == FR_TOOL_UNITY);
    return !says_lens && (!unit_cube || says_pose);
}

static bool is_plain_lens(const fr_lens_guess *guess) {
    return guess->identity.reading_count && !guess->oblique;
}

// The inverse of a reversed, infinite lens is such a lens itself: wide, upright, and with a large near.
static bool is_likelier_an_inverse(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid grids[2]) {
    bool odd = paste->says_inverse;
    for (int i = 0; i < 2; i++) {
        const fr_identity id = fr_guess_lens(&grids[i], paste, NULL).identity;
        odd |= id.reading_count && !id.parallel && id.aspect < 1 && id.fov_y > FR_PI / 2 &&
               id.readings[0].z_near.value > 1;
    }
    return odd && !inquiry->clues.is_lens && !inquiry->for_identity_alone;
}

// The inverse of each order that has one. w is exactly ±z in a lens, so what rounding left of that is mended.
static int invert_both(const fr_grid grids[2], fr_grid inverses[2]) {
    int count = 0;
    for (int i = 0; i < 2; i++) {
        fr_grid *g = &inverses[count];
        if (!fr_grid_invert(&grids[i], g))
            continue;
        if (fabs(fabs(g->m[3][2]) - 1) < 1e-5 && fabs(g->m[3][3]) < 1e-5 && g->m[3][0] == 0 &&
            g->m[3][1] == 0) {
            g->m[3][2] = round(g->m[3][2]);
            g->m[3][3] = 0;
        }
        count++;
    }
    return count;
}

static bool take_inverse_lens(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid grids[2]) {
    fr_grid inverses[2];
    const int count = invert_both(grids, inverses);
    for (int i = 0; i < count; i++) {
        const fr_lens_guess guess = fr_guess_lens(&inverses[i], paste, NULL);
        if (is_plain_lens(&guess) && (!guess.identity.parallel || paste->says_inverse))
            return fr_take_lens(inquiry, paste, &inverses[i], 1);
    }
    return false;
}

// How far a perspective product is from having a unit row for w, with the row for z along it.
static double unlike_product(const fr_grid *g) {
    const fr_vec3 z = fr_grid_row(g, 2), w = fr_grid_row(g, 3);
    const double tilt = fr_length(fr_cross(z, fr_normalize(w))) / fr_length(w);
    const double stretch = fabs(log(fr_length(w)));
    return fr_grid_is_affine(g) ? 0 : fmin(tilt, 1) + 0.01 * fmin(stretch, 10);
}

// Of the product and its inverse, by rows and by columns, the one that is most like a product goes first.
static bool take_product(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid grids[2]) {
    fr_grid all[4] = {grids[0], grids[1]};
    const int count = 2 + invert_both(grids, all + 2);
    const bool affine = fr_grid_is_affine(&grids[0]) || fr_grid_is_affine(&grids[1]);
    bool tried[4] = {0};
    for (int round = 0; round < count; round++) {
        int best = -1;
        for (int i = 0; i < count; i++)
            if (!tried[i] && (best < 0 || unlike_product(&all[i]) < unlike_product(&all[best]) - 1e-9))
                best = i;
        tried[best] = true;
        inquiry->found->kind = best < 2 ? FR_PASTED_VIEW_PROJECTION : FR_PASTED_INVERSE_PROJECTION;
        if (fr_grid_is_affine(&all[best]) == affine && fr_take_view_projection(inquiry, paste, &all[best]))
            return true;
    }
    return false;
}

static bool as_kind(const fr_inquiry *inquiry, fr_pasted_kind kind, bool taken) {
    inquiry->found->kind = taken ? kind : inquiry->found->kind;
    return taken;
}

// An affine matrix that turns about y or x has the rows of a sheared lens with an oblique near plane.
static bool may_be_lens(const fr_paste *paste, const fr_grid grids[2]) {
    for (int i = 0; i < 2; i++) {
        const fr_lens_guess guess = fr_guess_lens(&grids[i], paste, NULL);
        if (guess.identity.parallel && guess.oblique && (grids[i].m[0][2] != 0 || grids[i].m[1][2] != 0))
            return false;
    }
    return true;
}

// An oblique parallel lens is K·[R|t] for some K, once that is scaled up. A real K is in pixels as it stands.
static bool is_likelier_parallel(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid *grid) {
    const fr_lens_guess guess = fr_guess_lens(grid, paste, NULL);
    return fr_length(fr_grid_row(grid, 0)) < 4 && (inquiry->clues.is_lens || is_plain_lens(&guess));
}

static bool take_4x4(const fr_inquiry *inquiry, const fr_paste *paste) {
    const fr_grid grids[2] = {fr_grid_of(paste, false), fr_grid_of(paste, true)};
    const bool pose_first = is_likelier_a_pose(inquiry, paste, grids);
    if (pose_first && as_kind(inquiry, FR_PASTED_POSE, fr_take_pose(inquiry, paste))) {
        if (grids[0].m[0][0] == 1 && fabs(grids[0].m[1][1]) == 1 && grids[0].m[2][2] == -1)
            fr_remark_on(inquiry, NULL,
                         "A parallel lens of 2 by 2 has the same numbers; the word `projection` before them "
                         "reads them so.");
        return true;
    }
    if (as_kind(inquiry, FR_PASTED_INTRINSICS, fr_take_intrinsics(inquiry, paste)))
        return true;
    if (is_likelier_an_inverse(inquiry, paste, grids) &&
        as_kind(inquiry, FR_PASTED_INVERSE_PROJECTION, take_inverse_lens(inquiry, paste, grids))) {
        if (!paste->says_inverse)
            fr_remark_on(inquiry, NULL,
                         "It is also a valid reversed, infinite projection itself, though an unlikely one; "
                         "--projection takes it so.");
        return true;
    }
    for (int i = 0; i < 2; i++)
        if (!is_likelier_parallel(inquiry, paste, &grids[i]) &&
            as_kind(inquiry, FR_PASTED_VIEW_PROJECTION, fr_take_camera_matrix(inquiry, &grids[i])))
            return true;
    if (!inquiry->for_identity_alone && fr_take_transposed_correction(inquiry, paste, grids))
        return true;
    // A broken lens is believed only where the numbers are no sound inverse.
    const fr_lens_guess rows = fr_guess_lens(&grids[0], paste, NULL);
    const fr_lens_guess columns = fr_guess_lens(&grids[1], paste, NULL);
    if (!is_plain_lens(&rows) && !is_plain_lens(&columns) &&
        as_kind(inquiry, FR_PASTED_INVERSE_PROJECTION, take_inverse_lens(inquiry, paste, grids)))
        return true;
    return as_kind(inquiry, FR_PASTED_PROJECTION,
                   may_be_lens(paste, grids) && fr_take_lens(inquiry, paste, grids, 2)) ||
           as_kind(inquiry, FR_PASTED_POSE, !inquiry->clues.is_lens && fr_take_pose(inquiry, paste)) ||
           take_product(inquiry, paste, grids);
}

static bool take_numbers(const fr_inquiry *inquiry, const fr_paste *paste) {
    if (paste->count == 16)
        return take_4x4(inquiry, paste);
    if (as_kind(inquiry, FR_PASTED_POSE, fr_take_pose(inquiry, paste)) ||
        as_kind(inquiry, FR_PASTED_ANGLES, fr_take_angles(inquiry, paste)) ||
        as_kind(inquiry, FR_PASTED_INTRINSICS, fr_take_intrinsics(inquiry, paste)))
        return true;
    for (int by_columns = 0; by_columns < 2 && paste->count == 12; by_columns++) {
        const fr_grid grid = fr_grid_of(paste, by_columns);
        if (as_kind(inquiry, FR_PASTED_VIEW_PROJECTION, fr_take_camera_matrix(inquiry, &grid)))
            return true;
    }
    return false;
}

// A pose that the text names, among other things or in two pieces.
static bool take_named_pose(const fr_inquiry *inquiry, const fr_pasted_text *pasted) {
    const bool wants_pose = inquiry->clues.meaning && *inquiry->clues.meaning == FR_CAMERA_TO_WORLD;
    const fr_role *roles =
        wants_pose ? (fr_role[]){FR_ROLE_POSE, FR_ROLE_VIEW} : (fr_role[]){FR_ROLE_VIEW, FR_ROLE_POSE};
    fr_paste part, shift;
    for (size_t i = 0; i < 2; i++)
        if (fr_paste_part(pasted, roles[i], &part) && fr_take_pose(inquiry, &part))
            return true;
    return fr_paste_part(pasted, FR_ROLE_ROTATION, &part) &&
           (fr_paste_part(pasted, FR_ROLE_POSITION, &shift) ||
            fr_paste_part(pasted, FR_ROLE_TRANSLATION, &shift)) &&
           fr_take_turn_and_shift(inquiry, &part, &shift);
}

static bool take_named_intrinsics(const fr_inquiry *inquiry, const fr_pasted_text *pasted) {
    const fr_intrinsics k = {
        .fx = fr_paste_labelled(pasted, "fx", "fl_x"),
        .fy = fr_paste_labelled(pasted, "fy", "fl_y"),
        .cx = fr_paste_labelled(pasted, "cx", "ppx"),
        .cy = fr_paste_labelled(pasted, "cy", "ppy"),
    };
    if (k.fx > 0 && k.fy > 0 && isfinite(k.fx + k.fy + k.cx + k.cy)) {
        fr_set_intrinsics(inquiry, k);
        return true;
    }
    fr_paste part;
    return fr_paste_part(pasted, FR_ROLE_INTRINSICS, &part) && fr_take_intrinsics(inquiry, &part);
}

static void take_size(const fr_inquiry *inquiry, const fr_pasted_text *pasted) {
    const double width = fr_paste_labelled(pasted, "width", "image_width");
    const double height = fabs(fr_paste_labelled(pasted, "height", "image_height"));
    const bool in_text = !inquiry->clues.width && width >= 1 && height >= 1 && width + height < 1e6;
    inquiry->found->width = in_text ? (int)width : inquiry->clues.width;
    inquiry->found->height = in_text ? (int)height : inquiry->clues.height;
}

static fr_status not_a_camera(void) {
    return fr_fail(FR_ERROR_FORMAT,
                   "this is not a projection, a pose, intrinsics, or a product or an inverse of them, by "
                   "rows or by columns; it may be printed with too few digits");
}

static fr_status recognize(const fr_inquiry *inquiry, const fr_pasted_text *pasted) {
    fr_recognition *found = inquiry->found;
    fr_paste paste;
    const fr_status has_4x4 = fr_paste_4x4(pasted, &paste);
    if (has_4x4.code != FR_OK)
        take_size(inquiry, pasted);
    if (fr_take_camera_text(inquiry, &pasted->text)) {
        if (found->pose_count)
            found->kind = FR_PASTED_POSE;
        else
            found->kind = found->has_matrix ? FR_PASTED_PROJECTION : FR_PASTED_INTRINSICS;
        return fr_ok();
    }
    fr_status of_angles;
    if (fr_take_euler_angles(inquiry, pasted, &of_angles))
        return of_angles;
    if (inquiry->clues.meaning &&
        as_kind(inquiry, FR_PASTED_POSE,
                take_named_pose(inquiry, pasted) || (has_4x4.code == FR_OK && fr_take_pose(inquiry, &paste))))
        return fr_ok();
    if (has_4x4.code == FR_OK && take_4x4(inquiry, &paste)) {
        if (!found->pose_count && paste.role == FR_ROLE_PROJECTION)
            take_named_pose(inquiry, pasted);
        return fr_ok();
    }
    const bool has_lens = as_kind(inquiry, FR_PASTED_INTRINSICS, take_named_intrinsics(inquiry, pasted));
    if (as_kind(inquiry, FR_PASTED_POSE, take_named_pose(inquiry, pasted)) || has_lens)
        return fr_ok();
    if (has_4x4.code == FR_OK)
        return not_a_camera();
    if (fr_paste_all(pasted, &paste) && take_numbers(inquiry, &paste))
        return fr_ok();
    const size_t count = pasted->for_others.count;
    if (count == 16)
        return has_4x4;
    return fr_fail(FR_ERROR_FORMAT,
                   "found %zu numbers, which are no 4x4 or 3x4 matrix, K, rotation, quaternion with a "
                   "translation, or four angles; paste one of those alone",
                   count);
}

fr_status fr_recognize(const char *text, size_t length, const fr_clues *clues, fr_recognition *recognition) {
    FR_NOT_NULL(recognition);
    fr_inquiry inquiry = {.clues = clues ? *clues : (fr_clues){0}, .found = recognition};
    if (inquiry.clues.tool && !fr_describe_tool(*inquiry.clues.tool))
        return fr_fail(FR_ERROR_ARGUMENT, "fr_recognize: there is no tool %d", (int)*inquiry.clues.tool);
    *recognition = (fr_recognition){.width = inquiry.clues.width, .height = inquiry.clues.height};
    fr_pasted_text pasted;
    fr_status status = fr_open_paste(text, length, &pasted);
    pasted.tool = inquiry.clues.tool ? fr_describe_tool(*inquiry.clues.tool) : NULL;
    if (status.code == FR_OK)
        status = recognize(&inquiry, &pasted);
    fr_close_paste(&pasted);
    if (status.code == FR_OK && recognition->has_lens)
        fr_relate_lens_to_size(&inquiry);
    return status;
}

static fr_status refuse_all_but_projections(const fr_recognition *found, bool has_api) {
    static const char *const others[] = {
        [FR_PASTED_POSE] = "a view matrix (or the identity, or a model's pose): it only turns and moves",
        [FR_PASTED_INTRINSICS] = "a camera's intrinsics, K",
        [FR_PASTED_VIEW_PROJECTION] = "a view-projection matrix: a lens with a camera's pose multiplied in",
        [FR_PASTED_INVERSE_PROJECTION] = "not a projection but the inverse of one",
    };
    if (found->kind != FR_PASTED_PROJECTION)
        return fr_fail(FR_ERROR_FORMAT, "this is %s; paste the projection alone", others[found->kind]);
    if (!found->lens.reading_count)
        return fr_fail(
            FR_ERROR_FORMAT,
            "this is shaped like a projection, but its third row gives no near and far%s; check their signs",
            has_api ? " in that API's depth range" : "");
    return found->oblique ? fr_fail(FR_ERROR_FORMAT,
                                    "this projection has an oblique near plane, which fr_recognize reads")
                          : fr_ok();
}

fr_status fr_identify(const char *text, size_t length, const fr_api *api, fr_identity *identity) {
    fr_recognition found = {0};
    const fr_inquiry inquiry = {.clues.api = api, .for_identity_alone = true, .found = &found};
    fr_pasted_text pasted;
    fr_paste paste;
    fr_status status = fr_open_paste(text, length, &pasted);
    if (status.code == FR_OK)
        status = fr_paste_4x4(&pasted, &paste);
    if (status.code == FR_OK)
        status =
            take_4x4(&inquiry, &paste) ? refuse_all_but_projections(&found, api != NULL) : not_a_camera();
    fr_close_paste(&pasted);
    if (status.code == FR_OK)
        *identity = found.lens;
    return status;
}
