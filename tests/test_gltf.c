// glTF files that the tests write: geometry, materials and faults.
#include "support/gltf_file.h"
#include "support/loading.h"
#include "support/program.h"

#include <meshoptimizer.h>
#include <webp/encode.h>

#define VIEW                                                                                                 \
    "a.gltf --look plain --eye 0,0,5 --target 0,0,0 --ortho -1,1,-1,1 --size 64x64 --background 0,0,0"
#define UNLIT "'extensions':{'KHR_materials_unlit':{}}"

static const image *render_material(const char *material, const char *more) {
    write_gltf(format("'materials':[{%s}]%s", material, more));
    return render(VIEW);
}

TEST(colours_are_srgb_in_textures_and_linear_in_factors) {
    const image *picture =
        render_material(UNLIT ",'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}", "");
    expect_color(picture, 30, 30, 0xFF0000, 0);
    expect_color(picture, 34, 30, 0x00FF00, 0);
    expect_color(picture, 30, 34, 0x0000FF, 0);
    expect_color(picture, 34, 34, 0x808080, 1);
    expect_color(render_material(UNLIT ",'pbrMetallicRoughness':{'baseColorFactor':[0.5,0.2159,1,1]}", ""), 9,
                 9, 0xBC80FF, 1);
    expect_color(
        render_material(
            UNLIT ",'alphaMode':'BLEND'",
            ",'meshes':[{'primitives':[{'attributes':{'POSITION':0,'COLOR_0':2},'mode':5,'material':0}]}]"),
        9, 9, 0xBC00FF, 1);
    expect_color(render_material("'pbrMetallicRoughness':{'baseColorFactor':[0,0,0,1]},'emissiveFactor':[1,1,"
                                 "1],'emissiveTexture':{'index':0}",
                                 ""),
                 40, 40, 0x808080, 1);
}

TEST(samplers_and_texture_transforms_apply) {
    const char *shifted = UNLIT ",'pbrMetallicRoughness':{'baseColorTexture':{'index':0,'extensions':{'KHR_"
                                "texture_transform':{'offset':[1,0],'scale':[1,0.5]}}}}";
    expect_color(render_material(shifted, ""), 9, 60, 0xFF0000, 0);
    expect_color(render_material(shifted, ",'samplers':[{'magFilter':9728,'wrapS':33071}]"), 60, 60, 0x00FF00,
                 0);
    expect_color(render_material(shifted, ",'samplers':[{'magFilter':9728,'wrapS':33648}]"), 60, 60, 0xFF0000,
                 0);
    // A quarter turn takes (u, v) to (v, -u), so the top left shows the bottom left.
    expect_color(render_material(UNLIT ",'pbrMetallicRoughness':{'baseColorTexture':{'index':0,'extensions':{"
                                       "'KHR_texture_transform':{'rotation':1.5707963}}}}",
                                 ""),
                 9, 9, 0x0000FF, 0);
    // Far away the last mipmap is the mean in linear light: (1 + 0.216) / 4 in each channel.
    expect_color(render_material(UNLIT ",'pbrMetallicRoughness':{'baseColorTexture':{'index':0,'extensions':{"
                                       "'KHR_texture_transform':{'scale':[500,500]}}}}",
                                 ""),
                 9, 9, 0x969696, 2);
}

TEST(alpha_masks_and_blends_in_order) {
    const image *masked = render_material(
        UNLIT ",'alphaMode':'MASK','alphaCutoff':0.3,'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}",
        "");
    expect_color(masked, 9, 60, 0, 0);
    expect_color(masked, 9, 9, 0xFF0000, 0);
    assert_near(share_drawn(render_depth("--depth", VIEW)), 0.75, 0);
    // The near, red one comes first in the file: a half of red over a half of blue.
    write_gltf("'scenes':[{'nodes':[0,1]}],'nodes':[{'mesh':0,'translation':[0,0,1]},{'mesh':1}],"
               "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'mode':5,'material':0}]},{'primitives':"
               "[{'attributes':{'POSITION':0},'mode':5,'material':1}]}],"
               "'materials':[{" UNLIT
               ",'alphaMode':'BLEND','pbrMetallicRoughness':{'baseColorFactor':[1,0,0,0.5]}},{" UNLIT
               ",'alphaMode':'BLEND','pbrMetallicRoughness':{'baseColorFactor':[0,0,1,0.5]}}]");
    expect_color(render(VIEW), 9, 9, 0xBC0089, 2);
}

TEST(sides_metals_and_normal_maps) {
    write_gltf("'materials':[{}]");
    assert_near(share_drawn(render_depth("--depth", VIEW " --eye 0,0,-5")), 0, 0);
    write_gltf("'materials':[{'doubleSided':true}]");
    assert_near(share_drawn(render_depth("--depth", VIEW " --eye 0,0,-5")), 1, 0);
    assert_true(
        pixel(render_material("'pbrMetallicRoughness':{'metallicFactor':1,'roughnessFactor':0.05}", ""), 9,
              9)[1] > 120);
    // Blue is metal and green roughness: only the texel with blue loses its diffuse light.
    const image *mapped =
        render_material("'pbrMetallicRoughness':{'metallicRoughnessTexture':{'index':0}}", "");
    assert_true(pixel(mapped, 9, 60)[0] + 25 < pixel(mapped, 9, 9)[0]);
    write_gltf("'materials':[{'normalTexture':{'index':0}}]");
    write_test_png("map.png", 1, 1, (uint32_t[]){0xBDAEE6FF}); // (0.48, 0.36, 0.8), with y up
    expect_color(render(VIEW " --show normals"), 9, 9, 0xBDAEE6, 2);
    expect_color(render(VIEW " --show normals --api d3d --handedness left"), 9, 9, 0xBDAEE6, 2);
}

TEST(every_primitive_mode_is_counted) {
    const uint64_t wanted[7][3] = {{0, 0, 4}, {0, 2, 0}, {0, 4, 0}, {0, 3, 0},
                                   {1, 0, 0}, {2, 0, 0}, {2, 0, 0}};
    for (int mode = 0; mode < 7; mode++) {
        write_gltf(format("'meshes':[{'primitives':[{'attributes':{'POSITION':0},'mode':%d}]}]", mode));
        const fr_scene_info info = load("a.gltf", 0)->info;
        assert_true(info.triangles == wanted[mode][0] && info.lines == wanted[mode][1] &&
                    info.points == wanted[mode][2]);
    }
}

TEST(the_hierarchy_is_instanced_and_keeps_doubles) {
    write_gltf("'nodes':[{'translation':[4200000.125,0,0],'children':[2,1]},{'mesh':0,'rotation':[0,0,0."
               "70710678118,0.70710678118],'scale':[3,1,1]},"
               "{'mesh':0,'matrix':[1,0,0,0,0,1,0,0,0,0,1,0,0.01,0,-2,1]}]");
    const json_t *info = run_json("frusta info a.gltf");
    assert_true(number_at(info, "triangles") == 4 && number_at(info, "meshes") == 1);
    assert_near(number_at(info, "bounds/max/0"), 4200001.135, 1e-7);
    assert_near(number_at(info, "bounds/max/1"), 3, 1e-7);
    assert_near(
        number_at(run_json("frusta bench a.gltf --look plain --frames 1 --size 32x32 --validate"), "draws"),
        1, 0);
    assert_near(
        render_depth("--depth", "a.gltf --size 9x9 --eye 4200001.13,0,5 --target 4200001.13,0,0 --fov 0.01")
            ->values[40],
        7, 1e-5);
}

TEST(cameras_have_the_files_own_numbers) {
    write_gltf(
        "'scenes':[{'nodes':[0,1,3]}],'nodes':[{'mesh':0},{'translation':[0,0,1],'children':[2]},{'camera':1,"
        "'translation':[0.5,0,3]},{'camera':0,'translation':[0,0,500],'name':'wide\\u001b\\\"'}],"
        "'cameras':[{'type':'perspective','perspective':{'yfov':0.01,'aspectRatio':2,'znear':0.25}},{'name':'"
        "flat','type':'orthographic','orthographic':{'xmag':4,'ymag':2,'znear':1,'zfar':9}}]");
    const json_t *info = run_json("frusta info a.gltf");
    assert_near(number_at(info, "cameras/0/fov"), 0.01 / FR_DEGREE, 1e-9);
    assert_near(number_at(info, "cameras/0/far"), INFINITY, 0);
    assert_string_equal(string_at(info, "cameras/0/name"), "wide?\"");
    assert_near(number_at(info, "cameras/1/eye/2"), 4, 0);
    const depth_image *depths = render_depth("--depth", "a.gltf --camera 0 --size 200x100");
    assert_near(share_drawn(depths), 40.0 * 40 / 20000, 0); // 2 of 500·2·tan(0.005) = 5
    assert_near(depths->values[50 * 200 + 100], 500, 1e-3);
    depths = render_depth("--depth", "a.gltf --camera flat --size 80x40");
    assert_true(depths->values[20 * 80 + 25] == 4 && depths->values[20 * 80 + 24] == 0 &&
                depths->values[20 * 80 + 45] == 0);
}

#define ONE_PRIMITIVE(attributes, rest)                                                                      \
    "'meshes':[{'primitives':[{'attributes':{" attributes "},'material':0," rest "}]}]"
#define TEXTURED "'materials':[{" UNLIT ",'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}}]"

static void expect_the_textured_square(void) {
    const image *picture = render(VIEW);
    expect_color(picture, 1, 1, 0xFF0000, 0);
    expect_color(picture, 62, 1, 0x00FF00, 0);
    expect_color(picture, 30, 34, 0x0000FF, 0);
    assert_near(load("a.gltf", 0)->area, 4, 1e-6);
}

TEST(accessors_of_every_type_give_the_same_square) {
    // Each vertex has a position and then its coordinates, in 16 bytes.
    static const struct {
        int type, unsigned_type;
        size_t size;
        int one, all;
    } types[] = {{5120, 5121, 1, 127, 255}, {5122, 5123, 2, 32767, 65535}};
    for (size_t i = 0; i < 2 * COUNT(types); i++) {
        const bool normalized = i % 2;
        const size_t size = types[i / 2].size;
        const int one = normalized ? types[i / 2].one : 1, all = normalized ? types[i / 2].all : 1;
        uint8_t bytes[64] = {0};
        for (size_t v = 0; v < 4; v++) {
            // The lowest signed value lies below -1, and counts as -1.
            const int values[] = {
                v % 2 ? one : -one - normalized, v / 2 ? one : -one, 0, 0, v % 2 ? all : 0, v / 2 ? 0 : all};
            for (size_t k = 0; k < COUNT(values); k++)
                memcpy(bytes + 16 * v + size * k, &values[k], size);
        }
        const char *flag = normalized ? "true" : "false";
        const int view = add_view(bytes, sizeof bytes, ",'byteStride':16");
        add_accessor_json(
            format("{'bufferView':%d,'componentType':%d,'normalized':%s,'count':4.0,'type':'VEC3'}", view,
                   types[i / 2].type, flag));
        add_accessor_json(format(
            "{'bufferView':%d,'byteOffset':%zu,'componentType':%d,'normalized':%s,'count':4,'type':'VEC2'}",
            view, 4 * size, types[i / 2].unsigned_type, flag));
        write_gltf(TEXTURED "," ONE_PRIMITIVE("'POSITION':3,'TEXCOORD_0':4.0",
                                              "'mode':5") ",'extensionsRequired':['KHR_mesh_quantization']");
        succeed("sed -i 's/^{/{\"extras\":{\"id\":123456789012345678901234567890},/' a.gltf");
        expect_the_textured_square();
    }
    // All zeros, with each vertex then replaced.
    const int indices = add_view((uint8_t[]){0, 1, 2, 3}, 4, "");
    add_accessor_json(format("{'componentType':5126,'count':4,'type':'VEC3','sparse':{'count':4,'indices':{'"
                             "bufferView':%d,'componentType':5121},'values':{'bufferView':0}}}",
                             indices));
    write_gltf(TEXTURED "," ONE_PRIMITIVE("'POSITION':3,'TEXCOORD_0':1", "'mode':5"));
    expect_the_textured_square();
}

TEST(compressed_meshes_and_images_give_the_same_square) {
    static const float positions[] = {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0};
    static const unsigned corners[] = {0, 1, 2, 2, 1, 3};
    uint8_t packed[1024];
    size_t size = meshopt_encodeVertexBuffer(packed, sizeof packed, positions, 4, 12);
    const char *pattern = "{'buffer':1,'byteLength':48,'extensions':{'EXT_meshopt_compression':{'buffer':0,'"
                          "byteOffset':%zu,'byteLength':%zu,'byteStride':%d,'count':%d,'mode':'%s'}}}";
    const int vertices = add_view_json(format(pattern, add_bytes(packed, size), size, 12, 4, "ATTRIBUTES"));
    size = meshopt_encodeIndexBuffer(packed, sizeof packed, corners, 6);
    const int triangles = add_view_json(format(pattern, add_bytes(packed, size), size, 2, 6, "TRIANGLES"));
    add_accessor_json(format("{'bufferView':%d,'componentType':5126,'count':4,'type':'VEC3'}", vertices));
    add_accessor_json(format("{'bufferView':%d,'componentType':5123,'count':6,'type':'SCALAR'}", triangles));
    write_gltf(TEXTURED "," ONE_PRIMITIVE("'POSITION':3,'TEXCOORD_0':1",
                                          "'indices':4") ",'extensionsRequired':['EXT_meshopt_compression']");
    expect_the_textured_square();
    expect_error("sed -i 's/\"count\": 4.0, \"mode\"/\"count\": 4e9, \"mode\"/' a.gltf && frusta info a.gltf",
                 1, "would expand");

    const int draco = add_view(packed, encode_draco_square(packed, sizeof packed), "");
    add_accessor_json("{'componentType':5126,'count':4,'type':'VEC3'}");
    add_accessor_json("{'componentType':5126,'count':4,'type':'VEC2'}");
    write_gltf(format(TEXTURED "," ONE_PRIMITIVE("'POSITION':3,'TEXCOORD_0':4",
                                                 "'extensions':{'KHR_draco_mesh_compression':{'bufferView':%"
                                                 "d,'attributes':{'POSITION':0,'TEXCOORD_0':1}}}"),
                      draco));
    expect_the_textured_square();

    uint8_t *webp;
    size = WebPEncodeLosslessRGB((uint8_t[]){255, 0, 0, 0, 255, 0, 0, 0, 255, 9, 9, 9}, 2, 2, 6, &webp);
    write_gltf(format(TEXTURED ",'images':[{'bufferView':%d}],'textures':[{'sampler':0,'extensions':{'EXT_"
                               "texture_webp':{'source':0}}}]",
                      add_view(webp, size, "")));
    WebPFree(webp);
    expect_the_textured_square();
    write_gltf(TEXTURED ",'images':[{'uri':'map.png'},{'uri':'a.ktx2'}],'textures':[{'source':0,'sampler':0,'"
                        "extensions':{'KHR_texture_basisu':{'source':1}}}]");
    expect_the_textured_square();
    write_gltf(TEXTURED ",'textures':[{'extensions':{'KHR_texture_basisu':{'source':0}}}],'"
                        "extensionsRequired':['KHR_texture_basisu']");
    assert_contains(load("a.gltf", 1)->warnings, "KTX2");
}

TEST(each_map_takes_its_own_coordinates) {
    add_floats("VEC2", 4, (float[]){0.75f, 0.25f, 0.75f, 0.25f, 0.75f, 0.25f, 0.75f, 0.25f}); // all green
    write_gltf(
        "'materials':[{'pbrMetallicRoughness':{'baseColorTexture':{'index':0}},'emissiveFactor':[1,1,1],"
        "'emissiveTexture':{'index':0,'extensions':{'KHR_texture_transform':{'texCoord':1}}}}]"
        "," ONE_PRIMITIVE("'POSITION':0,'TEXCOORD_0':1,'TEXCOORD_1':3", "'mode':5"));
    const uint8_t *top_left = pixel(render(VIEW), 9, 9);
    assert_true(top_left[0] > 100 && top_left[1] == 255 && top_left[2] < 50);
}

TEST(tangents_turn_a_normal_map_and_absent_normals_give_facets) {
    add_floats("VEC3", 4, (float[]){0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1});
    add_floats("VEC4", 4,
               (float[]){0, 1, 0, -1, 0, 1, 0, -1, 0, 1, 0, -1, 0, 1, 0, -1}); // the bitangent is +x
    write_gltf("'materials':[{'normalTexture':{'index':0}}]," ONE_PRIMITIVE(
        "'POSITION':0,'TEXCOORD_0':1,'NORMAL':3,'TANGENT':4", "'mode':5"));
    write_test_png("map.png", 1, 1, (uint32_t[]){0xBDAEE6FF});
    expect_color(render(VIEW " --show normals"), 9, 9, 0xAEBDE6, 2);
    expect_color(render(VIEW " --show normals --handedness left"), 9, 9, 0xAEBDE6, 2);

    // The second triangle rises gently enough to have been smoothed. Its normal is (-1, -1, 4) / sqrt(18).
    add_floats("VEC3", 4, (float[]){-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0.5f});
    write_gltf(ONE_PRIMITIVE("'POSITION':3", "'mode':5"));
    const image *normals = render(VIEW " --show normals --api opengl"), *shaded = render(VIEW);
    expect_color(normals, 28, 34, 0x8080FF, 1);
    expect_color(normals, 34, 28, 0x6161F8, 1);
    assert_memory_equal(pixel(shaded, 34, 28), pixel(shaded, 62, 1), 3);
    assert_memory_not_equal(pixel(shaded, 34, 28), pixel(shaded, 28, 34), 3);
}

TEST(specular_glossiness_becomes_paint_or_metal) {
    const char *pattern = "'materials':[{'extensions':{'KHR_materials_pbrSpecularGlossiness':{%s}}}]";
    write_gltf(format(
        pattern, "'diffuseFactor':[0,0.5,0,0.3],'specularFactor':[0.04,0.04,0.04],'glossinessFactor':0.75"));
    const fr_material *m = fr_scene_material(load("a.gltf", 0)->scene, (fr_material_id){1});
    assert_near(fabsf(m->metallic) + fabsf(m->roughness - 0.25f) + fabsf(m->base_color[1] - 0.5f) +
                    fabsf(m->base_color[3] - 0.3f),
                0, 1e-5);
    write_gltf(format(pattern, "'diffuseFactor':[0,0,0,1],'specularGlossinessTexture':{'index':0}"));
    const fr_scene *scene = load("a.gltf", 0)->scene;
    m = fr_scene_material(scene, (fr_material_id){1});
    assert_memory_equal(fr_scene_texture(scene, m->maps[FR_MAP_BASE_COLOR].texture).rgba + 8, "\0\0\xFF\xFF",
                        4); // blue metal
    assert_memory_equal(fr_scene_texture(scene, m->maps[FR_MAP_METALLIC_ROUGHNESS].texture).rgba + 9,
                        "\xBF\xFF", 2);
}

TEST(instances_the_default_scene_and_lights_are_read) {
    add_floats("VEC3", 3, (float[]){0, 0, 0, 3, 0, 0, 0, 5, 0});
    add_floats("VEC3", 3, (float[]){1, 1, 1, 1, 1, 1, 2, 2, 2});
    write_gltf("'scene':1,'scenes':[{'nodes':[0]},{'nodes':[1]}],'extensions':{'KHR_lights_punctual':{'"
               "lights':[{'type':'spot','intensity':7}]}},"
               "'nodes':[{'mesh':0,'translation':[99,0,0]},{'mesh':0,'translation':[0,0,1],'extensions':{'"
               "KHR_lights_punctual':{'light':0},'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':3,'"
               "SCALE':4}}}}]");
    const fr_scene_info info = load("a.gltf", 1)->info;
    assert_true(info.triangles == 6 && info.meshes == 1);
    assert_vec3(info.bounds.max, fr_v3(4, 7, 1), 0);
    const json_t *light = json_at(run_json("frusta info a.gltf"), "lights/0");
    assert_true(number_at(light, "intensity") == 7 && number_at(light, "position/2") == 1 &&
                strcmp(string_at(light, "kind"), "spot") == 0);
}

TEST(what_is_not_drawn_is_named_and_what_is_broken_refused) {
    write_gltf(
        "'extensionsUsed':['EXT_unheard_of'],'materials':[{'emissiveFactor':[1,1,1],'emissiveTexture':{'"
        "index':0}}],'images':[{'uri':'gone.png'}],"
        "'animations':[{'channels':[{'sampler':3,'target':{'node':0,'path':'scale'}}],'samplers':[]}]");
    const loaded *model = load("a.gltf", 3);
    assert_contains(model->warnings, "EXT_unheard_of");
    assert_contains(model->warnings, "gone.png");
    assert_contains(model->warnings, "animation 0");
    assert_near(fr_scene_material(model->scene, (fr_material_id){1})->emissive[0], 0, 0);
#define ACCESSOR(rest) "'accessors':[{'componentType':5126,'type':'VEC3'," rest "}]"
    static const char *const cases[][2] = {
        {"'nodes':[{'mesh':0,'children':[1]},{'children':[0]}]", "its own ancestor"},
        {"'nodes':[{'mesh':0,'children':[1,1]},{}]", "another parent"},
        {"'nodes':[{'mesh':0.5}]", "does not exist"},
        {"'nodes':[{'mesh':0,'skin':0}],'skins':[{'joints':[9]}]", "skin 0"},
        {"'buffers':[{'uri':'https://example.invalid/a.bin','byteLength':128}]", "a.bin"},
        {"'buffers':[{'uri':'data:;base64,AAAA','byteLength':128}]", "ends early"},
        {"'bufferViews':[{'buffer':0,'byteLength':128,'byteOffset':-4}]", "byteOffset"},
        {"'bufferViews':[{'buffer':0,'byteLength':128,'byteStride':4}]", "4 bytes apart"},
        {"'extensionsRequired':['EXT_unheard_of']", "EXT_unheard_of"},
        {ACCESSOR("'bufferView':0,'count':2000000000"), "promises more"},
        {ACCESSOR("'bufferView':0,'count':4,'byteOffset':84"), "promises more"},
        {ACCESSOR("'count':1000000000"), "would expand"},
        {ACCESSOR("'count':4,'sparse':{'count':4,'indices':{'bufferView':0,'componentType':5121},'values':{'"
                  "bufferView':0}}"),
         "sparse index 128"},
        {"'meshes':[{'primitives':[{'attributes':{'POSITION':1}}]}]", "VEC3 is needed"},
        {("'meshes':[{'primitives':[{'attributes':{'POSITION':0},'indices':1,'mode':0}]}],'accessors':[{'"
          "bufferView':0,'componentType':5126,'count':4,'type':'VEC3'},"
          "{'bufferView':0,'componentType':5121,'count':4,'type':'SCALAR'}]"),
         "out of range"},
        {ONE_PRIMITIVE("'POSITION':0", "'extensions':{'KHR_draco_mesh_compression':{'bufferView':0}}"),
         "Draco data is damaged"},
        {"'asset':{'version':'1.0'}", "not glTF 2"},
        {"'asset':{'version':'2.1','minVersion':'2.1'}", "minVersion"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_gltf(cases[i][0]);
        expect_error("frusta info a.gltf", 1, cases[i][1]);
    }
}

RUN_TESTS(T(colours_are_srgb_in_textures_and_linear_in_factors), T(samplers_and_texture_transforms_apply),
          T(alpha_masks_and_blends_in_order), T(sides_metals_and_normal_maps),
          T(every_primitive_mode_is_counted), T(the_hierarchy_is_instanced_and_keeps_doubles),
          T(cameras_have_the_files_own_numbers), T(what_is_not_drawn_is_named_and_what_is_broken_refused),
          T(accessors_of_every_type_give_the_same_square),
          T(compressed_meshes_and_images_give_the_same_square), T(each_map_takes_its_own_coordinates),
          T(tangents_turn_a_normal_map_and_absent_normals_give_facets),
          T(specular_glossiness_becomes_paint_or_metal), T(instances_the_default_scene_and_lights_are_read))
