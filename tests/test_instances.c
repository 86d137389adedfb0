// Models within a scene. The expected places are worked out here from the keys.
#include "scene/scene_data.h"
#include "support/lit_rig.h"

enum { SLIDE, TURN, GROW };

// A square of side 1 in the plane z = 0, whose centre is at x = 2 and is skinned to a joint at the origin.
// Over two seconds, SLIDE raises the joint by 4, TURN turns it by 90° about z, and GROW morphs the square by
// 1 toward +z.
static fr_scene *make_flag(void) {
    static const float corners[] = {1.5f, -0.5f, 0, 2.5f, -0.5f, 0, 2.5f, 0.5f, 0, 1.5f, 0.5f, 0};
    fr_scene *model = empty_scene();
    fr_scene_remove_node(model, fr_scene_add_node(model, &(fr_node){0})); // so that ids differ from slots
    fr_scene_remove_mesh(model, fr_scene_add_box(model, fr_v3(1, 1, 1)));
    const fr_node_id joint = fr_scene_add_node(model, &(fr_node){.name = "joint"});
    fr_scene_set_placement(model, joint, (fr_placement){.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}});
    fr_material paint = fr_make_material((fr_color){1, 1, 1, 1}, 0, 1);
    paint.unlit = true;
    paint.maps[FR_MAP_BASE_COLOR].texture =
        fr_scene_add_texture(model, &(fr_texture){1, 1, (uint8_t[]){0, 200, 0, 255}});
    const fr_mesh square = {
        .vertex_count = 4,
        .index_count = 6,
        .positions = corners,
        .uvs = (float[8]){0},
        .indices = (uint32_t[]){0, 1, 2, 0, 2, 3},
        .influences = 4,
        .joints = (uint16_t[16]){0},
        .weights = (float[16]){[0] = 1, [4] = 1, [8] = 1, [12] = 1},
        .target_count = 1,
        .target_positions = (float[12]){[2] = 1, [5] = 1, [8] = 1, [11] = 1},
    };
    const fr_node_id cloth =
        fr_scene_add_node(model, &(fr_node){.name = "cloth",
                                            .mesh = fr_scene_add_mesh(model, &square),
                                            .material = fr_scene_add_named_material(model, &paint, "paint"),
                                            .skin = fr_scene_add_skin(model, &joint, NULL, 1)});
    fr_scene_set_weights(model, cloth, (float[]){0}, 1);
    fr_scene_add_light(model, &(fr_light){.kind = FR_LIGHT_POINT, .node = joint});
    const float times[] = {0, 2}, half = 0.70710678f;
    const fr_track tracks[] = {
        [SLIDE] = {joint, FR_TRACK_TRANSLATION, .key_count = 2, times, (float[]){0, 0, 0, 0, 4, 0}},
        [TURN] = {joint, FR_TRACK_ROTATION, .key_count = 2, times, (float[]){0, 0, 0, 1, 0, 0, half, half}},
        [GROW] = {cloth, FR_TRACK_WEIGHTS, .key_count = 2, times, (float[]){0, 1}},
    };
    for (size_t i = 0; i < COUNT(tracks); i++)
        fr_scene_add_animation(model, NULL, &tracks[i], 1);
    assert_ok(fr_scene_update(model));
    return model;
}

static fr_node_id add_flag(fr_scene *scene, fr_node_id parent) {
    fr_scene *model = make_flag();
    const fr_node_id root = fr_scene_add_model(scene, model, parent);
    fr_scene_destroy(model);
    return root;
}

static fr_vec3 centre_after(fr_scene *scene, fr_node_id instance, const fr_clip *clips, size_t count) {
    fr_scene_play(scene, instance, clips, count);
    assert_ok(fr_scene_update(scene));
    return fr_box_center(fr_scene_describe(scene).bounds);
}

TEST(clips_blend_by_their_weights) {
    fr_scene *scenes[] = {empty_scene(), make_flag()};
    const fr_node_id instances[] = {add_flag(scenes[0], (fr_node_id){0}), {0}};
    const struct {
        fr_clip clips[2];
        fr_vec3 centre;
    } cases[] = {
        {{{SLIDE, 1, 1}}, {2, 2, 0}},
        {{{TURN, 2, 1}}, {0, 2, 0}}, // and the slide is gone
        {{{SLIDE, 9, 1}}, {2, 4, 0}},
        {{{SLIDE, 8.5, 1, .loops = true}}, {2, 1, 0}},
        {{{SLIDE, -0.5, 1, .loops = true}}, {2, 3, 0}},
        {{{SLIDE, 2, 0.25}}, {2, 1, 0}},
        // A third of the turn is 30°, and it keeps its length, which a mean of matrices would not.
        {{{SLIDE, 1.5, 2 / 3.0}, {TURN, 2, 1 / 3.0}}, {sqrt(3), 3, 0}},
        {{{SLIDE, 1, 3}, {GROW, 2, 1}}, {2, 1.5, 0.25}},
    };
    for (size_t s = 0; s < COUNT(scenes); s++) {
        for (size_t i = 0; i < COUNT(cases); i++)
            assert_vec3(centre_after(scenes[s], instances[s], cases[i].clips, 2), cases[i].centre, 1e-6);
        assert_vec3(centre_after(scenes[s], instances[s], NULL, 0), fr_v3(2, 0, 0), 1e-6);
        fr_scene_destroy(scenes[s]);
    }
}

// The camera sees -8..8 at 4 pixels to a unit. The sun throws a flag's shadow 2 to the left, on a wall behind
// it.
TEST(each_instance_is_drawn_picked_and_casts_a_shadow_in_its_own_pose) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){64, 64, 1}, darkness);
    fr_scene *scene = r.base.scene;
    r.lighting.sun = fr_v3(1, 0, 1);
    r.map.sunlight[0] = r.map.sunlight[1] = r.map.sunlight[2] = 3;
    add_block(scene, (fr_box){{-9, -9, -3}, {9, 9, -2}}, add_paint(scene, 0.8f, 0, 1));
    const fr_node_id shelf =
        fr_scene_add_node(scene, &(fr_node){.transform = fr_translation(fr_v3(0, -4, 0))});
    fr_node_id flags[3] = {add_flag(scene, shelf)};
    const fr_camera camera = {{0, 0, 9}, {0, 0, 0}, {0, 1, 0}, fr_orthographic(-8, 8, -8, 8, 0, 20)};
    for (int i = 1; i < 3; i++) {
        flags[i] = fr_scene_add_instance(scene, flags[i - 1], shelf);
        fr_scene_set_transform(scene, flags[i], fr_translation(fr_v3(i == 1 ? 4 : -4, 0, 0)));
    }
    assert_true(fr_scene_describe(scene).meshes == 2 && fr_scene_describe(scene).textures == 1 &&
                fr_scene_describe(scene).light_count == 3);
    const double across[] = {2, 6, -2};
    for (int frame = 0; frame < 2; frame++) {
        for (int i = 0; i < 3; i++)
            fr_scene_play(scene, flags[i], &(fr_clip){SLIDE, 0.5 * (i + frame), 1}, 1);
        const image *picture = draw_lit(&r, &camera, CONVENTIONS[frame]);
        for (int i = 0; i < 3; i++) {
            const fr_vec3 centre = {across[i], i + frame - 4, 0};
            const int x = (int)(32 + 4 * centre.x), y = (int)(32 - 4 * centre.y);
            assert_true(pixel(picture, x, y)[0] == 0 && abs(pixel(picture, x, y)[1] - 200) <= 1);
            assert_true(light_at(picture, x - 8, y).x < 0.02 && light_at(picture, x - 8, y + 4).x > 0.3);
            fr_hit hit;
            fr_scene_raycast(scene, (fr_ray){{centre.x + 0.1, centre.y, 5}, {0, 0, -1}}, 0, &hit);
            assert_int_equal(hit.node.id, fr_scene_find_node_below(scene, flags[i], "cloth").id);
        }
    }
    close_lit_rig(&r);
}

static void keep_motion(lit_rig *r) {
    r->user = fr_finish_light(r->base.renderer, r->look).motion;
}

// At 4 pixels to a unit. The joint that anchors the skin stays where it is, so only the pose can tell.
TEST(motion_follows_each_instance_s_own_pose) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){64, 64, 1}, darkness);
    r.lighting.motion = true;
    r.between = keep_motion;
    const fr_node_id still = add_flag(r.base.scene, (fr_node_id){0});
    const fr_node_id turning = fr_scene_add_instance(r.base.scene, still, (fr_node_id){0});
    const fr_camera camera = {{0, 0, 9}, {0, 0, 0}, {0, 1, 0}, fr_orthographic(-8, 8, -8, 8, 0, 20)};
    for (int frame = 0; frame < 2; frame++) {
        fr_scene_play(r.base.scene, turning, &(fr_clip){TURN, 2 * frame, 1}, 1);
        draw_lit(&r, &camera, CONVENTIONS[3]);
    }
    fr_shader *probe = probe_shader(
        &r.base, "layout(set = 3, binding = 0) uniform sampler2D motion;",
        "vec4(texelFetch(motion, ivec2(32, 24), 0).xy, texelFetch(motion, ivec2(40, 32), 0).xy)");
    float seen[4];
    fr_begin_frame(r.base.renderer);
    fr_bind_image(r.base.renderer, "motion", r.user, NULL);
    assert_ok(run_probe(&r.base, probe, seen));
    // That pixel is 0.5 right of the joint and 7.5 above it. A quarter turn before, it was 7.5 right and 0.5
    // below.
    assert_vec3(fr_v3(seen[0], seen[1], fabsf(seen[2]) + fabsf(seen[3])), fr_v3(-7, -8, 0), 0.02);
    fr_shader_destroy(probe);
    close_lit_rig(&r);
}

TEST(a_model_goes_with_its_last_instance) {
    fr_scene *scene = empty_scene();
    const fr_node_id none = {0};
    for (int round = 0; round < 200; round++) {
        const fr_node_id first = add_flag(scene, none);
        const fr_mesh_id mesh = fr_scene_node(scene, fr_scene_find_node(scene, "cloth"))->mesh;
        const fr_node_id second = fr_scene_add_instance(scene, first, none);
        fr_scene_add_instance(scene, second, fr_scene_find_node_below(scene, second, "joint"));
        fr_scene_remove_node(scene, first);
        assert_true(fr_scene_mesh(scene, mesh).positions && fr_scene_describe(scene).instances == 2);
        fr_scene_remove_node(scene, second);
        assert_true(!fr_scene_mesh(scene, mesh).positions && !fr_scene_find_material(scene, "paint").id);
    }
    assert_int_equal(scene->nodes.count + scene->meshes.count + scene->materials.count +
                         scene->textures.count + scene->skins.count + scene->lights.count,
                     0);

    const fr_node_id flag = add_flag(scene, none);
    const fr_material_id paint = fr_scene_find_material(scene, "paint");
    add_block(scene, (fr_box){{0, 0, 0}, {1, 1, 1}}, paint);
    fr_scene_remove_node(scene, flag);
    assert_non_null(
        fr_scene_texture(scene, fr_scene_material(scene, paint)->maps[FR_MAP_BASE_COLOR].texture).rgba);
    assert_ok(fr_scene_update(scene));
    fr_scene_destroy(scene);
}

TEST(wrong_instances_and_clips_are_named) {
    fr_scene *scene = empty_scene();
    const fr_node_id none = {0}, flag = add_flag(scene, none);
    assert_int_equal(fr_scene_add_model(scene, scene, none).id, 0);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "the scene itself");
    assert_int_equal(add_flag(scene, (fr_node_id){99}).id, 0);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "parent");
    assert_null(fr_scene_mesh(scene, (fr_mesh_id){2}).positions);
    fr_scene_add_instance(scene, fr_scene_find_node(scene, "cloth"), none);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "did not come from");
    fr_scene_play(scene, flag, &(fr_clip){3, 0, 1}, 1);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "animation 3, and there are 3");
    fr_scene_play(scene, flag, &(fr_clip){0, NAN, 1}, 1);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "finite time");
    fr_scene_remove_node(scene, fr_scene_find_node(scene, "cloth"));
    fr_scene_play(scene, flag, &(fr_clip){GROW, 1, 1}, 1);
    assert_ok(fr_scene_update(scene));
    fr_scene_remove_mesh(scene, (fr_mesh_id){1}); // a further instance would need it
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "cannot be removed");
    fr_scene_destroy(scene);
}

RUN_TESTS(T(clips_blend_by_their_weights),
          T(each_instance_is_drawn_picked_and_casts_a_shadow_in_its_own_pose),
          T(a_model_goes_with_its_last_instance), T(wrong_instances_and_clips_are_named),
          T(motion_follows_each_instance_s_own_pose))
