// Keyframes, skins and morph targets. The expected poses are worked out here, vertex by vertex.
#include "support/gltf_file.h"
#include "support/loading.h"
#include "support/program.h"
#include "support/reference.h"
#include "support/rig.h"

// Node 0 gets one track, with keys at 1 and 3 seconds.
static fr_mat4 node_at(const char *path, const char *interpolation, size_t count, const float *values,
                       double seconds) {
    add_floats("SCALAR", 2, (float[]){1, 3});
    add_floats(*path == 'r' ? "VEC4" : "VEC3", count, values);
    write_gltf(format("'nodes':[{'mesh':0,'translation':[0,0,7]}],'animations':[{'channels':[{'sampler':0,'"
                      "target':{'node':0,'path':'%s'}}],"
                      "'samplers':[{'input':3,'output':4,'interpolation':'%s'}]}]",
                      path, interpolation));
    fr_scene *scene = load("a.gltf", 0)->scene;
    assert_near(fr_scene_animation(scene, 0).seconds, 3, 0);
    fr_scene_set_time(scene, seconds);
    return fr_scene_node_to_world(scene, (fr_node_id){1});
}

TEST(keys_step_or_blend_and_hold_outside_their_times) {
    const float moves[] = {2, 0, 0, 6, 0, 0};
    assert_near(node_at("translation", "LINEAR", 2, moves, 1.5).m[3][0], 3, 1e-12);
    assert_near(node_at("translation", "LINEAR", 2, moves, 0).m[3][0], 2, 0);
    assert_near(node_at("translation", "LINEAR", 2, moves, 9).m[3][0], 6, 0);
    assert_near(node_at("translation", "STEP", 2, moves, 2.99).m[3][0], 2, 0);
    assert_near(node_at("translation", "STEP", 2, moves, 3).m[3][0], 6, 0);
    // x = t³ has the values 1 and 27 and the slopes 3 and 27 there, and a cubic spline is exact for it.
    const float cube[] = {99, 0, 0, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 0, 99, 0, 0};
    assert_near(node_at("translation", "CUBICSPLINE", 6, cube, 1.5).m[3][0], 3.375, 1e-12);
    // A third of a turn about z, stored the long way round. A quarter of the time is 30°.
    const float turns[] = {0, 0, 0, 1, 0, 0, -0.8660254f, -0.5f};
    const fr_mat4 turned = node_at("rotation", "LINEAR", 2, turns, 1.5);
    assert_vec3(fr_transform_point(turned, fr_v3(2, 0, 0)), fr_v3(sqrt(3), 1, 7), 1e-6);
}

TEST(animations_are_chosen_and_leave_nothing_behind) {
    add_floats("SCALAR", 2, (float[]){0, 2});
    add_floats("VEC3", 2, (float[]){1, 1, 1, 3, 3, 3});
    write_gltf("'scenes':[{'nodes':[0,1]}],'nodes':[{'mesh':0},{'camera':0}],'cameras':[{'perspective':{'"
               "yfov':1,'znear':0.1}}],'animations':["
               "{'name':'grow','channels':[{'sampler':0,'target':{'node':0,'path':'scale'}}],'samplers':[{'"
               "input':3,'output':4}]},"
               "{'name':'fly','channels':[{'sampler':0,'target':{'node':1,'path':'translation'}}],'samplers':"
               "[{'input':3,'output':4}]}]");
    assert_near(number_at(run_json("frusta info a.gltf"), "bounds/max/0"), 1, 0);
    assert_near(number_at(run_json("frusta info a.gltf --time 1"), "bounds/max/0"), 2, 0);
    assert_near(number_at(run_json("frusta info a.gltf --time 2 --animation fly"), "cameras/0/eye/2"), 3, 0);
    assert_near(
        render_depth("--depth", "a.gltf --camera 0 --animation 1 --time 0.001 --size 32x32")->values[31 * 32],
        1.001, 1e-5);
    expect_error("frusta info a.gltf --animation walk", 2, "0: grow, 1: fly");
    fr_scene *scene = load("a.gltf", 0)->scene;
    fr_scene_set_time(scene, 2);
    fr_scene_choose_animation(scene, 1);
    fr_scene_set_time(scene, 1);
    assert_near(fr_scene_describe(scene).bounds.max.x, 1, 0);
}

enum { VERTICES = 3 * SOUP_TRIANGLES, JOINTS = 5 };

// Writes the setting's triangles with two morph targets and eight weights, and leaves in it their pose at 1
// second. Each joint is bound about the target, and then moves by its shift and turns about z by its angle.
static void write_and_pose(setting *s) {
    static float offsets[2][VERTICES][3], joints[2][VERTICES][4], weights[2][VERTICES][4], binds[JOINTS][16];
    const double morph[2] = {0.5, -0.25}; // half way through their track
    fr_vec3 shifts[JOINTS];
    double angles[JOINTS];
    char nodes[1500] = "";
    for (int j = 0; j < JOINTS; j++) {
        shifts[j] = random_vec3(0.4);
        angles[j] = random_between(-0.3, 0.3);
        fr_mat4_to_floats(fr_translation(fr_mul(s->target, -1)), binds[j]);
        const fr_vec3 at = fr_add(s->target, shifts[j]);
        snprintf(nodes + strlen(nodes), sizeof nodes - strlen(nodes),
                 ",{'translation':[%.17g,%.17g,%.17g],'rotation':[0,0,%.17g,%.17g]}", at.x, at.y, at.z,
                 sin(angles[j] / 2), cos(angles[j] / 2));
    }
    add_floats("VEC3", VERTICES, *s->corners);
    for (int v = 0; v < VERTICES; v++) {
        fr_vec3 morphed = fr_sub(fr_load3(*s->corners, v), s->target), posed = {0};
        for (int t = 0; t < 2; t++) {
            fr_store3(*offsets[t], v, random_vec3(0.5));
            morphed = fr_step(morphed, fr_load3(*offsets[t], v), morph[t]);
        }
        for (int i = 0; i < 8; i++) {
            const int j = (int)random_between(0, JOINTS);
            const double c = cos(angles[j]), n = sin(angles[j]), weight = (i + 1) / 36.0;
            joints[i / 4][v][i % 4] = (float)j;
            weights[i / 4][v][i % 4] = (float)weight;
            posed =
                fr_step(posed,
                        fr_add(fr_v3(c * morphed.x - n * morphed.y, n * morphed.x + c * morphed.y, morphed.z),
                               shifts[j]),
                        weight);
        }
        fr_store3(*s->corners, v, fr_add(posed, s->target));
    }
    for (int set = 0; set < 2; set++) {
        add_floats("VEC3", VERTICES, *offsets[set]);
        add_floats("VEC4", VERTICES, *joints[set]);
        add_floats("VEC4", VERTICES, *weights[set]);
    }
    add_floats("MAT4", JOINTS, *binds);
    add_floats("SCALAR", 2, (float[]){0, 2});
    add_floats("SCALAR", 4, (float[]){0, 0, 1, -0.5f});
    write_gltf(
        format("'scenes':[{'nodes':[0,1,2,3,4,5]}],'nodes':[{'mesh':0,'skin':0,'scale':[9,9,-9]}%s],'skins':["
               "{'joints':[1,2,3,4,5],'inverseBindMatrices':10}],'materials':[{'doubleSided':true}],"
               "'meshes':[{'primitives':[{'attributes':{'POSITION':3,'JOINTS_0':5,'WEIGHTS_0':6,'JOINTS_1':8,"
               "'WEIGHTS_1':9},'material':0,'targets':[{'POSITION':4},{'POSITION':7}]}]}],"
               "'animations':[{'channels':[{'sampler':0,'target':{'node':0,'path':'weights'}}],'samplers':[{'"
               "input':11,'output':12}]}]",
               nodes));
}

TEST(a_posed_skin_and_morph_agree_with_the_ray_caster) {
    static const char *const conventions[] = {"", "--api opengl --handedness left", "--reversed-z"};
    for (size_t i = 0; i < COUNT(conventions); i++) {
        setting s = random_setting(40 + i, i == 2, i == 1);
        write_and_pose(&s);
        const float *wanted = cast_rays(&s);
        const depth_image *depths =
            render_depth("--depth", format("a.gltf --time 1 %s %s %s", pose_arguments(&s),
                                           window_arguments(&s), conventions[i]));
        assert_true(share_drawn(depths) > 0.2);
        assert_near(share_within(depths->values, wanted, 0, on_swiftshader() ? 16e-4 : 1e-4), 1,
                    on_swiftshader() ? 0.008 : 0.002);

        // So do the bounds, the fitted range and picking.
        fr_scene *scene = load("a.gltf", 0)->scene;
        fr_scene_set_time(scene, 1);
        fr_box box = fr_box_empty();
        for (size_t v = 0; v < VERTICES; v++)
            box = fr_box_include(box, fr_load3(*s.corners, v));
        assert_vec3(fr_scene_describe(scene).bounds.min, box.min, 1e-5);
        assert_vec3(fr_scene_describe(scene).bounds.max, box.max, 1e-5);
        fr_camera camera = {
            s.eye, s.target, s.up,
            (s.parallel ? fr_orthographic : fr_frustum)(s.left, s.right, s.bottom, s.top, s.z_near, s.z_far)};
        fr_scene_fit_range(scene, &camera);
        for (int k = 0; k < REFERENCE_PIXELS; k += 997) {
            fr_hit hit;
            const int row = k / REFERENCE_WIDTH;
            if (wanted[k] == 0)
                continue;
            assert_true(
                fr_scene_raycast(scene,
                                 fr_pixel_ray(&camera, (fr_rect){0, 0, REFERENCE_WIDTH, REFERENCE_HEIGHT},
                                              k % REFERENCE_WIDTH + 0.5, row + 0.5),
                                 s.z_near, &hit));
            assert_near(hit.distance, wanted[k], 1e-4);
            assert_true(camera.volume.z_near < wanted[k] && wanted[k] < camera.volume.z_far);
        }
    }
}

// A square that one joint holds, far from the origin.
static fr_scene *skinned_square(fr_vec3 place, fr_node_id *joint) {
    fr_scene *scene = empty_scene();
    const fr_mesh mesh = {.vertex_count = 4,
                          .index_count = 6,
                          .positions = (float[]){-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0},
                          .indices = (uint32_t[]){0, 1, 2, 2, 1, 3},
                          .influences = 4,
                          .joints = (uint16_t[16]){0},
                          .weights = (float[16]){1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}};
    *joint = fr_scene_add_node(scene, &(fr_node){.transform = fr_translation(place)});
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_mesh(scene, &mesh),
                                        .skin = fr_scene_add_skin(scene, joint, NULL, 1)});
    return scene;
}

TEST(each_draw_sees_the_pose_of_its_moment_with_turned_normals) {
    const fr_vec3 place = {4.2e6, 1.7e5, 4.78e6};
    fr_node_id joint;
    rig r;
    assert_ok(open_rig(&r, skinned_square(place, &joint), (fr_target_desc){32, 16, 1}, NULL));
    const fr_camera camera = {
        fr_add(place, fr_v3(0, 0, 5)), place, {0, 1, 0}, fr_orthographic(-1, 1, -1, 1, 1, 9)};
    static uint8_t rgba[16][32][4];
    for (int frame = 0; frame < 3; frame++) {
        fr_begin_frame(r.renderer);
        fr_begin_pass(r.renderer, r.target, (fr_color){0}, 1);
        for (int half = 0; half < 2; half++) {
            fr_view view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){16 * half, 0, 16, 16});
            view.show = FR_SHOW_NORMALS;
            fr_scene_set_transform(r.scene, joint,
                                   fr_mat4_mul(fr_translation(place), fr_rotation_y(half ? FR_PI / 3 : 0)));
            fr_begin_view(r.renderer, &view);
            fr_draw_scene(r.renderer, r.gpu_scene);
        }
        fr_end_pass(r.renderer);
        assert_ok(fr_end_frame(r.renderer));
    }
    assert_ok(fr_read_color(r.target, **rgba));
    assert_true(rgba[8][1][2] == 255 && rgba[8][19][3] == 0 && abs(rgba[8][20][0] - 238) <= 1 &&
                abs(rgba[8][20][2] - 191) <= 1);
    close_rig(&r);
}

TEST(wrong_skins_and_tracks_are_named) {
    fr_node_id joint;
    fr_scene *scene = skinned_square(fr_v3(0, 0, 0), &joint);
    fr_track track = {joint, FR_TRACK_SCALE, .key_count = 2, .times = (float[]){2, 1},
                      .values = (float[6]){0}};
    fr_scene_add_animation(scene, "a", &track, 1);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "fr_scene_set_placement");
    fr_scene_set_placement(scene, joint, (fr_placement){.scale = {1, 1, 1}});
    fr_scene_add_animation(scene, "a", &track, 1);
    assert_fails(fr_scene_update(scene), FR_ERROR_FORMAT, "backward");
    fr_mesh mesh = fr_scene_mesh(scene, (fr_mesh_id){1});
    mesh.joints = (uint16_t[16]){3};
    fr_scene_set_mesh(scene, (fr_mesh_id){1}, &mesh);
    assert_fails(fr_scene_update(scene), FR_ERROR_FORMAT, "joint that its skin does not have");
    fr_scene_destroy(scene);
}

RUN_TESTS(T(keys_step_or_blend_and_hold_outside_their_times),
          T(animations_are_chosen_and_leave_nothing_behind),
          T(a_posed_skin_and_morph_agree_with_the_ray_caster),
          T(each_draw_sees_the_pose_of_its_moment_with_turned_normals), T(wrong_skins_and_tracks_are_named))
