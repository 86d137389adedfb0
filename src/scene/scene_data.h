// What an fr_scene holds. The readers fill it, and the renderer reads it.
#pragma once

#include "scene/mesh.h"
#include "scene/roster.h"

#include <frusta/animation.h>

typedef struct fr_stored_material {
    fr_material values;
    char name[128];
    uint32_t revision; // tells the renderer that its copy is out of date
} fr_stored_material;

typedef struct fr_stored_texture {
    fr_texture values; // its texels are owned
    uint32_t revision; // tells the renderer that its copy is out of date
} fr_stored_texture;

typedef struct fr_model fr_model;

typedef struct fr_stored_node {
    fr_node values; // its name is owned, unless it is empty
    uint32_t parent_slot;
    fr_model *model; // where it is the root of an instance of one
    bool has_light, has_placement;
    fr_placement rest;
    float *weights; // those in force, and then those at rest
    uint32_t weight_count;

    // Derived from its ancestors.
    fr_mat4 to_world;
    int depth;
    bool shown;
} fr_stored_node;

typedef struct fr_stored_skin {
    fr_node_id *joints;
    fr_mat4 *inverse_binds; // or NULL
    uint32_t count;
} fr_stored_skin;

typedef struct fr_stored_track {
    fr_track keys;  // its arrays are owned
    uint32_t width; // of a value
} fr_stored_track;

typedef struct fr_stored_animation {
    char name[128];
    double seconds;
    FR_ARRAY(fr_stored_track) tracks; // those of one node are neighbours
} fr_stored_animation;

// A node that some animation of a set changes.
typedef struct fr_animated_node {
    uint32_t id;
    bool moves, morphs;
} fr_animated_node;

typedef struct fr_animation_set {
    FR_ARRAY(fr_stored_animation) list;
    FR_ARRAY(fr_animated_node) nodes; // of the first `listed_count`, found when they are first blended
    size_t listed_count;
} fr_animation_set;

// The ids that a model's things of one kind got in the scene. They follow each other.
typedef struct fr_id_range {
    uint32_t after, last;
} fr_id_range;

// What each instance of a model is made from. Its nodes and skins are numbered from 1. An instance's nodes
// follow its root in that order, so a node's id is its number plus the root's id.
struct fr_model {
    FR_ARRAY(fr_stored_node) nodes;
    FR_ARRAY(fr_stored_skin) skins;
    FR_ARRAY(fr_light) lights;
    fr_animation_set animations;
    fr_id_range meshes, materials, textures;
    size_t instance_count;
    fr_model *next_unused;
};

// A node that has a mesh.
typedef struct fr_instance {
    fr_mat4 to_world;              // from the mesh's stored positions, so its origin is included
    uint32_t node, mesh, material; // ids
    uint32_t node_slot, mesh_slot, material_slot;
    uint32_t pose; // its index in `poses` plus 1, or 0 where the mesh is not deformed
    float margin;  // its material's displacement
    bool mirrored, projective;
    bool stretched; // it does not keep angles
} fr_instance;

typedef struct fr_preparation fr_preparation;

struct fr_scene {
    FR_ARRAY(fr_stored_mesh) meshes; // these four and the skins are found through their rosters
    FR_ARRAY(fr_stored_texture) textures;
    FR_ARRAY(fr_stored_material) materials;
    FR_ARRAY(fr_stored_node) nodes;
    FR_ARRAY(fr_scene_camera) cameras;
    FR_ARRAY(char *) variants;
    FR_ARRAY(fr_light) lights;
    FR_ARRAY(fr_stored_skin) skins;
    fr_animation_set animations;
    fr_roster mesh_ids, texture_ids, material_ids, node_ids, skin_ids;
    size_t chosen_animation;
    fr_stored_material plain; // for nodes with no material
    fr_environment environment;
    void (*animate)(fr_scene *scene, double seconds);
    fr_preparation *preparation; // while one is under way
    fr_status failure;           // the first since the last update

    uint64_t revision, updated_revision; // they differ while what is derived is out of date
    uint64_t upload_revision;            // counts only the changes to meshes and textures
    uint64_t material_revision;          // and those to materials
    bool relist;                         // the instances are no longer the same ones
    bool restyled;                       // a mesh, a texture or a material has changed
    fr_box moved;                        // all that the last update changed lies in here
    uint64_t moved_since;                // the revision before that update
    int holders;                         // the GPU scenes that point here
    bool destroyed;                      // it is empty, and is freed when the last of them lets go

    // Derived by fr_scene_update.
    FR_ARRAY(fr_instance) instances; // those that can share a draw are neighbours
    FR_ARRAY(fr_stored_mesh) poses;  // some at the end may be unused
    uint32_t last_derived_node;
    fr_bvh instance_bvh;
    fr_box bounds;          // of the vertices, and so no larger than the tree's
    uint64_t primitives[3]; // by fr_primitive
};

// Keeps a failure unless the condition holds, which it returns.
static inline bool fr_scene_require(fr_scene *scene, bool condition, fr_code code, const char *message) {
    if (!condition)
        fr_scene_note(scene, fr_fail(code, "%s", message));
    return condition;
}

bool fr_scene_allocated(fr_scene *scene, bool success); // keeps "out of memory" unless `success`
// The id for an item that is about to be appended to an array that `has_room`. 0 after failing the scene.
uint32_t fr_take_id(fr_scene *scene, fr_roster *roster, bool has_room);
// The slot of a thing that nothing uses. 0 after failing the scene with a message that names both kinds.
uint32_t fr_slot_to_remove(fr_scene *scene, const fr_roster *roster, uint32_t id, const char *kind,
                           const char *user);
// Derives what is out of date, and leaves any failure for fr_scene_update.
void fr_scene_refresh(const fr_scene *scene);
void fr_note_upload(fr_scene *scene); // after a change to a mesh or a texture
void fr_stop_preparing(fr_scene *scene);
bool fr_is_preparing_mesh(const fr_scene *scene, uint32_t id);
void fr_scene_hold(const fr_scene *scene);
void fr_scene_let_go(const fr_scene *scene);
void fr_free_nodes(fr_scene *scene);
void fr_free_animations(fr_animation_set *animations);
// Appends a copy whose tracks name their nodes by their slots in `nodes`, and has none for other nodes.
bool fr_copy_animation(const fr_stored_animation *animation, const fr_roster *nodes, fr_animation_set *to);
fr_model *fr_model_of(fr_scene *scene, fr_node_id instance); // NULL after failing the scene
void fr_free_model(fr_model *model);
// Frees it, and removes the meshes, materials and textures that it brought, unless something else has them.
void fr_remove_model(fr_scene *scene, fr_model *model);
// For a track of weights, one of them. Any other track replaces its part of a placement.
double fr_track_weight(const fr_stored_track *track, double seconds, size_t index);
void fr_apply_track(const fr_stored_track *track, double seconds, fr_placement *placement);
// Spherical linear interpolation (Shoemake, 1985), the shorter way round.
fr_vec4 fr_slerp(fr_vec4 from, fr_vec4 to, double t);
void fr_free_poses(fr_scene *scene);
void fr_drop_spare_poses(fr_scene *scene, size_t used);
// The copy must be freed even if this fails.
bool fr_copy_skin(const fr_node_id *joints, const fr_mat4 *inverse_binds, uint32_t count,
                  fr_stored_skin *copy);
void fr_free_skin(fr_stored_skin *skin);
void fr_empty_node(fr_stored_node *node); // frees its name and its weights
// Adds 1 or -1 to the users of its parent, mesh, material and skin.
void fr_count_uses_of_node(fr_scene *scene, const fr_node *node, int change);
// NULL, after failing the scene, when there is none.
fr_stored_node *fr_node_to_change(fr_scene *scene, fr_node_id id);
void fr_play_animation(fr_scene *scene, double seconds);
// Gives an instance the next of the poses, if its skin or its weights deform it.
void fr_pose_instance(fr_scene *scene, fr_instance *instance, size_t *poses_used);
fr_box fr_exact_bounds(const fr_scene *scene);

// These take over the memory, also when they fail.
fr_mesh_id fr_scene_adopt_mesh(fr_scene *scene, fr_stored_mesh *mesh);
fr_texture_id fr_scene_adopt_texture(fr_scene *scene, fr_texture texture);

// The numbers in one value of a track.
static inline uint32_t fr_track_width(fr_track_kind kind, const fr_stored_node *node) {
    if (kind == FR_TRACK_WEIGHTS)
        return node->weight_count;
    return kind == FR_TRACK_ROTATION ? 4 : 3;
}

// Also one that was removed but is kept for a skin or a camera. NULL for none.
static inline fr_stored_node *fr_any_node(const fr_scene *scene, fr_node_id id) {
    const uint32_t slot = fr_any_slot(&scene->node_ids, id.id);
    return slot ? &scene->nodes.items[slot - 1] : NULL;
}

fr_material fr_plain_material(void);
void fr_compose_node(const fr_scene *scene, fr_stored_node *node); // derives its place in the world

// As it is posed. Read its vertices with fr_posed_corner.
static inline const fr_stored_mesh *fr_instance_mesh(const fr_scene *scene, const fr_instance *instance) {
    return instance->pose ? &scene->poses.items[instance->pose - 1]
                          : &scene->meshes.items[instance->mesh_slot - 1];
}

// Those of fr_layer_map, and then the three that have fields of their own.
enum { FR_ALL_LAYER_MAPS = FR_LAYER_MAP_COUNT + 3 };
static inline const fr_map *fr_layer_map_at(const fr_layers *layers, int index) {
    const fr_map *others[] = {&layers->iridescence_map, &layers->iridescence_thickness_map,
                              &layers->anisotropy_map};
    return index < FR_LAYER_MAP_COUNT ? &layers->maps[index] : others[index - FR_LAYER_MAP_COUNT];
}
