// Places the camera, gives it its lens, and fits what the settings leave open.
#include "drawing/camera_rig.h"

#include <string.h>

static const fr_volume ANY_VOLUME = {.right = 1, .top = 1, .z_near = 1, .z_far = 2}; // to check a pose alone

static double aspect_of(fr_rect rect) {
    return (double)rect.width / rect.height;
}

void reshape_rig(camera_rig *rig, fr_rect rect) {
    rig->camera.volume = fr_volume_stretch(rig->camera.volume, aspect_of(rect) / rig->aspect, 1);
    rig->aspect = aspect_of(rect);
}

void release_range(camera_rig *rig) {
    if (rig->range_is_default)
        rig->z_near = rig->z_far = NAN;
    rig->range_is_default = false;
}

fr_volume apply_fixed_range(const camera_rig *rig, fr_volume v) {
    const bool fixed_near = !isnan(rig->z_near), fixed_far = !isnan(rig->z_far);
    if (v.parallel && rig->stops_at_eye && v.z_far > 0)
        v.z_near = fmax(v.z_near, 0);
    const double span = v.z_far - v.z_near;
    v.z_near = fixed_near ? rig->z_near : v.z_near;
    v.z_far = fixed_far ? rig->z_far : v.z_far;
    // A fitted end gives way to a fixed one that leaves nothing in view.
    if (v.z_near >= v.z_far && !fixed_far)
        v.z_far = v.z_near + fmax(span, fabs(v.z_near));
    else if (v.z_near >= v.z_far && !fixed_near)
        v.z_near = v.parallel ? v.z_far - span : v.z_far / 2;
    if (rig->infinite && !v.parallel)
        v.z_far = INFINITY;
    return v;
}

camera_rig rig_from_stored(const fr_scene_camera *stored, double aspect, bool built_in) {
    const fr_volume v = stored->camera.volume;
    camera_rig rig = {
        stored->camera,           built_in ? stored->camera.up : fr_v3(0, 1, 0), aspect, NAN, NAN,
        .stops_at_eye = !built_in};
    // A built-in window grows to fill the picture. A file's keeps its height, which is what glTF fixes.
    const double growth = aspect / ((v.right - v.left) / (v.top - v.bottom));
    rig.camera.volume =
        built_in && growth < 1 ? fr_volume_stretch(v, 1, 1 / growth) : fr_volume_stretch(v, growth, 1);
    if (v.z_far != 0) {
        rig.z_near = v.z_near;
        rig.infinite = isinf(v.z_far);
        rig.z_far = rig.infinite ? NAN : v.z_far;
        rig.range_is_default = !stored->pinned_range;
    }
    return rig;
}

static fr_status find_stored_camera(const selection *wanted, const fr_scene_info *info,
                                    const fr_scene_camera **found) {
    text choices = {0};
    for (size_t i = 0; i < info->camera_count; i++) {
        *found = &info->cameras[i];
        if (wanted->name ? strcmp((*found)->name, wanted->name) == 0 : wanted->index == i)
            return fr_ok();
        append(&choices, "%s%zu%s%s", i ? ", " : "choose from ", i, *(*found)->name ? ": " : "",
               (*found)->name);
    }
    return blame(&wanted->quote, fr_fail(FR_ERROR_ARGUMENT, "there is no such camera; %.300s",
                                         choices.length ? choices.chars : "the model stores none"));
}

static fr_status choose_start(const settings *asked, const fr_scene *scene, double aspect, camera_rig *rig) {
    *rig = (camera_rig){.world_up = {0, 1, 0}, .aspect = aspect, .z_near = 0.1, .z_far = 100};
    rig->camera =
        (fr_camera){{0, 0, 0}, {0, 0, -1}, rig->world_up, fr_perspective(45 * FR_DEGREE, aspect, 1, 2)};
    if (!scene)
        return fr_ok();
    const fr_scene_info info = fr_scene_describe(scene);
    const fr_scene_camera *stored = asked->scene.file ? NULL : info.cameras;
    if (asked->pose.stored.given)
        FR_TRY(find_stored_camera(&asked->pose.stored, &info, &stored));
    if (stored) {
        *rig = rig_from_stored(stored, aspect, !asked->scene.file);
    } else {
        rig->camera = fr_scene_overview(scene, aspect);
        rig->z_near = rig->z_far = NAN;
    }
    return fr_ok();
}

static bool places_eye(const settings *asked) {
    return asked->pose.has_eye || asked->pose.has_extrinsics || asked->pose.stored.given;
}

// An oblique drawing shows the front true, so that preset is its default.
static bool uses_preset(const settings *asked, const fr_scene *scene) {
    return asked->pose.has_preset || (scene && asked->lens.oblique && !places_eye(asked));
}

static fr_status place_camera(const settings *asked, const fr_scene *scene, camera_rig *rig) {
    fr_camera *camera = &rig->camera;
    if (asked->pose.has_up) {
        rig->world_up = asked->pose.up;
        FR_TRY(fr_camera_check(&(fr_camera){camera->eye, camera->target, rig->world_up, ANY_VOLUME}));
        // The direction that a model is first seen from turns with its up.
        if (asked->scene.file && !asked->pose.stored.given) {
            fr_vec3 offset = fr_sub(camera->eye, camera->target);
            fr_camera_set_preset(camera, FR_PRESET_FRONT, rig->world_up);
            fr_axes axes = fr_camera_axes(camera);
            camera->eye =
                fr_transform_point(fr_frame_to_parent(camera->target, axes.u, axes.v, axes.w), offset);
        }
        if (!asked->pose.stored.given)
            camera->up = rig->world_up;
    }
    if (asked->pose.has_target && scene)
        fr_camera_move(camera, fr_sub(asked->pose.target, camera->target));
    if (asked->pose.has_target)
        camera->target = asked->pose.target;
    if (asked->pose.has_eye)
        camera->eye = asked->pose.eye;
    if (uses_preset(asked, scene)) {
        if (fr_camera_distance(camera) == 0) // a preset needs only some distance to start from
            camera->eye.z += 1;
        fr_camera_set_preset(camera, asked->pose.preset, rig->world_up);
    }
    if (asked->pose.has_extrinsics) {
        FR_TRY(fr_camera_set_extrinsics(camera, asked->pose.extrinsics));
        fr_vec3 gaze = fr_sub(camera->target, camera->eye);
        double ahead =
            scene ? fr_dot(gaze, fr_sub(fr_box_center(fr_scene_describe(scene).bounds), camera->eye)) : 1;
        camera->target = fr_step(camera->eye, gaze, ahead > 0 ? ahead : 1);
        rig->world_up = camera->up;
    }
    rig->stops_at_eye = places_eye(asked);
    return fr_camera_check(&(fr_camera){camera->eye, camera->target, camera->up, ANY_VOLUME});
}

static bool asks_for_parallel(const lens_settings *lens) {
    return lens->kind == LENS_ORTHO || lens->kind == LENS_ORTHO_FIT || lens->oblique;
}

static void choose_lens(const settings *asked, fr_rect rect, lens_need need, camera_rig *rig) {
    const lens_settings *lens = &asked->lens;
    fr_camera *camera = &rig->camera;
    if (lens->kind == LENS_FOV)
        camera->volume = fr_perspective(lens->fov, rig->aspect, 1, 2);
    else if (lens->kind == LENS_INTRINSICS)
        camera->volume = fr_pinhole(lens->intrinsics, rect.width, rect.height, 1, 2);
    else if (lens->kind == LENS_ORTHO)
        camera->volume = fr_orthographic(lens->left, lens->right, lens->bottom, lens->top, 1, 2);

    // A drawing of a side, or an axonometric one, is parallel unless something asks for perspective.
    const bool drawing = asked->pose.has_preset && asked->pose.preset < FR_PRESET_ONE_POINT;
    const bool perspective = lens->kind == LENS_FOV || lens->kind == LENS_FRUSTUM ||
                             lens->kind == LENS_INTRINSICS || isinf(lens->z_far) || need == PERSPECTIVE_LENS;
    if (asks_for_parallel(lens) || (!perspective && (drawing || need == PARALLEL_LENS)))
        fr_camera_set_parallel(camera, true);
    if (lens->oblique)
        camera->volume =
            fr_oblique(camera->volume, lens->oblique_angle, lens->oblique_scale, fr_camera_distance(camera));
}

// Fits what the options leave open: the distance, the target, and the size of a parallel window.
static void frame_scene(const settings *asked, const fr_scene *scene, camera_rig *rig) {
    fr_camera *camera = &rig->camera, framed = *camera;
    const bool placed = places_eye(asked);
    const bool asks_for_fit = (asks_for_parallel(&asked->lens) || asked->pose.has_preset) &&
                              asked->lens.kind != LENS_ORTHO && camera->volume.parallel;
    if (!asks_for_fit && (placed || (!asked->scene.file && !uses_preset(asked, scene))))
        return;
    const fr_vec3 center =
        placed || asked->pose.has_target ? camera->target : fr_box_center(fr_scene_describe(scene).bounds);
    fr_scene_frame(scene, center, &framed);
    if (asked->lens.kind != LENS_ORTHO)
        camera->volume = framed.volume;
    if (!placed) {
        fr_vec3 target = asked->pose.has_target || asked->lens.kind == LENS_ORTHO ? center : framed.target;
        camera->eye = fr_add(target, fr_sub(framed.eye, framed.target));
        camera->target = target;
    }
    camera->volume.shear_distance = fr_camera_distance(camera);
}

static fr_status choose_range(const settings *asked, const fr_scene *scene, camera_rig *rig) {
    fr_camera *camera = &rig->camera;
    const bool moved = asked->pose.has_eye || asked->pose.has_target || asked->pose.has_extrinsics ||
                       asked->pose.has_preset || (camera->volume.parallel && !asked->pose.stored.given);
    // A frustum's window lies on the near plane, so the scene's own near stays with it.
    if (moved && asked->lens.kind != LENS_FRUSTUM)
        release_range(rig);
    const lens_settings *lens = &asked->lens;
    const bool has_near = !isnan(lens->z_near), has_far = !isnan(lens->z_far);
    if (has_near || has_far)
        rig->range_is_default = false;
    if (has_near)
        rig->z_near = lens->z_near;
    if (has_far) {
        rig->infinite = isinf(lens->z_far);
        rig->z_far = rig->infinite ? NAN : lens->z_far;
    }
    // An end that was not asked for gives way to one that was.
    if (scene && rig->z_near >= rig->z_far && has_near != has_far)
        *(has_near ? &rig->z_far : &rig->z_near) = NAN;
    if (asked->lens.kind == LENS_FRUSTUM) {
        if (isnan(rig->z_near)) {
            fr_scene_fit_range(scene, camera);
            rig->z_near = apply_fixed_range(rig, camera->volume).z_near;
        }
        camera->volume = fr_frustum(lens->left, lens->right, lens->bottom, lens->top, rig->z_near, 1);
    }
    camera->volume.z_near = 1;
    camera->volume.z_far = 2;
    camera->volume = apply_fixed_range(rig, camera->volume);
    if (isinf(lens->z_far))
        camera->volume.z_far = INFINITY; // so that a parallel lens objects
    return fr_volume_check(camera->volume);
}

fr_status set_up_rig(const settings *asked, const fr_scene *scene, fr_rect rect, lens_need need,
                     camera_rig *result) {
    FR_TRY(choose_start(asked, scene, aspect_of(rect), result));
    FR_TRY(blame(&asked->pose.quote, place_camera(asked, scene, result)));
    choose_lens(asked, rect, need, result);
    const fr_volume *v = &result->camera.volume;
    if (scene && v->left != v->right && v->bottom != v->top)
        frame_scene(asked, scene, result);
    return blame(&asked->lens.quote, choose_range(asked, scene, result));
}
