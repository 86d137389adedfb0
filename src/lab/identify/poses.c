// The numbers of a pose do not say which way they map, nor where the camera's axes point. Each tool's reading
// is listed.
#include "lab/identify/identify.h"

typedef struct pose_numbers {
    fr_mat4 matrix;
    bool order_is_open;       // the turn may be by rows or by columns
    bool flat;                // it was written as one list
    const double *quaternion; // or NULL; it replaces the matrix's turn
    int w_at;                 // 0 or 3, or -1 where that is the tool's habit
    bool order_of_w_is_open;  // neither a label nor a clue says it
    fr_role role;
} pose_numbers;

static bool has_w_first(const pose_numbers *numbers, const fr_tool_info *tool) {
    return numbers->w_at < 0 ? tool->w_first : numbers->w_at == 0;
}

static fr_mat4 matrix_for(const pose_numbers *numbers, const fr_tool_info *tool) {
    const double *q = numbers->quaternion, *shift = numbers->matrix.m[3];
    fr_mat4 turn = numbers->matrix;
    turn.m[3][0] = turn.m[3][1] = turn.m[3][2] = 0;
    const bool w_first = has_w_first(numbers, tool);
    if (q)
        turn = fr_rotation_from_quaternion(w_first ? (fr_vec4){q[1], q[2], q[3], q[0]}
                                                   : (fr_vec4){q[0], q[1], q[2], q[3]});
    else if (numbers->order_is_open && (tool->row_vectors || (tool->stores_columns && numbers->flat)))
        turn = fr_mat4_transpose(turn);
    return fr_mat4_mul(fr_translation(fr_v3(shift[0], shift[1], shift[2])), turn);
}

// Unity's view matrix and its inverse mirror, and its camera object does not. Unreal's object has axes of its
// own.
static fr_camera_basis basis_for(const fr_tool_info *tool, fr_matrix_meaning meaning, bool mirrors) {
    const bool view_mirrors =
        fr_basis_handedness(tool->view_basis) != fr_basis_handedness(tool->object_basis);
    const bool is_view = view_mirrors ? mirrors : meaning == FR_WORLD_TO_CAMERA;
    return is_view ? tool->view_basis : tool->object_basis;
}

// A library that serves both kinds of world turns its z round for the other one, as lookAtLH does.
static fr_camera_basis of_other_hand(fr_camera_basis basis) {
    fr_vec3 *axis = basis.right.x == 1 && basis.up.y == 1 ? &basis.forward : &basis.right;
    *axis = fr_mul(*axis, -1);
    return basis;
}

static bool read_as(const fr_inquiry *inquiry, const pose_numbers *numbers, fr_tool tool,
                    fr_matrix_meaning meaning, fr_pose_reading *r) {
    const fr_tool_info *info = fr_describe_tool(tool);
    *r = (fr_pose_reading){.meaning = meaning, .tools = 1u << tool, .matrix = matrix_for(numbers, info)};
    const bool mirrors = fr_mat4_determinant(r->matrix) < 0;
    r->basis = basis_for(info, meaning, mirrors);
    const bool left_handed = (fr_basis_handedness(r->basis) < 0) != mirrors;
    const bool *wanted = inquiry->clues.left_handed_world;
    if (wanted && *wanted != left_handed)
        r->basis = of_other_hand(r->basis);
    // Unless a tool is named, those whose world this could not be are left out.
    if (!inquiry->clues.tool && (left_handed != info->left_handed_world ||
                                 (wanted && *wanted != left_handed && tool != FR_TOOL_OPENGL)))
        return false;
    fr_mat4 view = r->matrix;
    if (meaning == FR_CAMERA_TO_WORLD && fr_mat4_inverse(r->matrix, &view).code != FR_OK)
        return false;
    if (fr_camera_set_view(&r->camera, view, r->basis).code != FR_OK)
        return false;
    if (meaning == FR_CAMERA_TO_WORLD)
        fr_camera_move(&r->camera, fr_sub(fr_transform_point(r->matrix, fr_v3(0, 0, 0)), r->camera.eye));
    return true;
}

// What the words or else the tool's habit say.
static fr_matrix_meaning expected_meaning(const pose_numbers *numbers, fr_tool tool) {
    const fr_tool_info *info = fr_describe_tool(tool);
    if (numbers->role == FR_ROLE_VIEW)
        return FR_WORLD_TO_CAMERA;
    if (numbers->role == FR_ROLE_POSE || numbers->role == FR_ROLE_POSITION)
        return FR_CAMERA_TO_WORLD;
    const bool unlike_its_view = tool == FR_TOOL_UNITY && fr_mat4_determinant(numbers->matrix) > 0;
    return unlike_its_view ? FR_CAMERA_TO_WORLD : info->usual;
}

// Lower is likelier. Cameras tend to look at the origin, and to stand upright in a y-up or z-up world.
static double oddness(const fr_pose_reading *r, const pose_numbers *numbers, fr_tool tool) {
    const fr_axes axes = fr_camera_axes(&r->camera);
    const bool upright =
        (axes.v.y > 0.1 && fabs(axes.u.y) < 0.05) || (axes.v.z > 0.1 && fabs(axes.u.z) < 0.05);
    const bool named =
        numbers->role == FR_ROLE_VIEW || numbers->role == FR_ROLE_POSE || numbers->role == FR_ROLE_POSITION;
    double unexpected = 0;
    if (r->meaning != expected_meaning(numbers, tool))
        unexpected = named ? 10 : 0.7;
    return unexpected - 2 * pow(fr_dot(axes.w, fr_normalize(r->camera.eye)), 3) - upright;
}

static bool same_reading(const fr_pose_reading *a, const fr_pose_reading *b) {
    const double apart = fr_length(fr_sub(a->camera.eye, b->camera.eye)) +
                         fr_length(fr_sub(a->camera.target, b->camera.target)) +
                         fr_length(fr_sub(a->camera.up, b->camera.up));
    return a->meaning == b->meaning && a->camera.left_handed_world == b->camera.left_handed_world &&
           apart < 1e-9;
}

// Keeps the list in order, and joins tools that mean the same.
static void list_reading(fr_recognition *found, double *scores, fr_pose_reading reading, double score) {
    int at = 0;
    while (at < found->pose_count && !same_reading(&found->poses[at], &reading))
        at++;
    if (at == FR_COUNT(found->poses))
        return;
    if (at < found->pose_count) {
        found->poses[at].tools |= reading.tools;
        reading = found->poses[at];
        score = fmin(score, scores[at]);
    } else {
        found->pose_count++;
    }
    for (; at > 0 && scores[at - 1] > score + 1e-9; at--) {
        found->poses[at] = found->poses[at - 1];
        scores[at] = scores[at - 1];
    }
    found->poses[at] = reading;
    scores[at] = score;
}

static void add_readings(const fr_inquiry *inquiry, const pose_numbers *numbers, double handicap,
                         double *scores) {
    const fr_clues *clues = &inquiry->clues;
    for (fr_tool tool = 0; fr_describe_tool(tool); tool++)
        for (fr_matrix_meaning meaning = FR_WORLD_TO_CAMERA; meaning <= FR_CAMERA_TO_WORLD; meaning++) {
            const bool wanted = clues->meaning ? meaning == *clues->meaning
                                               : !clues->tool || meaning == expected_meaning(numbers, tool);
            fr_pose_reading reading;
            if (wanted && (!clues->tool || tool == *clues->tool) &&
                read_as(inquiry, numbers, tool, meaning, &reading))
                list_reading(inquiry->found, scores, reading, oddness(&reading, numbers, tool) + handicap);
        }
}

static bool list_readings(const fr_inquiry *inquiry, const pose_numbers *numbers) {
    const fr_clues *clues = &inquiry->clues;
    fr_recognition *found = inquiry->found;
    double scores[FR_COUNT(found->poses)] = {0};
    add_readings(inquiry, numbers, 0, scores);
    if (!found->pose_count)
        return false;
    if (found->pose_count > 1)
        fr_remark_on(inquiry, NULL,
                     "The numbers do not say which way they map, nor whose camera axes they use. --from "
                     "settles it, and so does knowing where the camera stands.");
    if (numbers->order_of_w_is_open && clues->tool) {
        const double after_all_others = 100;
        pose_numbers other_order = *numbers;
        other_order.w_at = has_w_first(numbers, fr_describe_tool(*clues->tool)) ? 3 : 0;
        add_readings(inquiry, &other_order, after_all_others, scores);
    }
    const bool left_handed = found->poses[0].camera.left_handed_world;
    if (!clues->tool && fr_mat4_determinant(numbers->matrix) < 0)
        fr_remark_on(inquiry, NULL,
                     "Its determinant is -1, as that of Unity's view matrix. In another tool, one axis has "
                     "been negated, and the picture is mirrored.");
    else if (clues->tool && !clues->left_handed_world &&
             left_handed != fr_describe_tool(*clues->tool)->left_handed_world)
        fr_remark_on(inquiry, "mirrored",
                     "Its determinant is negative, so it mirrors the picture and reverses the winding. Fix: "
                     "negate two axes and not one; or, if it is Unity's view matrix, give --from unity.");
    return true;
}

static bool take_matrix(const fr_inquiry *inquiry, const fr_paste *paste) {
    const fr_grid rows = fr_grid_of(paste, false), columns = fr_grid_of(paste, true);
    // Rows at right angles, or else where the last row is, tell the order.
    const double scales[] = {cbrt(fabs(fr_mat4_determinant(fr_grid_matrix(&rows)))),
                             cbrt(fabs(fr_mat4_determinant(fr_grid_matrix(&columns))))};
    const double of_rows =
        fr_grid_is_affine(&rows) && scales[0] > 0 ? fr_grid_distortion(&rows, scales[0]) : INFINITY;
    const double of_columns =
        fr_grid_is_affine(&columns) && scales[1] > 0 ? fr_grid_distortion(&columns, scales[1]) : INFINITY;
    const double tolerance = 0.04; // lets through a rotation printed with two decimals
    const bool open = paste->count != 12 && isfinite(of_rows) && isfinite(of_columns);
    bool by_columns = open ? paste->says_columns : of_rows > tolerance && of_columns < of_rows;
    by_columns |= paste->count == 12 && paste->says_columns && of_columns <= tolerance;
    const double distortion = by_columns ? of_columns : of_rows;
    const double scale = scales[by_columns];
    const bool named = inquiry->clues.meaning || paste->role == FR_ROLE_POSE || paste->role == FR_ROLE_VIEW;
    if (!isfinite(distortion) || (distortion > tolerance && !inquiry->clues.meaning) ||
        (!named && scale < 0.5))
        return false;
    const pose_numbers numbers = {
        .matrix = fr_grid_matrix(by_columns ? &columns : &rows),
        .order_is_open = open && !paste->says_columns,
        .flat = paste->one_line,
        .role = paste->role,
    };
    if (!list_readings(inquiry, &numbers))
        return false;
    inquiry->found->by_columns = by_columns;
    const bool from_godot = inquiry->clues.tool && *inquiry->clues.tool == FR_TOOL_GODOT;
    if (from_godot && paste->count == 12 && by_columns && !paste->says_columns && !*paste->labels[3])
        fr_assume(inquiry,
                  "The basis is taken by columns, as Godot prints it. A scene file holds it by rows: "
                  "paste that with its `Transform3D(`.");
    if (distortion > tolerance)
        fr_remark_on(inquiry, "not-rigid",
                     "It stretches or shears, which a camera's pose does not. Fix: make its axes of length 1 "
                     "and at right angles, and keep the model matrix apart.");
    else if (fabs(scale - 1) > 0.02)
        fr_remark_on(inquiry, "not-rigid",
                     "It also scales by %.4g, as a model matrix or a cube-shaped parallel lens may. As a "
                     "pose, that changes what near and far mean. Fix: divide its axes by that.",
                     scale);
    return true;
}

static bool is_unit(const double *q) {
    return fabs(hypot(q[0], fr_length(fr_v3(q[1], q[2], q[3]))) - 1) < 0.02;
}

static int place_of_w(const char *const *labels) {
    for (int at = 0; at < 4; at += 3)
        if (fr_same_name(labels[at], "w") || fr_same_name(labels[at], "qw") || fr_same_name(labels[at], "_w"))
            return at;
    return -1;
}

// `usual_w_at` is where the layout mostly has w, or -1 to go by each tool's habit.
static bool take_quaternion(const fr_inquiry *inquiry, const double *q, const char *const *labels,
                            int usual_w_at, const double *shift, fr_role role) {
    const fr_clues *clues = &inquiry->clues;
    pose_numbers numbers = {
        .matrix = fr_translation(fr_v3(shift[0], shift[1], shift[2])),
        .quaternion = q,
        .w_at = place_of_w(labels),
        .role = role,
    };
    if (numbers.w_at < 0 && clues->w_first)
        numbers.w_at = *clues->w_first ? 0 : 3;
    if (numbers.w_at < 0) {
        numbers.w_at = usual_w_at;
        // COLMAP has a file format for it, and every other tool leaves the order to whoever prints.
        numbers.order_of_w_is_open = !clues->tool || *clues->tool != FR_TOOL_COLMAP;
    }
    if (!is_unit(q) || !list_readings(inquiry, &numbers))
        return false;
    if (!numbers.order_of_w_is_open)
        return true;
    const char *taken = "as each tool has it";
    if (clues->tool || usual_w_at >= 0)
        taken = has_w_first(&numbers, fr_describe_tool(clues->tool ? *clues->tool : FR_TOOL_OPENGL)) ? "first"
                                                                                                     : "last";
    fr_assume(
        inquiry,
        "The quaternion's w may be first or last, and is taken %s. --quaternion wxyz or xyzw settles it, "
        "and so do the labels x, y, z and w.",
        taken);
    return true;
}

bool fr_take_turn_and_shift(const fr_inquiry *inquiry, const fr_paste *turn, const fr_paste *shift) {
    const double *v = turn->values;
    if (shift->count != 3)
        return false;
    if (turn->count == 4)
        return take_quaternion(inquiry, v, turn->labels, -1, shift->values, shift->role);
    pose_numbers numbers = {.role = shift->role, .order_is_open = turn->count == 9};
    fr_mat4 rotation = fr_mat4_identity();
    if (turn->count == 9) {
        const fr_grid grid = fr_grid_of(turn, false);
        if (!(fr_grid_distortion(&grid, 1) < 0.04))
            return false;
        rotation = fr_grid_matrix(&grid);
    } else if (turn->count == 3 &&
               fr_contains(turn->labels[0], "rvec")) { // OpenCV's: the axis, as long as the angle
        const fr_vec3 axis = fr_v3(v[0], v[1], v[2]);
        if (fr_length(axis) > 0 && fr_rotation(axis, fr_length(axis), &rotation).code != FR_OK)
            return false;
        numbers.role = FR_ROLE_VIEW;
    } else {
        return false;
    }
    numbers.matrix =
        fr_mat4_mul(fr_translation(fr_v3(shift->values[0], shift->values[1], shift->values[2])), rotation);
    return list_readings(inquiry, &numbers);
}

// Godot prints a transform by columns, but its scene files hold the basis by rows, and then the origin.
static bool take_godot_transform(const fr_inquiry *inquiry, const fr_paste *paste) {
    fr_paste columns = *paste;
    for (int i = 0; i < 9; i++) {
        columns.values[i] = paste->values[i % 3 * 3 + i / 3];
        columns.errors[i] = paste->errors[i % 3 * 3 + i / 3];
    }
    columns.role = FR_ROLE_POSE;
    columns.says_columns = true;
    const fr_tool godot = FR_TOOL_GODOT;
    fr_inquiry of_godot = *inquiry;
    if (!of_godot.clues.tool)
        of_godot.clues.tool = &godot;
    if (!take_matrix(&of_godot, &columns))
        return false;
    inquiry->found->by_columns = false;
    fr_remark_on(inquiry, NULL,
                 "It is read as Godot's scene files hold it: the basis by rows, and then the origin.");
    return true;
}

bool fr_take_pose(const fr_inquiry *inquiry, const fr_paste *paste) {
    if (paste->count == 12 && paste->says_godot_scene)
        return take_godot_transform(inquiry, paste);
    if (paste->count == 9 || paste->count == 12 || paste->count == 16)
        return take_matrix(inquiry, paste);
    if (paste->count == 4 && place_of_w(paste->labels) >= 0)
        return take_quaternion(inquiry, paste->values, paste->labels, -1, (double[3]){0}, paste->role);
    if (paste->count != 7 && paste->count != 8)
        return false;
    // An eighth number comes first: an id, or the time of a trajectory in the TUM format.
    const int first = paste->count - 7;
    const double *v = paste->values + first;
    const char *const *labels = paste->labels + first;
    const bool quaternion_first = is_unit(v) && place_of_w(labels + 3) != 3;
    if (quaternion_first)
        return take_quaternion(inquiry, v, labels, -1, v + 4, paste->role);
    if (first)
        return take_quaternion(inquiry, v + 3, labels + 3, 3, v, FR_ROLE_POSE);
    return take_quaternion(inquiry, v + 3, labels + 3, -1, v, paste->role);
}

void fr_set_pose(const fr_inquiry *inquiry, const fr_camera *camera, fr_matrix_meaning meaning,
                 fr_tool tool) {
    fr_pose_reading *r = &inquiry->found->poses[inquiry->found->pose_count++];
    *r = (fr_pose_reading){
        .meaning = meaning,
        .tools = 1u << tool,
        .basis = fr_describe_tool(tool)->view_basis,
        .camera = *camera,
    };
    r->matrix = fr_view_matrix_in(camera, r->basis);
    if (meaning == FR_CAMERA_TO_WORLD)
        fr_mat4_inverse(r->matrix, &r->matrix);
}
