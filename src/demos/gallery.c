// The first thing anyone sees. The lettering shows a flip, the colonnade a clipped range, the sculpture a
// broken depth test, and the axes a change of hand.
#include "demos/builtin.h"

extern const fr_embedded fr_letters_frusta_obj, fr_letters_x_obj, fr_letters_y_obj, fr_letters_z_obj;

static fr_mesh_id add_letters(fr_scene *scene, fr_embedded file, double depth) {
    fr_scene *outline;
    if (!fr_scene_note(scene, fr_scene_load_bytes(file.data, file.size, "letters.obj", NULL, &outline)))
        return (fr_mesh_id){0};
    const fr_mesh shape = fr_scene_mesh(outline, (fr_mesh_id){1});
    fr_mesh_id mesh = fr_scene_add_extrusion(scene, &shape, depth);
    fr_scene_destroy(outline);
    return mesh;
}

enum { FLUTES = 14, POINTS_PER_FLUTE = 4, SHAFT_ROWS = 4 };

static fr_vec3 shaft_point(const void *user, int column, int row) {
    (void)user;
    double t = (double)row / (SHAFT_ROWS - 1);
    double angle = 2 * FR_PI * column / (FLUTES * POINTS_PER_FLUTE);
    double radius = (0.4 - 0.07 * t * t) * (1 - 0.085 * fabs(sin(angle * FLUTES / 2)));
    return fr_v3(radius * sin(angle), 0.45 + 4.3 * t, radius * cos(angle));
}

static void add_colonnade(fr_scene *scene, fr_material_id stone) {
    static const double foot[] = {0.5,  0.2,  0.55, 0.24, 0.56, 0.29, 0.53, 0.34,
                                  0.46, 0.36, 0.47, 0.42, 0.44, 0.46, 0,    0.46};
    static const double capital[] = {0, 4.7, 0.37, 4.7, 0.37, 4.78, 0.42, 4.84, 0.5, 4.92, 0.53, 5, 0, 5};
    const fr_surface shaft = {
        .columns = FLUTES * POINTS_PER_FLUTE,
        .rows = SHAFT_ROWS,
        .closed_columns = true,
        .point = shaft_point,
    };
    const fr_mesh_id parts[] = {
        fr_scene_add_surface(scene, &shaft),
        fr_scene_add_lathe(scene, foot, FR_COUNT(foot) / 2, 28),
        fr_scene_add_lathe(scene, capital, FR_COUNT(capital) / 2, 28),
    };
    const fr_mesh_id slab = fr_scene_add_box(scene, fr_v3(1.2, 0.2, 1.2));
    for (int side = -1; side <= 1; side += 2) {
        double x = 6.25 * side;
        for (int i = 0; i < 14; i++) {
            double z = 8.125 - 3.75 * i;
            for (size_t k = 0; k < FR_COUNT(parts); k++)
                fr_put(scene, parts[k], stone, fr_at(x, 0, z));
            fr_put(scene, slab, stone, fr_at(x, 0.1, z));
            fr_put(scene, slab, stone, fr_at(x, 5.1, z));
        }
        fr_put_block(scene, stone, fr_v3(x - 0.45, 5.2, -41.3), fr_v3(x + 0.45, 5.85, 8.8));
        fr_put_block(scene, stone, fr_v3(x - 0.68, 5.85, -41.5), fr_v3(x + 0.68, 6.05, 9));
    }
    fr_put_block(scene, stone, fr_v3(-5.8, 5.21, -41.05), fr_v3(5.8, 5.84, -40.2));
}

static fr_vec4 ring_spine(const void *user, double t) {
    (void)user;
    return (fr_vec4){cos(2 * FR_PI * t), sin(2 * FR_PI * t), 0, 0.055};
}

static fr_material_id lacquer(fr_scene *scene, uint32_t rgb) {
    fr_material material = fr_make_material(fr_hex(rgb), 0, 0.45f);
    material.layers = (fr_layers){.clearcoat = 1, .clearcoat_roughness = 0.06f};
    return fr_scene_add_material(scene, &material);
}

static const fr_vec3 SCULPTURE = {-2.9, 0, 0.1};
static const struct {
    const char *name;
    double radius, roll, pitch, degrees_per_second;
} RINGS[] = {
    {.name = "inner ring", .radius = 0.95, .roll = 0.4, .pitch = -1.28, .degrees_per_second = 36},
    {.name = "outer ring", .radius = 1.2, .roll = -0.62, .pitch = -1.15, .degrees_per_second = -24},
};

static void swing_rings(fr_scene *scene, double seconds) {
    for (int i = 0; i < 2; i++) {
        const fr_mat4 tilt = fr_mat4_mul(fr_rotation_z(RINGS[i].roll), fr_rotation_x(RINGS[i].pitch));
        const fr_mat4 swing = fr_pose(fr_add(SCULPTURE, fr_v3(0, 1.98, 0)),
                                      RINGS[i].degrees_per_second * seconds, RINGS[i].radius);
        const fr_node_id ring = fr_scene_find_node(scene, RINGS[i].name);
        if (ring.id)
            fr_scene_set_transform(scene, ring, fr_mat4_mul(swing, tilt));
    }
}

// A ball that is sunk in a frustum, within two rings that pass before and behind it.
static void add_sculpture(fr_scene *scene, fr_material_id gold) {
    static const double frustum[] = {0, 0, 1.1, 0, 0.42, 1.45, 0, 1.45};
    fr_put(scene, fr_scene_add_lathe(scene, frustum, FR_COUNT(frustum) / 2, 4), lacquer(scene, 0x0F8C94),
           fr_pose(SCULPTURE, 14, 1));
    fr_put(scene, fr_scene_add_sphere(scene, 0.66, 64, 32), fr_paint(scene, 0xF4F2EE, 1, 0.07f),
           fr_translation(fr_add(SCULPTURE, fr_v3(0, 1.98, 0))));
    const fr_mesh_id ring =
        fr_add_tube(scene, &(fr_tube){.sides = 14, .rings = 80, .closed = true, .spine = ring_spine});
    for (int i = 0; i < 2; i++)
        fr_scene_add_node(scene, &(fr_node){.mesh = ring, .material = gold, .name = RINGS[i].name});
    fr_scene_set_animator(scene, swing_rings);
    swing_rings(scene, 0);
}

static void add_glass_ball(fr_scene *scene, fr_vec3 place, fr_material_id stand) {
    static const double pedestal[] = {0,   0,    0.66, 0,    0.66, 0.13, 0.5,  0.2,  0.36, 0.34, 0.29,
                                      0.6, 0.28, 0.85, 0.33, 1.02, 0.45, 1.12, 0.45, 1.22, 0,    1.22};
    fr_put(scene, fr_scene_add_lathe(scene, pedestal, FR_COUNT(pedestal) / 2, 48), stand,
           fr_translation(place));
    const double radius = 0.78;
    fr_material glass = fr_make_material(fr_hex(0xFFFFFF), 0, 0.03f);
    glass.alpha = FR_ALPHA_BLEND;
    glass.base_color[3] = 0.35f;
    glass.single_sided = true;
    // Glass bends a ray only once. With a path this long the rays cross, and turn the scene over as a real
    // ball does.
    glass.layers = (fr_layers){
        .transmission = 1,
        .glass_alpha = 1,
        .thickness = (float)(20 * radius),
        .attenuation_color = {0.72f, 0.92f, 0.95f},
        .attenuation_distance = (float)(60 * radius),
    };
    fr_put(scene, fr_scene_add_sphere(scene, radius, 64, 32), fr_scene_add_material(scene, &glass),
           fr_translation(fr_add(place, fr_v3(0, 1.18 + radius, 0))));
}

static void add_axes(fr_scene *scene, fr_material_id stone) {
    static const double arrow[] = {0, 0, 0.04, 0, 0.04, 0.95, 0.11, 0.95, 0, 1.25};
    const fr_mesh_id mesh = fr_scene_add_lathe(scene, arrow, FR_COUNT(arrow) / 2, 20);
    const struct {
        fr_embedded letter;
        uint32_t color;
        fr_mat4 turn;
        fr_vec3 label;
    } axes[] = {
        {.letter = fr_letters_x_obj,
         .color = 0xE5352B,
         .turn = fr_rotation_z(-FR_PI / 2),
         .label = {1.45, 0, 0}},
        {.letter = fr_letters_y_obj, .color = 0x3DB83D, .turn = fr_mat4_identity(), .label = {0, 1.44, 0}},
        {.letter = fr_letters_z_obj,
         .color = 0x2B6BF0,
         .turn = fr_rotation_x(FR_PI / 2),
         .label = {-0.36, 0, 1.2}},
    };
    for (size_t i = 0; i < FR_COUNT(axes); i++) {
        fr_material_id paint = fr_paint(scene, axes[i].color, 0, 0.35f);
        fr_put(scene, mesh, paint, fr_mat4_mul(fr_at(0, 0.12, 0), axes[i].turn));
        fr_put(scene, add_letters(scene, axes[i].letter, 1.2), paint, fr_pose(axes[i].label, 0, 0.042));
    }
    fr_put(scene, fr_scene_add_sphere(scene, 0.12, 24, 12), stone, fr_at(0, 0.12, 0));
}

static void add_teapot(fr_scene *scene, fr_vec3 place) {
    fr_mesh_id parts[FR_TEAPOT_PARTS];
    fr_model_teapot(scene, 10, parts);
    fr_material_id glaze = lacquer(scene, 0xC21F26);
    for (int i = 0; i < FR_TEAPOT_PARTS; i++)
        fr_put(scene, parts[i], glaze, fr_pose(fr_add(place, fr_v3(0, 0.8 * 0.48, 0)), 205, 0.48));
}

void fr_build_gallery(fr_scene *scene, int tessellation) {
    (void)tessellation;
    fr_material_id stone = fr_paint(scene, 0xE9E4DA, 0, 0.7f);
    fr_material_id gold = fr_paint(scene, 0xFFCF7D, 1, 0.2f);
    add_colonnade(scene, stone);
    add_sculpture(scene, gold);
    add_glass_ball(scene, fr_v3(3.05, 0, -0.5), lacquer(scene, 0x2B4A7C));
    add_teapot(scene, fr_v3(3.15, 0, 2.6));
    add_axes(scene, stone);

    fr_material_id slate = fr_paint(scene, 0x2B3F63, 0, 0.5f);
    fr_material_id gilt = fr_paint(scene, 0xFFD470, 0.6f, 0.4f);
    fr_put_block(scene, slate, fr_v3(-4.3, 3.6, -7.15), fr_v3(4.3, 5.7, -6.6));
    fr_put_block(scene, stone, fr_v3(-5.8, 5.21, -7.1), fr_v3(5.8, 5.84, -6.65));
    fr_put(scene, add_letters(scene, fr_letters_frusta_obj, 1.1), gilt,
           fr_pose(fr_v3(0, 3.9, -6.5), 0, 0.215));

    const fr_environment environment = {
        .sun = {-0.86, 0.385, 0.33},
        .sky_top = fr_hex(0x2457A6),
        .sky_horizon = fr_hex(0xFFD9AE),
        .sky_bottom = fr_hex(0x8E7F72),
        .physical = true,
        .ground = fr_lay_floor(scene, fr_v3(0, 0, -5), 1.25, fr_hex(0xF6E9CF), fr_hex(0x9FA9AE)),
    };
    fr_scene_set_environment(scene, environment);
    fr_set_default_camera(scene, fr_v3(1.3, 1.8, 8.2), fr_v3(0.2, 1.9, -0.5),
                          fr_perspective(45 * FR_DEGREE, 1.45, 0, 0));
}
