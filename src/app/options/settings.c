// From checked option text to typed settings, once.
#include "app.h"
#include "culling/culling.h"
#include "lab.h"
#include "light/light.h"
#include "options/options.h"

#include <stdlib.h>
#include <string.h>

static selection read_selection(const options *given, option id) {
    const char *typed = given->of[id].text;
    if (!typed)
        return (selection){0};
    const bool is_index = !typed[strspn(typed, "0123456789")];
    return (selection){
        .given = true,
        .name = is_index ? NULL : typed,
        .index = is_index ? (size_t)strtoull(typed, NULL, 10) : 0,
        .quote = quote_options(given, id, id),
    };
}

static scene_settings read_scene(const options *given) {
    return (scene_settings){
        .file = given->file,
        .built_in = given->file ? NULL : fr_builtin_scene((size_t)given->of[OPT_SCENE].word)->name,
        .cameras = given->of[OPT_CAMERAS].text,
        .variant = given->of[OPT_VARIANT].text,
        .variant_quote = quote_options(given, OPT_VARIANT, OPT_VARIANT),
        .tessellation = (int)number_or(given, OPT_TESSELLATION, 0),
        .seconds = number_or(given, OPT_TIME, NAN),
        .animation = read_selection(given, OPT_ANIMATION),
        .time_quote = quote_options(given, OPT_TIME, OPT_TIME),
    };
}

static source_settings read_source(const options *given) {
    const fr_tool tool = (fr_tool)given->of[OPT_FROM].word;
    return (source_settings){
        .pose = given->of[OPT_POSE].text,
        .view_matrix = given->of[OPT_VIEW_MATRIX].text,
        .projection = given->of[OPT_PROJECTION].text,
        .has_tool = has(given, OPT_FROM),
        .tool = tool,
        .has_quaternion_order = has(given, OPT_QUATERNION),
        .w_first = says(given, OPT_QUATERNION, "wxyz"),
        .has_world = has(given, OPT_WORLD),
        .left_handed_world = has(given, OPT_WORLD) ? says(given, OPT_WORLD, "left")
                                                   : fr_describe_tool(tool)->left_handed_world,
    };
}

static pose_settings read_pose(const options *given) {
    pose_settings pose = {
        .has_eye = has(given, OPT_EYE),
        .has_target = has(given, OPT_TARGET),
        .has_up = has(given, OPT_UP),
        .has_extrinsics = has(given, OPT_EXTRINSICS),
        .has_preset = has(given, OPT_PRESET),
        .eye = vector_or(given, OPT_EYE, fr_v3(0, 0, 0)),
        .target = vector_or(given, OPT_TARGET, fr_v3(0, 0, 0)),
        .up = vector_or(given, OPT_UP, fr_v3(0, 1, 0)),
        .preset = (fr_preset)given->of[OPT_PRESET].word,
        .stored = read_selection(given, OPT_CAMERA),
        .quote = quote_options(given, OPT_EYE, OPT_CAMERA),
    };
    memcpy(pose.extrinsics, given->of[OPT_EXTRINSICS].numbers, sizeof pose.extrinsics);
    return pose;
}

static lens_kind read_lens_kind(const options *given) {
    if (has(given, OPT_FOV) || has(given, OPT_FOV_X))
        return LENS_FOV;
    if (has(given, OPT_FRUSTUM))
        return LENS_FRUSTUM;
    if (has(given, OPT_INTRINSICS))
        return LENS_INTRINSICS;
    if (has(given, OPT_XR_FOV))
        return LENS_WINDOW;
    if (has(given, OPT_ORTHO))
        return says(given, OPT_ORTHO, "fit") ? LENS_ORTHO_FIT : LENS_ORTHO;
    return LENS_NOT_GIVEN;
}

static lens_settings read_lens(const options *given) {
    static const double cavalier[] = {45, 1}, cabinet[] = {45, 0.5};
    const double *angles = given->of[OPT_XR_FOV].numbers;
    const double tangents[] = {tan(angles[0] * FR_DEGREE), tan(angles[1] * FR_DEGREE),
                               tan(angles[3] * FR_DEGREE), tan(angles[2] * FR_DEGREE)};
    const double *window = given->of[OPT_FRUSTUM].numbers;
    if (has(given, OPT_XR_FOV))
        window = tangents;
    else if (has(given, OPT_ORTHO))
        window = given->of[OPT_ORTHO].numbers;
    const double *pinhole = given->of[OPT_INTRINSICS].numbers;
    const double *shear = given->of[OPT_OBLIQUE].numbers;
    if (says(given, OPT_OBLIQUE, "cavalier"))
        shear = cavalier;
    else if (says(given, OPT_OBLIQUE, "cabinet"))
        shear = cabinet;
    return (lens_settings){
        .kind = read_lens_kind(given),
        .fov = number_or(given, OPT_FOV, number_or(given, OPT_FOV_X, 0)) * FR_DEGREE,
        .fov_is_horizontal = has(given, OPT_FOV_X),
        .left = window[0],
        .right = window[1],
        .bottom = window[2],
        .top = window[3],
        .intrinsics = fr_intrinsics_from_tool(
            (fr_tool)given->of[OPT_FROM].word,
            (fr_intrinsics){.fx = pinhole[0], .fy = pinhole[1], .cx = pinhole[2], .cy = pinhole[3]}),
        .oblique = has(given, OPT_OBLIQUE),
        .oblique_angle = shear[0] * FR_DEGREE,
        .oblique_scale = shear[1],
        .z_near = number_or(given, OPT_NEAR, NAN),
        .z_far = says(given, OPT_FAR, "inf") ? INFINITY : number_or(given, OPT_FAR, NAN),
        .quote = quote_options(given, OPT_NEAR, OPT_OBLIQUE),
    };
}

static fr_color read_background(const options *given) {
    const option_value *value = &given->of[OPT_BACKGROUND];
    const double *rgba = value->numbers;
    if (!has(given, OPT_BACKGROUND))
        return fr_default_background();
    return (fr_color){(float)rgba[0], (float)rgba[1], (float)rgba[2], value->count == 4 ? (float)rgba[3] : 1};
}

int show_word(const view_settings *view) {
    if (view->culling.picture)
        return LAST_LOOK_WORD + (int)view->culling.picture;
    return view->light.part ? FR_SHOW_PRECISION + (int)view->light.part : (int)view->show;
}

void set_show_word(view_settings *view, int word) {
    view->show = FR_SHOW_SHADED;
    view->light.part = WHOLE_LIGHT;
    view->culling.picture = CULLING_UNSHOWN;
    if (word <= FR_SHOW_PRECISION)
        view->show = (fr_show)word;
    else if (word <= LAST_LOOK_WORD)
        view->light.part = (light_part)(word - FR_SHOW_PRECISION);
    else
        view->culling.picture = (culling_picture)(word - LAST_LOOK_WORD);
    if (view->culling.picture == CULLING_PYRAMID)
        view->show = FR_SHOW_DEPTH;
}

fr_convention read_convention(const options *given) {
    const double *range = given->of[OPT_DEPTH_RANGE].numbers, *bias = given->of[OPT_DEPTH_BIAS].numbers;
    return (fr_convention){
        .api = (fr_api)given->of[OPT_API].word,
        .flip_viewport = says(given, OPT_Y_FLIP, "viewport"),
        .left_handed = says(given, OPT_HANDEDNESS, "left"),
        .reversed_z = has(given, OPT_REVERSED_Z),
        .clip_control = has(given, OPT_CLIP_CONTROL),
        .depth_clamp = has(given, OPT_DEPTH_CLAMP),
        .log_depth = has(given, OPT_LOG_DEPTH),
        .depth_range = {.min = range[0], .max = range[1]},
        .depth_bias = {.constant = bias[0], .slope = bias[1], .clamp = bias[2]},
    };
}

static view_settings read_view(const options *given) {
    const option_value *of = given->of;
    view_settings view = {
        .convention = read_convention(given),
        .names_state = has(given, OPT_API) || has(given, OPT_Y_FLIP) || has(given, OPT_REVERSED_Z),
        .shows_cameras = has(given, OPT_CAMERAS),
        .target = {.width = has(given, OPT_SIZE) ? (int)of[OPT_SIZE].numbers[0] : 1280,
                   .height = has(given, OPT_SIZE) ? (int)of[OPT_SIZE].numbers[1] : 720,
                   .samples = has(given, OPT_MSAA) ? 1 << of[OPT_MSAA].word : 0,
                   .depth_format = (fr_depth_format)of[OPT_DEPTH_FORMAT].word},
        .light = read_light(given),
        .culling = read_culling(given),
        .detail = number_or(given, OPT_DETAIL, given->command == VIEW ? 0.5 : 0),
        .cull = (fr_cull)of[OPT_CULL].word,
        .layout = (layout)of[OPT_LAYOUT].word,
        .stereo = has(given, OPT_STEREO) ? (stereo)of[OPT_STEREO].word : STEREO_OFF,
        .eye_separation = number_or(given, OPT_EYE_SEPARATION, NAN),
        .convergence = number_or(given, OPT_CONVERGENCE, NAN),
        .mistake = has(given, OPT_MISTAKE) ? of[OPT_MISTAKE].word + 1 : 0,
        .morph = number_or(given, OPT_MORPH, 0),
        .observer_from = vector_or(given, OPT_OBSERVER_FROM, fr_v3(1, 0.62, 0.72)),
        .background = read_background(given),
        .own_background = has(given, OPT_BACKGROUND),
        .grid = has(given, OPT_GRID),
        .axes = has(given, OPT_AXES),
        .vanishing_points = has(given, OPT_VANISHING_POINTS),
        .explains = given->command == VIEW || has(given, OPT_OVERLAY),
        .point_size = number_or(given, OPT_POINT_SIZE, 2),
        .scale = 1,
    };
    set_show_word(&view, of[OPT_SHOW].word);
    if (lab_mistake_is_in_distances(view.mistake) && !has(given, OPT_SHOW))
        view.show = FR_SHOW_DEPTH;
    return view;
}

settings settings_from_options(const options *given) {
    const option_value *of = given->of;
    return (settings){
        .command = given->command,
        .scene = read_scene(given),
        .source = read_source(given),
        .pose = read_pose(given),
        .lens = read_lens(given),
        .view = read_view(given),
        .output = {.picture = of[OPT_OUTPUT].text,
                   .depth = of[OPT_DEPTH].text,
                   .raw_depth = of[OPT_RAW_DEPTH].text,
                   .ids = of[OPT_IDS].text,
                   .all_cameras = has(given, OPT_ALL_CAMERAS),
                   .first_camera = (size_t)number_or(given, OPT_SHARD, 0),
                   .camera_step = has(given, OPT_SHARD) ? (size_t)of[OPT_SHARD].numbers[1] : 1,
                   .converts = has(given, OPT_TO),
                   .to = (fr_tool)of[OPT_TO].word,
                   .plot = of[OPT_PLOT].text,
                   .points = of[OPT_POINTS].text,
                   .format = (output_format)of[OPT_FORMAT].word},
        .trace = {.from_pixel = has(given, OPT_PIXEL),
                  .point = vector_or(given, OPT_POINT, fr_v3(0, 0, 0)),
                  .pixel_x = of[OPT_PIXEL].numbers[0],
                  .pixel_y = of[OPT_PIXEL].numbers[1],
                  .stored_depth = number_or(given, OPT_STORED_DEPTH, 0),
                  .distance = number_or(given, OPT_DISTANCE, NAN),
                  .depth_quote = quote_options(given, OPT_STORED_DEPTH, OPT_DISTANCE)},
        .device = {.choice = of[OPT_DEVICE].text,
                   .shader_folder = of[OPT_SHADERS].text,
                   .validate = has(given, OPT_VALIDATE)},
        .operand = given->file && strcmp(given->file, "-") != 0 ? given->file : NULL,
        .has_api = has(given, OPT_API),
        .has_y_flip = has(given, OPT_Y_FLIP),
        .has_reversed_z = has(given, OPT_REVERSED_Z),
        .has_size = has(given, OPT_SIZE),
        .overlay = has(given, OPT_OVERLAY),
        .bottom_up = has(given, OPT_BOTTOM_UP),
        .frames = (size_t)number_or(given, OPT_FRAMES, 0),
        .size_quote = quote_options(given, OPT_SIZE, OPT_SIZE),
        .mistake_quote = quote_options(given, OPT_MISTAKE, OPT_MISTAKE),
    };
}
