// Rendered depth, against real OpenGL and a ray caster.
#include "support/program.h"
#include "support/reference.h"
#include "support/rig.h"

// Corners snap to the sub-pixel grid, which moves both edges and depths in proportion.
static double coarseness(void) {
    return on_swiftshader() ? 16 : 1;
}

static void expect_share(double share, double wanted, const char *what) {
    static double worst = 1;
    if (share < worst)
        print_message("least agreement so far: %.3f%% of the pixels\n", 100 * (worst = share));
    expect(1 - share <= (1 - wanted) * (on_swiftshader() ? 4 : 1), "%s: only %.3f%% of the pixels agree",
           what, 100 * share);
}

static void compare_with_rays(const setting *s, const char *arguments, double wanted) {
    const depth_image *depths = render_depth("--depth", format("soup.obj %s", arguments));
    assert_true(share_drawn(depths) > 0.3);
    expect_share(share_within(depths->values, cast_rays(s), 0, 1e-4 * coarseness()), wanted, arguments);
}

TEST(random_cameras_match_opengl_and_the_ray_caster) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        const setting s = random_setting(seed, seed & 1, seed & 2);
        write_setting_obj(&s, "soup.obj");
        compare_with_rays(
            &s, format("%s %s --raw-depth raw.npy --msaa 4", pose_arguments(&s), window_arguments(&s)),
            0.999);
        expect_share(share_within(read_npy("raw.npy")->values, opengl_depth(&s),
                                  1e-5 * (on_swiftshader() ? 64 : 1), 0),
                     0.999, "raw depth");
    }
}

TEST(every_lens_matches_the_ray_caster) {
    setting s = random_setting(20, false, false);
    write_setting_obj(&s, "soup.obj");
    s.top = s.z_near * tan(25 * FR_DEGREE);
    s.right = s.top * 4 / 3;
    s.left = -s.right;
    s.bottom = -s.top;
    compare_with_rays(&s, format("%s --fov 50", pose_arguments(&s)), 0.998);

    // The right eye sits 0.15 to the right, and its window is shifted back to meet the left one's at 4.
    setting eye = s;
    const fr_vec3 gaze = fr_normalize(fr_sub(s.target, s.eye)), right = fr_normalize(fr_cross(gaze, s.up)),
                  down = fr_cross(gaze, right);
    eye.eye = fr_step(s.eye, right, 0.15);
    eye.target = fr_step(s.target, right, 0.15);
    eye.left -= 0.15 * s.z_near / 4;
    eye.right -= 0.15 * s.z_near / 4;
    compare_with_rays(
        &eye, format("%s --fov 50 --stereo right --eye-separation 0.3 --convergence 4", pose_arguments(&s)),
        0.998);

    s.left = -140.5 / 400 * s.z_near;
    s.right = 179.5 / 400 * s.z_near;
    s.top = 130.5 / 350 * s.z_near;
    s.bottom = -109.5 / 350 * s.z_near;
    const char *rows[3];
    for (int i = 0; i < 3; i++) {
        const fr_vec3 r = i == 0 ? right : i == 1 ? down : gaze;
        rows[i] = format("%.17g,%.17g,%.17g,%.17g", r.x, r.y, r.z, -fr_dot(r, s.eye));
    }
    compare_with_rays(
        &s,
        format("--intrinsics 400,350,140,130 --extrinsics %s,%s,%s --near %.17g --far %.17g --size 320x240",
               rows[0], rows[1], rows[2], s.z_near, s.z_far),
        0.998);

    const struct {
        const char *name;
        double angle, scale;
    } obliques[] = {{"cavalier", 45, 1}, {"cabinet", 45, 0.5}, {"-30,0.3", -30, 0.3}};
    s = random_setting(21, true, true);
    write_setting_obj(&s, "soup.obj");
    for (size_t i = 0; i < COUNT(obliques); i++) {
        s.shear_x = obliques[i].scale * cos(obliques[i].angle * FR_DEGREE);
        s.shear_y = obliques[i].scale * sin(obliques[i].angle * FR_DEGREE);
        compare_with_rays(
            &s, format("%s %s --oblique %s", pose_arguments(&s), window_arguments(&s), obliques[i].name),
            0.998);
    }
}

static void check_convention(const rig *r, const fr_camera *camera, fr_convention convention,
                             const float *wanted) {
    static float distances[REFERENCE_PIXELS], stored[REFERENCE_PIXELS];
    const fr_depth_format depth_format = fr_target_describe(r->target).depth_format;
    fr_view view = fr_make_view(camera, convention, (fr_rect){0, 0, REFERENCE_WIDTH, REFERENCE_HEIGHT});
    view.cull = FR_CULL_BACK;
    assert_ok(fr_render(r->renderer, r->target, r->gpu_scene, &view));
    assert_ok(fr_read_distance(r->target, distances));
    assert_ok(fr_read_stored_depth(r->target, stored));
    const char *name =
        format("%s %d%d%d %s", fr_api_name(convention.api), convention.flip_viewport, convention.left_handed,
               convention.reversed_z, fr_depth_format_name(depth_format));
    expect_share(share_within(distances, wanted, 0, 1e-4 * coarseness()), 0.998, name);
    // The attachment itself holds that convention's depth. Where nothing is drawn it holds the clear value.
    for (int i = 0; i < REFERENCE_PIXELS; i++) {
        const double n = camera->volume.z_near, f = camera->volume.z_far,
                     t = convention.reversed_z ? 1.0 - stored[i] : stored[i];
        stored[i] =
            t == 1 ? 0 : (float)(camera->volume.parallel ? n + t * (f - n) : 1 / ((1 - t) / n + t / f));
    }
    expect_share(share_within(stored, wanted, 0, 2e-4 * coarseness()), 0.998, name);
}

TEST(every_convention_matches_the_ray_caster_with_back_faces_culled) {
    for (int lens = 0; lens < 4; lens++) { // perspective, infinite, parallel, oblique
        setting s = random_setting(30 + (uint64_t)lens, lens >= 2, true);
        s.cull_back = true;
        s.z_far = lens == 1 ? INFINITY : s.z_far;
        s.shear_x = lens == 3 ? 0.4 : 0;
        fr_camera camera = {
            s.eye, s.target, s.up,
            (s.parallel ? fr_orthographic : fr_frustum)(s.left, s.right, s.bottom, s.top, s.z_near, s.z_far)};
        camera.volume = fr_oblique(camera.volume, 0, s.shear_x, 5);
        const float *wanted = cast_rays(&s);
        fr_scene *scene = empty_scene();
        fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_mesh(
                                                scene, &(fr_mesh){.vertex_count = 3 * SOUP_TRIANGLES,
                                                                  .positions = (const float *)s.corners})});
        rig r;
        fr_target_desc target = {REFERENCE_WIDTH, REFERENCE_HEIGHT, .distance = true};
        assert_ok(open_rig(&r, scene, target, NULL));
        for (target.depth_format = 0; target.depth_format <= FR_DEPTH_D16; target.depth_format++) {
            if (target.depth_format == FR_DEPTH_D24 && on_swiftshader()) {
                assert_fails(fr_target_change(r.target, &target), FR_ERROR_UNSUPPORTED, "it has d16, d32f");
                continue;
            }
            assert_ok(fr_target_change(r.target, &target));
            for (int i = 0; i < 24; i++) // the sixth kind is Vulkan with the flip in the viewport
                check_convention(&r, &camera, (fr_convention){(fr_api)(i / 4 % 5), i / 4 == 5, i & 1, i & 2},
                                 wanted);
        }
        close_rig(&r);
    }
}

TEST(any_scale_is_framed_with_a_tight_range) {
    const char *const scales[] = {"e-12", "e-3", "e12"};
    const image *first = NULL;
    for (size_t i = 0; i < COUNT(scales); i++) {
        const char *e = scales[i];
        write_text("pyramid.obj", format("v 1%s 1%s 1%s\nv 3%s 1%s 1%s\nv 2%s 1%s 3%s\nv 2%s 3%s 2%s\nf 1 2 "
                                         "3\nf 1 4 2\nf 2 4 3\nf 3 4 1\n",
                                         e, e, e, e, e, e, e, e, e, e, e, e));
        const image *picture = render("pyramid.obj --size 120x90 --raw-depth raw.npy");
        first = first ? first : picture;
        assert_near(share_different(first, picture, 2), 0, 0.002);
        const depth_image *raw = read_npy("raw.npy");
        double nearest = 1, drawn = 0;
        for (int k = 0; k < 120 * 90; k++) {
            nearest = fmin(nearest, raw->values[k]);
            drawn += raw->values[k] < 1;
            assert_true(raw->values[k] == 1 || (k % 120 > 0 && k % 120 < 119 && k > 120 && k < 120 * 89));
        }
        assert_true(nearest > 0 && nearest < 0.12 && drawn > 0.12 * 120 * 90);
    }
}

TEST(earth_centred_coordinates_are_as_exact_as_the_origin) {
    const depth_image *depths[2];
    for (int far = 0; far < 2; far++) {
        const double x = far * 4200000.0, z = far * 4780000.0;
        write_text("plate.obj", format("v %.3f 0 %.3f\nv %.3f 0 %.3f\nv %.3f 0.3 %.3f\nf 1 2 3\n", x - 0.1,
                                       z + 0.01, x + 0.3, z + 0.07, x - 0.1, z + 0.01));
        depths[far] = render_depth(
            "--depth", format("plate.obj --eye %.3f,0.05,%.3f --target %.3f,0.05,%.3f --size 101x101", x,
                              z + 1.025, x, z));
        assert_near(depths[far]->values[50 * 101 + 50], 1, 1e-5 * coarseness());
    }
    for (int i = 0; i < 101 * 101; i++)
        assert_near(depths[1]->values[i], depths[0]->values[i], 1e-6);
}

RUN_TESTS(T(random_cameras_match_opengl_and_the_ray_caster), T(every_lens_matches_the_ray_caster),
          T(every_convention_matches_the_ray_caster_with_back_faces_culled),
          T(any_scale_is_framed_with_a_tight_range), T(earth_centred_coordinates_are_as_exact_as_the_origin))
