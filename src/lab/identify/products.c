// Factors a lens times a pose. The rows for x, y and w hold the camera's axes, and all vanish at its eye.
#include "lab/identify/identify.h"

typedef struct factors {
    fr_vec3 eye, right, y_axis, forward; // y_axis is where y grows, which may be up or down
    double scale;                        // of the whole matrix
    double x_scale, y_scale, x_center, y_center, skew;
    bool reversed, minus_one_to_one; // as a parallel product is taken
} factors;

// Gram-Schmidt, from the row of w upward.
static bool factor(const fr_grid *g, int w_row, factors *f) {
    f->scale = fr_length(fr_grid_row(g, w_row));
    fr_vec3 x = fr_mul(fr_grid_row(g, 0), 1 / f->scale);
    fr_vec3 y = fr_mul(fr_grid_row(g, 1), 1 / f->scale);
    f->forward = fr_normalize(fr_grid_row(g, w_row));
    f->x_center = fr_dot(x, f->forward);
    f->y_center = fr_dot(y, f->forward);
    y = fr_step(y, f->forward, -f->y_center);
    f->y_scale = fr_length(y);
    f->y_axis = fr_normalize(y);
    f->skew = fr_dot(x, f->y_axis);
    x = fr_step(fr_step(x, f->forward, -f->x_center), f->y_axis, -f->skew);
    f->x_scale = fr_length(x);
    f->right = fr_normalize(x);
    fr_mat4 rows = fr_mat4_identity(), inverse;
    for (int i = 0; i < 12; i++)
        rows.m[i % 4][i / 4] = g->m[i < 8 ? i / 4 : w_row][i % 4];
    if (!(fabs(f->skew) < 0.03 * f->x_scale) || !(f->y_scale > 1e-6 * fabs(f->y_center)) ||
        fr_mat4_inverse(rows, &inverse).code != FR_OK)
        return false;
    f->eye = fr_transform_point(inverse, fr_v3(0, 0, 0));
    return true;
}

static fr_camera camera_of(const factors *f, bool y_is_down) {
    const fr_camera_basis axes = {
        .right = f->right,
        .up = fr_mul(f->y_axis, y_is_down ? -1 : 1),
        .forward = f->forward,
    };
    return (fr_camera){
        .eye = f->eye,
        .target = fr_add(f->eye, f->forward),
        .up = axes.up,
        .left_handed_world = fr_basis_handedness(axes) < 0,
    };
}

bool fr_take_camera_matrix(const fr_inquiry *inquiry, const fr_grid *grid) {
    // Any multiple of it is the same camera. A negative one would look backward.
    fr_grid g = *grid;
    const double sign = fr_mat4_determinant(fr_grid_matrix(grid)) < 0 ? -1 : 1;
    for (int i = 0; i < 12; i++)
        g.m[i / 4][i % 4] *= sign;
    factors f;
    if (!fr_grid_is_affine(grid) || !factor(&g, 2, &f) ||
        fmin(fmin(f.x_scale, f.y_scale), fmin(f.x_center, f.y_center)) < 8 ||
        fabs(log(f.x_scale / f.y_scale)) > 1)
        return false;
    const fr_camera camera = camera_of(&f, true);
    fr_set_pose(inquiry, &camera, FR_WORLD_TO_CAMERA, FR_TOOL_OPENCV);
    fr_set_intrinsics(inquiry,
                      (fr_intrinsics){.fx = f.x_scale, .fy = f.y_scale, .cx = f.x_center, .cy = f.y_center});
    inquiry->found->by_columns = grid->by_columns;
    return true;
}

// NULL where no clue says it.
static const bool *world_is_left_handed(const fr_clues *clues) {
    if (clues->left_handed_world || !clues->tool)
        return clues->left_handed_world;
    return &fr_describe_tool(*clues->tool)->left_handed_world;
}

// Of the y axis. The world's up is the axis that the camera's right is level against.
static double rise_of(const factors *f) {
    return fabs(f->right.y) <= fabs(f->right.z) + 1e-3 && fabs(f->y_axis.y) > 1e-3 ? f->y_axis.y
                                                                                   : f->y_axis.z;
}

// A flipped y in one world gives the same numbers as a plain y in the world of the other hand.
static bool is_y_down(const fr_inquiry *inquiry, const factors *f) {
    const bool left_if_y_is_up = camera_of(f, false).left_handed_world;
    const bool *left_handed = world_is_left_handed(&inquiry->clues);
    return left_handed ? left_if_y_is_up != *left_handed : left_if_y_is_up && rise_of(f) < 0;
}

static bool is_x_leftward(const fr_inquiry *inquiry) {
    return inquiry->clues.tool && fr_describe_tool(*inquiry->clues.tool)->x_leftward;
}

static double largest_error(const fr_grid *g, int row) {
    return 2 * fmax(g->error[row][0], fmax(g->error[row][1], g->error[row][2]));
}

// The lens that is left when the pose is taken out. What rounding alone explains becomes 0.
static fr_grid lens_of(const fr_grid *g, const fr_camera *camera, fr_camera_basis basis, double scale) {
    fr_mat4 pose;
    fr_mat4_inverse(fr_view_matrix_in(camera, basis), &pose);
    const fr_mat4 lens = fr_mat4_mul(fr_grid_matrix(g), pose);
    const bool parallel = fr_grid_is_affine(g);
    double turn_error = 0;
    for (int row = 0; row < 4; row++)
        if (row != (parallel ? 3 : 2))
            turn_error += largest_error(g, row) / fr_length(fr_grid_row(g, row));
    fr_grid result = {.by_columns = g->by_columns};
    for (int i = 0; i < 16; i++) {
        const int row = i / 4, column = i % 4;
        const double value = lens.m[column][row] / scale;
        const double length = fr_length(fr_grid_row(g, row)) / scale;
        const double error = result.error[row][column] =
            column < 3 ? largest_error(g, row) / scale : g->error[row][3] / scale;
        const bool needed = row == column || (row == 2 && column == 3);
        result.m[row][column] =
            !needed && (column == 3 || fabs(value) <= error + length * turn_error) ? 0 : value;
    }
    result.m[3][2] = parallel ? 0 : basis.forward.z;
    result.m[3][3] = parallel;
    if (parallel)
        return result;
    result.error[2][2] += fabs(result.m[2][2]) * largest_error(g, 3) / scale;
    // Near is a small difference of two entries that grow with the eye's distance.
    result.error[2][3] +=
        fabs(result.m[2][2]) * g->error[3][3] / scale + fr_length(camera->eye) * result.error[2][2];
    if (result.m[2][0] == 0 && result.m[2][1] == 0)
        result.m[2][3] = (g->m[2][3] - result.m[2][2] * basis.forward.z * g->m[3][3]) / scale;
    return result;
}

// A parallel product has no w to say which way the camera looks. Where its rows have the wrong handedness for
// the world, either depth is reversed or y is flipped.
static bool is_reversed(const fr_inquiry *inquiry, const factors *f) {
    const fr_clues *clues = &inquiry->clues;
    const bool *left_handed = world_is_left_handed(clues);
    if (clues->reversed_z)
        return true;
    if (!left_handed || *left_handed == camera_of(f, false).left_handed_world)
        return false;
    if (clues->api)
        return *clues->api != FR_API_VULKAN;
    return (clues->tool && fr_describe_tool(*clues->tool)->stores_reversed) || rise_of(f) > 0;
}

static bool spans_minus_one_to_one(const fr_inquiry *inquiry, const factors *f, bool reversed) {
    const fr_clues *clues = &inquiry->clues;
    if (clues->api)
        return *clues->api == FR_API_OPENGL;
    if (reversed)
        return false;
    if (clues->tool && !is_y_down(inquiry, f))
        return !fr_describe_tool(*clues->tool)->zero_to_one;
    return !camera_of(f, false).left_handed_world;
}

// A parallel product says where its box is, and not where the eye was. That is put in the middle of the near
// side.
static bool factor_parallel(const fr_inquiry *inquiry, const fr_grid *g, factors *f) {
    const fr_vec3 along_z = fr_normalize(fr_grid_row(g, 2));
    fr_grid directions = {0};
    fr_mat4 to_world;
    for (int i = 0; i < 3; i++) {
        fr_vec3 row = fr_grid_row(g, i);
        // An oblique lens adds some z to x and y. So many matrices are of that form that it must be a lens.
        if (i < 2 && inquiry->clues.is_lens)
            row = fr_step(row, along_z, -fr_dot(row, along_z));
        row = fr_normalize(row);
        directions.m[i][0] = row.x;
        directions.m[i][1] = row.y;
        directions.m[i][2] = row.z;
    }
    if (!(fr_grid_distortion(&directions, 1) < 0.03) ||
        fr_mat4_inverse(fr_grid_matrix(g), &to_world).code != FR_OK)
        return false;
    *f = (factors){
        .right = fr_mul(fr_grid_row(&directions, 0), is_x_leftward(inquiry) ? -1 : 1),
        .y_axis = fr_grid_row(&directions, 1),
        .forward = along_z,
        .scale = 1,
    };
    f->reversed = is_reversed(inquiry, f);
    if (f->reversed)
        f->forward = fr_mul(along_z, -1);
    f->minus_one_to_one = spans_minus_one_to_one(inquiry, f, f->reversed);
    const double lowest = f->minus_one_to_one ? -1 : 0;
    f->eye = fr_transform_point(to_world, fr_v3(0, 0, f->reversed ? 1 : lowest));
    return true;
}

static void list_pose(const fr_inquiry *inquiry, const fr_camera *camera, fr_tool tool) {
    fr_set_pose(inquiry, camera, FR_WORLD_TO_CAMERA, tool);
    for (fr_tool other = 0; fr_describe_tool(other) && !inquiry->clues.tool; other++)
        if (fr_describe_tool(other)->has_clip_space && !fr_describe_tool(other)->x_leftward &&
            fr_describe_tool(other)->left_handed_world == camera->left_handed_world)
            inquiry->found->poses[inquiry->found->pose_count - 1].tools |= 1u << other;
}

static fr_tool likely_tool(const fr_inquiry *inquiry, const fr_camera *camera) {
    if (inquiry->clues.tool)
        return *inquiry->clues.tool;
    return camera->left_handed_world ? FR_TOOL_DIRECTX : FR_TOOL_OPENGL;
}

bool fr_take_view_projection(const fr_inquiry *inquiry, const fr_paste *paste, const fr_grid *grid) {
    const bool parallel = fr_grid_is_affine(grid);
    factors f;
    if (!(parallel ? factor_parallel(inquiry, grid, &f) : factor(grid, 3, &f)))
        return false;
    if (!parallel && is_x_leftward(inquiry))
        f.right = fr_mul(f.right, -1);
    const bool scaled = fabs(f.scale - 1) > 0.02, y_is_down = is_y_down(inquiry, &f);
    const fr_camera camera = camera_of(&f, y_is_down);
    const fr_tool tool = likely_tool(inquiry, &camera);
    fr_camera_basis basis = fr_describe_tool(tool)->view_basis;
    if (!is_x_leftward(inquiry))
        basis = fr_convention_basis((fr_convention){.left_handed = basis.forward.z > 0});
    const fr_grid lens = lens_of(grid, &camera, basis, f.scale);
    fr_paste words = *paste;
    words.says_left_handed = basis.forward.z > 0;
    words.says_right_handed = basis.forward.z < 0;
    if (parallel) {
        words.says_minus_one_to_one = f.minus_one_to_one;
        words.says_zero_to_one = !f.minus_one_to_one;
    }
    // Almost any numbers have such factors. A real product has a near and a far, and mostly a plain near
    // plane.
    const fr_lens_guess guess = fr_guess_lens(&lens, &words, NULL);
    if ((scaled && (guess.oblique || !guess.identity.reading_count)) ||
        !fr_take_lens(inquiry, &words, &lens, 1))
        return false;

    list_pose(inquiry, &camera, tool);
    inquiry->found->poses[0].basis = basis;
    inquiry->found->poses[0].matrix = fr_view_matrix_in(&camera, basis);
    if (camera_of(&f, false).left_handed_world && !inquiry->clues.tool && !inquiry->clues.left_handed_world) {
        const fr_camera other = camera_of(&f, !y_is_down);
        list_pose(inquiry, &other, likely_tool(inquiry, &other));
        fr_remark_on(inquiry, NULL,
                     "A flipped y in a right-handed world gives the same product as a plain y in a "
                     "left-handed one. The upright camera comes first; --world settles it.");
    }
    if (parallel)
        fr_remark_on(
            inquiry, NULL,
            "A parallel product, such as a light's, fixes its box and not its eye. The eye is put in the "
            "middle of the near side. A model matrix that scales has this form too.");
    if (parallel && !inquiry->clues.api && !inquiry->clues.tool)
        fr_assume(inquiry,
                  "Nothing in a parallel product tells its clip z, which is taken as %s%s. --from, --api "
                  "and --reversed-z settle it.",
                  f.minus_one_to_one ? "-1..1" : "0..1", f.reversed ? " reversed" : "");
    if (scaled)
        fr_remark_on(inquiry, NULL,
                     "It holds a model matrix too, which scales by %.4g. The eye, near and far are in that "
                     "model's own units.",
                     f.scale);
    return true;
}
