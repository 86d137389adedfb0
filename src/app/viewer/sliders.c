// Between a slider's place, from 0 to 1, and the setting that it stands for.
#include "viewer/viewer.h"

static const double NARROWEST = 5 * FR_DEGREE, WIDEST = 150 * FR_DEGREE;

// Near and far share one scale, which ends well behind the scene. In perspective it is a fourth power, so
// that it reaches a near that z-fights and still cuts finely through the model.
typedef struct distance_scale {
    double start, end, power;
} distance_scale;

static distance_scale scale_of(const composition *p) {
    const fr_box bounds = fr_scene_describe(p->scene).bounds;
    const double away = fr_length(fr_sub(fr_box_center(bounds), p->rig.camera.eye));
    const double radius = fmax(fr_box_radius(bounds), 1e-3 * away);
    if (p->rig.camera.volume.parallel)
        return (distance_scale){.start = fmin(0, away - 2 * radius), .end = away + 2 * radius, .power = 1};
    return (distance_scale){.start = 1e-7 * (away + radius), .end = 2 * (away + radius), .power = 4};
}

// A parallel lens has the field that would show as much at the target.
static double window_height(const fr_camera *camera) {
    return fabs(camera->volume.top - camera->volume.bottom) /
           (camera->volume.parallel ? fr_camera_distance(camera) : 1);
}

// A built-in scene moves without end, so its slider covers the first stretch.
static double duration_of(const viewer *v) {
    const double seconds = fr_scene_animation(v->gpu.scene, v->animation).seconds;
    return seconds > 0 ? seconds : 12;
}

double slider_place(const viewer *v, slider which, char word[32]) {
    const composition *p = &v->gpu.composition;
    double place = p->settings.morph;
    if (which == SLIDER_MORPH) {
        snprintf(word, 32, "%.2f", place);
    } else if (which == SLIDER_TIME) {
        snprintf(word, 32, "%.2f s", v->scene_time);
        place = v->scene_time / duration_of(v);
    } else if (which == SLIDER_FOV) {
        const double fov = 2 * atan(window_height(&p->rig.camera) / 2);
        snprintf(word, 32, "%.3g°", fov / FR_DEGREE);
        place = (fov - NARROWEST) / (WIDEST - NARROWEST);
    } else {
        const fr_volume volume = fitted_camera(p, camera_rect(p)).volume;
        const double distance = which == SLIDER_NEAR ? volume.z_near : volume.z_far;
        const distance_scale scale = scale_of(p);
        snprintf(word, 32, "%.3g", distance);
        place = pow(fmax(0, (distance - scale.start) / (scale.end - scale.start)), 1 / scale.power);
    }
    return fmax(0, fmin(place, 1));
}

static double to_three_digits(double value) {
    const double unit = pow(10, floor(log10(fabs(value))) - 2);
    return value == 0 ? 0 : round(value / unit) * unit;
}

// Both ends become fixed, and the one that is moved pushes the other before it.
static void move_plane(composition *p, slider which, double place) {
    const fr_volume now = fitted_camera(p, camera_rect(p)).volume;
    const distance_scale scale = scale_of(p);
    const double distance =
        to_three_digits(scale.start + (scale.end - scale.start) * pow(place, scale.power));
    const double gap = now.parallel ? 0.01 * (scale.end - scale.start) : 0.01 * distance;
    camera_rig *rig = &p->rig;
    rig->range_is_default = false;
    rig->infinite &= which == SLIDER_NEAR;
    rig->z_near = which == SLIDER_NEAR ? distance : fmin(now.z_near, distance - gap);
    if (which == SLIDER_FAR)
        rig->z_far = distance;
    else
        rig->z_far = isinf(now.z_far) ? NAN : fmax(now.z_far, distance + gap);
}

void move_slider(viewer *v, slider which, double place) {
    composition *p = &v->gpu.composition;
    fr_camera *camera = &p->rig.camera;
    place = fmax(0, fmin(place, 1));
    v->dirty = true;
    if (which == SLIDER_TIME) {
        v->paused = true;
        go_to_time(v, place * duration_of(v));
        return;
    }
    if (which == SLIDER_MORPH) {
        v->morph_goal = p->settings.morph = place;
        p->settings.layout = LAYOUT_OBSERVER;
        p->settings.stereo = STEREO_OFF;
        return;
    }
    v->glide.start = 0;
    v->highlight = p->rig.own_lens.given = false;
    if (which == SLIDER_FOV) {
        const double fov = round((NARROWEST + place * (WIDEST - NARROWEST)) / FR_DEGREE) * FR_DEGREE;
        const double factor = 2 * tan(fov / 2) / window_height(camera);
        camera->volume = fr_volume_stretch(camera->volume, factor, factor);
        release_range(&p->rig);
    } else {
        move_plane(p, which, place);
    }
}
