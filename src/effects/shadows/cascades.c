// Fits the sun's parallel cameras to slices of the viewer's frustum. Shadow edges shimmer when the texels
// slide or change size, so everything here moves in steps (Valient, "Stable Rendering of Cascaded Shadow
// Maps", 2008): the cuts between slices, the sizes of the maps, and their places.
#include <frusta/effects/shadows.h>

// A map moves by this many texels at once. Its texels stay where they were, and it is rarely drawn again.
enum { TEXELS_PER_MOVE = 64 };

typedef struct sphere {
    fr_vec3 center;
    double radius;
} sphere;

// The cuts lie at fixed distances, whatever near and far are: evenly for a parallel lens, and else by powers.
typedef struct ladder {
    bool parallel;
    double span;
} ladder;

static double distance_of_rung(ladder l, double rung) {
    return l.parallel ? rung * l.span : pow(1 + l.span, rung);
}

static double rung_at(ladder l, double distance) {
    return l.parallel ? distance / l.span : log(distance) / log(1 + l.span);
}

static double round_up(double value, double steps_per_doubling) {
    return exp2(ceil(log2(value) * steps_per_doubling) / steps_per_doubling);
}

// Half the window's diagonal: at distance 1 in perspective.
static double half_diagonal(fr_volume v) {
    return hypot(v.right - v.left, v.top - v.bottom) / 2;
}

// A sphere and not a box, so that its size stays the same while the viewer turns.
static sphere around_slice(const fr_camera *viewer, double start, double end) {
    const fr_rect unit = {0, 0, 1, 1};
    const fr_camera at_origin = {.target = {0, 0, -1}, .up = {0, 1, 0}, .volume = viewer->volume};
    const double spread = viewer->volume.parallel ? 0 : half_diagonal(viewer->volume);
    const fr_vec3 middle = fr_v3(0.5, 0.5, fmin((start + end) / 2 * (1 + spread * spread), end));
    double radius = 0;
    for (int corner = 0; corner < 8; corner++) {
        const fr_vec3 point =
            fr_unproject(&at_origin, unit, fr_v3(corner & 1, corner >> 1 & 1, corner & 4 ? end : start));
        radius = fmax(radius, fr_length(fr_sub(point, fr_unproject(&at_origin, unit, middle))));
    }
    return (sphere){.center = fr_unproject(viewer, unit, middle), .radius = radius};
}

// Every shadow, however long, lies behind the scene's bounds as the sun sees them.
static sphere around_casters(fr_box bounds, fr_axes sun) {
    const fr_vec3 half = fr_mul(fr_sub(bounds.max, bounds.min), 0.5);
    const double across = fabs(sun.u.x) * half.x + fabs(sun.u.y) * half.y + fabs(sun.u.z) * half.z;
    const double upward = fabs(sun.v.x) * half.x + fabs(sun.v.y) * half.y + fabs(sun.v.z) * half.z;
    return (sphere){.center = fr_box_center(bounds), .radius = fmax(across, upward)};
}

static fr_camera camera_around(sphere s, fr_axes sun) {
    const double half = round_up(1.04 * s.radius, 4);
    const double move = 2 * half * TEXELS_PER_MOVE / FR_SHADOW_MAP_SIZE;
    fr_vec3 eye = fr_mul(sun.w, fr_dot(s.center, sun.w));
    eye = fr_step(eye, sun.u, move * round(fr_dot(s.center, sun.u) / move));
    eye = fr_step(eye, sun.v, move * round(fr_dot(s.center, sun.v) / move));
    // A far target keeps the gaze exact where the eye's own digits run out.
    return (fr_camera){
        .eye = eye,
        .target = fr_step(eye, sun.w, -fmax(half, fr_length(eye))),
        .up = sun.v,
        .volume = fr_orthographic(-half, half, -half, half, -half, half),
    };
}

int fr_fit_cascades(const fr_scene *scene, const fr_camera *viewer, fr_vec3 to_sun,
                    fr_cascade cascades[FR_MAX_CASCADES]) {
    if (!scene || !viewer || !cascades || !(fr_length(to_sun) > 0) || fr_camera_check(viewer).code != FR_OK)
        return 0;
    const fr_axes sun = fr_camera_axes(&(fr_camera){.eye = to_sun, .up = {0, 1, 0}});
    const fr_box bounds = fr_scene_describe(scene).bounds;
    const sphere casters = around_casters(bounds, sun);
    if (!(bounds.min.x <= bounds.max.x && casters.radius > 0))
        return 0;

    // Only the distances that hold something need maps. Where a slice is as wide as the scene, one map does
    // for the rest.
    fr_camera fitted = *viewer;
    fr_scene_fit_range(scene, &fitted);
    const fr_volume lens = viewer->volume;
    const double diagonal = half_diagonal(lens);
    const double farthest =
        fmin(fmin(lens.z_far, fitted.volume.z_far), lens.parallel ? INFINITY : casters.radius / diagonal);
    const double nearest =
        fmax(fmax(lens.z_near, fitted.volume.z_near), lens.parallel ? -INFINITY : 1e-4 * farthest);

    // A slice is about as long as it is wide, unless that takes too many.
    ladder l = {
        .parallel = lens.parallel,
        .span = lens.parallel ? round_up(2 * diagonal, 1) : fmin(round_up(3 * diagonal, 1), 2),
    };
    while (ceil(rung_at(l, farthest)) - floor(rung_at(l, nearest)) > FR_MAX_CASCADES)
        l.span *= 2;
    const double first = floor(rung_at(l, nearest));
    for (int i = 0;; i++) {
        const double end = distance_of_rung(l, first + i + 1);
        const sphere slice = around_slice(viewer, distance_of_rung(l, first + i), end);
        const bool holds_all = slice.radius >= casters.radius;
        const bool last = holds_all || end >= farthest || i + 1 == FR_MAX_CASCADES;
        cascades[i] = (fr_cascade){
            .camera = camera_around(holds_all ? casters : slice, sun),
            .end = last ? INFINITY : end,
        };
        if (last)
            return i + 1;
    }
}

fr_color fr_cascade_color(int index) {
    static const fr_color COLORS[FR_MAX_CASCADES] = {{1, 0.42f, 0.36f, 1}, {0.45f, 0.9f, 0.42f, 1},
                                                     {0.42f, 0.62f, 1, 1}, {1, 0.85f, 0.35f, 1},
                                                     {0.85f, 0.5f, 1, 1},  {0.35f, 0.9f, 0.9f, 1}};
    return COLORS[(unsigned)index % FR_MAX_CASCADES];
}
