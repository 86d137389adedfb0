// A character made by code, as a file would give it: a scene with the animations "idle" and "walk". It faces
// +z.
#pragma once

#include "check.h"

#include <frusta/animation.h>

static inline fr_node_id add_joint(fr_scene *robot, fr_node_id parent, fr_vec3 place) {
    const fr_node_id joint = fr_scene_add_node(robot, &(fr_node){.parent = parent});
    fr_scene_set_placement(robot, joint,
                           (fr_placement){.translation = place, .rotation = {.w = 1}, .scale = {1, 1, 1}});
    return joint;
}

// The one ball of the robot, stretched to these radii.
static inline void add_part(fr_scene *robot, fr_node part, fr_node_id joint, fr_vec3 centre, fr_vec3 radii) {
    part.parent = joint;
    part.transform = fr_mat4_mul(fr_translation(centre), fr_scaling(radii));
    fr_scene_add_node(robot, &part);
}

enum { SWING_KEYS = 9 };

typedef struct swing {
    float times[SWING_KEYS], rotations[SWING_KEYS][4];
} swing;

// To and fro about an axis, once in `seconds`. The track points into *keys.
static inline fr_track swing_track(fr_node_id joint, fr_vec3 axis, double angle, double seconds,
                                   swing *keys) {
    for (int i = 0; i < SWING_KEYS; i++) {
        const double share = i / (SWING_KEYS - 1.0), half_angle = angle * sin(2 * FR_PI * share) / 2;
        const fr_vec3 v = fr_mul(axis, sin(half_angle));
        keys->times[i] = (float)(share * seconds);
        keys->rotations[i][0] = (float)v.x;
        keys->rotations[i][1] = (float)v.y;
        keys->rotations[i][2] = (float)v.z;
        keys->rotations[i][3] = (float)cos(half_angle);
    }
    return (fr_track){.node = joint,
                      .kind = FR_TRACK_ROTATION,
                      .key_count = SWING_KEYS,
                      .times = keys->times,
                      .values = keys->rotations[0]};
}

static inline fr_scene *make_robot(void) {
    fr_scene *robot;
    check(fr_scene_create(&robot));
    const fr_material blue = fr_make_material((fr_color){0.1f, 0.35f, 0.9f, 1}, 0, 0.3f);
    const fr_material steel = fr_make_material((fr_color){0.8f, 0.8f, 0.85f, 1}, 1, 0.35f);
    const fr_material glass = fr_make_material((fr_color){0.05f, 0.05f, 0.08f, 1}, 0, 0.1f);
    const fr_mesh_id ball = fr_scene_add_sphere(robot, 1, 20, 10);
    const fr_node shell = {.mesh = ball, .material = fr_scene_add_material(robot, &blue)};
    const fr_node limb = {.mesh = ball, .material = fr_scene_add_material(robot, &steel)};
    const fr_node visor = {.mesh = ball, .material = fr_scene_add_material(robot, &glass)};

    const fr_node_id hips = add_joint(robot, (fr_node_id){0}, fr_v3(0, 0.7, 0));
    const fr_node_id neck = add_joint(robot, hips, fr_v3(0, 0.65, 0));
    add_part(robot, shell, hips, fr_v3(0, 0.3, 0), fr_v3(0.27, 0.38, 0.21));
    add_part(robot, shell, neck, fr_v3(0, 0.17, 0), fr_v3(0.21, 0.18, 0.19));
    add_part(robot, visor, neck, fr_v3(0, 0.18, 0.09), fr_v3(0.16, 0.08, 0.12));

    const fr_vec3 across = {1, 0, 0}, up = {0, 1, 0};
    swing keys[5];
    fr_track walk[4];
    for (int i = 0; i < 2; i++) {
        const double side = i ? 1 : -1;
        const fr_node_id leg = add_joint(robot, hips, fr_v3(0.12 * side, 0, 0));
        const fr_node_id arm = add_joint(robot, hips, fr_v3(0.31 * side, 0.52, 0));
        add_part(robot, limb, leg, fr_v3(0, -0.31, 0), fr_v3(0.08, 0.36, 0.08));
        add_part(robot, shell, leg, fr_v3(0, -0.64, 0.05), fr_v3(0.09, 0.06, 0.16));
        add_part(robot, limb, arm, fr_v3(0, -0.24, 0), fr_v3(0.06, 0.3, 0.06));
        walk[i] = swing_track(leg, across, 0.6 * side, 0.8, &keys[i]);
        walk[2 + i] = swing_track(arm, across, -0.5 * side, 0.8, &keys[2 + i]);
    }
    const fr_track look_around = swing_track(neck, up, 0.7, 5, &keys[4]);
    fr_scene_add_animation(robot, "idle", &look_around, 1);
    fr_scene_add_animation(robot, "walk", walk, 4);
    check(fr_scene_update(robot));
    return robot;
}
