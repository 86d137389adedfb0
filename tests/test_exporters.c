// One scene from Blender in each format, against its glTF; and what other tools' FBX, COLLADA and 3DS files
// hold.
#include "support/loading.h"
#include "support/program.h"

#define EXPORTS SOURCE_FOLDER "/tests/references/exporters/"

static const image *picture_of(const char *file, const char *options) {
    return render(format(EXPORTS "%s --size 160x100 %s", file, options));
}

TEST(each_export_gives_the_picture_of_the_gltf) {
    static image wanted;
    for (int moves = 0; moves < 2; moves++) {
        const char *time = moves ? "--time 0.3" : "";
        const image *at_rest = picture_of("scene.glb", "");
        wanted = *picture_of("scene.glb", time);
        assert_true(!moves || share_different(at_rest, &wanted, 8) > 0.03);
        assert_near(share_different(&wanted, picture_of("y_up.fbx", time), 8), 0, 0.003);
        assert_near(share_different(&wanted, picture_of("z_up.fbx", time), 8), 0, 0.003);
    }
    assert_near(share_different(picture_of("scene.glb", ""), picture_of("scene.obj", ""), 8), 0, 0.003);
    const char *const files[] = {"y_up.fbx", "z_up.fbx", "scene.dae", "scene.obj"};
    for (size_t i = 0; i < COUNT(files); i++)
        load(format(EXPORTS "%s", files[i]), 0);
}

// Blender's COLLADA has no roughness, normal map or morph, so the rest is compared one by one.
TEST(collada_has_the_colours_and_the_poses_of_the_gltf) {
    fr_scene *scenes[2];
    assert_ok(fr_scene_load(EXPORTS "scene.glb", NULL, &scenes[0]));
    assert_ok(fr_scene_load(EXPORTS "scene.dae", NULL, &scenes[1]));
    const char *const names[] = {"orange", "gold", "skinned"};
    for (size_t i = 0; i < COUNT(names); i++) {
        const fr_material *m[2];
        for (int k = 0; k < 2; k++)
            m[k] = fr_scene_material(scenes[k], fr_scene_find_material(scenes[k], names[i]));
        assert_vec3(fr_load3(m[1]->base_color, 0), fr_load3(m[0]->base_color, 0), 1e-6);
        assert_near(m[1]->metallic, m[0]->metallic, 0);
    }
    for (int frame = 0; frame <= 12; frame += 4) {
        fr_box bounds[2];
        for (int k = 0; k < 2; k++) {
            fr_scene_set_time(scenes[k], frame / 24.0);
            bounds[k] = fr_scene_describe(scenes[k]).bounds;
        }
        assert_vec3(bounds[1].min, bounds[0].min, 1e-3);
        assert_vec3(bounds[1].max, bounds[0].max, 1e-3);
    }
    fr_scene_destroy(scenes[0]);
    fr_scene_destroy(scenes[1]);
}

// A triangle at (1, 0, 0), (2, 0, 0) and (1, 0, 1) in the model "skin", which has the id 2, and whatever else
// is given.
static const loaded *load_fbx(const char *skin_properties, const char *objects, const char *connections,
                              int warnings) {
    static char text[8192];
    snprintf(text, sizeof text,
             "; FBX 7.4.0 project file\nFBXHeaderExtension: {\n FBXVersion: 7400\n}\nObjects: {\n"
             "Geometry: 1, \"Geometry::\", \"Mesh\" {\n Vertices: *9 {\n a: 1,0,0,2,0,0,1,0,1\n }\n"
             " PolygonVertexIndex: *3 {\n a: 0,1,-3\n }\n}\n"
             "Model: 2, \"Model::skin\", \"Mesh\" {\n Properties70: {\n%s }\n}\n%s}\n"
             "Connections: {\n C: \"OO\",2,0\n C: \"OO\",1,2\n%s}\n",
             skin_properties, objects, connections);
    return load_text("a.fbx", text, warnings);
}

// The animation of one second that drives a property through two keys. Its curve node has the id 12.
static const char *one_curve(double last_value, int flags, const char *tangents) {
    return format("AnimationStack: 10, \"AnimStack::take\", \"\" {\n Properties70: {\n P: \"LocalStop\", "
                  "\"KTime\", \"Time\", \"\",46186158000\n }\n}\n"
                  "AnimationLayer: 11, \"AnimLayer::\", \"\" {\n}\nAnimationCurveNode: 12, "
                  "\"AnimCurveNode::R\", \"\" {\n}\n"
                  "AnimationCurve: 13, \"AnimCurve::\", \"\" {\n KeyTime: *2 {\n a: 0,46186158000\n }\n "
                  "KeyValueFloat: *2 {\n a: 0,\n%g\n }\n"
                  " KeyAttrFlags: *1 {\n a: %d\n }\n KeyAttrDataFloat: *4 {\n a: %s,0,0\n }\n "
                  "KeyAttrRefCount: *1 {\n a: 2\n }\n}\n",
                  last_value, flags, tangents);
}

#define DRIVES(id, property)                                                                                 \
    " C: \"OO\",11,10\n C: \"OO\",12,11\n C: \"OP\",12," id ", \"" property "\"\n C: \"OP\",13,12, "         \
    "\"d|Z\"\n"
enum { STEP = 2, LINE = 4, AUTOMATIC = 0x108, OWN_SLOPES = 0x408 };

static fr_vec3 first_corner_at(const loaded *model, double seconds) {
    fr_scene_set_time(model->scene, seconds);
    assert_ok(fr_scene_update(model->scene));
    const fr_instance *instance = model->scene->instances.items;
    return fr_transform_point(instance->to_world,
                              fr_posed_corner(fr_instance_mesh(model->scene, instance), 0));
}

TEST(fbx_curves_step_bend_and_turn_the_long_way) {
    const char *moves = DRIVES("2", "Lcl Translation");
    assert_near(first_corner_at(load_fbx("", one_curve(8, LINE, "0,0"), moves, 0), 0.25).z, 2, 1e-5);
    assert_near(first_corner_at(load_fbx("", one_curve(8, STEP, "0,0"), moves, 0), 0.9).z, 0, 0);
    // Level at both ends: 3t² - 2t³. And 8t², whose slopes are 0 and 16, which as a float has these bits.
    assert_near(first_corner_at(load_fbx("", one_curve(8, AUTOMATIC, "0,0"), moves, 0), 0.25).z, 1.25, 1e-5);
    assert_near(first_corner_at(load_fbx("", one_curve(8, OWN_SLOPES, "0,1098907648"), moves, 0), 0.25).z,
                0.5, 1e-5);

    // Three quarters of a turn, about a pivot at x = 3. After a third of it the corner is below the pivot.
    const loaded *turning = load_fbx(" P: \"RotationPivot\", \"Vector3D\", \"Vector\", \"\",3,0,0\n",
                                     one_curve(270, LINE, "0,0"), DRIVES("2", "Lcl Rotation"), 0);
    assert_vec3(first_corner_at(turning, 1 / 3.0), fr_v3(3, -2, 0), 1e-5);
    assert_string_equal(fr_scene_animation(turning->scene, 0).name, "take");
}

// As Mixamo's are: the joint has a translation and a pre-rotation, and only its rotation has keys.
TEST(a_joint_with_a_pre_rotation_moves_its_skin) {
    const char *joint =
        "Model: 3, \"Model::mixamorig:Hips\", \"LimbNode\" {\n Properties70: {\n"
        " P: \"PreRotation\", \"Vector3D\", \"Vector\", \"\",0,0,90\n P: \"Lcl Translation\", \"Lcl "
        "Translation\", \"\", \"A\",0,1,0\n }\n}\n"
        "Deformer: 4, \"Deformer::\", \"Skin\" {\n}\nDeformer: 5, \"SubDeformer::\", \"Cluster\" {\n "
        "Indexes: *2 {\n a: 0,1\n }\n"
        " Weights: *2 {\n a: 1,1\n }\n Transform: *16 {\n a: 0,-1,0,0,1,0,0,0,0,0,1,0,-1,0,0,1\n }\n"
        " TransformLink: *16 {\n a: 0,1,0,0,-1,0,0,0,0,0,1,0,0,1,0,1\n }\n}\n";
    static char objects[4096];
    snprintf(objects, sizeof objects, "%s%s", joint, one_curve(90, LINE, "0,0"));
    const loaded *model = load_fbx(
        "", objects,
        " C: \"OO\",3,0\n C: \"OO\",4,1\n C: \"OO\",5,4\n C: \"OO\",3,5\n" DRIVES("3", "Lcl Rotation"), 0);
    assert_vec3(model->info.bounds.max, fr_v3(2, 0, 1), 1e-5);
    // A quarter turn about (0, 1) takes (1, 0) to (1, 2). The third corner has no bone, and stays.
    assert_vec3(first_corner_at(model, 1), fr_v3(1, 2, 0), 1e-5);
    assert_near(fr_scene_describe(model->scene).bounds.min.y, 0, 1e-5);
}

TEST(fbx_keeps_its_rest_weights_hides_and_names_what_is_lost) {
    const char *shape =
        "Geometry: 3, \"Geometry::up\", \"Shape\" {\n Indexes: *1 {\n a: 0\n }\n Vertices: *3 {\n a: 0,4,0\n "
        "}\n Normals: *3 {\n a: 0,0,0\n }\n}\n"
        "Deformer: 4, \"Deformer::\", \"BlendShape\" {\n}\nDeformer: 5, \"SubDeformer::face.up\", "
        "\"BlendShapeChannel\" {\n DeformPercent: 25\n FullWeights: *1 {\n a: %d\n }\n}\n";
    const char *joined = " C: \"OO\",4,1\n C: \"OO\",5,4\n C: \"OO\",3,5\n";
    assert_near(load_fbx("", format(shape, 100), joined, 0)->info.bounds.max.y, 1, 1e-6);
    assert_contains(load_fbx("", format(shape, 50), joined, 1)->warnings, "full strength");

    const char *child = "Model: 3, \"Model::skin\", \"Mesh\" {\n Properties70: {\n P: \"InheritType\", "
                        "\"enum\", \"\", \"\",2\n }\n}\n";
    const char *below = " C: \"OO\",3,2\n C: \"OO\",1,3\n";
    assert_int_equal(
        load_fbx(" P: \"Visibility\", \"Visibility\", \"\", \"A\",0\n", child, below, 0)->info.triangles, 1);
    assert_contains(
        load_fbx(" P: \"Lcl Scaling\", \"Lcl Scaling\", \"\", \"A\",2,2,2\n", child, below, 1)->warnings,
        "parent's scale");
}

static void put_chunk(blob *outer, uint16_t kind, blob content) {
    const uint32_t size = (uint32_t)content.size + 6;
    put_bytes(outer, &kind, 2);
    put_bytes(outer, &size, 4);
    put_bytes(outer, content.data, content.size);
}

static blob chunk_of(uint16_t kind, blob content) {
    blob chunk = {0};
    put_chunk(&chunk, kind, content);
    return chunk;
}

// A roof of two triangles that share an edge, with normals 30° apart.
static fr_vec3 first_normal_of_roof(uint32_t group) {
    blob vertices = {0}, faces = {0}, groups = {0}, mesh = {0}, object = {0};
    put_bytes(&vertices, &(uint16_t){4}, 2);
    put_bytes(&vertices, (float[]){0, 0, 0, 0, 1, 0, -1, 0, 0, 0.8660254f, 0, -0.5f}, 48);
    put_bytes(&faces, (uint16_t[]){2, 0, 1, 2, 0, 1, 0, 3, 0}, 18);
    put_bytes(&groups, (uint32_t[]){group, group}, 8);
    put_chunk(&faces, 0x4150, groups);
    put_chunk(&mesh, 0x4110, vertices);
    put_chunk(&mesh, 0x4120, faces);
    put_bytes(&object, "roof", 5);
    put_chunk(&object, 0x4100, mesh);
    const blob file = chunk_of(0x4D4D, chunk_of(0x3D3D, chunk_of(0x4000, object)));
    write_bytes("a.3ds", file.data, file.size);
    const fr_mesh loaded_mesh = fr_scene_mesh(load("a.3ds", 0)->scene, (fr_mesh_id){1});
    return fr_load3(loaded_mesh.normals, loaded_mesh.indices[0]);
}

TEST(faces_of_3ds_are_smooth_only_within_a_group) {
    assert_vec3(first_normal_of_roof(0), fr_v3(0, 0, 1), 1e-6);
    assert_vec3(first_normal_of_roof(1), fr_v3(sin(15 * FR_DEGREE), 0, cos(15 * FR_DEGREE)), 1e-3);
}

TEST(collada_may_have_blanks_before_its_numbers) {
    succeed("sed -E 's/(<(color|float) sid=[^>]*>)/\\1\\n  /' " EXPORTS "scene.dae >padded.dae && cp " EXPORTS
            "*.png .");
    const fr_scene *scene = load("padded.dae", 0)->scene;
    const fr_material *gold = fr_scene_material(scene, fr_scene_find_material(scene, "gold"));
    assert_true(gold->base_color[1] > 0.69f && gold->base_color[1] < 0.71f && gold->metallic == 1);
}

TEST(a_bump_map_is_taken_for_normals_only_if_it_holds_them) {
    write_text("a.mtl", "newmtl a\nKd 0.5 0.5 0.5\nmap_Bump -bm 0.5 bump.png\n");
    const char *model = "mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    write_test_png("bump.png", 1, 1, (uint32_t[]){0xA080F8FF});
    const fr_material *material = fr_scene_material(load_text("a.obj", model, 0)->scene, (fr_material_id){1});
    assert_true(material->maps[FR_MAP_NORMAL].texture.id && material->normal_scale == 0.5f);
    assert_near(material->base_color[0], 0.214, 1e-3); // and it is not Blender's, so this was sRGB
    write_test_png("bump.png", 1, 1, (uint32_t[]){0xC8C8C8FF});
    assert_contains(load_text("a.obj", model, 1)->warnings, "heights");
}

RUN_TESTS(T(each_export_gives_the_picture_of_the_gltf), T(collada_has_the_colours_and_the_poses_of_the_gltf),
          T(fbx_curves_step_bend_and_turn_the_long_way), T(a_joint_with_a_pre_rotation_moves_its_skin),
          T(fbx_keeps_its_rest_weights_hides_and_names_what_is_lost),
          T(faces_of_3ds_are_smooth_only_within_a_group), T(collada_may_have_blanks_before_its_numbers),
          T(a_bump_map_is_taken_for_normals_only_if_it_holds_them))
