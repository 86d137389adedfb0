// The shadow of a roof on a floor, against rays cast toward the sun.
#include "check/check.h"
#include "light/light.h"

#include <frusta/look/full.h>

static const fr_vec3 TO_SUN = {0.8, 1, -0.5};
static const double ROOF_HEIGHT = 1.5, HALF_ROOF = 1.2, HALF_FLOOR = 6;

// How far within the roof's outline a ray crosses its plane; negative where it passes by.
static double within_roof(fr_ray ray) {
    const fr_vec3 point = fr_step(ray.origin, ray.direction, (ROOF_HEIGHT - ray.origin.y) / ray.direction.y);
    return HALF_ROOF - fmax(fabs(point.x), fabs(point.z));
}

static void add_square(fr_scene *scene, double half, double height) {
    static const float CORNERS[] = {-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1};
    static const uint32_t INDICES[] = {0, 1, 2, 0, 2, 3};
    const fr_mesh square = {.vertex_count = 4, .index_count = 6, .positions = CORNERS, .indices = INDICES};
    const fr_node node = {
        .transform = fr_mat4_mul(fr_translation(fr_v3(0, height, 0)), fr_scaling(fr_v3(half, half, half))),
        .mesh = fr_scene_add_mesh(scene, &square),
    };
    fr_scene_add_node(scene, &node);
}

// The filter and the bias each reach a few texels. Pixels that near to an edge may be either.
static double width_of_edges(const fr_shadows *shadows, double pixel_width) {
    double widest_map = 0;
    for (int i = 0; i < shadows->count; i++)
        widest_map = fmax(widest_map, 2 * shadows->cascades[i].camera.volume.right);
    return 10 * widest_map / FR_SHADOW_MAP_SIZE + pixel_width;
}

static fr_status compare_with_rays(stage *s, const fr_view *view, const fr_shadows *shadows) {
    uint8_t rgba[CHECK_PIXELS][4];
    FR_TRY(fr_read_color(s->target, &rgba[0][0]));
    const double margin = width_of_edges(shadows, 0.1);
    int wrongly_lit = 0, wrongly_dark = 0;
    for (int pixel = 0; pixel < CHECK_PIXELS; pixel++) {
        const int column = pixel % CHECK_WIDTH, row = pixel / CHECK_WIDTH;
        const fr_ray ray = fr_pixel_ray(&view->camera, CHECK_RECT, column + 0.5, row + 0.5);
        const fr_vec3 on_floor = fr_step(ray.origin, ray.direction, -ray.origin.y / ray.direction.y);
        if (within_roof(ray) > -margin || fmax(fabs(on_floor.x), fabs(on_floor.z)) > HALF_FLOOR - margin)
            continue;
        const double in_shadow = within_roof((fr_ray){.origin = on_floor, .direction = TO_SUN});
        wrongly_lit += in_shadow > margin && rgba[pixel][0] > 8;
        wrongly_dark += in_shadow < -margin && rgba[pixel][0] < 247;
    }
    if (wrongly_lit || wrongly_dark)
        return wrong_under(view->convention, "%d pixels in the shadow are lit, and %d in the sun are dark",
                           wrongly_lit, wrongly_dark);
    return fr_ok();
}

// Those of Vulkan and OpenGL. The other APIs' maps differ from these in nothing more.
enum { SHADOW_CONVENTIONS = 8 };

static fr_status draw_and_compare(stage *s, fr_look *look, fr_environment_map *studio) {
    const fr_camera camera = {.eye = {-1, 6, 5}, .up = {0, 1, 0}, .volume = fr_perspective(0.7, 1.5, 1, 20)};
    const fr_lighting lighting = {.environment = studio, .sun = TO_SUN, .part = FR_LOOK_SHADOW};
    for (int i = 0; i < SHADOW_CONVENTIONS; i++) {
        const fr_view view = fr_make_view(&camera, nth_convention(i), CHECK_RECT);
        fr_begin_frame(s->renderer);
        if (i == 0)
            fr_make_studio(s->renderer, studio, camera.up);
        fr_begin_look(s->renderer, look, s->target, s->gpu_scene, &view, &lighting);
        fr_end_look(s->renderer, look);
        fr_end_pass(s->renderer);
        FR_TRY(fr_end_frame(s->renderer));
        FR_TRY(compare_with_rays(s, &view, fr_look_shadows(look, 0)));
    }
    append(&s->detail, "as rays toward the sun say, under %d conventions", SHADOW_CONVENTIONS);
    return fr_ok();
}

static fr_status check_shadows(stage *s) {
    add_square(s->scene, HALF_FLOOR, 0);
    add_square(s->scene, HALF_ROOF, ROOF_HEIGHT);
    fr_look *look;
    FR_TRY(fr_look_create(s->renderer, &look));
    fr_environment_map studio = {0};
    const fr_status status = draw_and_compare(s, look, &studio);
    fr_look_destroy(s->device, look);
    fr_environment_map_destroy(s->device, &studio);
    return status;
}

void check_light(report *r, fr_renderer *renderer, fr_target_desc target) {
    run_one(r, renderer, "shadows", check_shadows, target);
}
