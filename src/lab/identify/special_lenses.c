// Chooses among the guesses at a lens, and names what is special or broken in it.
#include "lab/identify/identify.h"

// Lower is better. A plain lens goes before a special one, and that before a broken one.
static double rank(const fr_lens_guess *c) {
    if (!c->has_shape)
        return INFINITY;
    if (c->identity.reading_count)
        return c->scores[0] + (c->oblique ? 1000 : 0);
    // An affine matrix with no depth is any flattening at all, unless it is very plainly a lens.
    const bool sheared = !fr_grid_is_zero(&c->grid, 0, 2) || !fr_grid_is_zero(&c->grid, 1, 2);
    return c->oblique || (c->identity.parallel && sheared) ? INFINITY : 2000;
}

// Takes a quarter turn, from clip x toward clip y, back out.
static fr_grid turned_back(fr_grid grid, int quarters) {
    for (; quarters > 0; quarters--) {
        const fr_grid before = grid;
        for (int column = 0; column < 4; column++) {
            grid.m[0][column] = before.m[1][column];
            grid.m[1][column] = 0 - before.m[0][column];
            grid.error[0][column] = before.error[1][column];
            grid.error[1][column] = before.error[0][column];
        }
    }
    return grid;
}

static bool is_whole(double value, double error) {
    return fabs(value - round(value)) <= error;
}

static double fov_error(const fr_lens_guess *c) {
    return 2 * (c->grid.error[1][1] + 4e-7 * fabs(c->grid.m[1][1])) / (1 + pow(c->grid.m[1][1], 2));
}

// The whole number of degrees whose tangent, taken in radians, gives this lens; or 0.
static int degrees_taken_as_radians(const fr_lens_guess *c) {
    const double fov = c->identity.fov_y, error = fov_error(c);
    const bool negative = c->grid.m[0][0] < 0;
    const bool is_round =
        is_whole(2 * fov / FR_DEGREE, 2 * error / FR_DEGREE) || is_whole(20 * fov, 20 * error);
    if (c->identity.parallel || error > 4e-3 || (is_round && !negative))
        return 0;
    // With few digits some angle would fit by chance, so then only the usual ones are tried.
    const int step = error < 1e-5 ? 1 : 5;
    for (int degrees = 10; degrees <= 150; degrees += step)
        if (fabs(remainder(degrees - (negative ? -fov : fov), 2 * FR_PI)) <= error)
            return degrees;
    return 0;
}

static void remark_on_angle(const fr_inquiry *inquiry, const fr_lens_guess *c, int degrees, bool negative) {
    const double fov = c->identity.fov_y / FR_DEGREE;
    const double meant = fov / FR_DEGREE;
    const double error = fov_error(c) / FR_DEGREE;
    if (degrees)
        fr_remark_on(inquiry, "degrees-as-radians",
                     "%d was passed as radians, which gives %.4g°%s. Fix: pass radians(%d).", degrees, fov,
                     negative ? " and a picture turned upside down" : "", degrees);
    else if (!c->identity.parallel && meant > 9 && meant < 151 && is_whole(meant, error / FR_DEGREE))
        fr_remark_on(inquiry, "radians-as-degrees",
                     "%.4g radians was taken for degrees, or converted twice. Fix: pass %.0f where degrees "
                     "are wanted.",
                     fov, meant);
}

static void remark_on_depth(const fr_inquiry *inquiry, const fr_lens_guess *c) {
    const double slope = c->grid.m[2][2];
    if (c->no_depth && c->identity.parallel)
        fr_remark_on(
            inquiry, "no-depth",
            "The third row ignores z, so all depths are the same. Fix: give the lens a near and a far.");
    else if (c->no_depth && slope == 0)
        fr_remark_on(inquiry, "no-depth",
                     "The third row is empty, so every depth is 0. Fix: a reversed, infinite lens needs near "
                     "in that row's last column, and near must be above 0.");
    else if (c->no_depth)
        fr_remark_on(inquiry, "no-depth",
                     "The third row %s the fourth, so z / w is %g at every distance, as with near 0. Fix: "
                     "make near greater than 0, and put it into the third row's last column.",
                     slope == c->grid.m[3][2] ? "equals" : "is a multiple of", slope / c->grid.m[3][2]);
    else if (!c->identity.reading_count)
        fr_remark_on(inquiry, "no-depth-range",
                     "The third row gives no near and far in front of the eye%s. Fix: near and far are both "
                     "positive distances; check their signs, and that of the fourth row.",
                     inquiry->clues.api ? ", in that API's depth range" : "");
}

static void add_notes(fr_lens_guess *c, bool valid_both_ways, bool unsure) {
    fr_identity *id = &c->identity;
    const fr_reading *best = &id->readings[0];
    const fr_grid *g = &c->grid;
    const struct {
        bool applies;
        const char *text;
    } notes[] = {
        {valid_both_ways, "Rows or columns is ambiguous: the numbers are a valid projection both ways."},
        {unsure, "The first readings are about equally likely, so this is ambiguous; knowing the API settles "
                 "clip z."},
        {id->parallel, "A parallel matrix does not record handedness: it is inferred from near and far lying "
                       "in front of the eye."},
        {id->y_flipped && best->left_handed,
         "y down with +z forward may also be OpenCV's camera frame under a y-up API."},
        {g->m[0][0] < 0, "x is mirrored, which reverses the winding."},
        {!fr_grid_is_zero(g, 0, 1) ||
             (id->parallel && (!fr_grid_is_zero(g, 0, 2) || !fr_grid_is_zero(g, 1, 2))),
         "The lens is sheared: skewed pixels, or an oblique projection."},
        {isfinite(best->z_far.value) && best->z_far.max - best->z_far.min > 0.01 * fabs(best->z_far.value),
         "With these few digits, far is known only roughly; print more for a closer value."},
        {isinf(best->z_far.value), "Far is infinite, or too large for these digits to tell."},
    };
    for (size_t i = 0; i < FR_COUNT(notes); i++)
        if (notes[i].applies)
            id->notes[id->note_count++] = notes[i].text;
}

static void read_near_planes(const fr_inquiry *inquiry) {
    fr_recognition *found = inquiry->found;
    const fr_vec4 z = fr_mat4_row(found->lens.matrix, 2);
    const fr_vec4 w = fr_mat4_row(found->lens.matrix, 3);
    for (int i = 0; i < found->lens.reading_count; i++) {
        const fr_reading *r = &found->lens.readings[i];
        const double of_z = r->reversed ? -1 : 1;
        const double of_w = r->reversed || r->minus_one_to_one ? 1 : 0;
        const fr_vec3 normal = fr_step(fr_mul(fr_xyz(z), of_z), fr_xyz(w), of_w);
        found->near_planes[i] = fr_v4(fr_normalize(normal), (of_z * z.w + of_w * w.w) / fr_length(normal));
    }
    fr_remark_on(inquiry, NULL,
                 "The near plane is oblique, as for a mirror or a portal. Near is where the view axis meets "
                 "it. The far plane is tilted too, and depth no longer gives distance by itself.");
}

static void remark_on_parallel(const fr_inquiry *inquiry, const fr_paste *paste) {
    fr_recognition *found = inquiry->found;
    fr_identity *id = &found->lens;
    const bool declared = paste->says_zero_to_one || paste->says_minus_one_to_one;
    if (id->matrix.m[3][2] == 0 && id->reading_count && !inquiry->clues.api && !declared) {
        const double reach = 1 / fabs(id->matrix.m[2][2]);
        found->clip_z_unsure = true;
        fr_remark_on(
            inquiry, NULL,
            "Clip z is ambiguous: -1..1 with near %.5g and far %.5g is as likely as 0..1 with near 0. Under "
            "0..1 the first loses half the scene, all that is behind the eye. --api settles it.",
            -reach, reach);
    }
    const bool says_vulkan = declared || (inquiry->clues.api && *inquiry->clues.api == FR_API_VULKAN);
    if (!id->y_flipped || id->left != 0 || id->bottom != 0 || says_vulkan)
        return;
    id->bottom = id->top;
    id->top = 0;
    for (int i = 0; i < id->reading_count; i++)
        id->readings[i].for_vulkan = fr_mat4_mul(fr_scaling(fr_v3(1, -1, 1)), id->readings[i].for_vulkan);
    fr_remark_on(inquiry, NULL,
                 "This is the usual 2D matrix, whose y is flipped so that it counts down from the top. If it "
                 "comes from Vulkan, bottom is 0 and top %.6g; --api vulkan reads it so.",
                 id->bottom);
}

// The quarter turns that leave x pointing right.
static int quarters_of(const fr_grid *g, const fr_inquiry *inquiry) {
    const bool sideways =
        fabs(g->m[0][0]) < 1e-6 * fabs(g->m[1][0]) && fabs(g->m[1][1]) < 1e-6 * fabs(g->m[0][1]);
    if (inquiry->for_identity_alone || fr_grid_is_affine(g))
        return 0;
    if (sideways)
        return g->m[1][0] > 0 ? 1 : 3;
    return g->m[0][0] < 0 && g->m[1][1] > 0 ? 2 : 0;
}

static fr_lens_guess guess_turned(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid *grid,
                                  int quarters) {
    fr_grid upright = turned_back(*grid, quarters);
    if (quarters) // the cosine of a right angle is not quite 0 in floats
        upright.m[0][1] = upright.m[1][0] = 0;
    return fr_guess_lens(&upright, paste, inquiry->clues.api);
}

bool fr_take_lens(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid *grids, int count) {
    fr_lens_guess best = {0};
    int chosen = 0, valid = 0;
    for (int i = 0; i < count; i++) {
        const fr_lens_guess guess = guess_turned(inquiry, paste, &grids[i], quarters_of(&grids[i], inquiry));
        valid += guess.identity.reading_count && !guess.oblique;
        if (rank(&guess) < rank(&best)) {
            best = guess;
            chosen = i;
        }
    }
    if (isinf(rank(&best)))
        return false;

    // A negative tangent turns the picture by half, like a pre-rotation, so it is looked for first.
    const fr_grid *grid = &grids[chosen];
    int quarters = quarters_of(grid, inquiry);
    const fr_lens_guess as_pasted = quarters == 2 ? fr_guess_lens(grid, paste, inquiry->clues.api) : best;
    const int degrees = degrees_taken_as_radians(&as_pasted);
    const bool negative = degrees && as_pasted.grid.m[0][0] < 0 && !inquiry->for_identity_alone;
    if (negative)
        best = guess_turned(inquiry, paste, grid, quarters = 2);

    fr_recognition *found = inquiry->found;
    // An oblique near plane leaves no round number to go by, so there only the text's own words decide.
    const double deciding_lead = best.oblique ? 50 : 1;
    found->clip_z_unsure = best.identity.reading_count > 1 && best.scores[1] - best.scores[0] < deciding_lead;
    add_notes(&best, valid > 1, found->clip_z_unsure);
    found->has_lens = found->has_matrix = true;
    found->by_columns = grid->by_columns;
    found->lens = best.identity;
    found->lens.matrix = fr_grid_matrix(grid);
    found->left_handed =
        best.identity.reading_count ? best.identity.readings[0].left_handed : grid->m[3][2] > 0;
    found->pre_rotation = negative ? 0 : 90 * quarters;
    found->oblique = best.oblique;
    for (int i = 0; i < best.identity.reading_count && quarters; i++) {
        const double cosine = quarters == 2 ? -1 : 0, sine = 2 - quarters;
        const fr_mat4 turn = fr_frame_to_parent(fr_v3(0, 0, 0), fr_v3(cosine, sine, 0),
                                                fr_v3(-sine, cosine, 0), fr_v3(0, 0, 1));
        found->lens.readings[i].for_vulkan = fr_mat4_mul(turn, best.identity.readings[i].for_vulkan);
    }

    remark_on_depth(inquiry, &best);
    remark_on_angle(inquiry, &best, degrees, negative);
    if (found->pre_rotation)
        fr_remark_on(inquiry, NULL,
                     "The picture is turned by %d° in clip space, as Android's pre-rotation does. %s gives "
                     "the same numbers.",
                     found->pre_rotation,
                     quarters == 2 ? "A lens that mirrors x and does not flip y"
                                   : "A camera that is rolled on its side");
    if (best.oblique)
        read_near_planes(inquiry);
    if (best.identity.parallel)
        remark_on_parallel(inquiry, paste);
    return true;
}

void fr_relate_lens_to_size(const fr_inquiry *inquiry) {
    fr_recognition *found = inquiry->found;
    const fr_identity *id = &found->lens;
    const bool shifted = id->shift_x != 0 || id->shift_y != 0;
    if (!found->width) {
        if (found->has_matrix && shifted && fmax(fabs(id->shift_x), fabs(id->shift_y)) < 0.002)
            fr_remark_on(inquiry, NULL,
                         "So small a shift is probably jitter, as for temporal anti-aliasing; --size gives "
                         "it in pixels.");
        return;
    }
    const bool sideways = found->pre_rotation % 180 && (found->width > found->height) != (id->aspect > 1);
    const int width = sideways ? found->height : found->width;
    const int height = sideways ? found->width : found->height;
    if (!id->parallel && !found->has_intrinsics) {
        found->has_intrinsics = true;
        const fr_volume volume = {
            .parallel = false,
            .left = id->left,
            .right = id->right,
            .bottom = id->bottom,
            .top = id->top,
        };
        found->intrinsics = fr_volume_intrinsics(volume, width, height);
    }
    if (!found->has_matrix)
        return;
    const double x = 0 - id->shift_x * width, y = id->shift_y * height;
    if (shifted && fmax(fabs(x), fabs(y)) <= 1) {
        found->has_jitter = true;
        found->jitter_x = x;
        found->jitter_y = y;
        const char *across = x < 0 ? "left" : "right";
        const char *along = y < 0 ? "up" : "down";
        fr_remark_on(
            inquiry, NULL,
            "The shift is under a pixel, so it is jitter: the picture moves %.3g pixels %s and %.3g %s.",
            fabs(x), across, fabs(y), along);
    }
    const double aspect = (double)width / height;
    if (fabs(id->aspect / aspect - 1) > 0.01)
        fr_remark_on(
            inquiry, "aspect-mismatch",
            "The lens's aspect is %.4g and the picture's %.4g, so circles become ellipses. Fix: pass width / "
            "height%s.",
            id->aspect, aspect,
            fabs(id->aspect - floor(aspect)) < 1e-3 ? " as floats; this looks like an integer division" : "");
}
