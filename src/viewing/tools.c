// Other tools' conventions, as one table. docs/tools.md says where each row comes from.
#include <frusta/tools.h>

// clang-format off
#define BACKWARD_Z {{1, 0, 0}, {0, 1, 0}, {0, 0, -1}}
#define FORWARD_Z {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
#define Y_DOWN {{1, 0, 0}, {0, -1, 0}, {0, 0, 1}}
#define X_LEFT {{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
#define FORWARD_X {{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}

static const fr_tool_info TOOLS[] = {
    [FR_TOOL_OPENGL] = {"opengl", BACKWARD_Z, BACKWARD_Z, .stores_columns = true, .w_first = true,
        .pixels_from_bottom = true, .pixel_center = 0.5, .has_clip_space = true},
    [FR_TOOL_DIRECTX] = {"directx", FORWARD_Z, FORWARD_Z, .left_handed_world = true, .row_vectors = true,
        .stores_columns = true, .pixel_center = 0.5, .has_clip_space = true, .zero_to_one = true},
    [FR_TOOL_UNITY] = {"unity", BACKWARD_Z, FORWARD_Z, .left_handed_world = true, .pixels_from_bottom = true,
        .pixel_center = 0.5, .has_clip_space = true, .stores_reversed = true},
    [FR_TOOL_UNREAL] = {"unreal", FORWARD_Z, FORWARD_X, .left_handed_world = true, .usual = FR_CAMERA_TO_WORLD,
        .row_vectors = true, .stores_columns = true, .pixel_center = 0.5, .has_clip_space = true,
        .zero_to_one = true, .reversed_z = true, .infinite_far = true, .stores_reversed = true, .z_up = true,
        .horizontal_fov = true},
    [FR_TOOL_GODOT] = {"godot", BACKWARD_Z, BACKWARD_Z, .usual = FR_CAMERA_TO_WORLD, .stores_columns = true,
        .pixel_center = 0.5, .has_clip_space = true, .stores_reversed = true},
    [FR_TOOL_BEVY] = {"bevy", BACKWARD_Z, BACKWARD_Z, .usual = FR_CAMERA_TO_WORLD, .stores_columns = true,
        .pixel_center = 0.5, .has_clip_space = true, .zero_to_one = true, .reversed_z = true, .infinite_far = true,
        .stores_reversed = true},
    [FR_TOOL_THREE] = {"three", BACKWARD_Z, BACKWARD_Z, .usual = FR_CAMERA_TO_WORLD, .stores_columns = true,
        .pixel_center = 0.5, .has_clip_space = true},
    [FR_TOOL_BABYLON] = {"babylon", FORWARD_Z, FORWARD_Z, .left_handed_world = true, .row_vectors = true,
        .stores_columns = true, .pixel_center = 0.5, .has_clip_space = true},
    [FR_TOOL_BLENDER] = {"blender", BACKWARD_Z, BACKWARD_Z, .usual = FR_CAMERA_TO_WORLD, .w_first = true,
        .pixels_from_bottom = true, .pixel_center = 0.5, .has_clip_space = true, .z_up = true, .horizontal_fov = true},
    [FR_TOOL_GLTF] = {"gltf", BACKWARD_Z, BACKWARD_Z, .usual = FR_CAMERA_TO_WORLD, .stores_columns = true,
        .pixel_center = 0.5, .has_clip_space = true},
    [FR_TOOL_OPENXR] = {"openxr", BACKWARD_Z, BACKWARD_Z, .usual = FR_CAMERA_TO_WORLD, .stores_columns = true,
        .pixel_center = 0.5},
    [FR_TOOL_ARKIT] = {"arkit", BACKWARD_Z, BACKWARD_Z, .usual = FR_CAMERA_TO_WORLD, .stores_columns = true,
        .has_intrinsics = true, .has_clip_space = true, .zero_to_one = true},
    [FR_TOOL_OPENCV] = {"opencv", Y_DOWN, Y_DOWN, .w_first = true, .has_intrinsics = true},
    [FR_TOOL_OPEN3D] = {"open3d", Y_DOWN, Y_DOWN, .w_first = true, .has_intrinsics = true},
    [FR_TOOL_COLMAP] = {"colmap", Y_DOWN, Y_DOWN, .w_first = true, .pixel_center = 0.5, .has_intrinsics = true},
    [FR_TOOL_NERF] = {"nerf", BACKWARD_Z, BACKWARD_Z, .usual = FR_CAMERA_TO_WORLD, .w_first = true,
        .pixel_center = 0.5, .has_intrinsics = true, .horizontal_fov = true},
    [FR_TOOL_PYTORCH3D] = {"pytorch3d", X_LEFT, X_LEFT, .row_vectors = true, .stores_columns = true,
        .w_first = true, .pixel_center = 0.5, .has_intrinsics = true, .has_clip_space = true, .zero_to_one = true,
        .x_leftward = true},
};
// clang-format on

const fr_tool_info *fr_describe_tool(fr_tool tool) {
    return (unsigned)tool < sizeof TOOLS / sizeof *TOOLS ? &TOOLS[tool] : NULL;
}

int fr_basis_handedness(fr_camera_basis basis) {
    return fr_dot(fr_cross(basis.right, basis.up), basis.forward) < 0 ? 1 : -1;
}

// From (right, up, forward) to the basis's coordinates.
static fr_mat4 columns_of(fr_camera_basis basis) {
    return fr_frame_to_parent(fr_v3(0, 0, 0), basis.right, basis.up, basis.forward);
}

fr_mat4 fr_change_of_basis(fr_camera_basis from, fr_camera_basis to) {
    return fr_mat4_mul(columns_of(to), fr_mat4_transpose(columns_of(from)));
}

fr_camera_basis fr_convention_basis(fr_convention convention) {
    return convention.left_handed ? (fr_camera_basis)FORWARD_Z : (fr_camera_basis)BACKWARD_Z;
}

fr_mat4 fr_view_matrix_in(const fr_camera *camera, fr_camera_basis basis) {
    const fr_convention usual = {0};
    return fr_mat4_mul(fr_change_of_basis(fr_convention_basis(usual), basis), fr_view_matrix(camera, usual));
}

fr_status fr_camera_set_view(fr_camera *camera, fr_mat4 world_to_camera, fr_camera_basis basis) {
    // The turn is inverted by itself, since rounding in a whole inverse would grow with the distance.
    fr_mat4 turn = world_to_camera, back;
    turn.m[3][0] = turn.m[3][1] = turn.m[3][2] = 0;
    FR_TRY(fr_mat4_inverse(turn, &back));
    const fr_vec3 shift = {world_to_camera.m[3][0], world_to_camera.m[3][1], world_to_camera.m[3][2]};
    camera->eye = fr_transform_direction(back, fr_mul(shift, -1));
    camera->target = fr_add(camera->eye, fr_normalize(fr_transform_direction(back, basis.forward)));
    camera->up = fr_normalize(fr_transform_direction(back, basis.up));
    camera->left_handed_world = fr_mat4_determinant(turn) * fr_basis_handedness(basis) < 0;
    return fr_ok();
}

fr_mat4 fr_rotation_from_quaternion(fr_vec4 q) {
    const double s = 2 / (q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w);
    return fr_frame_to_parent(
        fr_v3(0, 0, 0),
        fr_v3(1 - s * (q.y * q.y + q.z * q.z), s * (q.x * q.y + q.z * q.w), s * (q.x * q.z - q.y * q.w)),
        fr_v3(s * (q.x * q.y - q.z * q.w), 1 - s * (q.x * q.x + q.z * q.z), s * (q.y * q.z + q.x * q.w)),
        fr_v3(s * (q.x * q.z + q.y * q.w), s * (q.y * q.z - q.x * q.w), 1 - s * (q.x * q.x + q.y * q.y)));
}

fr_vec4 fr_quaternion_from_rotation(fr_mat4 rotation) {
    // Each of these is the quaternion times one of its components. The longest is the most exact.
    double(*m)[4] = rotation.m;
    const fr_vec4 multiples[] = {
        {m[1][2] - m[2][1], m[2][0] - m[0][2], m[0][1] - m[1][0], 1 + m[0][0] + m[1][1] + m[2][2]},
        {1 + m[0][0] - m[1][1] - m[2][2], m[0][1] + m[1][0], m[0][2] + m[2][0], m[1][2] - m[2][1]},
        {m[0][1] + m[1][0], 1 - m[0][0] + m[1][1] - m[2][2], m[1][2] + m[2][1], m[2][0] - m[0][2]},
        {m[0][2] + m[2][0], m[1][2] + m[2][1], 1 - m[0][0] - m[1][1] + m[2][2], m[0][1] - m[1][0]},
    };
    fr_vec4 best = {0};
    double longest = 0;
    for (int i = 0; i < 4; i++) {
        const double length = hypot(fr_length(fr_xyz(multiples[i])), multiples[i].w);
        if (length > longest) {
            longest = length;
            best = multiples[i];
        }
    }
    const double scale = (best.w < 0 ? -1 : 1) / longest;
    return fr_v4(fr_mul(fr_xyz(best), scale), best.w * scale);
}

static fr_mat4 pose_in(const fr_camera *camera, fr_camera_basis basis) {
    const fr_axes axes = fr_camera_axes(camera);
    return fr_mat4_mul(fr_frame_to_parent(camera->eye, axes.u, axes.v, axes.w),
                       fr_change_of_basis(basis, fr_convention_basis((fr_convention){0})));
}

static fr_mat4 projection_for(const fr_tool_info *tool, fr_volume volume, int width, int height) {
    const fr_convention clip = {
        .api = tool->zero_to_one ? FR_API_D3D : FR_API_OPENGL,
        .reversed_z = tool->reversed_z,
    };
    if (tool->infinite_far && !volume.parallel)
        volume.z_far = INFINITY;
    // PyTorch3D's NDC spans -1..1 only along the picture's shorter side.
    const double shorter = fmin(width, height);
    const fr_vec3 stretch = tool->x_leftward ? fr_v3(-width / shorter, height / shorter, 1) : fr_v3(1, 1, 1);
    return fr_mat4_mul(fr_mat4_mul(fr_scaling(stretch), fr_projection_matrix(volume, clip)),
                       fr_change_of_basis(tool->view_basis, fr_convention_basis(clip)));
}

static double intrinsics_offset(fr_tool tool) {
    return TOOLS[tool].has_intrinsics ? TOOLS[tool].pixel_center : 0;
}

fr_tool_camera fr_convert_camera(const fr_camera *camera, int width, int height, fr_tool tool) {
    const fr_tool_info *info = &TOOLS[tool];
    fr_camera moved = *camera;
    fr_tool_camera result = {.mirrored_z = camera->left_handed_world != info->left_handed_world};
    if (result.mirrored_z)
        moved = fr_camera_transformed(camera, fr_scaling(fr_v3(1, 1, -1)));
    result.view = fr_view_matrix_in(&moved, info->view_basis);
    result.pose = pose_in(&moved, info->usual == FR_CAMERA_TO_WORLD ? info->object_basis : info->view_basis);
    const bool holds_view = info->usual == FR_WORLD_TO_CAMERA && fr_mat4_determinant(result.view) > 0;
    result.quaternion =
        fr_quaternion_from_rotation(holds_view ? result.view : pose_in(&moved, info->object_basis));
    result.projection = projection_for(info, camera->volume, width, height);
    if (!camera->volume.parallel) {
        result.intrinsics = fr_volume_intrinsics(camera->volume, width, height);
        result.intrinsics.cx += intrinsics_offset(tool);
        result.intrinsics.cy += intrinsics_offset(tool);
    }
    return result;
}

fr_vec3 fr_tool_pixel(fr_tool tool, int height, fr_vec3 pixel) {
    const double shift = TOOLS[tool].pixel_center - 0.5;
    return fr_v3(pixel.x + shift, (TOOLS[tool].pixels_from_bottom ? height - pixel.y : pixel.y) + shift,
                 pixel.z);
}

fr_intrinsics fr_intrinsics_from_tool(fr_tool tool, fr_intrinsics theirs) {
    theirs.cx -= intrinsics_offset(tool);
    theirs.cy -= intrinsics_offset(tool);
    return theirs;
}
