// glTF and the other formats that come through Assimp.
#include "support/loading.h"
#include "support/program.h"

#include <assimp/cexport.h>
#include <assimp/cimport.h>

// Mesh 0 is a square of side 2 that faces +z, with the texture's top left at its own.
#define VIEW "a.gltf --eye 0,0,5 --target 0,0,0 --ortho -1,1,-1,1 --size 64x64 --background 0,0,0"
#define UNLIT "'extensions':{'KHR_materials_unlit':{}}"

// `changes` is JSON with single quotes; its keys replace those of the plain file.
static void write_gltf(const char *changes) {
    static const float buffer[] = {-1, -1, 0, 1, -1,   0, -1, 1,    0, 1, 1,    0, 0, 1,    1, 1,
                                   0,  0,  1, 0, 0.5f, 0, 1,  0.5f, 0, 1, 0.5f, 0, 1, 0.5f, 0, 1};
    write_bytes("the data.bin", buffer, sizeof buffer);
    write_test_png("map.png", 2, 2, (uint32_t[]){0xFF0000FF, 0x00FF00FF, 0x0000FF40, 0x808080FF});
    const char *const parts[] = {
        "{'asset':{'version':'2.0'},'scene':0,'scenes':[{'nodes':[0]}],'nodes':[{'mesh':0}],'extensionsUsed':"
        "['KHR_materials_unlit','KHR_texture_transform'],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'TEXCOORD_0':1},'mode':5,'material':0}]}],'"
        "materials':[{}],"
        "'buffers':[{'uri':'the%20data.bin','byteLength':128}],'bufferViews':[{'buffer':0,'byteLength':128}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3','min':[-1,-1,0],'max':[1,"
        "1,0]},"
        "{'bufferView':0,'byteOffset':48,'componentType':5126,'count':4,'type':'VEC2'},{'bufferView':0,'"
        "byteOffset':80,'componentType':5126,'count':4,'type':'VEC3'}],"
        "'images':[{'uri':'map.png'}],'textures':[{'source':0,'sampler':0}],'samplers':[{'magFilter':9728}]}",
        format("{%s}", changes)};
    json_t *documents[2];
    for (int i = 0; i < 2; i++) {
        char text[8192];
        snprintf(text, sizeof text, "%s", parts[i]);
        for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\''))
            *quote = '"';
        documents[i] = json_loads(text, 0, NULL);
        expect(documents[i], "not JSON: %s", text);
    }
    json_object_update_new(documents[0], documents[1]);
    assert_int_equal(json_dump_file(documents[0], "a.gltf", 0), 0);
    json_decref(documents[0]);
}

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
    assert_near(number_at(run_json("frusta bench a.gltf --frames 1 --size 32x32 --validate"), "draws"), 1, 0);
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

TEST(what_is_not_drawn_is_named_and_what_is_broken_refused) {
    write_gltf("'extensionsUsed':['EXT_mesh_gpu_instancing'],'materials':[{'emissiveTexture':{'index':0}}],'"
               "images':[{'uri':'gone.png'}],"
               "'animations':[{'channels':[],'samplers':[]}]");
    const loaded *model = load("a.gltf", 3);
    assert_contains(model->warnings, "EXT_mesh_gpu_instancing");
    assert_contains(model->warnings, "gone.png");
    assert_contains(model->warnings, "animation");
    static const char *const cases[][2] = {
        {"'nodes':[{'mesh':0,'children':[1]},{'children':[0]}]", "its own ancestor"},
        {"'nodes':[{'mesh':0,'children':[1,1]},{}]", "another parent"},
        {"'buffers':[{'uri':'https://example.invalid/a.bin','byteLength':128}]", "a.bin"},
        {"'extensionsRequired':['EXT_meshopt_compression']", "EXT_meshopt_compression"},
        {"'accessors':[{'bufferView':0,'componentType':5126,'count':2000000000,'type':'VEC3'}]",
         "promises more"},
        {"'meshes':[{'primitives':[{'attributes':{'POSITION':0},'indices':1,'mode':0}]}],'accessors':[{'"
         "bufferView':0,'componentType':5126,'count':4,'type':'VEC3'},"
         "{'bufferView':0,'componentType':5121,'count':4,'type':'SCALAR'}]",
         "out of range"},
        {"'asset':{'version':'1.0'}", "not glTF 2"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_gltf(cases[i][0]);
        expect_error("frusta info a.gltf", 1, cases[i][1]);
    }
}

TEST(other_formats_open_whole_and_cut_ones_do_not_crash) {
    // Assimp 5.2.5 cannot read the binary FBX that it writes, so that one is text.
    const char *const formats[][2] = {
        {"glb2", "a.glb"}, {"fbxa", "a.fbx"}, {"collada", "a.dae"}, {"3ds", "a.3ds"}, {"3mf", "a.3mf"}};
    write_text("source.obj", "v 0 0 0\nv 3 0 0\nv 3 3 3\nv 0 3 3\nf 1 2 3\nf 1 3 4\n");
    const struct aiScene *source = aiImportFile("source.obj", 0);
    for (size_t i = 0; i < COUNT(formats); i++) {
        assert_int_equal(aiExportScene(source, formats[i][0], formats[i][1], 0), aiReturn_SUCCESS);
        const loaded *model = try_load(formats[i][1]);
        assert_ok(model->status);
        assert_int_equal(model->info.triangles, 2);
        assert_near(fr_box_radius(model->info.bounds), sqrt(27) / 2, 1e-5);
        expect_error(
            format("head -c 150 %s >cut-%s; frusta info cut-%s", formats[i][1], formats[i][1], formats[i][1]),
            1, "cut-");
    }
    aiReleaseImport(source);
    // One changed byte of compressed data fails an assertion in Assimp.
    expect_error("printf '\\377\\377' | dd of=a.3mf bs=1 seek=$(($(grep -abo 3DModel.model a.3mf | head -n 1 "
                 "| cut -d: -f1) + 150)) conv=notrunc status=none; frusta info a.3mf",
                 1, "a.3mf: ");
    assert_near(load_text("a.off", "OFF\n# a note\n4 1 0\n0 0 0\n3 0 0\n3 1 0\n0 1 0\n4 0 1 2 3\n", 0)->area,
                3, 0);
    write_text("a.off", "OFF\n3 1 0\n0 0 0\n3 0 0\n3 1 0\n3 0 1 7\n");
    assert_fails(try_load("a.off")->status, FR_ERROR_FORMAT, "out of range");
}

RUN_TESTS(T(colours_are_srgb_in_textures_and_linear_in_factors), T(samplers_and_texture_transforms_apply),
          T(alpha_masks_and_blends_in_order), T(sides_metals_and_normal_maps),
          T(every_primitive_mode_is_counted), T(the_hierarchy_is_instanced_and_keeps_doubles),
          T(cameras_have_the_files_own_numbers), T(what_is_not_drawn_is_named_and_what_is_broken_refused),
          T(other_formats_open_whole_and_cut_ones_do_not_crash))
