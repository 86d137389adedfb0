// The full look with passes and shaders of one's own. A displaced or changed surface must look like the same
// one built as a mesh and a material.
#include "support/lit_rig.h"

#include <frusta/effects/bloom.h>
#include <frusta/effects/ids.h>

enum { WIDTH = 96, HEIGHT = 64 };
static const fr_rect RECT = {0, 0, WIDTH, HEIGHT};

static fr_camera camera_at(double x) {
    return (fr_camera){{x, 4, 7}, {0, 0.5, 0}, {0, 1, 0}, fr_perspective(0.8, 1.5, 1, 30)};
}

// A floor, and on it a block of the given material.
static fr_node_id open_stage(lit_rig *r, int samples, const fr_material *material) {
    open_lit_rig(r, (fr_target_desc){WIDTH, HEIGHT, samples, .keep_depth = true}, even_half);
    r->lighting.sun = fr_v3(1, 1.5, 0.4);
    r->map.sunlight[0] = r->map.sunlight[1] = r->map.sunlight[2] = 2;
    add_block(r->base.scene, (fr_box){{-4, -1, -4}, {4, 0, 4}}, add_paint(r->base.scene, 0.5f, 0, 0.75f));
    return add_block(r->base.scene, (fr_box){{-1, 0, -1}, {1, 1, 1}},
                     fr_scene_add_named_material(r->base.scene, material, "block"));
}

static fr_material red(void) {
    return fr_make_material((fr_color){0.9f, 0.2f, 0.1f, 1}, 0, 0.5f);
}

static fr_material_id block_material(const lit_rig *r) {
    return fr_scene_find_material(r->base.scene, "block");
}

static fr_shader *give_shader(const lit_rig *r, const char *vertex, const char *fragment) {
    fr_shader *shader =
        make_shader(&r->base, (fr_shader_desc){.vertex = vertex, .fragment = fragment, .for_meshes = true});
    assert_ok(fr_gpu_scene_set_shader(r->base.gpu_scene, block_material(r), shader));
    return shader;
}

// Writes a GLSL expression of `light`, `depth` and `more`, which is the motion or the normals.
typedef struct filter {
    fr_shader *shader;
    fr_image result;
    bool replaces;
    float values[HEIGHT][WIDTH][4];
} filter;

static void run_filter(lit_rig *r) {
    filter *f = r->user;
    fr_renderer *renderer = r->base.renderer;
    const fr_look_images images = fr_finish_light(renderer, r->look);
    fr_begin_pass_with(renderer, &(fr_pass){.colors = {{&f->result}}});
    fr_set_view(renderer, &images.view);
    fr_bind_image(renderer, "light", images.light, NULL);
    fr_bind_image(renderer, "depth", images.depth, NULL);
    fr_image *more = images.motion ? images.motion : images.normals;
    fr_bind_image(renderer, "more", more ? more : images.light, NULL);
    fr_draw_fullscreen(renderer, f->shader);
    fr_end_pass(renderer);
    if (f->replaces)
        fr_replace_light(renderer, r->look, &f->result);
}

static filter *add_filter(lit_rig *r, const char *expression, bool replaces) {
    static filter f;
    write_glsl(
        "filter.frag",
        format("#include <view.glsl>\n"
               "layout(set = 3, binding = 0) uniform sampler2D light;\nlayout(set = 3, binding = 1) uniform "
               "sampler2D depth;\n"
               "layout(set = 3, binding = 2) uniform sampler2D more;\nlayout(location = 0) out vec4 result;\n"
               "#define AT(image) texelFetch(image, ivec2(gl_FragCoord.xy), 0)\nvoid main() { result = %s; }",
               expression));
    f.shader = make_shader(&r->base, (fr_shader_desc){.fragment = "filter.frag"});
    f.result = make_image(
        &r->base, (fr_image_desc){.width = WIDTH, .height = HEIGHT, .format = VK_FORMAT_R32G32B32A32_SFLOAT});
    f.replaces = replaces;
    r->between = run_filter;
    r->user = &f;
    return &f;
}

static void draw_filtered(lit_rig *r, const fr_camera *camera, fr_convention convention) {
    filter *f = r->user;
    draw_lit(r, camera, convention);
    assert_ok(fr_read_texels(r->base.renderer, &f->result, 0, 0, f->values, sizeof f->values));
}

static void drop_filter(lit_rig *r) {
    filter *f = r->user;
    fr_shader_destroy(f->shader);
    fr_image_destroy(r->base.device, &f->result);
    r->between = NULL;
}

// False near an edge, where the pixel's samples may meet other things.
static bool hit_at(const lit_rig *r, const fr_camera *camera, int x, int y, fr_hit *hit) {
    bool alike = fr_scene_raycast(r->base.scene, fr_pixel_ray(camera, RECT, x + 0.5, y + 0.5), 0, hit);
    for (int corner = 0; alike && corner < 4; corner++) {
        fr_hit other;
        fr_scene_raycast(r->base.scene, fr_pixel_ray(camera, RECT, x + (corner & 1), y + (corner >> 1)), 0,
                         &other);
        alike = other.node.id == hit->node.id && fr_dot(other.normal, hit->normal) > 0.99;
    }
    return alike;
}

// The edges are between a very bright, an unlit and a blended surface, and the background.
TEST(a_pass_that_changes_nothing_leaves_even_the_edges_as_they_were) {
    fr_material glowing = red(), unlit = red(), blended = fr_make_material((fr_color){0, 1, 0, 0.5f}, 0, 1);
    glowing.emissive[0] = glowing.emissive[1] = 50;
    unlit.unlit = true;
    for (int samples = 1; samples <= 4; samples *= 4) {
        lit_rig r;
        open_stage(&r, samples, &glowing);
        fr_scene *scene = r.base.scene;
        add_block(scene, (fr_box){{-3, 0, -4}, {-1, 3, -3}}, fr_scene_add_material(scene, &unlit));
        add_block(scene, (fr_box){{0.5, 0, 1.5}, {2, 4, 2}}, fr_scene_add_material(scene, &blended));
        add_block(scene, (fr_box){{2, 3, -4}, {5, 3.5, -3}}, block_material(&r));
        r.lighting.tone_curve = FR_TONE_NEUTRAL;
        r.lighting.background = (fr_color){0.1f, 0.2f, 0.4f, 1};
        const fr_camera camera = camera_at(2);
        const image *plain = draw_lit(&r, &camera, CONVENTIONS[0]);
        add_filter(&r, "AT(light)", true);
        assert_near(share_different(plain, draw_lit(&r, &camera, CONVENTIONS[0]), 2), 0, 0);
        drop_filter(&r);

        add_filter(&r, "AT(light) * vec4(0.5, 0.5, 0.5, 1)", true);
        const image *halved = draw_lit(&r, &camera, CONVENTIONS[0]);
        drop_filter(&r);
        r.lighting.exposure = -1;
        const image *darker = draw_lit(&r, &camera, CONVENTIONS[0]);
        assert_vec3(light_at(halved, 20, 50), light_at(darker, 20, 50), 0.01);
        assert_true(light_at(halved, 20, 50).x < 0.6 * light_at(plain, 20, 50).x);
        close_lit_rig(&r);
    }
}

TEST(depth_and_normals_agree_with_rays_and_the_target_keeps_the_depth) {
    const fr_material material = red();
    const fr_camera camera = camera_at(2);
    for (int samples = 1; samples <= 4; samples *= 4) {
        lit_rig r;
        open_stage(&r, samples, &material);
        r.lighting.normals = true;
        const filter *f =
            add_filter(&r, "vec4(mat3(view.eyeToWorld) * AT(more).xyz * AT(more).w, AT(depth).r)", false);
        for (int c = 0; c < CONVENTION_COUNT; c++) {
            static float kept[HEIGHT][WIDTH];
            draw_filtered(&r, &camera, CONVENTIONS[c]);
            assert_ok(
                fr_read_texels(r.base.renderer, fr_target_depth(r.base.target), 0, 0, kept, sizeof kept));
            const fr_view view = fr_make_view(&camera, CONVENTIONS[c], RECT);
            const fr_mat4 to_pixel =
                fr_mat4_mul(fr_viewport_matrix(view.state, RECT), fr_mat4_mul(view.projection, view.view));
            int compared = 0;
            for (int at = 0; at < WIDTH * HEIGHT; at++) {
                const float *seen = f->values[at / WIDTH][at % WIDTH];
                assert_near(kept[at / WIDTH][at % WIDTH], seen[3], 0);
                fr_hit hit;
                if (!hit_at(&r, &camera, at % WIDTH, at / WIDTH, &hit))
                    continue;
                assert_vec3(fr_v3(seen[0], seen[1], seen[2]),
                            fr_mul(hit.normal, hit.node.id == 1 ? 0.75 : 0.5), 0.003);
                assert_near(seen[3], fr_transform_point(to_pixel, hit.point).z, samples == 1 ? 3e-4 : 3e-3);
                compared++;
            }
            assert_true(compared > 2000 && kept[0][0] == view.state.clear_depth);
        }
        drop_filter(&r);
        close_lit_rig(&r);
    }
}

TEST(motion_leads_back_to_where_each_point_was) {
    const fr_material material = red();
    const fr_camera earlier = camera_at(1), now = camera_at(1.5);
    lit_rig r;
    const fr_node_id block = open_stage(&r, 4, &material);
    r.lighting.motion = true;
    const filter *f = add_filter(&r, "AT(more)", false);
    const fr_mat4 rest = fr_scene_node(r.base.scene, block)->transform;
    for (int c = 0; c < CONVENTION_COUNT; c++) {
        fr_scene_set_transform(r.base.scene, block, rest);
        draw_filtered(&r, &earlier, CONVENTIONS[c]);
        assert_true(c > 0 || fabsf(f->values[32][48][0]) < 1e-3f); // nothing came before
        fr_scene_set_transform(r.base.scene, block, fr_mat4_mul(fr_rotation_y(0.3), rest));
        draw_filtered(&r, &now, CONVENTIONS[c]);
        for (int at = 0; at < WIDTH * HEIGHT; at++) {
            const int x = at % WIDTH, y = at / WIDTH;
            fr_hit hit;
            if (!hit_at(&r, &now, x, y, &hit)) {
                if (y > 2)
                    continue;
                hit.point = fr_mul(fr_pixel_ray(&now, RECT, x + 0.5, y + 0.5).direction, 1e9);
            }
            const fr_vec3 was =
                fr_transform_point(fr_rotation_y(hit.node.id == block.id ? -0.3 : 0), hit.point);
            const fr_vec3 pixel_then = fr_project(&earlier, RECT, was);
            assert_near(f->values[y][x][0], x + 0.5 - pixel_then.x, 0.05);
            assert_near(f->values[y][x][1], y + 0.5 - pixel_then.y, 0.05);
        }
    }
    drop_filter(&r);
    close_lit_rig(&r);
}

TEST(a_changed_surface_is_lit_as_that_material_would_be) {
    fr_material wanted = fr_make_material((fr_color){1, 1, 1, 1}, 1, 0.3f);
    wanted.base_color[0] = 0.25f;
    wanted.emissive[2] = 0.125f;
    const fr_camera camera = camera_at(2);
    lit_rig r;
    open_stage(&r, 1, &wanted);
    const image *built = draw_lit(&r, &camera, CONVENTIONS[1]);
    const fr_material other = red();
    fr_scene_set_material(r.base.scene, block_material(&r), &other);
    assert_true(share_different(built, draw_lit(&r, &camera, CONVENTIONS[1]), 2) > 0.03);
    write_glsl("metal.frag", "#include <look/lit.glsl>\nvoid changeSurface(inout Surface s) {\n"
                             "s.color.rgb = vec3(0.25, 1, 1); s.metallic = 1; s.roughness = 0.3; s.emission "
                             "= vec3(0, 0, 0.125); }");
    fr_shader *metal = give_shader(&r, NULL, "metal.frag");
    assert_near(share_different(built, draw_lit(&r, &camera, CONVENTIONS[1]), 1), 0, 0);

    write_glsl("tilt.frag",
               "#include <look/lit.glsl>\nvoid changeSurface(inout Surface s) { s.normal = vec3(0, 3, 4); }");
    fr_shader *tilt = give_shader(&r, NULL, "tilt.frag");
    r.lighting.normals = true;
    const filter *f = add_filter(&r, "AT(more)", false);
    draw_filtered(&r, &camera, CONVENTIONS[1]);
    assert_near(f->values[30][48][1], 0.6, 1e-3);
    drop_filter(&r);
    fr_shader_destroy(metal);
    fr_shader_destroy(tilt);
    close_lit_rig(&r);
}

TEST(a_whole_shader_is_honoured_and_what_it_discards_is_seen_through) {
    const fr_material material = red();
    const fr_camera camera = camera_at(0);
    lit_rig r;
    open_stage(&r, 1, &material);
    write_glsl("half.frag", "layout(location = 0) out vec4 result;\nvoid main() { if (gl_FragCoord.x > 48) "
                            "discard; result = vec4(0, 0, 1, 1); }");
    fr_shader *half = give_shader(&r, NULL, "half.frag");
    const image *picture = draw_lit(&r, &camera, CONVENTIONS[0]);
    expect_color(picture, 44, 30, 0x0000FF, 0);
    const uint8_t *floor = pixel(picture, 52, 30);
    assert_true(floor[3] == 255 && floor[0] > 50 && floor[0] == floor[2]);
    r.lighting.part = FR_LOOK_SHADOW; // which it cannot draw, and ours does
    expect_color(draw_lit(&r, &camera, CONVENTIONS[0]), 44, 27, 0xFFFFFF, 0);
    fr_shader_destroy(half);
    close_lit_rig(&r);
}

static void write_lift(void) {
    write_glsl("lift.vert",
               "#include <displace.glsl>\nlayout(set = 3, binding = 20) uniform Lift { vec4 by; };\n"
               "void displace(inout vec3 position, inout vec3 normal, vec2 uv) { position += by.xyz; }");
}

static void bind_lift(lit_rig *r) {
    fr_bind_values(r->base.renderer, "Lift", r->user, sizeof(float[4]));
}

// At rest the block is out of sight, and out of the sun's maps.
TEST(a_displaced_block_looks_like_one_that_stands_there) {
    fr_material material = red();
    const fr_camera camera = camera_at(2);
    lit_rig r;
    const fr_node_id block = open_stage(&r, 4, &material);
    fr_scene *scene = r.base.scene;
    fr_culler *culler;
    assert_ok(fr_culler_create(r.base.renderer, &culler));
    write_lift();
    for (int c = 0; c < CONVENTION_COUNT; c++) {
        static image wanted[2];
        material.displacement = 0;
        fr_scene_set_material(scene, block_material(&r), &material);
        r.lighting.culler = c % 2 ? culler : NULL;
        for (int frame = 0; frame < 2; frame++) {
            fr_scene_set_transform(scene, block, fr_translation(fr_v3(2 * frame, 1, 0)));
            wanted[frame] = *draw_lit(&r, &camera, CONVENTIONS[c]);
        }
        fr_scene_set_transform(scene, block, fr_translation(fr_v3(0, -14, 0)));
        material.displacement = 16;
        fr_scene_set_material(scene, block_material(&r), &material);
        fr_shader *lift = give_shader(&r, "lift.vert", "look/lit.frag");
        r.before = bind_lift;
        for (int frame = 0; frame < 2; frame++) { // and the scene does not change in between
            r.user = (float[4]){2 * (float)frame, 15};
            assert_near(share_different(&wanted[frame], draw_lit(&r, &camera, CONVENTIONS[c]), 40), 0, 0.004);
        }
        r.before = NULL;
        fr_shader_destroy(lift);
    }
    fr_camera fitted = {{0, 20, 0}, {0, 0, 0}, {0, 0, -1}, fr_perspective(0.01, 1, 1, 2)};
    fr_scene_fit_range(scene, &fitted);
    assert_true(fitted.volume.z_near < 17.5 && fitted.volume.z_far > 50.5);
    assert_near(fr_scene_describe(scene).bounds.max.y, 2.5, 1e-6);
    fr_culler_destroy(r.base.device, culler);
    close_lit_rig(&r);
}

static fr_status draw_ids(const lit_rig *r, const float *lift, uint32_t *middle) {
    static uint32_t ids[HEIGHT][WIDTH];
    fr_renderer *renderer = r->base.renderer;
    const fr_camera camera = camera_at(0);
    const fr_view view = fr_make_view(&camera, CONVENTIONS[0], RECT);
    const fr_target_desc size = fr_target_describe(r->base.target);
    fr_id_pass pass = {0};
    fr_begin_frame(renderer);
    if (lift)
        fr_bind_values(renderer, "Lift", lift, sizeof(float[4]));
    fr_begin_id_pass(renderer, &pass, &size);
    fr_begin_view(renderer, &view);
    fr_draw_ids(renderer, &pass, r->base.gpu_scene);
    fr_end_pass(renderer);
    const fr_status status = fr_end_frame(renderer);
    if (status.code == FR_OK)
        assert_ok(fr_read_texels(renderer, &pass.ids, 0, 0, ids, sizeof ids));
    *middle = ids[HEIGHT / 2][WIDTH / 2];
    fr_id_pass_destroy(r->base.device, &pass);
    return status;
}

TEST(a_vertex_shader_that_cannot_run_in_our_passes_is_an_error_only_with_a_displacement) {
    fr_material material = red();
    lit_rig r;
    const fr_node_id block = open_stage(&r, 1, &material);
    write_lift();
    fr_shader *lift = give_shader(&r, "lift.vert", "mesh.frag");
    uint32_t seen;
    assert_ok(draw_ids(&r, NULL, &seen));
    assert_int_equal(seen, block.id);
    assert_ok(draw_ids(&r, (float[4]){3}, &seen));
    assert_int_equal(seen, 1);
    material.displacement = 3;
    fr_scene_set_material(r.base.scene, block_material(&r), &material);
    assert_fails(draw_ids(&r, NULL, &seen), FR_ERROR_ARGUMENT, "Lift");

    write_glsl("bare.vert", "void main() { gl_Position = vec4(0); }");
    fr_shader *bare = give_shader(&r, "bare.vert", NULL);
    assert_fails(draw_ids(&r, NULL, &seen), FR_ERROR_SHADER, "locations 0 to 3");
    fr_shader_destroy(lift);
    fr_shader_destroy(bare);
    close_lit_rig(&r);
}

static void bloom_and_filter(lit_rig *r) {
    static fr_bloom bloom;
    fr_renderer *renderer = r->base.renderer;
    fr_replace_light(renderer, r->look,
                     fr_draw_bloom(renderer, &bloom, fr_finish_light(renderer, r->look).light));
    run_filter(r);
    fr_bloom_destroy(r->base.device, &bloom);
}

static double sum_of_red(const filter *f) {
    double sum = 0;
    for (int at = 0; at < WIDTH * HEIGHT; at++)
        sum += f->values[at / WIDTH][at % WIDTH][0];
    return sum;
}

TEST(bloom_spreads_only_bright_light_and_loses_none) {
    const fr_camera camera = {{0, 0.5, 9}, {0, 0.5, 0}, {0, 1, 0}, fr_orthographic(-12, 12, -8, 8, 0, 20)};
    fr_material material = fr_make_material((fr_color){0, 0, 0, 1}, 1, 1);
    lit_rig r;
    open_stage(&r, 1, &material);
    fr_scene_remove_node(r.base.scene, (fr_node_id){1});
    filter *f = add_filter(&r, "AT(light)", true);
    for (int bright = 0; bright < 2; bright++) {
        material.emissive[0] = bright ? 21 : 0.9f;
        fr_scene_set_material(r.base.scene, block_material(&r), &material);
        r.between = run_filter;
        draw_filtered(&r, &camera, CONVENTIONS[0]);
        const double before = sum_of_red(f);
        assert_near(before, 8 * 4 * material.emissive[0], 1);
        r.between = bloom_and_filter;
        draw_filtered(&r, &camera, CONVENTIONS[0]);
        assert_near(sum_of_red(f), before, 0.01 * before);
        const float near = f->values[32][54][0], far = f->values[32][60][0], opposite = f->values[31][41][0];
        assert_true(bright ? near > 0.05f && far > 0 && far < near / 2 : near == 0);
        assert_near(opposite, near, 0.01);
    }
    drop_filter(&r);
    close_lit_rig(&r);
}

RUN_TESTS(T(bloom_spreads_only_bright_light_and_loses_none),
          T(a_pass_that_changes_nothing_leaves_even_the_edges_as_they_were),
          T(depth_and_normals_agree_with_rays_and_the_target_keeps_the_depth),
          T(motion_leads_back_to_where_each_point_was), T(a_changed_surface_is_lit_as_that_material_would_be),
          T(a_whole_shader_is_honoured_and_what_it_discards_is_seen_through),
          T(a_displaced_block_looks_like_one_that_stands_there),
          T(a_vertex_shader_that_cannot_run_in_our_passes_is_an_error_only_with_a_displacement))
