// What real tools write, and a reader could take wrongly without a word.
#include "support/gltf_file.h"
#include "support/loading.h"
#include "support/program.h"

#include <meshoptimizer.h>

#define SIDE(z) " --size 32x32 --eye 0,0," z " --target 0,0,0 --ortho -1,1,-1,1 --background 0,0,0"
#define SQUARE "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n"

static void expect_mostly(const image *picture, int x, int y, int channel) {
    const uint8_t *color = pixel(picture, x, y);
    expect(color[channel] > color[(channel + 1) % 3] + 60 && color[channel] > color[(channel + 2) % 3] + 60,
           "it is %d %d %d", color[0], color[1], color[2]);
}

// The lower right triangle is there twice. The other is there once, with the back's material.
TEST(of_two_twin_faces_each_side_shows_its_own) {
    write_text("a.mtl", "newmtl back\nKd 0 0 1\nnewmtl front\nKd 1 0 0\n");
    write_text("a.obj",
               "mtllib a.mtl\n" SQUARE SQUARE "usemtl back\nf 7 6 5\nf 1 4 3\nusemtl front\nf 1 2 3\n");
    assert_int_equal(load("a.obj", 0)->info.triangles, 3);
    const image *front = render("a.obj" SIDE("5"));
    expect_mostly(front, 26, 26, 0);
    expect_mostly(front, 6, 6, 2);
    expect_mostly(render("a.obj" SIDE("-5")), 6, 26, 2);
}

TEST(zbrush_s_colours_and_meshlab_s_texture_names_are_read) {
    const loaded *model =
        load_text("a.obj", SQUARE "#MRGB 00ff800000ff8000\r\n#MRGB ff0000ffff0000ff\nf 1 2 3 4\n", 0);
    const fr_mesh mesh = fr_scene_mesh(model->scene, (fr_mesh_id){1});
    for (size_t i = 0; i < mesh.vertex_count; i++)
        assert_memory_equal(&mesh.colors[4 * i],
                            mesh.positions[3 * i + 1] < 0 ? "\xFF\x80\0\xFF" : "\0\0\xFF\xFF", 4);

    write_test_png("my.scan_tex.png", 1, 1, (uint32_t[]){0xFF0000FF});
    const char *ply = "ply\nformat ascii 1.0\ncomment TextureFile <this>_tex.png\nelement vertex 1\nproperty "
                      "float x\nproperty float y\nend_header\n0 0\n";
    assert_int_equal(load_text("./my.scan.ply", ply, 0)->info.textures, 1);
}

TEST(a_face_s_line_may_have_more_values_than_the_header_names) {
    const loaded *model = load_text(
        "a.ply",
        "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nelement face 2\n"
        "property list uchar int vertex_indices\nend_header\n0 0\n1 0\n1 1\n0 1\n3 0 1 2 255 0 0\n3 0 2 3 "
        "255 0 0\n",
        1);
    assert_near(model->area, 1, 1e-9);
    assert_contains(model->warnings, "more values");
}

TEST(packed_splats_are_points_within_their_chunks) {
    blob file = {0};
    put_text(&file, "ply\nformat binary_little_endian 1.0\nelement chunk 2\nproperty float min_x\nproperty "
                    "float min_y\nproperty float min_z\n"
                    "property float max_x\nproperty float max_y\nproperty float max_z\nproperty float "
                    "min_r\nproperty float max_r\n"
                    "element vertex 257\nproperty uint packed_position\nproperty uint packed_color\nelement "
                    "sh 257\nproperty uchar f_rest_0\nend_header\n");
    put_bytes(&file, (float[]){0, 0, 0, 1, 1, 1, 0, 1, 10, 20, 30, 12, 22, 32, 0.2f, 0.6f}, 64);
    for (int i = 0; i < 257; i++) // x is at its most, y at a third, and z at its least
        put_bytes(&file, (uint32_t[]){2047u << 21 | 341u << 11, 0xFF3300FF}, 8);
    put_bytes(&file, (uint8_t[257]){0}, 257);
    write_bytes("a.ply", file.data, file.size);
    const loaded *model = load("a.ply", 0);
    assert_int_equal(model->info.points, 257);
    assert_vec3(model->info.bounds.min, fr_v3(1, 1 / 3.0, 0), 1e-5);
    assert_vec3(model->info.bounds.max, fr_v3(12, 20 + 2 / 3.0, 30), 1e-5);
    assert_memory_equal(&fr_scene_mesh(model->scene, (fr_mesh_id){1}).colors[(size_t)4 * 256], "\x99\x33\0",
                        3);
}

// Four bytes for each vertex, packed with the given filter, as the accessor 3.
static void write_packed_colors(const uint8_t color[4], uint8_t first_byte) {
    uint8_t colors[4][4], packed[512];
    for (int i = 0; i < 4; i++)
        memcpy(colors[i], color, 4);
    const size_t size = meshopt_encodeVertexBuffer(packed, sizeof packed, colors, 4, 4);
    packed[0] = first_byte ? first_byte : packed[0];
    const int view = add_view_json(format(
        "{'buffer':1,'byteLength':16,'extensions':{'KHR_meshopt_compression':{'buffer':0,'byteOffset':%zu,"
        "'byteLength':%zu,'count':4,'byteStride':4,'mode':'ATTRIBUTES','filter':'COLOR'}}}",
        add_bytes(packed, size), size));
    add_accessor_json(
        format("{'bufferView':%d,'componentType':5121,'normalized':true,'count':4,'type':'VEC4'}", view));
    write_gltf("'extensionsRequired':['KHR_meshopt_compression'],'extensionsUsed':['KHR_xmp'],"
               "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'COLOR_0':3},'mode':5}]}]");
}

TEST(gltf_s_newer_extensions_open) {
    // With 7 bits: a luma of 63, with 64 of orange and -32 of green, is (159, 31, 31), and the first is held
    // to 127.
    write_packed_colors((uint8_t[]){63, 64, (uint8_t)-32, 127}, 0);
    const uint8_t *color = fr_scene_mesh(load("a.gltf", 0)->scene, (fr_mesh_id){1}).colors;
    assert_true(color[0] == 255 && color[1] == 135 && color[2] == 135 && color[3] == 255); // 31 / 127 in sRGB
    write_packed_colors((uint8_t[]){0, 0, 0, 127}, 0xA1);
    assert_fails(try_load("a.gltf")->status,
                 MESHOPTIMIZER_VERSION < 230 ? FR_ERROR_UNSUPPORTED : FR_ERROR_FORMAT, "meshopt data");

    write_gltf("'extensionsRequired':['EXT_texture_avif'],'textures':[{'extensions':{'EXT_texture_avif':{'"
               "source':0}}}],"
               "'materials':[{'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}}]");
    assert_contains(load("a.gltf", 1)->warnings, "AVIF");
}

// One mesh: a near square that is opaque red on its left and half clear on its right, and then a far blue
// one.
TEST(what_is_opaque_in_a_blended_material_hides_what_is_behind_it) {
    add_floats("VEC3", 12, (float[]){-1, -1, 1, 1, -1, 1, 1, 1, 1, -1, -1, 1, 1, 1, 1, -1, 1, 1,
                                     -1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0});
    float uvs[12][2] = {0};
    for (int i = 0; i < 12; i++)
        uvs[i][0] = i >= 6 ? 0.9f : (float)(i == 1 || i == 2 || i == 4) * 2 / 3;
    add_floats("VEC2", 12, uvs[0]);
    write_gltf("'materials':[{'alphaMode':'BLEND','extensions':{'KHR_materials_unlit':{}},'"
               "pbrMetallicRoughness':{'baseColorTexture':{'index':0}}}],"
               "'meshes':[{'primitives':[{'attributes':{'POSITION':3,'TEXCOORD_0':4},'material':0}]}]");
    write_test_png("map.png", 3, 1, (uint32_t[]){0xFF0000FF, 0x00FF0080, 0x0000FFFF});
    for (int full = 0; full < 2; full++) {
        const image *picture =
            render(format("a.gltf --look %s" SIDE("5"), full ? "full --tone-map none" : "plain"));
        expect_color(picture, 8, 16, 0xFF0000, 1);
        expect_color(picture, 24, 16, 0x00BCBB, 2); // half of each, in sRGB
    }
}

static void write_cloud(int strays) {
    static char text[1 << 16];
    size_t length = 0;
    seed_random(3);
    for (int i = 0; i < 1000; i++) {
        const fr_vec3 p = fr_add(random_vec3(1), fr_v3(i < strays ? 500 : 0, 0, 0));
        length += (size_t)snprintf(text + length, sizeof text - length, "v %.3f %.3f %.3f\n", p.x, p.y, p.z);
    }
    write_text("cloud.obj", text);
}

TEST(a_few_stray_points_do_not_shrink_a_scan) {
    write_cloud(0);
    const double share = share_drawn(render_depth("--depth", "cloud.obj --size 128x128"));
    write_cloud(7);
    assert_contains(succeed("frusta render cloud.obj --size 128x128 --depth a.npy")->err,
                    "leaves out 7 points");
    assert_near(share_drawn(read_npy("a.npy")), share, share / 2);
    write_cloud(50); // which is a part of it
    assert_string_equal(succeed("frusta render cloud.obj --size 128x128 --depth a.npy")->err, "");
}

RUN_TESTS(T(of_two_twin_faces_each_side_shows_its_own),
          T(zbrush_s_colours_and_meshlab_s_texture_names_are_read),
          T(a_face_s_line_may_have_more_values_than_the_header_names),
          T(packed_splats_are_points_within_their_chunks), T(gltf_s_newer_extensions_open),
          T(what_is_opaque_in_a_blended_material_hides_what_is_behind_it),
          T(a_few_stray_points_do_not_shrink_a_scan))
