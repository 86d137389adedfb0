// A scene that several examples draw: two rows of brick pillars on a tiled floor, along -z.
#pragma once

#include "offscreen.h"

// Each face of a box, with texture coordinates that repeat once in each unit.
static inline fr_mesh_id add_textured_box(fr_scene *scene, fr_vec3 size) {
    static const int corners[6][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
    static const fr_vec3 rights[] = {{1, 0, 0}, {0, 0, -1}, {-1, 0, 0}, {0, 0, 1}, {1, 0, 0}, {1, 0, 0}};
    static const fr_vec3 ups[] = {{0, 1, 0}, {0, 1, 0}, {0, 1, 0}, {0, 1, 0}, {0, 0, -1}, {0, 0, 1}};
    float positions[36][3], uvs[36][2];
    for (int i = 0; i < 36; i++) {
        const fr_vec3 right = rights[i / 6], up = ups[i / 6];
        const fr_vec3 corner =
            fr_step(fr_step(fr_cross(right, up), right, corners[i % 6][0]), up, corners[i % 6][1]);
        const fr_vec3 p = {corner.x * size.x / 2, corner.y * size.y / 2, corner.z * size.z / 2};
        memcpy(positions[i], (float[]){(float)p.x, (float)p.y, (float)p.z}, sizeof positions[i]);
        memcpy(uvs[i], (float[]){(float)fr_dot(p, right), (float)-fr_dot(p, up)}, sizeof uvs[i]);
    }
    return fr_scene_add_mesh(scene, &(fr_mesh){.vertex_count = 36, .positions = positions[0], .uvs = uvs[0]});
}

// Bricks of a colour in `rows` courses to the unit, with darker joints.
static inline fr_material_id add_bricks(fr_scene *scene, const char *name, fr_color color, int rows) {
    enum { SIDE = 128 };
    static uint8_t texels[SIDE][SIDE][4];
    const int height = SIDE / rows;
    for (int i = 0; i < SIDE * SIDE; i++) {
        const int x = i % SIDE, y = i / SIDE;
        const bool joint = y % height < 3 || (x + y / height % 2 * height) % (2 * height) < 3;
        const uint8_t grey = joint ? 120 : 255;
        memcpy(texels[y][x], (uint8_t[]){grey, grey, grey, 255}, 4);
    }
    fr_material material = fr_make_material(color, 0, 0.6f);
    material.maps[FR_MAP_BASE_COLOR].texture =
        fr_scene_add_texture(scene, &(fr_texture){.width = SIDE, .height = SIDE, .rgba = texels[0][0]});
    return fr_scene_add_named_material(scene, &material, name);
}

static inline fr_scene *make_avenue(void) {
    fr_scene *scene;
    check(fr_scene_create(&scene));
    const fr_node ground = {
        .name = "floor",
        .transform = fr_translation(fr_v3(0, -0.5, -40)),
        .mesh = add_textured_box(scene, fr_v3(120, 1, 120)),
        .material = add_bricks(scene, "paving", (fr_color){0.75f, 0.73f, 0.68f, 1}, 2),
    };
    fr_scene_add_node(scene, &ground);
    const fr_mesh_id pillar = add_textured_box(scene, fr_v3(1, 3, 1));
    const fr_material_id brick = add_bricks(scene, "brick", (fr_color){0.85f, 0.42f, 0.28f, 1}, 4);
    for (int row = 0; row < 8; row++)
        for (int side = -1; side <= 1; side += 2) {
            char name[32];
            snprintf(name, sizeof name, "%s pillar %d", side < 0 ? "left" : "right", row + 1);
            const fr_node standing = {
                .name = name,
                .transform = fr_translation(fr_v3(2.5 * side, 1.5, -4.0 * row)),
                .mesh = pillar,
                .material = brick,
            };
            fr_scene_add_node(scene, &standing);
        }
    fr_scene_set_environment(scene, (fr_environment){.sun = {-0.5, 0.7, 0.5}});
    check(fr_scene_update(scene));
    return scene;
}

enum { WIDTH = 640, HEIGHT = 480 };

static inline fr_view avenue_view(fr_convention convention) {
    const fr_camera camera = {
        .eye = {0.6, 2.2, 7},
        .target = {0, 1.1, 0},
        .up = {0, 1, 0},
        .volume = fr_perspective(50 * FR_DEGREE, (double)WIDTH / HEIGHT, 1, 120),
    };
    return fr_make_view(&camera, convention, (fr_rect){0, 0, WIDTH, HEIGHT});
}
