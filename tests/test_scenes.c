// Scenes made by code: hierarchy, normals, culling and instancing, judged by what is drawn.
#include "scene/scene_data.h"
#include "support/rig.h"

#include <frusta/record.h>

enum { SIZE = 96 };
static const fr_rect RECT = {0, 0, SIZE, SIZE};
typedef struct frame {
    uint8_t rgba[SIZE][SIZE][4];
} frame;

static fr_view front_view(fr_show show) {
    const fr_camera camera = {{0, 0, 10}, {0, 0, 0}, {0, 1, 0}, fr_orthographic(-3, 3, -3, 3, 1, 20)};
    fr_view view = fr_make_view(&camera, (fr_convention){0}, RECT);
    view.show = show;
    return view;
}

static frame draw(const rig *r, const fr_view *view) {
    frame result;
    assert_ok(fr_render(r->renderer, r->target, r->gpu_scene, view));
    assert_ok(fr_read_color(r->target, (uint8_t *)&result));
    return result;
}

static rig rig_for(fr_scene *scene) {
    rig r;
    assert_ok(open_rig(&r, scene, (fr_target_desc){SIZE, SIZE, 1}, NULL));
    return r;
}

static int differences(const frame *a, const frame *b) {
    int count = 0;
    for (size_t i = 0; i < sizeof *a; i += 4)
        count += abs(((const uint8_t *)a)[i] - ((const uint8_t *)b)[i]) > 2;
    return count;
}

static fr_vec3 normal_at(const frame *f, double x, double y) {
    const uint8_t *p = f->rgba[(int)(SIZE / 2.0 - 16 * y)][(int)(SIZE / 2.0 + 16 * x)];
    return fr_v3(p[0] / 127.5 - 1, p[1] / 127.5 - 1, p[2] / 127.5 - 1);
}

TEST(stretched_and_mirrored_nodes_keep_their_normals_and_their_outside) {
    for (int copies = 1; copies <= 2; copies++) { // two are drawn as instances
        fr_scene *scene = empty_scene();
        const fr_mesh_id ball = fr_scene_add_sphere(scene, 1, 96, 48);
        for (int i = 0; i < 2 * copies; i++) {
            const fr_node_id parent =
                fr_scene_add_node(scene, &(fr_node){.transform = fr_scaling(fr_v3(i % 2 ? -2 : 2, 1, 0.5))});
            fr_scene_add_node(
                scene,
                &(fr_node){parent, fr_translation(fr_v3(0, i % 2 ? -1.5 : 1.5, i < 2 ? 0 : -5)), ball});
        }
        rig r = rig_for(scene);
        for (int left_handed = 0; left_handed < 2; left_handed++) {
            fr_view view = front_view(FR_SHOW_NORMALS);
            view = fr_make_view(&view.camera, (fr_convention){.left_handed = left_handed}, RECT);
            view.show = FR_SHOW_NORMALS;
            view.cull = FR_CULL_BACK;
            const frame f = draw(&r, &view);
            assert_int_equal(fr_renderer_stats(r.renderer).draws, 2);
            // The gradient of (x/2)² + y² + (2z)² at a pixel's centre.
            const double x = 1 + 1 / 32.0, y = 0.5 - 1 / 32.0, z = sqrt(1 - x * x / 4 - y * y) / 2;
            for (int side = -1; side <= 1; side += 2)
                assert_vec3(normal_at(&f, x, y + 1.5 * side), fr_normalize(fr_v3(x / 4, y, 4 * z)), 0.02);
        }
        close_rig(&r);
    }
}

TEST(made_normals_are_smooth_over_curves_and_sharp_at_creases) {
    fr_scene *scene = empty_scene();
    const double can[] = {0, -2, 2, -2, 2, 2, 0, 2};
    fr_scene_add_node(
        scene, &(fr_node){.transform = fr_rotation_x(0.5), .mesh = fr_scene_add_lathe(scene, can, 4, 16)});
    rig r = rig_for(scene);
    const fr_view view = front_view(FR_SHOW_NORMALS);
    const frame f = draw(&r, &view);
    const double rim = 2 * cos(0.5) - 2 * sin(0.5);
    assert_vec3(normal_at(&f, 0, rim + 0.15), fr_v3(0, cos(0.5), sin(0.5)), 0.02);
    for (int column = 0; column < 16; column++) { // a 16-sided prism, shaded as a cylinder
        const double x = (column + 0.5) / 16, z = sqrt(4 - x * x);
        assert_vec3(normal_at(&f, x, rim - 0.15), fr_v3(x / 2, -z / 2 * sin(0.5), z / 2 * cos(0.5)), 0.025);
    }
    close_rig(&r);
}

TEST(a_shadow_from_a_point_lands_on_its_plane) {
    fr_scene *scene = empty_scene();
    fr_mat4 flatten;
    assert_ok(fr_planar_projection((fr_plane){{0, 0, -4}, {0, 0, 1}}, (fr_vec4){0, 0, 4, 1}, &flatten));
    fr_scene_add_node(scene,
                      &(fr_node){.transform = flatten, .mesh = fr_scene_add_box(scene, fr_v3(2, 2, 1e-4))});
    rig r;
    assert_ok(open_rig(&r, scene, (fr_target_desc){SIZE, SIZE, .distance = true}, NULL));
    const fr_view view = front_view(FR_SHOW_SHADED);
    float distances[SIZE][SIZE];
    assert_ok(fr_render(r.renderer, r.target, r.gpu_scene, &view));
    assert_ok(fr_read_distance(r.target, (float *)distances));
    assert_near(distances[17][17], 14, 1e-4); // twice the size: -2..2 is pixels 16..80
    assert_near(distances[14][17], 0, 0);
    close_rig(&r);
}

// A ring that swells and, where the radius passes through zero, turns inside out along one axis.
static fr_vec3 everted_point(const void *user, int column, int row) {
    (void)user;
    const double around = 2 * FR_PI * column / 32, along = FR_PI * row / 32,
                 radius = row % 32 ? 1.5 * sin(along) : 0;
    return fr_v3(radius * sin(around) * (cos(along) + 0.3), -2.5 * cos(along), radius * cos(around));
}

// A closed mesh may still show its inside, so no default skips the back faces of a double-sided one.
TEST(a_closed_mesh_shows_the_part_that_is_inside_out) {
    fr_scene *scene = empty_scene();
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_surface(
                                            scene, &(fr_surface){32, 33, true, false, everted_point})});
    rig r = rig_for(scene);
    fr_view view = front_view(FR_SHOW_DEPTH);
    const frame automatic = draw(&r, &view);
    view.cull = FR_CULL_NONE;
    const frame both_sides = draw(&r, &view);
    view.cull = FR_CULL_BACK;
    const frame fronts = draw(&r, &view);
    assert_true(differences(&automatic, &both_sides) == 0 && differences(&automatic, &fronts) > 100);
    close_rig(&r);
}

TEST(a_close_up_submits_few_triangles_and_loses_none) {
    fr_scene *scene = empty_scene();
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_sphere(scene, 1, 400, 200)});
    rig r;
    assert_ok(open_rig(&r, scene, (fr_target_desc){SIZE, SIZE, .distance = true}, NULL));
    fr_camera camera = {{0, 0, 1.1}, {0, 0, 0}, {0, 1, 0}, fr_perspective(0.2, 1, 1, 2)};
    fr_scene_fit_range(scene, &camera);
    assert_true(camera.volume.z_near > 0.09 && camera.volume.z_near < 0.1 && camera.volume.z_far < 2.25);
    const fr_view view = fr_make_view(&camera, (fr_convention){0}, RECT);
    float distances[SIZE * SIZE];
    assert_ok(fr_render(r.renderer, r.target, r.gpu_scene, &view));
    assert_ok(fr_read_distance(r.target, distances));
    assert_in_range(fr_renderer_stats(r.renderer).triangles, 1, fr_scene_describe(scene).triangles / 8);
    for (int i = 0; i < SIZE * SIZE; i++)
        assert_near(distances[i], 0.1, 3e-4);
    fr_hit hit;
    assert_true(fr_scene_raycast(scene, fr_pixel_ray(&camera, RECT, 48, 48), 0, &hit) && hit.front_face);
    assert_vec3(hit.point, fr_v3(0, 0, 1), 1e-4);
    close_rig(&r);
}

TEST(a_mesh_that_changes_is_drawn_as_it_is_now) {
    fr_scene *scene = empty_scene();
    float corners[] = {-3, -3, 0, 3, -3, 0, 0, 3, 0};
    const fr_mesh triangle = {.vertex_count = 3, .positions = corners};
    const fr_mesh_id mesh = fr_scene_add_mesh(scene, &triangle);
    fr_scene_add_node(scene, &(fr_node){.mesh = mesh});
    rig r = rig_for(scene);
    const fr_view view = front_view(FR_SHOW_NORMALS);
    for (int step = 0; step < 4; step++) {
        corners[8] = -2.0f * (float)step;
        fr_scene_set_mesh(scene, mesh, &triangle);
        assert_ok(fr_scene_update(scene));
        const frame f = draw(&r, &view);
        assert_vec3(normal_at(&f, 0, 0), fr_normalize(fr_v3(0, 2 * step, 6)), 0.02);
    }
    close_rig(&r);
}

TEST(misuse_is_an_error_and_the_next_frame_works) {
    fr_scene *scene = empty_scene();
    fr_scene_add_mesh(scene, &(fr_mesh){.vertex_count = 3,
                                        .index_count = 3,
                                        .positions = (float[9]){0},
                                        .indices = (uint32_t[]){0, 1, 3}});
    assert_fails(fr_scene_update(scene), FR_ERROR_FORMAT, "index 3");
    fr_scene_add_node(scene, &(fr_node){.mesh = {7}});
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "lacks");
    rig r = rig_for(scene);
    fr_device *second;
    assert_fails(fr_device_create(&(fr_device_desc){0}, &second), FR_ERROR_ARGUMENT, "open already");
    fr_view view = front_view(FR_SHOW_SHADED);
    view.rect.width++;
    assert_fails(fr_render(r.renderer, r.target, r.gpu_scene, &view), FR_ERROR_ARGUMENT, "does not fit");
    assert_fails(fr_save_png(r.target, "never.png"), FR_ERROR_ARGUMENT, "after a frame");
    fr_begin_frame(r.renderer);
    fr_draw_scene(r.renderer, r.gpu_scene);
    assert_fails(fr_end_frame(r.renderer), FR_ERROR_ARGUMENT, "fr_begin_pass");
    view.rect.width--;
    assert_int_equal(draw(&r, &view).rgba[0][0][3], 255);
    close_rig(&r);
}

TEST(a_validation_finding_fails_the_device) {
    fr_device *device;
    fr_buffer buffer;
    assert_ok(fr_device_create(&(fr_device_desc){.validate = true}, &device));
    assert_ok(fr_buffer_create(
        device, &(fr_buffer_desc){"filled twice", 64, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT}, &buffer));
    fr_renderer *renderer;
    assert_ok(fr_renderer_create(device, &renderer));
    fr_begin_frame(renderer);
    for (int i = 0; i < 2;
         i++) // a write after a write with no barrier: only the synchronization checks see it
        vkCmdFillBuffer(fr_frame_commands(renderer), buffer.handle, 0, 64, 0);
    assert_ok(fr_end_frame(renderer));
    fr_renderer_destroy(renderer);
    fr_buffer_destroy(device, &buffer);
    assert_fails(fr_device_destroy(device), FR_ERROR_VALIDATION, "1 finding");
}

RUN_TESTS(T(stretched_and_mirrored_nodes_keep_their_normals_and_their_outside),
          T(made_normals_are_smooth_over_curves_and_sharp_at_creases),
          T(a_shadow_from_a_point_lands_on_its_plane), T(a_closed_mesh_shows_the_part_that_is_inside_out),
          T(a_close_up_submits_few_triangles_and_loses_none), T(a_mesh_that_changes_is_drawn_as_it_is_now),
          T(misuse_is_an_error_and_the_next_frame_works), T(a_validation_finding_fails_the_device))
