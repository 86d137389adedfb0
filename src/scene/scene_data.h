// What an fr_scene holds. The readers fill it, and the renderer reads it.
#pragma once

#include "scene/mesh.h"

typedef struct fr_stored_material {
    fr_material values;
    char name[128];
} fr_stored_material;

typedef struct fr_stored_node {
    fr_node values;
    fr_mat4 to_world;
    int depth;
} fr_stored_node;

// A node that has a mesh.
typedef struct fr_instance {
    fr_mat4 to_world;              // from the mesh's stored positions, so its origin is included
    uint32_t node, mesh, material; // ids
    bool mirrored, projective;
    bool stretched; // it does not keep angles
    bool flat;      // squashed or projective, so a solid mesh may no longer be one
} fr_instance;

struct fr_scene {
    FR_ARRAY(fr_stored_mesh) meshes; // id - 1 is the index, in all of these
    FR_ARRAY(fr_texture) textures;
    FR_ARRAY(fr_stored_material) materials;
    FR_ARRAY(fr_stored_node) nodes;
    FR_ARRAY(fr_scene_camera) cameras;
    fr_stored_material plain; // for nodes with no material
    fr_environment environment;
    void (*animate)(fr_scene *scene, double seconds);
    fr_status failure; // the first since the last update

    // Derived by fr_scene_update.
    FR_ARRAY(fr_instance) instances; // those that can share a draw are neighbours
    fr_box_tree instance_tree;
    size_t nodes_sorted;
    uint64_t primitives[3]; // by fr_primitive
};

// Keeps the first failure. True when `status` is none.
bool fr_scene_note(fr_scene *scene, fr_status status);
// These take over the memory, also when they fail.
fr_mesh_id fr_scene_adopt_mesh(fr_scene *scene, fr_stored_mesh *mesh);
fr_texture_id fr_scene_adopt_texture(fr_scene *scene, fr_texture texture);

fr_material_id fr_scene_add_named_material(fr_scene *scene, const fr_material *material, const char *name);
fr_material fr_plain_material(void);
void fr_compose_node(const fr_scene *scene, fr_stored_node *node); // derives its place in the world

// Whether the camera's window on its near plane lies wholly outside a solid instance.
bool fr_near_is_outside(const fr_scene *scene, size_t instance, const fr_camera *camera);
bool fr_instance_raycast(const fr_scene *scene, size_t instance, fr_ray ray, double start, fr_hit *hit);

static inline const fr_stored_mesh *fr_instance_mesh(const fr_scene *scene, const fr_instance *instance) {
    return &scene->meshes.items[instance->mesh - 1];
}
