// The formats that Assimp reads: FBX, COLLADA and 3DS.
#pragma once

#include "formats/assimp/fbx_facts.h"
#include "formats/mesh_builder.h"

#include <assimp/scene.h>

typedef struct named_node {
    const struct aiNode *node;
    fr_node_id id;
    const fbx_object *model; // NULL in other formats, and for Assimp's helper nodes
} named_node;

typedef struct converter {
    fr_loader *loader;
    const char *ending;
    const struct aiScene *imported;
    bool from_blender;
    fbx_facts facts;
    struct converted_material {
        fr_material_id id;
        int uv_set;
    } * materials;
    fr_mesh_builder *meshes;
    FR_ARRAY(size_t) camera_indices; // in the file, for each of the scene's cameras
    FR_ARRAY(named_node)
    nodes; // sorted by name once all are there. A node's parts have the ids after its own
} converter;

static inline bool is_format(const converter *c, const char *ending) {
    return strcmp(c->ending, ending) == 0;
}

static inline fr_vec3 to_vec3(struct aiVector3D v) {
    return fr_v3(v.x, v.y, v.z);
}

static inline fr_mat4 to_mat4(const struct aiMatrix4x4 *m) {
    return fr_mat4_from_rows((double[]){m->a1, m->a2, m->a3, m->a4, m->b1, m->b2, m->b3, m->b4, m->c1, m->c2,
                                        m->c3, m->c4, m->d1, m->d2, m->d3, m->d4});
}

// What follows the name of an FBX model in that of one of its helper nodes, such as "PreRotation". NULL for
// any other.
static inline const char *helper_role(const struct aiNode *helper, const struct aiNode *model) {
    static const char MARK[] = "_$AssimpFbx$_";
    const size_t length = strlen(model->mName.data);
    if (!helper || strncmp(helper->mName.data, model->mName.data, length) != 0 ||
        !fr_starts_with(helper->mName.data + length, MARK))
        return NULL;
    return helper->mName.data + length + strlen(MARK);
}

// assimp_scene.c. NULL for none.
const named_node *fr_find_assimp_node(const converter *c, const char *name);

// assimp_skins.c. The first gives a builder that has its positions their joints and morph targets. The second
// gives the nodes their skins and weights, once all are there.
fr_status fr_copy_deformation(const converter *c, const struct aiMesh *mesh, fr_mesh_builder *builder);
fr_status fr_bind_assimp_node(const converter *c, const named_node *node);

const struct aiMesh *fr_morphed_mesh(const converter *c, const struct aiNode *node); // the first, or NULL

// assimp_animation.c. The tracks of one animation, while they are gathered.
typedef struct assimp_take {
    const converter *c;
    FR_ARRAY(fr_track) tracks; // their arrays are owned
    bool out_of_memory;
} assimp_take;

// Of a new track, to be filled in. Both are NULL when memory runs out.
typedef struct assimp_keys {
    float *times, *values;
} assimp_keys;

assimp_keys fr_add_assimp_track(assimp_take *take, fr_node_id node, fr_track_kind kind, size_t count,
                                size_t width);
// Adds it to the scene and frees it. A damaged one is left out with a warning.
fr_status fr_end_assimp_take(assimp_take *take, const char *name);
fr_status fr_add_assimp_animations(const converter *c);

// fbx_animation.c
fr_status fr_add_fbx_animation(const converter *c, const fbx_object *stack);

// assimp_smoothing.c. Assimp smooths the faces of a 3DS file that are in no group, and this makes them flat
// again.
fr_status fr_flatten_ungrouped_faces(const fr_bytes *bytes, const struct aiScene *imported);

// Runs Assimp on files that we open for it. Release the result with aiReleaseImport.
fr_status fr_assimp_import(fr_loader *loader, const fr_bytes *bytes, const char *ending,
                           const struct aiScene **imported);

// *uv_set becomes the set of texture coordinates that the material's maps use.
fr_material_id fr_assimp_material(const converter *c, const struct aiMesh *mesh, int *uv_set);
