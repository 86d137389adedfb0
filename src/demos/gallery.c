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
    double t = (double)row / (SHAFT_ROWS - 1), angle = 2 * FR_PI * column / (FLUTES * POINTS_PER_FLUTE);
    double radius = (0.4 - 0.07 * t * t) * (1 - 0.085 * fabs(sin(angle * FLUTES / 2)));
    return fr_v3(radius * sin(angle), 0.45 + 4.3 * t, radius * cos(angle));
}

static void add_colonnade(fr_scene *scene, fr_material_id stone) {
    static const double foot[] = {0.5,  0.2,  0.55, 0.24, 0.56, 0.29, 0.53, 0.34,
                                  0.46, 0.36, 0.47, 0.42, 0.44, 0.46, 0,    0.46};
    static const double capital[] = {0, 4.7, 0.37, 4.7, 0.37, 4.78, 0.42, 4.84, 0.5, 4.92, 0.53, 5, 0, 5};
    const fr_mesh_id parts[] = {
        fr_scene_add_surface(
            scene, &(fr_surface){FLUTES * POINTS_PER_FLUTE, SHAFT_ROWS, true, false, shaft_point, NULL}),
        fr_scene_add_lathe(scene, foot, FR_COUNT(foot) / 2, 28),
        fr_scene_add_lathe(scene, capital, FR_COUNT(capital) / 2, 28),
    };
    const fr_mesh_id slab = fr_scene_add_box(scene, fr_v3(1.2, 0.2, 1.2));
    for (int side = -1; side <= 1; side += 2) {
        double x = 6.25 * side;
        for (int i = 0; i < 12; i++) {
            double z = 0.625 - 3.75 * i;
            for (size_t k = 0; k < FR_COUNT(parts); k++)
                fr_put(scene, parts[k], stone, fr_at(x, 0, z));
            fr_put(scene, slab, stone, fr_at(x, 0.1, z));
            fr_put(scene, slab, stone, fr_at(x, 5.1, z));
        }
        fr_put_block(scene, stone, fr_v3(x - 0.45, 5.2, -41.3), fr_v3(x + 0.45, 5.85, 1.3));
        fr_put_block(scene, stone, fr_v3(x - 0.68, 5.85, -41.5), fr_v3(x + 0.68, 6.05, 1.5));
    }
    fr_put_block(scene, stone, fr_v3(-5.8, 5.21, -41.05), fr_v3(5.8, 5.84, -40.2));
}

static fr_vec4 ring_spine(const void *user, double t) {
    (void)user;
    return (fr_vec4){1.12 * cos(2 * FR_PI * t), 1.12 * sin(2 * FR_PI * t), 0, 0.075};
}

// A frustum, a sphere and a ring that pass through each other.
static void add_sculpture(fr_scene *scene, fr_vec3 place, fr_material_id gold) {
    static const double frustum[] = {0, 0, 1.15, 0, 0.5, 1.7, 0, 1.7};
    fr_put(scene, fr_scene_add_lathe(scene, frustum, FR_COUNT(frustum) / 2, 4),
           fr_paint(scene, 0x14969B, 0, 0.35f), fr_pose(place, 18, 1));
    fr_put(scene, fr_scene_add_sphere(scene, 0.58, 48, 24), fr_paint(scene, 0xF2683C, 0, 0.28f),
           fr_translation(fr_add(place, fr_v3(0.42, 1.22, 0.36))));
    fr_mat4 tilt = fr_mat4_mul(fr_rotation_z(0.42), fr_rotation_x(-1.25));
    fr_put(scene, fr_add_tube(scene, &(fr_tube){16, 80, true, ring_spine, NULL}), gold,
           fr_mat4_mul(fr_translation(fr_add(place, fr_v3(0.1, 1.05, 0))), tilt));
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
        {fr_letters_x_obj, 0xE5352B, fr_rotation_z(-FR_PI / 2), {1.45, 0, 0}},
        {fr_letters_y_obj, 0x3DB83D, fr_mat4_identity(), {0, 1.44, 0}},
        {fr_letters_z_obj, 0x2B6BF0, fr_rotation_x(FR_PI / 2), {-0.36, 0, 1.2}},
    };
    for (size_t i = 0; i < FR_COUNT(axes); i++) {
        fr_material_id paint = fr_paint(scene, axes[i].color, 0, 0.35f);
        fr_put(scene, mesh, paint, fr_mat4_mul(fr_at(0, 0.12, 0), axes[i].turn));
        fr_put(scene, add_letters(scene, axes[i].letter, 1.2), paint, fr_pose(axes[i].label, 0, 0.042));
    }
    fr_put(scene, fr_scene_add_sphere(scene, 0.12, 24, 12), stone, fr_at(0, 0.12, 0));
}

static void add_teapot(fr_scene *scene, fr_vec3 place, fr_material_id stone) {
    static const double pedestal[] = {0,    0,    0.75, 0,    0.75, 0.12, 0.62, 0.12,
                                      0.62, 0.62, 0.75, 0.62, 0.75, 0.74, 0,    0.74};
    fr_put(scene, fr_scene_add_lathe(scene, pedestal, FR_COUNT(pedestal) / 2, 48), stone,
           fr_translation(place));
    fr_mesh_id parts[FR_TEAPOT_PARTS];
    fr_model_teapot(scene, 10, parts);
    fr_material_id glaze = fr_paint(scene, 0xC81E28, 0, 0.25f);
    for (int i = 0; i < FR_TEAPOT_PARTS; i++)
        fr_put(scene, parts[i], glaze, fr_pose(fr_add(place, fr_v3(0, 0.74 + 0.8 * 0.62, 0)), 200, 0.62));
}

void fr_build_gallery(fr_scene *scene, int tessellation) {
    (void)tessellation;
    fr_scene_set_environment(scene, (fr_environment){.sun = {-0.66, 0.62, 0.42},
                                                     .sky_top = fr_hex(0x2A5EA8),
                                                     .sky_horizon = fr_hex(0xF7DDBE),
                                                     .sky_bottom = fr_hex(0x7C8AA3),
                                                     .physical = true});
    fr_material_id stone = fr_paint(scene, 0xEDE2CF, 0, 0.7f), gold = fr_paint(scene, 0xFFCB5C, 1, 0.34f);
    add_colonnade(scene, stone);
    add_sculpture(scene, fr_v3(-2.7, 0, 0.4), gold);
    add_teapot(scene, fr_v3(3.3, 0, -0.2), stone);
    add_axes(scene, stone);

    fr_material_id slate = fr_paint(scene, 0x22304A, 0, 0.5f);
    fr_put_block(scene, slate, fr_v3(-4.3, 3.6, -7.15), fr_v3(4.3, 5.7, -6.6));
    fr_put_block(scene, stone, fr_v3(-5.8, 5.21, -7.1), fr_v3(5.8, 5.84, -6.65));
    fr_put(scene, add_letters(scene, fr_letters_frusta_obj, 1.1), gold,
           fr_pose(fr_v3(0, 3.9, -6.5), 0, 0.215));

    fr_lay_floor(scene, (fr_box){{-12.5, 0, -47.5}, {12.5, 0, 7.5}}, 1.25, fr_hex(0xE6DCC8),
                 fr_hex(0x76839A));
    fr_set_default_camera(scene, fr_v3(1.6, 2.1, 8.2), fr_v3(0.2, 1.9, -0.5),
                          fr_perspective(45 * FR_DEGREE, 1.45, 0, 0));
}
