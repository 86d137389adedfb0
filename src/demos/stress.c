// Scenes that push a limit: depth precision, and the number of objects.
#include "demos/builtin.h"

#include <stdio.h>

// Writes a number in seven-segment digits, 2 high, centred on the node.
static void add_number(fr_scene *scene, fr_node_id parent, fr_mesh_id bar, fr_material_id ink, int number) {
    static const uint8_t lit[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
    static const fr_vec3 centres[] = {{0, 1, 0},       {0.5, 0.5, 0},  {0.5, -0.5, 0}, {0, -1, 0},
                                      {-0.5, -0.5, 0}, {-0.5, 0.5, 0}, {0, 0, 0}};
    char digits[16];
    int count = snprintf(digits, sizeof digits, "%d", number);
    for (int i = 0; i < count; i++)
        for (int segment = 0; segment < 7; segment++) {
            fr_mat4 place =
                fr_translation(fr_add(centres[segment], fr_v3(1.7 * (i - (count - 1) / 2.0), 0, 0)));
            const fr_mat4 upright = fr_rotation_z(segment % 3 ? FR_PI / 2 : 0);
            const fr_node node = {
                .parent = parent,
                .transform = fr_mat4_mul(place, upright),
                .mesh = bar,
                .material = ink,
            };
            if (lit[digits[i] - '0'] >> segment & 1)
                fr_scene_add_node(scene, &node);
        }
}

// Each pair is the same figure, scaled about the eye: it looks the same, and only its distance differs.
void fr_build_z_fight(fr_scene *scene, int tessellation) {
    (void)tessellation;
    static const int distances[] = {10, 50, 200, 500, 1000, 2000, 5000, 10000};
    static const float square[] = {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0};
    const double gap = 2e-4; // of the distance
    fr_mesh_id panel = fr_scene_add_mesh(scene, &(fr_mesh){.vertex_count = 6, .positions = square});
    fr_mesh_id bar = fr_scene_add_box(scene, fr_v3(1.24, 0.24, 0.01));
    // Materials are drawn in this order, so where depths tie the wrong panel stays.
    fr_material_id behind = fr_flat_paint(scene, 0xF03228);
    fr_material_id front = fr_flat_paint(scene, 0x1EAAA0);
    fr_material_id ink = fr_flat_paint(scene, 0xDDE2EA);
    for (int i = 0; i < (int)FR_COUNT(distances); i++) {
        fr_vec3 centre = fr_v3(0.25 * (i % 4 - 1.5), i < 4 ? 0.19 : -0.13, -1);
        fr_node_id pair =
            fr_scene_add_node(scene, &(fr_node){.transform = fr_pose(fr_v3(0, 0, 0), 0, distances[i])});
        fr_mat4 tilt =
            fr_mat4_mul(fr_translation(centre), fr_mat4_mul(fr_rotation_x(-0.4), fr_rotation_y(0.25)));
        fr_mat4 farther = fr_mat4_mul(fr_pose(fr_v3(0, 0, 0), 0, 1 + gap), tilt);
        const fr_node back_panel = {
            .parent = pair,
            .transform = fr_mat4_mul(farther, fr_pose(fr_v3(0, 0, 0), 0, 0.092)),
            .mesh = panel,
            .material = behind,
        };
        fr_scene_add_node(scene, &back_panel);
        const fr_node front_panel = {
            .parent = pair,
            .transform = fr_mat4_mul(tilt, fr_pose(fr_v3(0, 0, 0), 0, 0.104)),
            .mesh = panel,
            .material = front,
        };
        fr_scene_add_node(scene, &front_panel);
        fr_node_id label = fr_scene_add_node(
            scene,
            &(fr_node){.parent = pair, .transform = fr_pose(fr_sub(centre, fr_v3(0, 0.15, 0)), 0, 0.016)});
        add_number(scene, label, bar, ink, distances[i]);
    }
    const fr_camera camera = {
        .target = {0, 0, -500},
        .up = {0, 1, 0},
        .volume = fr_perspective(40 * FR_DEGREE, 1.5, 0.1, 12000),
    };
    fr_scene_add_camera(scene, &(fr_scene_camera){.name = "default", .camera = camera, .pinned_range = true});
}

void fr_build_field(fr_scene *scene, int tessellation) {
    (void)tessellation;
    enum { PLOT = 10, PLOTS_ACROSS = 40, PLOTS_ALONG = 25 };
    static const double cone[] = {0, -0.3, 0.36, -0.3, 0, 0.6};
    static const double drum[] = {0, -0.3, 0.3, -0.3, 0.3, 0.3, 0, 0.3};
    static const uint32_t colors[] = {0xF2683C, 0xF2B63C, 0x14969B, 0x5B7FD6, 0xE8DFD0};
    const fr_mesh_id meshes[] = {
        fr_scene_add_box(scene, fr_v3(0.55, 0.6, 0.55)), fr_scene_add_sphere(scene, 0.35, 10, 6),
        fr_scene_add_lathe(scene, cone, 3, 10), fr_scene_add_lathe(scene, drum, 4, 10)};
    fr_material_id paints[FR_COUNT(colors)];
    for (size_t i = 0; i < FR_COUNT(colors); i++) {
        fr_material material = fr_make_material(fr_hex(colors[i]), 0, 0.45f);
        material.single_sided = true;
        paints[i] = fr_scene_add_material(scene, &material);
    }
    // Plot by plot, so that neighbours in the list are neighbours on the ground, and are culled together.
    uint64_t random = 1;
    for (int plot = 0; plot < PLOTS_ACROSS * PLOTS_ALONG; plot++)
        for (int i = 0; i < PLOT * PLOT; i++) {
            int x = (plot % PLOTS_ACROSS - PLOTS_ACROSS / 2) * PLOT + i % PLOT;
            int z = (plot / PLOTS_ACROSS - PLOTS_ALONG / 2) * PLOT + i / PLOT;
            double wave = sin(x * 0.11) + cos(z * 0.13 + x * 0.04);
            double turn = 360 * fr_next_random(&random);
            size_t paint = (size_t)((wave + 2 + fr_next_random(&random)) * 0.99);
            size_t mesh = (size_t)(4 * fr_next_random(&random));
            fr_put(scene, meshes[mesh], paints[paint],
                   fr_pose(fr_v3(x, wave, z), turn, 0.9 + 0.4 * fr_next_random(&random)));
        }
    fr_scene_set_environment(scene, (fr_environment){.sun = fr_v3(-0.4, 0.75, 0.5)});
    fr_set_default_camera(scene, fr_v3(0, 36, 30), fr_v3(0, 0, 0), fr_perspective(45 * FR_DEGREE, 1, 0, 0));
}
