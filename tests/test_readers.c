// OBJ, PLY and STL. Most files here hold the same rectangle, (0, 0, 0) to (3, 1.5, 0).
#include "support/loading.h"
#include "support/program.h"

#include <locale.h>

#define OBJ_VERTICES "v 0 0 0\nv 3 0 0\nv 3 1.5 0\nv 0 1.5 0\n"
#define PLY_VERTICES "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
#define PLY_FACES "element face 1\nproperty list uchar int vertex_indices\n"
#define PLY_POINTS "0 0 0\n3 0 0\n3 1.5 0\n0 1.5 0\n"
#define PLY_START "ply\nformat ascii 1.0\n"
#define FACET(a, b, c)                                                                                       \
    "facet normal 0 0 1\n outer loop\n  vertex " a " 0\n  vertex " b " 0\n  vertex " c                       \
    " 0\n endloop\nendfacet\n"

static const char *const PLAIN[][2] = {
    {"a.obj", OBJ_VERTICES "f 1 2 3 4\n"},
    {"a.ply", PLY_START PLY_VERTICES PLY_FACES "end_header\n" PLY_POINTS "4 0 1 2 3\n"},
    {"a.stl", "solid one\n" FACET("0 0", "3 0", "3 1.5") "endsolid one\nsolid vertex two\n" FACET(
                  "0 0", "3 1.5", "0 1.5") "endsolid\n"},
};

static void expect_rectangle(const char *path, const void *data, size_t size) {
    write_bytes(path, data, size);
    const loaded *model = load(path, 0);
    expect(model->info.triangles == 2 && model->area == 4.5 && fr_length(model->info.bounds.min) == 0 &&
               fr_length(fr_sub(model->info.bounds.max, fr_v3(3, 1.5, 0))) == 0,
           "%s is not the rectangle: %.*s", path, (int)size, (const char *)data);
}

TEST(text_is_read_however_it_was_saved) {
    // Each replaces one character throughout.
    static const struct {
        char from;
        const char *to;
    } edits[] = {{'\n', "\r\n"}, {'\n', "\r"}, {'\n', "\r\r\n"},  {'\n', " \n\n\t "},
                 {' ', "\t"},    {' ', "   "}, {' ', "\xC2\xA0"}, {'.', ","}};
    for (size_t file = 0; file < COUNT(PLAIN); file++) {
        const char *path = PLAIN[file][0], *text = PLAIN[file][1];
        for (size_t i = 0; i < COUNT(edits); i++) {
            blob b = {0};
            for (const char *at = text; *at; at++)
                put_text(&b, *at == edits[i].from ? edits[i].to : (char[]){*at, 0});
            expect_rectangle(path, b.data, b.size);
        }
        for (int kind = 0; kind < 8; kind++) { // UTF-16 and UTF-32, both byte orders, with and without a mark
            const size_t width = kind & 1 ? 4 : 2;
            blob b = {0};
            for (int i = kind & 4 ? -1 : 0; i < (int)strlen(text); i++)
                for (size_t k = 0; k < width; k++)
                    b.data[b.size++] =
                        (uint8_t)((i < 0 ? 0xFEFFu : (uint8_t)text[i]) >> 8 * (kind & 2 ? width - 1 - k : k));
            expect_rectangle(path, b.data, b.size);
        }
        blob upper = {0};
        put_text(&upper, "\xEF\xBB\xBF\n");
        for (const char *at = text; at[1]; at++) // and no final newline
            upper.data[upper.size++] = (uint8_t)(*at >= 'a' && *at <= 'z' ? *at - 32 : *at);
        expect_rectangle(format("UPPER.%s", (const char *[]){"OBJ", "PLY", "STL"}[file]), upper.data,
                         upper.size);
    }
}

TEST(obj_statements_have_many_forms) {
    static const char *const forms[] = {
        OBJ_VERTICES "f -4 -3 -2 -1\nv 0 0 0\n",
        "f 1 2 3 4\n" OBJ_VERTICES,
        OBJ_VERTICES "vt 0 0\nvn 0 0 1\nf 1/1/1 2/1/1 3/1/1\nf 1//1 3//1 4//1 # a note\n",
        OBJ_VERTICES "vn 0 0 0\nvn nan nan nan\nf 1//1 2//2 3//1 4//1\n",
        "# from C:\\models\\\n" OBJ_VERTICES "o caf\xE9\ng a b\ns off\nf 1 2 \\\n 3 4\n\x1A",
        "v 0 0 0 1\nv +3. -0 0e0\nv 30E-1 .15e+1 0\nv 0 1.500000000000000000000000001 0\nf 1/ 2/ 3/ 4/\n",
    };
    for (size_t i = 0; i < COUNT(forms); i++)
        expect_rectangle("a.obj", forms[i], strlen(forms[i]));
    const loaded *model = load_text("a.obj", OBJ_VERTICES "l 1 2 3\np 1 2\ncurv 0 1 1 2\ncurv 0 1 2 3\n", 1);
    assert_true(model->info.lines == 2 && model->info.points == 2);
    assert_contains(model->warnings, "`curv`");
    assert_int_equal(load_text("a.obj", OBJ_VERTICES, 0)->info.points, 4);
    model = load_text("a.obj", "v 0 0 0 255 128 0\nv 1 0 0 1 0 0\nv 0 1 0\nf 1 2 3\n", 0);
    assert_memory_equal(model->scene->meshes.items[0].colors,
                        "\xFF\x80\x00\xFF\x01\x00\x00\xFF\xFF\xFF\xFF\xFF", 12);
}

TEST(concave_polygons_keep_their_outline) {
    seed_random(7);
    for (int round = 0; round < 40; round++) { // a star is the sum of the triangles to its middle
        const int count = 5 + round;
        double radii[64], area = 0;
        blob b = {0};
        for (int i = 0; i < count; i++) {
            radii[i] = random_between(0.2, 2);
            put_text(&b, format("v %.9f %.9f 0\n", radii[i] * cos(2 * FR_PI * i / count),
                                radii[i] * sin(2 * FR_PI * i / count)));
        }
        put_text(&b, "f");
        for (int i = 0; i < count; i++) {
            put_text(&b, format(" %d", i + 1));
            area += radii[i] * radii[(i + 1) % count] * sin(2 * FR_PI / count) / 2;
        }
        assert_near(load_text("star.obj", (const char *)b.data, 0)->area, area, 1e-5);
    }
    assert_near(
        load_text(
            "hole.obj",
            "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 0 3 0\nv 1 1 0\nv 1 2 0\nv 2 2 0\nv 2 1 0\nf 1 2 3 4 1 5 6 7 8 5\n",
            0)
            ->area,
        8, 0);
}

TEST(side_files_are_found_under_other_spellings) {
    assert_ok(fr_make_folders_for("my model/Maps/"));
    write_test_png("my model/Maps/Gr\xC3\xBCn Map.png", 1, 2, (uint32_t[]){0x00FF00FF, 0x0000FFFF});
    write_text("my model/The Look.MTL",
               "newmtl Material #25\nKd 1 1 1\nmap_Kd -s 1 1 1 -clamp on C:\\Users\\x\\maps\\gr\xFCn "
               "map.PNG\nnewmtl Gl\xE4ser\nKd 0,5 0 1\nd 0.25\n");
    const loaded *model =
        load_text("my model/a.obj",
                  "mtllib the look.mtl\n" OBJ_VERTICES
                  "vt 0 0\nvt 0 1\nusemtl Material #25\nf 1/1 2/1 3/2 4/2\nusemtl Gl\xE4ser\np 1\n",
                  0);
    const fr_material *glass = fr_scene_material(model->scene, (fr_material_id){2});
    assert_true(model->info.textures == 1 && glass->alpha == FR_ALPHA_BLEND && glass->base_color[3] == 0.25f);
    assert_near(glass->base_color[0], 0.214, 1e-3);
    const image *picture = render("\"my model/a.obj\" --preset front --size 64x32");
    assert_true(pixel(picture, 32, 4)[1] > 150 && pixel(picture, 32, 4)[2] < 80 &&
                pixel(picture, 32, 27)[2] > 150); // green is on top
}

TEST(what_is_missing_is_one_warning_each) {
#ifdef _WIN32
    assert_ok(fr_make_folders_for("pipe.png/"));
#else
    succeed("rm -f pipe.png; mkfifo pipe.png");
#endif
    write_text("junk.png", "junk\n");
    write_text("b.mtl",
               "newmtl a\nmap_Kd gone.png\nnewmtl b\nmap_Kd gone.png\nnewmtl c\nmap_Kd pipe.png\nnewmtl "
               "d\nmap_Kd junk.png\nnewmtl e\nmap_Kd https://example.invalid/t.png\nbump b.png\n");
    const loaded *model =
        load_text("b.obj", "mtllib b.mtl absent.mtl\n" OBJ_VERTICES "usemtl z\nf 1 2 3\n", 6);
    const char *const wanted[] = {"gone.png was not found", "pipe.png: this is a folder, pipe",
                                  "junk.png is not drawn",  "network",
                                  "b.png was not found",    "absent.mtl"};
    for (size_t i = 0; i < COUNT(wanted); i++)
        assert_contains(model->warnings, wanted[i]);
}

static void put_scalar(blob *b, double value, size_t type, bool big_endian) {
    const size_t sizes[] = {1, 1, 2, 2, 4, 4, 4, 8};
    uint8_t bytes[8];
    memcpy(bytes,
           type == 7   ? (void *)&value
           : type == 6 ? (void *)&(float[2]){(float)value}
                       : (void *)&(int64_t){(int64_t)value},
           8);
    for (size_t i = 0; i < sizes[type]; i++)
        b->data[b->size++] = bytes[big_endian ? sizes[type] - 1 - i : i];
}

TEST(binary_ply_has_every_type_in_both_byte_orders) {
    const char *const types[] = {"char", "uint8", "short", "uint16", "int32", "uint", "float", "float64"};
    for (size_t i = 0; i < 2 * COUNT(types); i++) {
        const size_t type = i / 2;
        const double low = type % 2 && type < 7 ? 0 : -7, corners[] = {low, 0, 10, 0, 0, 100};
        blob b = {0};
        put_text(&b,
                 format("ply\nformat binary_%s_endian 1.0\nelement face 1\nproperty uchar flags\nproperty "
                        "list %s %s vertex_index\nelement vertex 3\nproperty %s x\nproperty list uchar short "
                        "odd\nproperty %s y\nproperty float z\nend_header\n\n",
                        i % 2 ? "big" : "little", types[type], types[type], types[type],
                        types[type])); // the body begins with a newline
        for (int k = 0; k < 4; k++)
            put_scalar(&b, k ? k - 1 : 3, type, i % 2);
        for (size_t k = 0; k < 3; k++) {
            put_scalar(&b, corners[2 * k], type, i % 2);
            put_bytes(&b, "\1ab", 3);
            put_scalar(&b, corners[2 * k + 1], type, i % 2);
            put_scalar(&b, 2.5, 6, i % 2);
        }
        write_bytes("a.ply", b.data, b.size);
        assert_near(load("a.ply", 0)->area, (10 - low) * 50, 0);
        for (size_t cut = 0; i == 12 && cut < b.size; cut++) {
            write_bytes("cut.ply", b.data, cut);
            assert_int_equal(try_load("cut.ply")->status.code, FR_ERROR_FORMAT);
        }
    }
}

TEST(ply_has_strips_colours_textures_and_clouds) {
    const char *strip = PLY_START PLY_VERTICES
        "element tristrips 1\nproperty list int int vertex_indices\nend_header\n" PLY_POINTS
        "7 3 0 2 1 -1 1 1\n";
    expect_rectangle("a.ply", strip, strlen(strip));
    const loaded *model =
        load_text("a.ply",
                  PLY_START PLY_VERTICES PLY_FACES
                  "property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n" PLY_POINTS
                  "3 0 1 2 10 20 30\n",
                  0);
    assert_memory_equal(model->scene->meshes.items[0].colors + 8, "\x0A\x14\x1E\xFF", 4);
    model = load_text("a.ply",
                      PLY_START PLY_VERTICES
                      "property float red\nproperty float green\nproperty float blue\nelement face "
                      "0\nelement camera 1\nproperty float focal\nend_header\n"
                      "0 0 0 1 0.2 0\n1 0 0 0 0 0\nnan nan nan 0 0 0\n0 1 0 0 0 0\n35\n",
                      2);
    assert_int_equal(model->info.points, 3);
    assert_memory_equal(model->scene->meshes.items[0].colors, "\xFF\x33\x00\xFF", 4);
    write_test_png("a map.png", 1, 1, (uint32_t[]){0xFFFFFFFF});
    model = load_text("a.ply",
                      PLY_START "comment TextureFile a map.png\n" PLY_VERTICES PLY_FACES
                                "property list uchar float texcoord\nend_header\n" PLY_POINTS
                                "3 0 1 2 6 0 0 0.5 0.25 1 1\n",
                      0);
    assert_true(model->info.textures == 1 && model->scene->meshes.items[0].uvs[2] == 0.5f &&
                model->scene->meshes.items[0].uvs[3] == 0.75f);
    model = load_text("a.ply",
                      PLY_START "element vertex 2\nproperty double x\nproperty double y\nproperty double "
                                "z\nend_header\n4200000.125 5 0\n4200000.126 5 0\n",
                      0);
    assert_near(model->info.bounds.max.x - model->info.bounds.min.x, 0.001, 1e-8);
}

static blob binary_stl(const char *header, uint32_t count) {
    static const float facets[2][12] = {{0, 0, 1, 0, 0, 0, 3, 0, 0, 3, 1.5f, 0},
                                        {0, 0, 1, 0, 0, 0, 3, 1.5f, 0, 0, 1.5f, 0}};
    blob b = {0};
    put_text(&b, format("%-80s", header));
    put_bytes(&b, &count, 4);
    for (int i = 0; i < 2; i++) {
        put_bytes(&b, facets[i], 48);
        b.size += 2;
    }
    return b;
}

TEST(binary_stl_is_told_from_text) {
    blob b = binary_stl("solid facet", 2);
    expect_rectangle("a.stl", b.data, b.size);
    expect_rectangle("a.stl", b.data, b.size + 2);
    write_bytes("a.stl", b.data, b.size - 9);
    assert_fails(try_load("a.stl")->status, FR_ERROR_FORMAT, "ends early, at byte 175, in triangle 2 of 2");
    b = binary_stl("ply <html>", 2);
    expect_rectangle("a.stl", b.data, b.size);
    b.data[133] = 0xFC; // the first facet: flagged, and full red
    write_bytes("a.stl", b.data, b.size);
    assert_memory_equal(load("a.stl", 0)->scene->meshes.items[0].colors, "\xFF\x00\x00\xFF", 4);
    b = binary_stl("", 4000000000);
    write_bytes("a.stl", b.data, b.size);
    assert_fails(try_load("a.stl")->status, FR_ERROR_FORMAT, "ends early");
}

TEST(broken_files_name_their_fault) {
    static const char *const cases[][3] = {
        {"b.obj", "", "holds no geometry"},
        {"b.obj", "# nothing\nhello\n", "holds no geometry"},
        {"b.obj", OBJ_VERTICES "f 1 2 \\\n7\n", "line 6: there is no vertex 7 of 4"},
        {"b.obj", OBJ_VERTICES "f 0 1 2\n", "they count from 1"},
        {"b.obj", OBJ_VERTICES "f -5 1 2\n", "vertex -5 of 4"},
        {"b.obj", OBJ_VERTICES "vn 0 0 1\nf 1//2 2//1 3//1\n", "no normal 2 of 1"},
        {"b.obj", OBJ_VERTICES "f 1 2", "line 5: a face needs three vertices"},
        {"b.obj", OBJ_VERTICES "f 1 2 x\n", "`x` is not a vertex number"},
        {"b.obj", "v 0 0 0\rv 1 \x1B[2J 0\r", "line 2: `?[2J` is not a number"},
        {"b.obj", "v 1,2,3\n", "comma"},
        {"b.obj", "v 1 2\nv 1 2 3\n", "line 1: a number is missing"},
        {"b.obj", "v 1 nan 0\n", "not a finite number"},
        {"b.obj", "v 1e39 0 0\nv -1e39 0 0\nv 0 1 0\nf 1 2 3\n", "past 3e38"},
        {"b.ply", PLY_START PLY_VERTICES, "in the header"},
        {"b.ply", PLY_START "element vertex 900000000000\nproperty float x\nend_header\n1\n",
         "promises more than the file holds"},
        {"b.ply", PLY_START "element vertex 1\nproperty quad x\nend_header\n", "`quad` is not a PLY type"},
        {"b.ply", PLY_START PLY_VERTICES PLY_FACES "end_header\n" PLY_POINTS "3 0 1 4\n", "no vertex 4 of 4"},
        {"b.ply", PLY_START PLY_VERTICES PLY_FACES "end_header\n" PLY_POINTS "3 0 1", "ends early"},
        {"b.ply", PLY_START PLY_VERTICES "end_header\n0 0 0 9\n" PLY_POINTS,
         "line 8: the values do not match"},
        {"b.stl", "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\n", "ends early"},
        {"b.stl", "solid\nfacet\nvertex 0 0 0\nendfacet\n", "three vertices"},
        {"b.glb", "\n<!doctype HTML><p>404", "HTML page"},
        {"b.obj", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
        {"b.off", "OFF\n900000000 1 0\n0 0 0\n", "promises more"},
#ifndef _WIN32 // that build has no Assimp
        {"b.fbx", OBJ_VERTICES, "not FBX"},
#endif
        {"b.xyz", "1 2 3", "endings that open"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_text(cases[i][0], cases[i][1]);
        const loaded *model = try_load(cases[i][0]);
        assert_fails(model->status, FR_ERROR_FORMAT, cases[i][2]);
        assert_contains(model->status.message, cases[i][0]);
        assert_int_equal(model->warning_count, 0);
    }
#ifndef _WIN32
    succeed("truncate -s 17G huge.obj");
    expect_error("frusta render huge.obj -o never.png; status=$?; rm huge.obj; exit $status", 1,
                 "larger than the limit");
    assert_false(fr_file_exists("never.png"));
#endif
}

TEST(the_locale_changes_nothing) {
#ifdef _WIN32
    assert_non_null(setlocale(LC_NUMERIC, "German"));
#else
    succeed("mkdir -p locales && localedef -i de_DE -f UTF-8 locales/de_DE.UTF-8");
    setenv("LOCPATH", "locales", 1);
    assert_non_null(setlocale(LC_NUMERIC, "de_DE.UTF-8"));
#endif
    assert_string_equal(format("%.1f", 1.5), "1,5");
    for (size_t i = 0; i < COUNT(PLAIN); i++)
        expect_rectangle(PLAIN[i][0], PLAIN[i][1], strlen(PLAIN[i][1]));
    setlocale(LC_NUMERIC, "C");
}

TEST(obj_objects_become_named_nodes_and_keep_their_coordinates) {
    const loaded *model =
        load_text("parts.obj",
                  "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 5 0 0\nvt 0.25 1\no Left wheel\ng a\nf 1/1 2/1 3/1\n"
                  "o Axle\nf 2 4 3\nl 1 4\n",
                  0);
    const fr_node *wheel = fr_scene_node(model->scene, fr_scene_find_node(model->scene, "Left wheel"));
    expect(wheel, "there is no wheel");
    assert_near(fr_scene_mesh(model->scene, wheel->mesh).uvs[0], 0.25, 0); // though it has no texture yet
    fr_scene_set_hidden(model->scene, fr_scene_find_node(model->scene, "Axle"), true);
    const fr_scene_info left = fr_scene_describe(model->scene);
    assert_true(left.triangles == 1 && left.lines == 0 && left.bounds.max.x == 1);

    model = load_text("groups.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nvn 0 0 1\ng lid\nf 1//1 2//1 3//1\n", 0);
    assert_int_equal(fr_scene_find_node(model->scene, "lid").id, 1);
}

RUN_TESTS(T(obj_objects_become_named_nodes_and_keep_their_coordinates), T(text_is_read_however_it_was_saved),
          T(obj_statements_have_many_forms), T(concave_polygons_keep_their_outline),
          T(side_files_are_found_under_other_spellings), T(what_is_missing_is_one_warning_each),
          T(binary_ply_has_every_type_in_both_byte_orders), T(ply_has_strips_colours_textures_and_clouds),
          T(binary_stl_is_told_from_text), T(broken_files_name_their_fault), T(the_locale_changes_nothing))
