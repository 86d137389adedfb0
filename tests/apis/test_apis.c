// test_apis vulkan|opengl|d3d|webgpu
// Draws on that API with what `frusta matrix` and `frusta recipe` print, and compares with Frusta's own depth
// and with the ray caster.
#include "support/program.h"
#include "trial.h"

_Static_assert((int)PICTURE_WIDTH == (int)REFERENCE_WIDTH && (int)PICTURE_HEIGHT == (int)REFERENCE_HEIGHT,
               "the ray caster's picture");

static trial t;
static const float *distances; // of the camera's rays

// Counts pixels of two kinds, such as lit and shadowed, so that neither can go untested.
typedef struct tally {
    int right[2], all[2];
} tally;

static void count(tally *c, bool kind, bool right) {
    c->all[kind]++;
    c->right[kind] += right;
}

static void expect_tally(tally c, double least_share, const char *what) {
    for (int kind = 0; kind < 2; kind++)
        expect(c.all[kind] > 500 && c.right[kind] >= least_share * c.all[kind],
               "%s, on %s with '%s': %d of %d pixels of kind %d are right", what, t.on->name, t.options,
               c.right[kind], c.all[kind], kind);
}

static fr_vec3 xyz(const float color[4]) {
    return fr_v3(color[0], color[1], color[2]);
}

static ray ray_at(const setting *s, int pixel) {
    const int column = pixel % PICTURE_WIDTH, row = pixel / PICTURE_WIDTH;
    return ray_through(s, column + 0.5, row + 0.5);
}

// Back faces are culled, so a wrong winding shows other triangles, as a wrong y shows them elsewhere.
static void check_against_frusta(void) {
    write_setting_obj(&t.camera, "soup.obj");
    const depth_image *ours =
        render_depth("--raw-depth", format("soup.obj --cull back %s", arguments_for(&t, &t.camera)));
    const double tolerance = 2e-5 * t.on->looseness * sqrt(t.on->looseness);
    for (probe what = PASTED; what <= BY_ROWS; what++) {
        tally c = {0};
        for (int i = 0; i < PICTURE_PIXELS; i++)
            count(&c, ours->values[i] == 0 || ours->values[i] == 1,
                  fabs((double)t.pictures[what].depth[i] - ours->values[i]) <= tolerance);
        expect_tally(c, 0.99, format("stored depth of probe %d", what));
    }
}

static void check_distance_and_position(void) {
    const fr_vec3 forward = fr_normalize(fr_sub(t.camera.target, t.camera.eye));
    const fr_vec3 right = fr_normalize(fr_cross(forward, t.camera.up));
    tally c = {0};
    for (int i = 0; i < PICTURE_PIXELS; i++) {
        const float *found = t.pictures[READ_DEPTH].color[i];
        const ray r = ray_at(&t.camera, i);
        fr_vec3 wanted = fr_step(r.origin, r.direction, distances[i]);
        if (has_option(&t, "--log-depth")) {
            const fr_vec3 p = fr_sub(wanted, t.camera.eye);
            wanted = fr_v3(fr_dot(p, right), fr_dot(p, fr_cross(right, forward)), -distances[i]);
        }
        const double tolerance = 2e-4 * t.on->looseness * distances[i];
        if (distances[i] == 0)
            count(&c, false, found[3] == 0);
        else
            count(&c, true,
                  fabs((double)found[3] - distances[i]) < tolerance &&
                      fr_length(fr_sub(xyz(found), wanted)) < 2 * tolerance);
    }
    expect_tally(c, 0.99, "distance, position and ndc-to-uv");
}

// From the rays through the picture's corners: left, right, bottom, top, near and far.
static fr_vec4 plane_of(const setting *s, int index) {
    static const double edges[4][4] = {{0, 0, 0, 1}, {1, 0, 1, 1}, {0, 1, 1, 1}, {0, 0, 1, 0}};
    const fr_vec3 forward = fr_normalize(fr_sub(s->target, s->eye));
    if (index == 4)
        return fr_v4(forward, -fr_dot(forward, s->eye) - s->z_near);
    if (index == 5)
        return fr_v4(fr_mul(forward, -1), fr_dot(forward, s->eye) + s->z_far);
    const ray a = ray_through(s, edges[index][0] * PICTURE_WIDTH, edges[index][1] * PICTURE_HEIGHT);
    const ray b = ray_through(s, edges[index][2] * PICTURE_WIDTH, edges[index][3] * PICTURE_HEIGHT);
    const ray middle = ray_through(s, PICTURE_WIDTH / 2.0, PICTURE_HEIGHT / 2.0);
    fr_vec3 normal = fr_normalize(fr_cross(a.direction, fr_sub(fr_add(b.origin, b.direction), a.origin)));
    if (fr_dot(normal, fr_sub(fr_add(middle.origin, middle.direction), a.origin)) < 0)
        normal = fr_mul(normal, -1);
    return fr_v4(normal, -fr_dot(normal, a.origin));
}

// How far a point lies within the first so many planes; negative outside.
static double depth_inside(const fr_vec4 planes[6], int count, fr_vec3 point) {
    double least = INFINITY;
    for (int i = 0; i < count; i++)
        least = fmin(least, fr_dot(fr_xyz(planes[i]), point) + planes[i].w);
    return least;
}

static void find_planes(const setting *s, fr_vec4 planes[6]) {
    for (int i = 0; i < 6; i++)
        planes[i] = plane_of(s, i);
}

static void check_planes(void) {
    fr_vec4 planes[6];
    find_planes(&t.camera, planes);
    for (int i = 0; i < (isinf(t.camera.z_far) ? 5 : 6); i++) {
        const float *found = t.pictures[CUBE].color[i];
        assert_vec3(xyz(found), fr_xyz(planes[i]), 1e-5);
        assert_near(found[3], planes[i].w, 1e-4);
    }
    tally c = {0};
    for (int i = 0; i < PICTURE_PIXELS; i++) {
        const float *found = t.pictures[PLANES].color[i];
        const bool touches =
            depth_inside(planes, has_option(&t, "--depth-clamp") ? 4 : 6, xyz(found)) >= -0.3;
        if (found[3] != 0)
            count(&c, touches, found[3] == (touches ? 2 : 1));
    }
    expect_tally(c, 0.998, "frustum-planes");
}

static void check_shadows(void) {
    fr_vec4 planes[6];
    find_planes(&t.light, planes);
    const fr_vec3 forward = fr_normalize(fr_sub(t.light.target, t.light.eye));
    tally c = {0};
    for (int i = 0; i < PICTURE_PIXELS; i++) {
        const float *found = t.pictures[SHADOW].color[i];
        const double distance = fr_dot(forward, fr_sub(xyz(found), t.light.eye));
        const fr_vec3 origin = t.light.parallel ? fr_step(xyz(found), forward, -distance) : t.light.eye;
        const ray r = {.origin = origin, .direction = fr_mul(fr_sub(xyz(found), origin), 1 / distance)};
        if (found[3] == 0)
            continue;
        const double gap = depth_inside(planes, 4, xyz(found)) > 0 ? distance - nearest_hit(&t.light, r) : 0;
        if (gap < 0.01 || gap > 0.2) // between them, the bias decides
            count(&c, gap > 0.2, found[3] == (gap > 0.2 ? 1 : 2));
    }
    expect_tally(c, 0.97, "shadow-lookup");
}

static void check_sky(void) {
    tally c = {0};
    for (int i = 0; i < PICTURE_PIXELS; i++) {
        const float *found = t.pictures[SKY].color[i];
        const fr_vec3 error = fr_sub(fr_normalize(xyz(found)), fr_normalize(ray_at(&t.camera, i).direction));
        count(&c, distances[i] == 0,
              distances[i] == 0 ? found[3] == 2 && fr_length(error) < 1e-3 : found[3] == 1);
    }
    expect_tally(c, 0.99, "skybox");
}

// The distance is negative where the texel's own direction is not the one that found it.
static void check_cube(void) {
    setting around = t.camera;
    around.z_near = 0;
    around.z_far = INFINITY;
    tally c = {0};
    for (int i = 0; i < PICTURE_PIXELS; i++) {
        const float *found = t.pictures[CUBE].color[i];
        if (i % PICTURE_WIDTH < 6 || i % 7) // the first six hold the planes, and a sample will do
            continue;
        const double distance = nearest_hit(&around, (ray){.origin = t.cube_eye, .direction = xyz(found)});
        count(&c, isinf(distance),
              isinf(distance) ? found[3] == 0 : fabs(found[3] - distance) < 0.05 * distance);
    }
    expect_tally(c, 0.97, "cube-faces");
}

typedef enum lens { PERSPECTIVE, NO_FAR, PARALLEL } lens;

static void try_convention(const char *options, lens kind) {
    t.options = options;
    t.camera = random_setting(kind == PARALLEL ? 5 : 3, kind == PARALLEL, true);
    t.camera.cull_back = true;
    if (kind == NO_FAR)
        t.camera.z_far = INFINITY;
    const fr_vec3 aside = fr_normalize(fr_cross(fr_sub(t.camera.target, t.camera.eye), t.camera.up));
    t.light = t.camera;
    t.light.cull_back = false;
    t.light.eye = fr_step(t.camera.eye, aside, 2.5);
    t.cube_eye = t.camera.target;
    run_trial(&t);

    check_against_frusta();
    if (has_option(&t, "--depth-bias")) // which the recipes do not undo
        return;
    check_planes();
    if (has_option(&t, "--depth-clamp")) // which draws more than the rays see
        return;
    distances = cast_rays(&t.camera);
    check_distance_and_position();
    check_shadows();
    check_cube();
    if (kind != PARALLEL)
        check_sky();
}

TEST(standard_and_reversed_depth_hold_under_each_lens) {
    for (lens kind = PERSPECTIVE; kind <= PARALLEL; kind++) {
        try_convention("", kind);
        try_convention("--reversed-z", kind);
    }
}

TEST(a_left_handed_eye_space_holds) {
    try_convention("--handedness left", PERSPECTIVE);
    try_convention("--handedness left --reversed-z", PARALLEL);
}

TEST(range_clamp_bias_and_logarithmic_depth_hold) {
    try_convention("--depth-range 0.25,0.875 --reversed-z", PERSPECTIVE);
    try_convention("--depth-clamp", PERSPECTIVE);
    try_convention("--reversed-z --depth-bias 0,-3", PERSPECTIVE);
    try_convention("--log-depth", PERSPECTIVE);
    try_convention("--log-depth --reversed-z", PERSPECTIVE);
}

TEST(what_only_vulkan_or_opengl_has_holds) {
    const bool is_vulkan = strcmp(t.on->name, "vulkan") == 0;
    try_convention(is_vulkan ? "--y-flip viewport" : "--clip-control", PERSPECTIVE);
    try_convention(is_vulkan ? "--y-flip viewport --reversed-z" : "--clip-control --reversed-z", NO_FAR);
    try_convention("--depth-range 1,0", PERSPECTIVE);
}

int main(int argc, char **argv) {
    static const api apis[] = {
        {.name = "vulkan", .language = "glsl", .run = run_on_vulkan, .looseness = 1},
        {.name = "opengl", .language = "glsl", .run = run_on_opengl, .looseness = 1},
        {.name = "d3d", .language = "hlsl", .run = run_elsewhere, .looseness = 1},
        {.name = "webgpu", .language = "wgsl", .run = run_elsewhere, .looseness = 16},
    };
    for (size_t i = 0; argc == 2 && i < COUNT(apis); i++)
        if (strcmp(argv[1], apis[i].name) == 0)
            t.on = &apis[i];
    if (!t.on)
        return 2;
    const struct CMUnitTest everywhere[] = {T(standard_and_reversed_depth_hold_under_each_lens),
                                            T(a_left_handed_eye_space_holds),
                                            T(range_clamp_bias_and_logarithmic_depth_hold)};
    const struct CMUnitTest khronos[] = {T(what_only_vulkan_or_opengl_has_holds)};
    int failures = cmocka_run_group_tests(everywhere, NULL, NULL);
    if (t.on->run != run_elsewhere)
        failures += cmocka_run_group_tests(khronos, NULL, NULL);
    return failures != 0;
}
