// Shadows against rays cast toward the sun, and ambient occlusion against what geometry allows.
#include "support/lit_rig.h"

#include <frusta/animation.h>

enum { WIDTH = 320, HEIGHT = 200, BLOCKS = 14 };
static const fr_rect RECT = {0, 0, WIDTH, HEIGHT};

// Blocks on and above a long floor, which is the first of them. All is scaled, and then moved.
typedef struct yard {
    fr_box blocks[BLOCKS];
    fr_camera camera;
    fr_vec3 sun;
} yard;

static yard random_yard(uint64_t seed, double scale, fr_vec3 origin) {
    seed_random(seed);
    yard y = {{{{-30, -1, -150}, {30, 0, 12}}},
              {{1, 4, 11}, {0, 0, -3}, {0, 1, 0}, fr_perspective(0.8, 1.6, 0.5 * scale, 300 * scale)},
              {random_between(-1, 1), random_between(0.2, 0.5), random_between(-1, 1)}};
    for (int i = 1; i < BLOCKS; i++) {
        const fr_vec3 corner = fr_v3(random_between(-7, 6), i % 3 ? 0 : 1, 5 - 0.4 * i * i);
        y.blocks[i] = (fr_box){corner, fr_add(corner, fr_v3(random_between(0.02, 2), random_between(1, 3),
                                                            random_between(0.5, 2)))};
    }
    for (int i = 0; i < BLOCKS; i++)
        y.blocks[i] =
            (fr_box){fr_step(origin, y.blocks[i].min, scale), fr_step(origin, y.blocks[i].max, scale)};
    y.camera.eye = fr_step(origin, y.camera.eye, scale);
    y.camera.target = fr_step(origin, y.camera.target, scale);
    return y;
}

static void build_yard(lit_rig *r, const yard *y) {
    fr_scene *scene = empty_scene();
    for (int i = 0; i < BLOCKS; i++)
        add_block(scene, y->blocks[i], (fr_material_id){0});
    use_scene(r, scene);
    r->lighting.sun = y->sun;
    r->lighting.part = FR_LOOK_SHADOW;
}

// Where a ray enters a box, by slabs; INFINITY for a miss.
static double entry(fr_box box, fr_ray ray) {
    const fr_vec3 low = fr_sub(box.min, ray.origin), high = fr_sub(box.max, ray.origin), d = ray.direction;
    const double a[] = {low.x / d.x, low.y / d.y, low.z / d.z},
                 b[] = {high.x / d.x, high.y / d.y, high.z / d.z};
    double enter = -INFINITY, leave = INFINITY;
    for (int i = 0; i < 3; i++) {
        enter = fmax(enter, fmin(a[i], b[i]));
        leave = fmin(leave, fmax(a[i], b[i]));
    }
    return enter <= leave && leave > 0 ? enter : INFINITY;
}

static double first_block(const yard *y, fr_ray ray) {
    double nearest = INFINITY;
    for (int i = 1; i < BLOCKS; i++)
        nearest = fmin(nearest, entry(y->blocks[i], ray));
    return nearest;
}

static void expect_rays_agree(const yard *y, const image *picture) {
    int floor_pixels = 0, shaded = 0, agreed = 0, grey = 0;
    for (int row = 0; row < HEIGHT; row++)
        for (int column = 0; column < WIDTH; column++) {
            const fr_ray ray = fr_pixel_ray(&y->camera, RECT, column + 0.5, row + 0.5);
            const double t = entry(y->blocks[0], ray);
            if (!(t < first_block(y, ray)))
                continue;
            const bool lit = isinf(first_block(y, (fr_ray){fr_step(ray.origin, ray.direction, t), y->sun}));
            const int value = pixel(picture, column, row)[0];
            floor_pixels++;
            shaded += !lit;
            agreed += lit == (value > 127);
            grey += abs(value - (lit ? 255 : 0)) > 2; // acne would be here, even if it were faint
        }
    expect(shaded > 5 * (floor_pixels - agreed) && shaded > 100 && agreed > 0.99 * floor_pixels &&
               grey < 0.05 * floor_pixels,
           "of %d pixels of floor, %d are shaded, %d agree and %d are grey", floor_pixels, shaded, agreed,
           grey);
}

TEST(shadows_agree_with_rays_under_each_convention_and_lens) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){WIDTH, HEIGHT, 1}, darkness);
    for (size_t i = 0; i < CONVENTION_COUNT; i++) {
        yard y = random_yard(i + 1, 1, fr_v3(0, 0, 0));
        build_yard(&r, &y);
        if (i % 2)
            y.camera.volume = fr_frustum(-0.2, 0.9, -0.5, 0.2, 1, INFINITY);
        y.camera.left_handed_world = i == 2;
        expect_rays_agree(&y, draw_lit(&r, &y.camera, CONVENTIONS[i]));
        assert_true(fr_look_shadows(r.look, 0)->count > 2);
        y.camera.volume = fr_oblique(fr_orthographic(-8, 8, -3, 7, -20, 300), 1, i % 2 ? 0.2 : 0, 10);
        expect_rays_agree(&y, draw_lit(&r, &y.camera, CONVENTIONS[i]));
    }
    close_lit_rig(&r);
}

TEST(shadows_hold_at_any_scale_and_at_the_radius_of_the_earth) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){WIDTH, HEIGHT, 1}, darkness);
    const double scales[] = {1e-6, 1e9, 1, 0.01};
    for (size_t i = 0; i < COUNT(scales); i++) {
        yard y = random_yard(20 + i, scales[i], i < 2 ? fr_v3(0, 0, 0) : fr_v3(4198945, 174747, 4781887));
        y.sun = i == 1 ? fr_v3(0, 1, 0) : i == 2 ? fr_v3(1, 0.08, 0.3) : y.sun;
        y.blocks[3].max.x += 4 * scales[i]; // a roof, for the sun that stands overhead
        y.blocks[3].min.z -= 4 * scales[i];
        build_yard(&r, &y);
        expect_rays_agree(&y, draw_lit(&r, &y.camera, CONVENTIONS[i]));
    }
    close_lit_rig(&r);
}

// Seen from above, a slide of the camera moves the floor by whole pixels. A texel is wider than one of those.
TEST(shadow_edges_stay_in_place_while_the_camera_slides) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){WIDTH, HEIGHT, 1}, darkness);
    fr_scene *scene = empty_scene();
    add_block(scene, (fr_box){{-900, -1, -900}, {900, 0, 900}}, (fr_material_id){0});
    add_block(scene, (fr_box){{-60.3, 59, -30.2}, {-59, 60, -29.5}}, (fr_material_id){0});
    use_scene(&r, scene);
    r.lighting.sun = fr_v3(-2, 2, -1);
    r.lighting.part = FR_LOOK_SHADOW;
    fr_camera camera = {{0, 10, 0}, {0, 0, 0}, {0, 0, -1}, fr_frustum(-0.8, 0.8, -0.5, 0.5, 1, 100)};
    static image first;
    first = *draw_lit(&r, &camera, CONVENTIONS[0]);
    int edge_pixels = 0;
    for (int slide = 7; slide < 100; slide += 23) {
        camera.eye.x = camera.target.x = slide * 0.05;
        camera.volume.z_near = 1 + slide / 20.0; // as a fitted range would change
        const image *slid = draw_lit(&r, &camera, CONVENTIONS[0]);
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x + slide < WIDTH; x++) {
                assert_near(pixel(slid, x, y)[0], pixel(&first, x + slide, y)[0], on_swiftshader() ? 20 : 4);
                edge_pixels += pixel(slid, x, y)[0] > 20 && pixel(slid, x, y)[0] < 235;
            }
    }
    assert_true(edge_pixels > 40);
    close_lit_rig(&r);
}

// A square hangs out of view. Its shadow falls on x and z from -1 to 1, which are the pixels from 110,50 to
// 210,150.
static const fr_camera ABOVE = {{0, 3, 0}, {0, 0, 0}, {0, 0, -1}, {true, -3.2, 3.2, -2, 2, 0, 5}};

static fr_node_id hang_square(lit_rig *r, fr_alpha alpha, uint8_t left_alpha) {
    static const float corners[] = {-1, 0, -1, 1, 0, -1, 1, 0, 1, -1, 0, 1}, uvs[] = {0, 0, 1, 0, 1, 1, 0, 1},
                       to_the_right[] = {2, 0, 0, 2, 0, 0, 2, 0, 0, 2, 0, 0};
    fr_scene *scene = empty_scene();
    fr_material material = fr_make_material((fr_color){1, 1, 1, 1}, 0, 1);
    material.alpha = alpha;
    material.single_sided = true; // and it faces away from the sun
    material.maps[FR_MAP_BASE_COLOR] = (fr_map){
        fr_scene_add_texture(scene, &(fr_texture){2, 1, (uint8_t[]){9, 9, 9, left_alpha, 9, 9, 9, 255}}),
        .magnify_nearest = true};
    const fr_mesh square = {.vertex_count = 4,
                            6,
                            corners,
                            .uvs = uvs,
                            .indices = (uint32_t[]){0, 1, 2, 0, 2, 3},
                            .target_count = 1,
                            .target_positions = to_the_right};
    add_block(scene, (fr_box){{-4, -1, -4}, {4, 0, 4}}, (fr_material_id){0});
    const fr_node_id node =
        fr_scene_add_node(scene, &(fr_node){.transform = fr_translation(fr_v3(0, 5, 5)),
                                            .mesh = fr_scene_add_mesh(scene, &square),
                                            .material = fr_scene_add_material(scene, &material)});
    use_scene(r, scene);
    r->lighting.sun = fr_v3(0, 1, 1);
    r->lighting.part = FR_LOOK_SHADOW;
    return node;
}

static void expect_row(lit_rig *r, int left, int right, int beyond) {
    const image *picture = draw_lit(r, &ABOVE, CONVENTIONS[1]);
    for (int x = 115; x < 155; x++) {
        assert_near(pixel(picture, x, 100)[0], left, 6);
        assert_near(pixel(picture, x + 50, 100)[0], right, 1);
        assert_near(pixel(picture, x + 150, 100)[0], beyond, 1);
    }
}

TEST(cut_outs_glass_and_animation_cast_their_shadows) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){WIDTH, HEIGHT, 1}, darkness);
    hang_square(&r, FR_ALPHA_BLEND, 128);
    expect_row(&r, 128, 0, 255);
    const fr_node_id square = hang_square(&r, FR_ALPHA_MASK, 100);
    expect_row(&r, 255, 0, 255);
    fr_scene_set_weights(r.base.scene, square, (float[]){1}, 1);
    expect_row(&r, 255, 255, 0);
    fr_scene_set_hidden(r.base.scene, square, true);
    expect_row(&r, 255, 255, 255);
    close_lit_rig(&r);
}

TEST(mistakes_of_bias_and_range_have_their_symptoms) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){WIDTH, HEIGHT, 1}, darkness);
    hang_square(&r, FR_ALPHA_OPAQUE, 255);
    r.lighting.shadow_fault = FR_SHADOW_NO_BIAS;
    const image *acne = draw_lit(&r, &ABOVE, CONVENTIONS[0]);
    int darkest = 255, lightest = 0;
    for (int y = 0; y < HEIGHT; y++) {
        darkest = (int)fmin(darkest, pixel(acne, 20, y)[0]);
        lightest = (int)fmax(lightest, pixel(acne, 20, y)[0]);
    }
    assert_true(lightest < 230 && darkest < lightest - 30);
    r.lighting.shadow_fault = FR_SHADOW_NEGATED_BIAS;
    for (int i = 0; i < 2; i++)
        expect_color(draw_lit(&r, &ABOVE, CONVENTIONS[i]), 20, 100, 0x000000, 0);
    r.lighting.shadow_fault = FR_SHADOW_REMAPPED_Z;
    expect_color(draw_lit(&r, &ABOVE, CONVENTIONS[0]), 20, 100, 0x000000, 0);
    expect_color(draw_lit(&r, &ABOVE, CONVENTIONS[1]), 20, 100, 0xFFFFFF, 0);
    close_lit_rig(&r);
}

// Each point gets the light of its mirror image about the map's middle row. Half of those are under the
// floor.
TEST(a_flipped_lookup_mirrors_the_shadow) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){WIDTH, HEIGHT, 1}, darkness);
    hang_square(&r, FR_ALPHA_OPAQUE, 255);
    r.lighting.shadow_fault = FR_SHADOW_FLIPPED_V;
    fr_camera camera = ABOVE;
    camera.eye.z = camera.target.z = 0.6;
    const image *picture = draw_lit(&r, &camera, CONVENTIONS[0]);
    const fr_camera *sun = &fr_look_shadows(r.look, 0)->cascades[0].camera;
    const fr_vec3 v = fr_camera_axes(sun).v;
    int lit = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        const int x = i % WIDTH, y = i / WIDTH;
        const fr_vec3 point = fr_v3((x + 0.5) / 50 - 3.2, 0, 0.6 + (y + 0.5) / 50 - 2);
        const fr_vec3 mirrored = fr_step(point, v, -2 * fr_dot(v, fr_sub(point, sun->eye)));
        const fr_vec3 at_square = fr_step(mirrored, fr_v3(0, 1, 1), 5 - mirrored.y);
        const double outside = fmax(fabs(at_square.x), fabs(at_square.z - 5)) - 1;
        if (fabs(outside) > 0.05 && fabs(mirrored.y) > 0.05)
            expect_color(picture, x, y, outside > 0 && mirrored.y > 0 ? 0xFFFFFF : 0x000000, 1);
        lit += outside > 0 && mirrored.y > 0;
    }
    assert_in_range(lit, WIDTH * HEIGHT / 5, 4 * WIDTH * HEIGHT / 5);
    close_lit_rig(&r);
}

static uint64_t draws_for(lit_rig *r, const fr_camera *camera) {
    draw_lit(r, camera, CONVENTIONS[0]);
    return fr_renderer_stats(r->base.renderer).draws;
}

TEST(maps_are_drawn_again_only_where_something_has_changed) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){WIDTH, HEIGHT, 1}, darkness);
    yard y = random_yard(3, 1, fr_v3(0, 0, 0));
    y.sun = fr_v3(0.3, 1, 0);
    build_yard(&r, &y);
    const uint64_t all_maps = draws_for(&r, &y.camera), no_maps = draws_for(&r, &y.camera);
    assert_true(no_maps < all_maps);
    fr_camera_move(&y.camera, fr_v3(1e-4, 0, 0));
    assert_int_equal(draws_for(&r, &y.camera), no_maps);

    const fr_vec3 shift = {1, 0, 0};
    fr_box *farthest = &y.blocks[BLOCKS - 1];
    *farthest = (fr_box){fr_add(farthest->min, shift), fr_add(farthest->max, shift)};
    fr_scene_set_transform(r.base.scene, (fr_node_id){BLOCKS}, fr_translation(fr_box_center(*farthest)));
    const uint64_t far_maps = draws_for(&r, &y.camera);
    assert_true(no_maps < far_maps && far_maps < all_maps);

    // After a frame that failed, the maps that it was to draw are not trusted.
    r.lighting.sun = y.sun = fr_v3(-1, 1, 0.2);
    const fr_view view = fr_make_view(&y.camera, CONVENTIONS[0], RECT);
    fr_begin_frame(r.base.renderer);
    fr_begin_look(r.base.renderer, r.look, r.base.target, r.base.gpu_scene, &view, &r.lighting);
    assert_fails(fr_end_frame(r.base.renderer), FR_ERROR_ARGUMENT, "a pass must end");
    expect_rays_agree(&y, draw_lit(&r, &y.camera, CONVENTIONS[0]));
    close_lit_rig(&r);
}

// The scene and the camera stay, so nothing else asks for new maps.
TEST(kept_maps_follow_each_part_of_the_convention) {
    static const fr_convention STEPS[] = {
        {FR_API_VULKAN},
        {FR_API_VULKAN, .reversed_z = true},
        {FR_API_VULKAN, .reversed_z = true, .flip_viewport = true},
        {FR_API_OPENGL, .reversed_z = true},
        {FR_API_OPENGL},
        {FR_API_OPENGL, .left_handed = true},
    };
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){WIDTH, HEIGHT, 1}, darkness);
    const yard y = random_yard(1, 1, fr_v3(0, 0, 0));
    build_yard(&r, &y);
    for (size_t i = 0; i < COUNT(STEPS); i++)
        expect_rays_agree(&y, draw_lit(&r, &y.camera, STEPS[i]));
    close_lit_rig(&r);
}

static int darkest_in(const image *picture, fr_rect part) {
    int darkest = 255;
    for (int y = part.y; y < part.y + part.height; y++)
        for (int x = part.x; x < part.x + part.width; x++)
            darkest = pixel(picture, x, y)[3] ? (int)fmin(darkest, pixel(picture, x, y)[0]) : darkest;
    return darkest;
}

static fr_rect around(const fr_camera *camera, fr_vec3 point, int reach) {
    const fr_vec3 at = fr_project(camera, RECT, point);
    return (fr_rect){(int)at.x - reach, (int)at.y - reach, 2 * reach, 2 * reach};
}

TEST(a_plane_has_no_occlusion_a_corner_has_some_and_nothing_has_a_halo) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){WIDTH, HEIGHT, 1}, darkness);
    r.lighting.part = FR_LOOK_OCCLUSION;
    const double scales[] = {1, 1e-5, 1e7};
    for (size_t i = 0; i < CONVENTION_COUNT; i++) {
        const double s = scales[i % 3];
        fr_scene *scene = empty_scene();
        add_block(scene, (fr_box){fr_mul(fr_v3(-200, -1, -200), s), fr_mul(fr_v3(200, 0, 200), s)},
                  (fr_material_id){0});
        use_scene(&r, scene);
        fr_camera camera = {
            fr_mul(fr_v3(1, 3, 7), s), {0, 0, 0}, {0.1, 1, 0}, fr_perspective(0.9, 1.6, 0.05 * s, 400 * s)};
        assert_ok(fr_target_change(
            r.base.target, &(fr_target_desc){WIDTH, HEIGHT, 1, i % 2 ? FR_DEPTH_D32F : FR_DEPTH_D16}));
        assert_in_range(darkest_in(draw_lit(&r, &camera, CONVENTIONS[i]), RECT), 254, 255);

        add_block(scene, (fr_box){fr_mul(fr_v3(-9, 0, -2), s), fr_mul(fr_v3(0, 2, -1), s)},
                  (fr_material_id){0});
        add_block(scene, (fr_box){fr_mul(fr_v3(1.4, 2, 3), s), fr_mul(fr_v3(1.8, 2.2, 3.2), s)},
                  (fr_material_id){0});
        camera.volume = i < 3 ? fr_perspective(0.9, 1.6, 2 * s, 400 * s)
                              : fr_orthographic(-4.8 * s, 4.8 * s, -3 * s, 3 * s, -9 * s, 40 * s);
        assert_ok(fr_target_change(r.base.target, &(fr_target_desc){WIDTH, HEIGHT, i == 1 ? 4 : 1}));
        const image *picture = draw_lit(&r, &camera, CONVENTIONS[i]);
        assert_in_range(darkest_in(picture, around(&camera, fr_mul(fr_v3(-2, 0, -1), s), 3)), 100, 210);
        assert_in_range(darkest_in(picture, around(&camera, fr_mul(fr_v3(1.6, 2.1, 3.1), s), 25)), 235, 255);
    }
    close_lit_rig(&r);
}

TEST(the_whole_picture_is_the_same_under_every_convention) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){WIDTH, HEIGHT, 1}, darkness);
    fr_scene *gallery;
    assert_ok(fr_scene_builtin("gallery", 0, &gallery));
    use_scene(&r, gallery);
    const fr_scene_info info = fr_scene_describe(gallery);
    fr_begin_frame(r.base.renderer);
    fr_make_sky(r.base.renderer, &r.map, info.environment);
    assert_ok(fr_end_frame(r.base.renderer));
    r.lighting = (fr_lighting){&r.map, r.map.sun, .backdrop = true};
    fr_camera camera = info.cameras[0].camera;
    fr_scene_fit_range(gallery, &camera);
    static image first;
    first = *draw_lit(&r, &camera, CONVENTIONS[0]);
    assert_true(pixel(&first, 160, 0)[3] == 255 && pixel(&first, 100, 2)[2] > pixel(&first, 100, 2)[0]);
    for (size_t i = 1; i < CONVENTION_COUNT; i++)
        assert_near(share_different(draw_lit(&r, &camera, CONVENTIONS[i]), &first, 8), 0,
                    on_swiftshader() ? 0.02 : 0.004);
    close_lit_rig(&r);
}

RUN_TESTS(T(kept_maps_follow_each_part_of_the_convention),
          T(shadows_agree_with_rays_under_each_convention_and_lens),
          T(shadows_hold_at_any_scale_and_at_the_radius_of_the_earth),
          T(shadow_edges_stay_in_place_while_the_camera_slides),
          T(cut_outs_glass_and_animation_cast_their_shadows),
          T(mistakes_of_bias_and_range_have_their_symptoms), T(a_flipped_lookup_mirrors_the_shadow),
          T(maps_are_drawn_again_only_where_something_has_changed),
          T(a_plane_has_no_occlusion_a_corner_has_some_and_nothing_has_a_halo),
          T(the_whole_picture_is_the_same_under_every_convention))
