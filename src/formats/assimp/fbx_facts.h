// What an FBX file says and Assimp drops, or gives differently from version to version: what is hidden, how
// skins are bound, and the curves of its animations.
#pragma once

#include "formats/assimp/fbx_records.h"
#include "formats/loader.h"

typedef enum fbx_kind {
    FBX_MODEL,
    FBX_GEOMETRY, // a mesh, or the shape of a morph target
    FBX_DEFORMER,
    FBX_CLUSTER, // one bone's part in a skin
    FBX_CHANNEL, // the weight of a morph target
    FBX_STACK,   // an animation
    FBX_LAYER,
    FBX_CURVE_NODE, // up to three curves for one property
    FBX_CURVE,
} fbx_kind;

// The first three can be animated. A channel's percentage lies in the first too.
typedef enum fbx_vector {
    FBX_TRANSLATION,
    FBX_ROTATION,
    FBX_SCALING,
    FBX_ROTATION_OFFSET,
    FBX_ROTATION_PIVOT,
    FBX_PRE_ROTATION,
    FBX_POST_ROTATION,
    FBX_SCALING_OFFSET,
    FBX_SCALING_PIVOT,
    FBX_VECTORS
} fbx_vector;

typedef enum fbx_curve_array {
    FBX_TIMES,
    FBX_VALUES,
    FBX_FLAGS,
    FBX_TANGENTS,
    FBX_RUNS,
    FBX_CURVE_ARRAYS
} fbx_curve_array;

typedef struct fbx_object fbx_object;
struct fbx_object {
    int64_t id;
    fbx_kind kind;
    fr_word name;
    fbx_object *owner; // a model's parent, a curve node's layer, or the next on the way to a model or a stack
    fbx_object *target;              // a cluster's bone, or what a curve node animates
    fbx_object *first, *last, *next; // those that it owns, and the next that its owner has

    fr_vec3 vectors[FBX_VECTORS];
    bool hidden;
    int rotation_order, inherit_type;
    fr_node_id node; // that a model has become

    double start, stop;  // of a stack, in ticks
    fbx_vector property; // that a curve node animates
    fbx_object *curves[3];
    fbx_object *drivers[3]; // the curve nodes of a model or a channel, in the animation that is being read
    // A curve's. A cluster has one, its matrix from the mesh to the bone, and a channel has its full weights.
    fbx_array arrays[FBX_CURVE_ARRAYS];
};

// It points into the file's bytes. Zero is a file with nothing in it.
typedef struct fbx_facts {
    FR_ARRAY(fbx_object) objects;
    fbx_object root;
    FR_ARRAY(fbx_object *) stacks; // in the file's order
} fbx_facts;

fr_status fr_read_fbx_facts(const fr_bytes *bytes, fbx_facts *facts); // it must be freed in any case
void fr_free_fbx_facts(fbx_facts *facts);
// These take Assimp's names, and give NULL for none. The first passes over those that have a node already.
fbx_object *fr_find_fbx_child(fbx_object *parent, const char *name);
const fbx_object *fr_find_fbx_cluster(const fbx_object *model, const char *bone);
const fbx_object *fr_find_fbx_channel(const fbx_object *model, const char *target);
