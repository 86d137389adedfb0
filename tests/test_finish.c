// Iridescence against wave optics, anisotropy against its extension's formulas, and material variants.
#include "support/gltf_file.h"
#include "support/lit_rig.h"
#include "support/loading.h"

enum { SIZE = 64 };
static const fr_camera FRONT = {{0, 0, 5}, {0, 0, 0}, {0, 1, 0}, {true, -1, 1, -1, 1, 1, 20}};

// A wall whose texture lies upright on it, so that its tangent is +x and its bitangent +y.
static void use_wall(lit_rig *r, const char *material) {
    add_floats("VEC3", 6, (float[]){-2, -2, 0, 2, -2, 0, 2, 2, 0, -2, -2, 0, 2, 2, 0, -2, 2, 0});
    add_floats("VEC2", 6, (float[]){0, 1, 1, 1, 1, 0, 0, 1, 1, 0, 0, 0});
    write_gltf(format("'materials':[{%s}],"
                      "'meshes':[{'primitives':[{'attributes':{'POSITION':3,'TEXCOORD_0':4},'material':0}]}]",
                      material));
    write_test_png("map.png", 1, 1, (uint32_t[]){0x99E6CCFF}); // 0.6, 0.9 and 0.8
    fr_scene *scene;
    assert_ok(fr_scene_load("a.gltf", NULL, &scene));
    use_scene(r, scene);
}

// The CIE 1931 observer as Wyman, Sloan and Shirley fitted it (2013), which is not the shader's fit.
static double lobe(double nanometres, double peak, double below, double above) {
    return exp(-0.5 * pow((nanometres - peak) / (nanometres < peak ? below : above), 2));
}

static fr_vec3 observer(double nm) {
    return fr_v3(1.056 * lobe(nm, 599.8, 37.9, 31) + 0.362 * lobe(nm, 442, 16, 26.7) -
                     0.065 * lobe(nm, 501.1, 20.4, 26.2),
                 0.821 * lobe(nm, 568.8, 46.9, 40.5) + 0.286 * lobe(nm, 530.9, 16.3, 31.1),
                 1.217 * lobe(nm, 437, 11.8, 36) + 0.681 * lobe(nm, 459, 26, 13.8));
}

// Airy's formula head on, summed over the spectrum. As in the extension, the mean over all phases is grey.
static fr_vec3 film_color(double film_ior, double base_ior, double thickness) {
    const double a = (1 - film_ior) / (1 + film_ior), b = (film_ior - base_ior) / (film_ior + base_ior);
    const double mean = (a * a + b * b - 2 * a * a * b * b) / (1 - a * a * b * b);
    fr_vec3 xyz = {0};
    for (int nm = 360; nm < 800; nm++) {
        const double beat = 2 * a * b * cos(4 * FR_PI * film_ior * thickness / nm);
        const double reflectance = (a * a + b * b + beat) / (1 + a * a * b * b + beat);
        xyz = fr_step(xyz, observer(nm), (reflectance - mean) / 106.86);
    }
    return fr_v3(fmax(mean + fr_dot(xyz, fr_v3(3.2406, -1.5372, -0.4986)), 0),
                 fmax(mean + fr_dot(xyz, fr_v3(-0.9689, 1.8758, 0.0415)), 0),
                 fmax(mean + fr_dot(xyz, fr_v3(0.0557, -0.2040, 1.0570)), 0));
}

#define SMOOTH_BLACK                                                                                         \
    "'pbrMetallicRoughness':{'baseColorFactor':[0,0,0,1],'metallicFactor':0,'roughnessFactor':0},"

TEST(a_thin_film_has_the_colours_of_interference) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 1}, even_half);
    r.lighting.exposure = 1;
    const double iors[][2] = {{1.8, 1.5}, {1.3, 2.4}};
    for (size_t i = 0; i < COUNT(iors); i++)
        for (int thickness = 100; thickness <= 500; thickness += 100) {
            use_wall(&r,
                     format(SMOOTH_BLACK
                            "'extensions':{'KHR_materials_ior':{'ior':%g},'KHR_materials_iridescence':"
                            "{'iridescenceFactor':1,'iridescenceIor':%g,'iridescenceThicknessMaximum':%d}}",
                            iors[i][1], iors[i][0], thickness));
            assert_vec3(light_at(draw_lit(&r, &FRONT, CONVENTIONS[i]), 32, 32),
                        film_color(iors[i][0], iors[i][1], thickness), 0.02);
        }
    // The map's red weakens the film, and its green lies between the default thicknesses of 100 and 400.
    use_wall(&r, SMOOTH_BLACK
             "'extensions':{'KHR_materials_iridescence':{'iridescenceFactor':1,'iridescenceIor':1.8,"
             "'iridescenceTexture':{'index':0},'iridescenceThicknessTexture':{'index':0}}}");
    assert_vec3(light_at(draw_lit(&r, &FRONT, CONVENTIONS[0]), 32, 32),
                fr_step(fr_v3(0.016, 0.016, 0.016), film_color(1.8, 1.5, 370.6), 0.6), 0.012);
    close_lit_rig(&r);
}

// The extension's distribution and visibility times the cosine, for a white metal that is seen head on.
static double brushed(fr_vec3 l, double roughness, double strength, double angle) {
    const fr_vec3 t = {cos(angle), sin(angle), 0}, b = {-sin(angle), cos(angle), 0};
    const fr_vec3 h = fr_normalize(fr_add(l, fr_v3(0, 0, 1)));
    const double ab = roughness * roughness, at = ab + (1 - ab) * strength * strength;
    const fr_vec3 f = {ab * fr_dot(t, h), at * fr_dot(b, h), at * ab * h.z};
    const double distribution = at * ab * pow(at * ab / fr_dot(f, f), 2) / FR_PI;
    return l.z * distribution * 0.5 / (l.z + fr_length(fr_v3(at * fr_dot(t, l), ab * fr_dot(b, l), l.z)));
}

TEST(a_grain_stretches_a_highlight_along_its_direction) {
    const struct {
        const char *extension;
        double strength, angle;
    } cases[] = {
        {"'anisotropyStrength':0.7", 0.7, 0},
        {"'anisotropyStrength':0.5,'anisotropyRotation':0.6", 0.5, 0.6},
        {"'anisotropyStrength':1,'anisotropyRotation':1,'anisotropyTexture':{'index':0}", 0.8,
         1 + atan2(0.804, 0.2)},
    };
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 1}, darkness);
    r.lighting.scene_has_sun = true;
    const fr_vec3 lamp = {0, 0, 1};
    for (size_t i = 0; i < COUNT(cases); i++) {
        use_wall(&r, format("'pbrMetallicRoughness':{'roughnessFactor':0.3},"
                            "'extensions':{'KHR_materials_anisotropy':{%s}}",
                            cases[i].extension));
        const fr_node_id node =
            fr_scene_add_node(r.base.scene, &(fr_node){.transform = fr_translation(lamp)});
        fr_scene_add_light(
            r.base.scene,
            &(fr_light){.kind = FR_LIGHT_POINT, .node = node, .color = {1, 1, 1}, .intensity = 0.3f});
        const image *picture = draw_lit(&r, &FRONT, CONVENTIONS[2 * i]);
        for (int y = 0; y < SIZE; y += 3)
            for (int x = 0; x < SIZE; x += 3) {
                const fr_vec3 to_lamp =
                    fr_sub(lamp, fr_v3((x + 0.5) * 2 / SIZE - 1, 1 - (y + 0.5) * 2 / SIZE, 0));
                const double wanted = 0.3 / fr_dot(to_lamp, to_lamp) *
                                      brushed(fr_normalize(to_lamp), 0.3, cases[i].strength, cases[i].angle);
                assert_near(light_at(picture, x, y).x, wanted, 0.003 + 0.03 * wanted);
            }
    }
    close_lit_rig(&r);
}

static fr_vec3 bright_above(fr_vec3 d) {
    return fr_mul(fr_v3(1, 1, 1), 0.5 + 0.4 * d.y);
}

TEST(solid_glass_shows_against_a_flat_background) {
    lit_rig r;
    open_lit_rig(&r, (fr_target_desc){SIZE, SIZE, 1}, bright_above);
    r.lighting.background = (fr_color){0.5f, 0.5f, 0.5f, 1};
    fr_scene *scene = empty_scene();
    fr_material glass = fr_make_material((fr_color){1, 1, 1, 1}, 0, 0);
    glass.layers = (fr_layers){.transmission = 1, .thickness = 1};
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_sphere(scene, 1, 96, 48),
                                        .material = fr_scene_add_material(scene, &glass)});
    use_scene(&r, scene);
    const image *picture = draw_lit(&r, &FRONT, CONVENTIONS[0]);
    // A glass ball turns its surroundings upside down.
    assert_true(light_at(picture, 32, 54).x > 1.3 * light_at(picture, 32, 10).x);
    close_lit_rig(&r);
}

TEST(a_variant_replaces_the_materials_that_it_names) {
#define UNLIT(rgb)                                                                                           \
    "{'extensions':{'KHR_materials_unlit':{}},'pbrMetallicRoughness':{'baseColorFactor':[" rgb ",1]}}"
#define VIEW "a.gltf --size 8x8 --eye 0,0,5 --target 0,0,0 --ortho -1,1,-1,1 --tone-map none"
    add_floats("VEC3", 3, (float[]){-9, -9, 0, 9, -9, 0, 0, 9, 0});
    write_gltf(
        "'extensionsRequired':['KHR_materials_variants'],"
        "'extensions':{'KHR_materials_variants':{'variants':[{'name':'sea'},{'name':'as "
        "is'},{'name':'moss'}]}},"
        "'materials':[" UNLIT("1,0,0") "," UNLIT("0,1,0") "," UNLIT(
            "0,0,1") "],"
                     "'meshes':[{'primitives':[{'attributes':{'POSITION':3},'material':0,'extensions':{'KHR_"
                     "materials_variants':"
                     "{'mappings':[{'material':1,'variants':[2]},{'material':2,'variants':[7,0]}]}}}]}]");
    expect_color(render(VIEW), 4, 4, 0xFF0000, 1);
    expect_color(render(VIEW " --variant 0"), 4, 4, 0x0000FF, 1);
    expect_color(render(VIEW " --variant 'as is'"), 4, 4, 0xFF0000, 1);
    expect_color(render(VIEW " --variant moss"), 4, 4, 0x00FF00, 1);
    assert_contains(succeed("frusta info a.gltf")->out, "2 \"moss\"");
    assert_contains(succeed("frusta info a.gltf --format json")->out, "\"as is\"");
    expect_error("frusta info a.gltf --variant 3", 2, "choose from 0: sea, 1: as is, 2: moss");
    expect_error("frusta render --scene cubes --variant 0 -o a.png", 2, "only a glTF file");
    write_bytes("a.obj", "v 0 0 0\np 1\n", 12);
    expect_error("frusta info a.obj --variant 0", 2, "stores none");
}

RUN_TESTS(T(a_thin_film_has_the_colours_of_interference),
          T(a_grain_stretches_a_highlight_along_its_direction),
          T(solid_glass_shows_against_a_flat_background), T(a_variant_replaces_the_materials_that_it_names))
