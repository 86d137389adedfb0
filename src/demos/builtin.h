// The built-in scenes, and the shorthand that they are written in. They use only the public scene functions.
#pragma once

#include "base/base.h"

#include <frusta/scene.h>

void fr_build_gallery(fr_scene *scene, int tessellation);
void fr_build_cubes(fr_scene *scene, int tessellation);
void fr_build_teapot(fr_scene *scene, int tessellation);
void fr_build_mirror(fr_scene *scene, int tessellation);
void fr_build_house(fr_scene *scene, int tessellation);
void fr_build_z_fight(fr_scene *scene, int tessellation);
void fr_build_field(fr_scene *scene, int tessellation);
void fr_build_city(fr_scene *scene, int tessellation);

enum { FR_TEAPOT_PARTS = 4 };
// About 3.3 wide and 1.75 tall, standing on y = -0.8, with the spout toward +x.
void fr_model_teapot(fr_scene *scene, int tessellation, fr_mesh_id parts[FR_TEAPOT_PARTS]);

// Adds a level, chequered floor that reaches the horizon. Its tiles show most around `middle`.
fr_node_id fr_lay_floor(fr_scene *scene, fr_vec3 middle, double tile, fr_color light, fr_color dark);

// A circle swept along a curve that nowhere runs along z. `spine` gives x, y, z and the radius, for t in
// 0..1.
typedef struct fr_tube {
    int sides, rings;
    bool closed;
    fr_vec4 (*spine)(const void *user, double t);
    const void *user;
} fr_tube;
fr_mesh_id fr_add_tube(fr_scene *scene, const fr_tube *tube);

// 0xRRGGBB
static inline fr_color fr_hex(uint32_t rgb) {
    return (fr_color){(float)(rgb >> 16) / 255, (float)(rgb >> 8 & 255) / 255, (float)(rgb & 255) / 255, 1};
}

static inline fr_mat4 fr_at(double x, double y, double z) {
    return fr_translation(fr_v3(x, y, z));
}

// From 0 up to 1, and the same on every machine.
static inline double fr_next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (double)(*state >> 11) / 0x1p53;
}

// Scaled, then turned about y by degrees, then moved.
fr_mat4 fr_pose(fr_vec3 position, double degrees, double scale);
fr_material_id fr_paint(fr_scene *scene, uint32_t rgb, float metallic, float roughness);
fr_material_id fr_flat_paint(fr_scene *scene, uint32_t rgb);
void fr_put(fr_scene *scene, fr_mesh_id mesh, fr_material_id material, fr_mat4 transform);
void fr_put_block(fr_scene *scene, fr_material_id material, fr_vec3 min, fr_vec3 max);
void fr_set_default_camera(fr_scene *scene, fr_vec3 eye, fr_vec3 target, fr_volume volume);
