// Materials and tone mapping against glTF's formulas, worked out here in double.
#include "support/lit_rig.h"

enum { SIZE = 64 };
// It looks down -z at the square from -1 to 1, so a pixel's place on a unit ball is its normal there.
static const fr_camera FRONT = {{0, 0, 5}, {0, 0, 0}, {0, 1, 0}, {true, -1, 1, -1, 1, 1, 20}};
static const fr_vec3 TO_VIEWER = {0, 0, 1};

static fr_material plain(float grey, float metallic, float roughness) {
    fr_material material = fr_make_material((fr_color){1, 1, 1, 1}, metallic, roughness);
    material.base_color[0] = material.base_color[1] = material.base_color[2] = grey;
    return material;
}

static void add_ball(lit_rig *r) {
    fr_scene *scene = empty_scene();
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_sphere(scene, 1, 96, 48),
                                        .material = add_paint(scene, 1, 0, 1)});
    use_scene(r, scene);
}

static const image *draw_with(lit_rig *r, fr_material material) {
    fr_scene_set_material(r->base.scene, (fr_material_id){1}, &material);
    return draw_lit(r, &FRONT, CONVENTIONS[0]);
}

static fr_vec3 normal_at(int x, int y) {
    const double right = (x + 0.5) * 2 / SIZE - 1, up = 1 - (y + 0.5) * 2 / SIZE;
    return fr_v3(right, up, sqrt(fmax(1 - right * right - up * up, 0)));
}

static void expect_furnace(const image *picture) {
    for (int i = 0; i < SIZE * SIZE; i++)
        if (pixel(picture, i % SIZE, i / SIZE)[3])
            assert_near(light_at(picture, i % SIZE, i / SIZE).y, 0.5, 0.02);
    assert_int_equal(pixel(picture, 32, 32)[3], 255);
}

TEST(a_white_ball_keeps_the_radiance_around_it) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 1}, even_half);
    add_ball(&r);
    for (int roughness = 0; roughness <= 10; roughness++)
        for (int metallic = 0; metallic <= 2; metallic++)
            expect_furnace(draw_with(&r, plain(1, (float)metallic / 2, (float)roughness / 10)));
    fr_material layered = plain(1, 0, 0.4f);
    layered.layers = (fr_layers){true,
                                 0.7f,
                                 {2, 2, 2},
                                 .ior = 2,
                                 .clearcoat = 1,
                                 .clearcoat_roughness = 0.3f,
                                 .sheen_color = {1, 1, 1},
                                 .sheen_roughness = 0.5f};
    expect_furnace(draw_with(&r, layered));
    close_lit_rig(&r);
}

static fr_vec3 direction_as_color(fr_vec3 d) {
    return fr_step(fr_v3(0.5, 0.5, 0.5), d, 0.45);
}

TEST(a_mirror_ball_and_the_backdrop_show_each_direction_where_it_belongs) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 1}, direction_as_color);
    add_ball(&r);
    draw_with(&r, plain(1, 1, 0));
    r.lighting.backdrop = true;
    seed_random(5);
    for (size_t i = 0; i < CONVENTION_COUNT; i++) {
        const fr_camera camera = {fr_mul(fr_normalize(random_vec3(1)), 3),
                                  {0, 0, 0},
                                  random_vec3(1),
                                  fr_perspective(0.9, 1, 1, 9),
                                  i == 4};
        const image *picture = draw_lit(&r, &camera, CONVENTIONS[i]);
        for (int k = 0; k < SIZE * SIZE; k++) {
            const int x = k % SIZE, y = k / SIZE;
            const fr_vec3 d =
                fr_normalize(fr_pixel_ray(&camera, (fr_rect){0, 0, SIZE, SIZE}, x + 0.5, y + 0.5).direction);
            const double along = -fr_dot(camera.eye, d), inside = 1 - 9 + along * along;
            const fr_vec3 n = fr_step(camera.eye, d, along - sqrt(fmax(inside, 0)));
            if (fabs(inside) > 0.08)
                assert_vec3(light_at(picture, x, y),
                            direction_as_color(inside > 0 ? fr_step(d, n, -2 * fr_dot(d, n)) : d), 0.02);
        }
    }
    close_lit_rig(&r);
}

// Appendix B of glTF 2.0, times the cosine.
static double gltf_model(const fr_material *m, fr_vec3 n, fr_vec3 l) {
    const fr_vec3 h = fr_normalize(fr_add(l, TO_VIEWER));
    const double nl = fr_dot(n, l), nv = n.z, nh = fr_dot(n, h), a2 = pow(m->roughness, 4),
                 color = m->base_color[0];
    if (nl <= 0)
        return 0;
    const double specular = a2 / (FR_PI * pow(nh * nh * (a2 - 1) + 1, 2)) * 0.5 /
                            (nv * sqrt(a2 + (1 - a2) * nl * nl) + nl * sqrt(a2 + (1 - a2) * nv * nv));
    const double schlick = pow(1 - h.z, 5), fresnel = 0.04 + 0.96 * schlick;
    return nl * (m->metallic * (color + (1 - color) * schlick) * specular +
                 (1 - m->metallic) * ((1 - fresnel) * color / FR_PI + fresnel * specular));
}

static double integral(const fr_material *m, fr_vec3 n, radiance *around) {
    enum { COUNT = 40000 };
    double sum = 0;
    for (int i = 0; i < COUNT; i++) {
        const double y = 1 - (2.0 * i + 1) / COUNT, across = sqrt(1 - y * y), turn = i * 2.39996322972865;
        const fr_vec3 l = fr_v3(across * cos(turn), y, across * sin(turn));
        sum += gltf_model(m, n, l) * around(l).x * 4 * FR_PI / COUNT;
    }
    return sum;
}

static fr_vec3 sky_with_a_window(fr_vec3 d) {
    const double value = 0.2 + 0.12 * d.y + 1.4 * exp(9 * (fr_dot(d, fr_normalize(fr_v3(1, 0.8, 0.7))) - 1));
    return fr_v3(value, value, value);
}

// The formulas lose what bounces twice, and we do not. So the integral is divided by that in even light.
TEST(rough_balls_agree_with_an_integral_of_the_gltf_model) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 1}, sky_with_a_window);
    add_ball(&r);
    const fr_material materials[] = {plain(1, 1, 0.3f), plain(1, 1, 0.5f), plain(1, 1, 0.75f),
                                     plain(1, 1, 1),    plain(0.8f, 0, 1), plain(0.4f, 0, 0.5f)};
    for (const fr_material *m = materials; m < materials + COUNT(materials); m++) {
        const image *picture = draw_with(&r, *m);
        double total = 0, worst = 0, count = 0;
        for (int i = 0; i < 49; i++) {
            const int x = 5 + i % 7 * 9, y = 5 + i / 7 * 9;
            const fr_vec3 n = normal_at(x, y);
            if (n.z < 0.4)
                continue;
            const double kept = m->metallic > 0 ? 2 * integral(m, n, even_half) : 1,
                         error =
                             fabs(light_at(picture, x, y).x * kept / integral(m, n, sky_with_a_window) - 1);
            total += error;
            worst = fmax(worst, error);
            count++;
        }
        assert_near(total / count, 0, 0.04);
        assert_near(worst, 0, m->metallic > 0 ? 0.12 : 0.07);
    }
    close_lit_rig(&r);
}

static void add_wall(lit_rig *r, fr_material material) {
    fr_scene *scene = empty_scene();
    add_block(scene, (fr_box){{-9, -9, -1}, {9, 9, 0}}, fr_scene_add_material(scene, &material));
    use_scene(r, scene);
}

TEST(a_scenes_lights_follow_their_laws) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 1}, darkness);
    r.lighting.scene_has_sun = true;
    const fr_material wall = plain(0.6f, 0, 0.5f);
    const fr_light lights[] = {
        {.kind = FR_LIGHT_POINT, .intensity = 4, .range = 2.5f},
        {.kind = FR_LIGHT_SPOT, .intensity = 4, .inner_angle = 0.2f, .outer_angle = 0.6f},
        {.kind = FR_LIGHT_DIRECTIONAL, .intensity = 2}};
    const fr_mat4 place = fr_mat4_mul(fr_translation(fr_v3(0.5, 0.2, 1.5)), fr_rotation_y(0.3));
    const fr_vec3 back = {sin(0.3), 0, cos(0.3)};
    for (size_t i = 0; i < COUNT(lights); i++) {
        fr_light light = lights[i];
        add_wall(&r, wall);
        light.node = fr_scene_add_node(r.base.scene, &(fr_node){.transform = place});
        light.color[0] = 1;
        fr_scene_add_light(r.base.scene, &light);
        const image *picture = draw_lit(&r, &FRONT, CONVENTIONS[2 * i]);
        for (int x = 0; x < SIZE; x++) {
            const fr_vec3 to_light =
                fr_sub(fr_v3(0.5, 0.2, 1.5), fr_v3(normal_at(x, 40).x, normal_at(x, 40).y, 0));
            const fr_vec3 l = i == 2 ? back : fr_normalize(to_light);
            const double d = fr_length(to_light),
                         cone = fmin(fmax((fr_dot(l, back) - cos(0.6)) / (cos(0.2) - cos(0.6)), 0), 1);
            const double arriving = light.intensity * (i == 0   ? (1 - pow(d / 2.5, 4)) / (d * d)
                                                       : i == 1 ? cone * cone / (d * d)
                                                                : 1);
            assert_vec3(light_at(picture, x, 40), fr_v3(arriving * gltf_model(&wall, TO_VIEWER, l), 0, 0),
                        0.006);
        }
        fr_scene_set_hidden(r.base.scene, light.node, true);
        expect_color(draw_lit(&r, &FRONT, CONVENTIONS[0]), 32, 32, 0, 0);
    }
    close_lit_rig(&r);
}

// Head on in even light, a smooth black surface shows only Fresnel's reflectance.
TEST(each_layer_reflects_what_its_extension_says) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 1}, even_half);
    add_ball(&r);
    r.lighting.exposure = 1;
    const fr_map map = {
        fr_scene_add_texture(r.base.scene, &(fr_texture){1, 1, (uint8_t[]){51, 255, 0, 153}, true})};
    const struct {
        fr_layers layers;
        fr_vec3 wanted;
    } cases[] = {
        {{0}, {0.04, 0.04, 0.04}},
        {{.ior = 3}, {0.25, 0.25, 0.25}},
        {{true, 0.5f, {1, 0.5f, 0}, .ior = 3}, {0.125, 0.0625, 0}},
        {{true, 1, {1, 1, 1}, .ior = 3, .maps = {[FR_LAYER_SPECULAR] = map, [FR_LAYER_SPECULAR_COLOR] = map}},
         {0.03, 0.15, 0}},
        {{.ior = 1, .clearcoat = 1}, {0.04, 0.04, 0.04}},
        {{.ior = 3, .clearcoat = 1, .maps[FR_LAYER_CLEARCOAT] = map}, {0.256, 0.256, 0.256}},
    };
    fr_material black = plain(0, 0, 0);
    for (size_t i = 0; i < COUNT(cases); i++) {
        black.layers = cases[i].layers;
        assert_vec3(light_at(draw_with(&r, black), 32, 32), cases[i].wanted, 0.004);
    }
    black.layers = (fr_layers){.has_specular = true, .emissive_strength = 4};
    black.emissive[1] = 0.1f;
    assert_vec3(light_at(draw_with(&r, black), 32, 32), fr_v3(0, 0.8, 0), 0.01);

    black.layers = (fr_layers){.has_specular = true, .sheen_color = {0, 0, 1}, .sheen_roughness = 0.5f};
    const image *velvet = draw_with(&r, black);
    assert_true(light_at(velvet, 1, 32).z > 0.3 &&
                light_at(velvet, 1, 32).z > 4 * light_at(velvet, 32, 32).z);
    assert_near(light_at(velvet, 1, 32).x, 0, 0);
    close_lit_rig(&r);
}

static fr_material unlit(fr_color color) {
    fr_material material = fr_make_material(color, 0, 1);
    material.unlit = true;
    return material;
}

// A white wall covers the left half. A pane, turned by 30 degrees, is in front of it.
TEST(glass_bends_tints_and_blurs_what_is_behind_it) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 4}, darkness);
    fr_scene *scene = empty_scene();
    const fr_material white = unlit((fr_color){1, 1, 1, 1}), veil = unlit((fr_color){1, 1, 1, 0.5f});
    fr_scene_add_node(
        scene, &(fr_node){.transform = fr_mat4_mul(fr_rotation_y(30 * FR_DEGREE), fr_scaling(fr_v3(2, 2, 2))),
                          .mesh = fr_scene_add_box(scene, fr_v3(2, 2, 0.001)),
                          .material = add_paint(scene, 1, 0, 0)});
    add_block(scene, (fr_box){{-9, 0, -5}, {0, 9, -4}}, fr_scene_add_material(scene, &white));
    add_block(scene, (fr_box){{-9, -9, -5}, {0, 0, -4}}, fr_scene_add_material(scene, &veil));
    use_scene(&r, scene);
    fr_material glass = plain(1, 0, 0);
    glass.layers.transmission = 1;
    const image *thin = draw_with(&r, glass);
    assert_near(light_at(thin, 30, 16).x, 0.96, 0.01);
    assert_near(pixel(thin, 34, 16)[3], 0.04 * 255, 2);
    assert_near(pixel(thin, 16, 48)[3], (1 - 0.96 * 0.25) * 255, 2); // both sides of the veil

    // Snell's law turns the ray by 30° - asin(1/3), over a path of 2 in the world.
    glass.layers = (fr_layers){
        .transmission = 1, .thickness = 1, .attenuation_color = {1, 0.5f, 0.1f}, .attenuation_distance = 1};
    fr_scene_set_material(scene, (fr_material_id){1}, &glass);
    const double edge = 32 + 32 * 2 * sin(30 * FR_DEGREE - asin(1 / 3.0));
    for (size_t i = 0; i < CONVENTION_COUNT; i += 3) {
        const image *thick = draw_lit(&r, &FRONT, CONVENTIONS[i]);
        assert_vec3(light_at(thick, (int)edge - 1, 16), fr_v3(0.96, 0.24, 0.0096), 0.01);
        assert_near(light_at(thick, (int)edge + 2, 16).x, 0, 0);
    }
    r.lighting.background = (fr_color){1, 1, 1, 1};
    assert_vec3(light_at(draw_with(&r, glass), 60, 16), fr_v3(0.96, 0.24, 0.0096), 0.01);

    r.lighting.background = (fr_color){0, 0, 0, 1};
    glass = plain(1, 0, 0.7f);
    glass.layers.transmission = 1;
    const image *frosted = draw_with(&r, glass);
    assert_true(light_at(frosted, 30, 8).x < 0.85 && light_at(frosted, 33, 8).x > 0.15 &&
                light_at(frosted, 60, 8).x < 0.02);
    close_lit_rig(&r);
}

static fr_material glowing(float red, float green, float blue) {
    fr_material material = plain(0, 0, 1);
    memcpy(material.emissive, (float[]){red, green, blue}, sizeof material.emissive);
    return material;
}

TEST(light_is_tone_mapped_once_and_each_sample_alone) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 4}, darkness);
    add_ball(&r);
    r.lighting.tone_curve = FR_TONE_NEUTRAL;
    // By the curve's specification: the offset, its toe, and a peak of 3.96 pressed to 0.9833 and 31%
    // whitened.
    assert_vec3(light_at(draw_with(&r, glowing(0.54f, 0.24f, 0.14f)), 32, 32), fr_v3(0.5, 0.2, 0.1), 0.006);
    assert_vec3(light_at(draw_with(&r, glowing(0.04f, 0.04f, 0.24f)), 32, 32), fr_v3(0.01, 0.01, 0.21),
                0.003);
    assert_vec3(light_at(draw_with(&r, glowing(4, 1.04f, 0.14f)), 32, 32), fr_v3(0.9833, 0.4752, 0.3207),
                0.008);

    r.lighting.exposure = 3;
    r.lighting.background = (fr_color){0.2f, 0.4f, 1, 1};
    const image *exact = draw_with(&r, unlit((fr_color){1, 0.5f, 0, 1}));
    expect_color(exact, 32, 32, 0xFF8000, 1);
    expect_color(exact, 0, 0, 0x3366FF, 0);

    // However bright the ball, an edge pixel is as bright as it is covered.
    r.lighting.background = (fr_color){0};
    const image *covered = draw_with(&r, glowing(0, 0, 0));
    r.lighting.background.a = 1;
    const image *bright = draw_with(&r, glowing(1e6f, 1e6f, 1e6f));
    int partly = 0;
    for (int i = 0; i < SIZE * SIZE; i++) {
        const int alpha = covered->rgba[i][3];
        assert_near(light_at(bright, i % SIZE, i / SIZE).x, alpha / 255.0, 0.01);
        partly += alpha > 0 && alpha < 255;
    }
    assert_true(partly > 100);
    close_lit_rig(&r);
}

TEST(misuse_of_the_look_gets_a_status) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 1}, darkness);
    fr_renderer *renderer = r.base.renderer;
    const fr_view view = fr_make_view(&FRONT, CONVENTIONS[0], (fr_rect){0, 0, SIZE, SIZE});
    r.lighting.sun = fr_v3(0, 1, 0);
    expect_color(draw_lit(&r, &FRONT, CONVENTIONS[0]), 9, 9, 0, 0); // an empty scene simply works
    add_ball(&r);
    const struct {
        const fr_view *view;
        const fr_lighting *lighting;
        const char *message;
    } cases[] = {{&view, NULL, "needs a look"},
                 {NULL, &r.lighting, "needs a look"},
                 {&view, &(fr_lighting){0}, "with an environment"},
                 {&(fr_view){0}, &r.lighting, "0x0"},
                 {&view, &(fr_lighting){&(fr_environment_map){0}}, "has not been made"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fr_begin_frame(renderer);
        fr_begin_look(renderer, r.look, r.base.target, r.base.gpu_scene, cases[i].view, cases[i].lighting);
        fr_end_look(renderer, r.look);
        fr_end_pass(renderer);
        const fr_status status = fr_end_frame(renderer);
        assert_contains(status.message, cases[i].message);
    }
    fr_begin_frame(renderer);
    fr_end_look(renderer, r.look);
    assert_fails(fr_end_frame(renderer), FR_ERROR_ARGUMENT, "must follow fr_begin_look");
    fr_begin_frame(renderer);
    fr_make_environment_map(renderer, &r.map, &(fr_panorama){0});
    assert_fails(fr_end_frame(renderer), FR_ERROR_ARGUMENT, "no pixels");
    assert_int_equal(pixel(draw_lit(&r, &FRONT, CONVENTIONS[0]), 32, 32)[3], 255);
    close_lit_rig(&r);
}

RUN_TESTS(T(a_white_ball_keeps_the_radiance_around_it),
          T(a_mirror_ball_and_the_backdrop_show_each_direction_where_it_belongs),
          T(rough_balls_agree_with_an_integral_of_the_gltf_model), T(a_scenes_lights_follow_their_laws),
          T(each_layer_reflects_what_its_extension_says), T(glass_bends_tints_and_blurs_what_is_behind_it),
          T(light_is_tone_mapped_once_and_each_sample_alone), T(misuse_of_the_look_gets_a_status))
