#include "drawing/camera_rig.h"

#include <stdlib.h>
#include <string.h>

static const fr_volume ANY_VOLUME = {.right = 1, .top = 1, .z_near = 1, .z_far = 2}; // to check a pose alone

static fr_vec3 vector(const options *given, option id) {
    const double *n = given->of[id].numbers;
    return fr_v3(n[0], n[1], n[2]);
}

static double aspect_of(fr_rect rect) {
    return (double)rect.width / rect.height;
}

void reshape_rig(camera_rig *s, fr_rect rect) {
    s->camera.volume = fr_volume_stretch(s->camera.volume, aspect_of(rect) / s->aspect, 1);
    s->aspect = aspect_of(rect);
}

void release_range(camera_rig *s) {
    if (s->range_is_default)
        s->z_near = s->z_far = NAN;
    s->range_is_default = false;
}

fr_volume apply_fixed_range(const camera_rig *s, fr_volume v) {
    const bool fixed_near = !isnan(s->z_near), fixed_far = !isnan(s->z_far);
    if (v.parallel && s->stops_at_eye && v.z_far > 0)
        v.z_near = fmax(v.z_near, 0);
    const double span = v.z_far - v.z_near;
    v.z_near = fixed_near ? s->z_near : v.z_near;
    v.z_far = fixed_far ? s->z_far : v.z_far;
    // A fitted end gives way to a fixed one that leaves nothing in view.
    if (v.z_near >= v.z_far && !fixed_far)
        v.z_far = v.z_near + fmax(span, fabs(v.z_near));
    else if (v.z_near >= v.z_far && !fixed_near)
        v.z_near = v.parallel ? v.z_far - span : v.z_far / 2;
    if (s->infinite && !v.parallel)
        v.z_far = INFINITY;
    return v;
}

camera_rig rig_from_stored(const fr_scene_camera *stored, double aspect, bool built_in) {
    const fr_volume v = stored->camera.volume;
    camera_rig s = {stored->camera,           built_in ? stored->camera.up : fr_v3(0, 1, 0), aspect, NAN, NAN,
                    .stops_at_eye = !built_in};
    // A built-in window grows to fill the picture. A file's keeps its height, which is what glTF fixes.
    const double growth = aspect / ((v.right - v.left) / (v.top - v.bottom));
    s.camera.volume =
        built_in && growth < 1 ? fr_volume_stretch(v, 1, 1 / growth) : fr_volume_stretch(v, growth, 1);
    if (v.z_far != 0) {
        s.z_near = v.z_near;
        s.infinite = isinf(v.z_far);
        s.z_far = s.infinite ? NAN : v.z_far;
        s.range_is_default = !stored->pinned_range;
    }
    return s;
}

static fr_status find_stored_camera(const options *given, const fr_scene_info *info,
                                    const fr_scene_camera **found) {
    const char *wanted = given->of[OPT_CAMERA].text;
    const bool is_index = !wanted[strspn(wanted, "0123456789")];
    text choices = {0};
    for (size_t i = 0; i < info->camera_count; i++) {
        *found = &info->cameras[i];
        if (is_index ? strtoull(wanted, NULL, 10) == i : strcmp((*found)->name, wanted) == 0)
            return fr_ok();
        append(&choices, "%s%zu%s%s", i ? ", " : "choose from ", i, *(*found)->name ? ": " : "",
               (*found)->name);
    }
    return blame_options(given, OPT_CAMERA, OPT_CAMERA,
                         fr_fail(FR_ERROR_ARGUMENT, "there is no such camera; %.300s",
                                 choices.length ? choices.chars : "the model stores none"));
}

static fr_status choose_start(const options *given, const fr_scene *scene, double aspect, camera_rig *s) {
    *s = (camera_rig){.world_up = {0, 1, 0}, .aspect = aspect, .z_near = 0.1, .z_far = 100};
    s->camera = (fr_camera){{0, 0, 0}, {0, 0, -1}, s->world_up, fr_perspective(45 * FR_DEGREE, aspect, 1, 2)};
    if (!scene)
        return fr_ok();
    const fr_scene_info info = fr_scene_describe(scene);
    const fr_scene_camera *stored = given->file ? NULL : info.cameras;
    if (has(given, OPT_CAMERA))
        FR_TRY(find_stored_camera(given, &info, &stored));
    if (stored) {
        *s = rig_from_stored(stored, aspect, !given->file);
    } else {
        s->camera = fr_scene_overview(scene, aspect);
        s->z_near = s->z_far = NAN;
    }
    return fr_ok();
}

static bool places_eye(const options *given) {
    return has(given, OPT_EYE) || has(given, OPT_EXTRINSICS) || has(given, OPT_CAMERA);
}

// An oblique drawing shows the front true, so that preset is its default.
static bool uses_preset(const options *given, const fr_scene *scene) {
    return has(given, OPT_PRESET) || (scene && has(given, OPT_OBLIQUE) && !places_eye(given));
}

static fr_status place_camera(const options *given, const fr_scene *scene, camera_rig *s) {
    fr_camera *camera = &s->camera;
    if (has(given, OPT_UP)) {
        s->world_up = vector(given, OPT_UP);
        FR_TRY(fr_camera_check(&(fr_camera){camera->eye, camera->target, s->world_up, ANY_VOLUME}));
        // The direction that a model is first seen from turns with its up.
        if (given->file && !has(given, OPT_CAMERA)) {
            fr_vec3 offset = fr_sub(camera->eye, camera->target);
            fr_camera_set_preset(camera, FR_PRESET_FRONT, s->world_up);
            fr_axes axes = fr_camera_axes(camera);
            camera->eye =
                fr_transform_point(fr_frame_to_parent(camera->target, axes.u, axes.v, axes.w), offset);
        }
        if (!has(given, OPT_CAMERA))
            camera->up = s->world_up;
    }
    if (has(given, OPT_TARGET) && scene)
        fr_camera_move(camera, fr_sub(vector(given, OPT_TARGET), camera->target));
    if (has(given, OPT_TARGET))
        camera->target = vector(given, OPT_TARGET);
    if (has(given, OPT_EYE))
        camera->eye = vector(given, OPT_EYE);
    if (uses_preset(given, scene)) {
        if (fr_camera_distance(camera) == 0) // a preset needs only some distance to start from
            camera->eye.z += 1;
        fr_camera_set_preset(camera, (fr_preset)given->of[OPT_PRESET].word, s->world_up);
    }
    if (has(given, OPT_EXTRINSICS)) {
        FR_TRY(fr_camera_set_extrinsics(camera, given->of[OPT_EXTRINSICS].numbers));
        fr_vec3 gaze = fr_sub(camera->target, camera->eye);
        double ahead =
            scene ? fr_dot(gaze, fr_sub(fr_box_center(fr_scene_describe(scene).bounds), camera->eye)) : 1;
        camera->target = fr_step(camera->eye, gaze, ahead > 0 ? ahead : 1);
        s->world_up = camera->up;
    }
    s->stops_at_eye = places_eye(given);
    return fr_camera_check(&(fr_camera){camera->eye, camera->target, camera->up, ANY_VOLUME});
}

static bool gives_perspective(const options *given) {
    return has(given, OPT_FOV) || has(given, OPT_FRUSTUM) || has(given, OPT_INTRINSICS);
}

static bool gives_window(const options *given) {
    return has(given, OPT_ORTHO) && given->of[OPT_ORTHO].word < 0;
}

static void choose_lens(const options *given, fr_rect rect, lens_need need, camera_rig *s) {
    fr_camera *camera = &s->camera;
    const double *n = given->of[gives_window(given) ? OPT_ORTHO : OPT_INTRINSICS].numbers;
    if (has(given, OPT_FOV))
        camera->volume = fr_perspective(number_or(given, OPT_FOV, 0) * FR_DEGREE, s->aspect, 1, 2);
    else if (has(given, OPT_INTRINSICS))
        camera->volume = fr_pinhole((fr_intrinsics){n[0], n[1], n[2], n[3]}, rect.width, rect.height, 1, 2);
    else if (gives_window(given))
        camera->volume = fr_orthographic(n[0], n[1], n[2], n[3], 1, 2);

    // A drawing of a side, or an axonometric one, is parallel unless something asks for perspective.
    bool drawing = has(given, OPT_PRESET) && given->of[OPT_PRESET].word < FR_PRESET_ONE_POINT;
    bool perspective = gives_perspective(given) || (has(given, OPT_FAR) && given->of[OPT_FAR].word == 0) ||
                       need == PERSPECTIVE_LENS;
    if (has(given, OPT_ORTHO) || has(given, OPT_OBLIQUE) ||
        (!perspective && (drawing || need == PARALLEL_LENS)))
        fr_camera_set_parallel(camera, true);
    if (has(given, OPT_OBLIQUE)) {
        const option_value *o = &given->of[OPT_OBLIQUE];
        static const double named[][2] = {{45, 1}, {45, 0.5}}; // cavalier, cabinet
        const double *shear = o->word < 0 ? o->numbers : named[o->word];
        camera->volume =
            fr_oblique(camera->volume, shear[0] * FR_DEGREE, shear[1], fr_camera_distance(camera));
    }
}

// Fits what the options leave open: the distance, the target, and the size of a parallel window.
static void frame_scene(const options *given, const fr_scene *scene, camera_rig *s) {
    fr_camera *camera = &s->camera, framed = *camera;
    const bool placed = places_eye(given);
    const bool asks_for_fit = (has(given, OPT_ORTHO) || has(given, OPT_OBLIQUE) || has(given, OPT_PRESET)) &&
                              !gives_window(given) && camera->volume.parallel;
    if (!asks_for_fit && (placed || (!given->file && !uses_preset(given, scene))))
        return;
    const fr_vec3 center =
        placed || has(given, OPT_TARGET) ? camera->target : fr_box_center(fr_scene_describe(scene).bounds);
    fr_scene_frame(scene, center, &framed);
    if (!gives_window(given))
        camera->volume = framed.volume;
    if (!placed) {
        fr_vec3 target = has(given, OPT_TARGET) || gives_window(given) ? center : framed.target;
        camera->eye = fr_add(target, fr_sub(framed.eye, framed.target));
        camera->target = target;
    }
    camera->volume.shear_distance = fr_camera_distance(camera);
}

static fr_status choose_range(const options *given, const fr_scene *scene, camera_rig *s) {
    fr_camera *camera = &s->camera;
    const bool moved = has(given, OPT_EYE) || has(given, OPT_TARGET) || has(given, OPT_EXTRINSICS) ||
                       has(given, OPT_PRESET) || (camera->volume.parallel && !has(given, OPT_CAMERA));
    // A frustum's window lies on the near plane, so the scene's own near stays with it.
    if (moved && !has(given, OPT_FRUSTUM))
        release_range(s);
    if (has(given, OPT_NEAR) || has(given, OPT_FAR))
        s->range_is_default = false;
    s->z_near = number_or(given, OPT_NEAR, s->z_near);
    if (has(given, OPT_FAR)) {
        s->infinite = given->of[OPT_FAR].word == 0;
        s->z_far = s->infinite ? NAN : given->of[OPT_FAR].numbers[0];
    }
    // An end that was not asked for gives way to one that was.
    if (scene && s->z_near >= s->z_far && has(given, OPT_NEAR) != has(given, OPT_FAR))
        *(has(given, OPT_NEAR) ? &s->z_far : &s->z_near) = NAN;
    if (has(given, OPT_FRUSTUM)) {
        if (isnan(s->z_near)) {
            fr_scene_fit_range(scene, camera);
            s->z_near = apply_fixed_range(s, camera->volume).z_near;
        }
        const double *n = given->of[OPT_FRUSTUM].numbers;
        camera->volume = fr_frustum(n[0], n[1], n[2], n[3], s->z_near, 1);
    }
    camera->volume.z_near = 1;
    camera->volume.z_far = 2;
    camera->volume = apply_fixed_range(s, camera->volume);
    if (s->infinite && has(given, OPT_FAR))
        camera->volume.z_far = INFINITY; // so that a parallel lens objects
    return fr_volume_check(camera->volume);
}

fr_status set_up_rig(const options *given, const fr_scene *scene, fr_rect rect, lens_need need,
                     camera_rig *result) {
    FR_TRY(choose_start(given, scene, aspect_of(rect), result));
    FR_TRY(blame_options(given, OPT_EYE, OPT_CAMERA, place_camera(given, scene, result)));
    choose_lens(given, rect, need, result);
    const fr_volume *v = &result->camera.volume;
    if (scene && v->left < v->right && v->bottom < v->top)
        frame_scene(given, scene, result);
    return blame_options(given, OPT_NEAR, OPT_OBLIQUE, choose_range(given, scene, result));
}
