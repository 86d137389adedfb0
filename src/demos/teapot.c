// A teapot, from chains of cubic Bézier curves. Each point is x, y and a radius.
#include "demos/builtin.h"

#include <stdlib.h>

typedef struct chain {
    const fr_vec3 *points; // 3 for each curve, and one to end
    size_t count;
} chain;

static const fr_vec3 BODY[] = {
    {0, -0.8, 0},     {0.3, -0.8, 0},   {0.5, -0.8, 0},  {0.68, -0.8, 0}, {0.72, -0.74, 0},
    {1.08, -0.62, 0}, {1.08, -0.18, 0}, {1.08, 0.18, 0}, {0.86, 0.4, 0},  {0.66, 0.48, 0},
    {0.7, 0.58, 0},   {0.58, 0.58, 0},  {0.57, 0.48, 0},
};
static const fr_vec3 LID[] = {
    {0.59, 0.48, 0}, {0.55, 0.64, 0}, {0.26, 0.66, 0}, {0.1, 0.7, 0},   {0.04, 0.72, 0},
    {0.06, 0.76, 0}, {0.12, 0.79, 0}, {0.21, 0.84, 0}, {0.14, 0.95, 0}, {0, 0.95, 0},
};
static const fr_vec3 HANDLE[] = {
    {-0.8, 0.24, 0.1},     {-1.15, 0.48, 0.08},   {-1.58, 0.42, 0.075}, {-1.58, 0.06, 0.075},
    {-1.58, -0.26, 0.075}, {-1.25, -0.42, 0.075}, {-0.9, -0.48, 0.1},
};
static const fr_vec3 SPOUT[] = {
    {0.78, -0.36, 0.27}, {1.2, -0.36, 0.22}, {1.3, -0.16, 0.16}, {1.36, 0.08, 0.125},
    {1.41, 0.28, 0.1},   {1.48, 0.42, 0.08}, {1.66, 0.5, 0.08},
};

static fr_vec4 chain_point(const void *user, double t) {
    const chain *curves = user;
    size_t curve_count = curves->count / 3;
    double along = t * (double)curve_count;
    double index = fmax(0, fmin(floor(along), (double)curve_count - 1));
    const fr_vec3 *p = curves->points + 3 * (size_t)index;
    t = along - index;
    // De Casteljau.
    fr_vec3 a = fr_lerp(p[0], p[1], t);
    fr_vec3 b = fr_lerp(p[1], p[2], t);
    fr_vec3 c = fr_lerp(p[2], p[3], t);
    fr_vec3 point = fr_lerp(fr_lerp(a, b, t), fr_lerp(b, c, t), t);
    return (fr_vec4){point.x, point.y, 0, point.z};
}

static fr_mesh_id turn(fr_scene *scene, chain outline, int tessellation) {
    size_t steps = outline.count / 3 * (size_t)tessellation;
    double *profile = calloc(steps + 1, 2 * sizeof *profile);
    if (!profile) {
        fr_scene_note(scene, fr_out_of_memory());
        return (fr_mesh_id){0};
    }
    for (size_t i = 0; i <= steps; i++) {
        fr_vec4 point = chain_point(&outline, (double)i / (double)steps);
        profile[2 * i] = point.x;
        profile[2 * i + 1] = point.y;
    }
    fr_mesh_id mesh = fr_scene_add_lathe(scene, profile, (int)steps + 1, 4 * tessellation);
    free(profile);
    return mesh;
}

static fr_mesh_id sweep(fr_scene *scene, chain spine, int tessellation) {
    const fr_tube tube = {
        .sides = 2 * tessellation + 2,
        .rings = (int)spine.count / 3 * tessellation + 1,
        .closed = false,
        .spine = chain_point,
        .user = &spine,
    };
    return fr_add_tube(scene, &tube);
}

void fr_model_teapot(fr_scene *scene, int tessellation, fr_mesh_id parts[FR_TEAPOT_PARTS]) {
    parts[0] = turn(scene, (chain){.points = BODY, .count = FR_COUNT(BODY)}, tessellation);
    parts[1] = turn(scene, (chain){.points = LID, .count = FR_COUNT(LID)}, tessellation);
    parts[2] = sweep(scene, (chain){.points = HANDLE, .count = FR_COUNT(HANDLE)}, tessellation);
    parts[3] = sweep(scene, (chain){.points = SPOUT, .count = FR_COUNT(SPOUT)}, tessellation);
}

void fr_build_teapot(fr_scene *scene, int tessellation) {
    fr_mesh_id parts[FR_TEAPOT_PARTS];
    fr_model_teapot(scene, tessellation, parts);
    fr_material_id red = fr_paint(scene, 0xD8241C, 0, 0.3f);
    for (int i = 0; i < FR_TEAPOT_PARTS; i++)
        fr_put(scene, parts[i], red, fr_mat4_identity());
    fr_set_default_camera(scene, fr_v3(0, 2, 3), fr_v3(0, 0, 0), fr_frustum(-1, 1, -1, 1, 1, 10));
}
