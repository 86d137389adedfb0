// Turns Assimp's bones and animated meshes into skins and morph targets. A skin's last joint is the mesh's
// own node, which carries the vertices that no bone has.
#include "formats/assimp/assimp_reader.h"

#include <stdlib.h>

enum { MOST_INFLUENCES = 32 };

static bool counts(const struct aiMesh *mesh, struct aiVertexWeight weight) {
    return weight.mVertexId < mesh->mNumVertices && weight.mWeight > 0 && isfinite(weight.mWeight);
}

// 0 when memory runs out.
static uint32_t count_influences(const struct aiMesh *mesh) {
    uint32_t *of_vertex = calloc(mesh->mNumVertices + 1u, sizeof *of_vertex), most = 1;
    if (!of_vertex)
        return 0;
    for (unsigned b = 0; b < mesh->mNumBones; b++)
        for (unsigned i = 0; mesh->mBones[b]->mWeights && i < mesh->mBones[b]->mNumWeights; i++) {
            const struct aiVertexWeight weight = mesh->mBones[b]->mWeights[i];
            if (counts(mesh, weight) && ++of_vertex[weight.mVertexId] > most)
                most++;
        }
    free(of_vertex);
    return (uint32_t)fr_align_up(FR_MIN(most, MOST_INFLUENCES), 4);
}

// It takes the place of the weakest so far.
static void add_influence(const fr_mesh_builder *builder, size_t vertex, unsigned joint, float weight) {
    const size_t first = vertex * builder->influences;
    size_t weakest = first;
    for (size_t at = first; at < first + builder->influences; at++)
        if (builder->weights[at] < builder->weights[weakest])
            weakest = at;
    if (weight > builder->weights[weakest]) {
        builder->weights[weakest] = weight;
        builder->joints[weakest] = (uint16_t)joint;
    }
}

static fr_status copy_weights(const struct aiMesh *mesh, fr_mesh_builder *builder) {
    if (mesh->mNumBones >= UINT16_MAX)
        return fr_fail(FR_ERROR_LIMIT, "a mesh has more than the limit of %d bones", UINT16_MAX - 1);
    builder->influences = count_influences(mesh);
    const size_t count = (size_t)mesh->mNumVertices * builder->influences;
    builder->joints = calloc(count + 1, sizeof *builder->joints);
    builder->weights = calloc(count + 1, sizeof *builder->weights);
    if (!builder->influences || !builder->joints || !builder->weights)
        return fr_out_of_memory();
    for (unsigned b = 0; b < mesh->mNumBones; b++)
        for (unsigned i = 0; mesh->mBones[b]->mWeights && i < mesh->mBones[b]->mNumWeights; i++) {
            const struct aiVertexWeight weight = mesh->mBones[b]->mWeights[i];
            if (counts(mesh, weight))
                add_influence(builder, weight.mVertexId, b, weight.mWeight);
        }
    for (size_t vertex = 0; vertex < mesh->mNumVertices; vertex++)
        if (builder->weights[vertex * builder->influences] == 0)
            add_influence(builder, vertex, mesh->mNumBones, 1);
    return fr_ok();
}

// Assimp has whole shapes, unless a COLLADA file says that they are offsets.
static void copy_offsets(const struct aiMesh *mesh, unsigned target, const struct aiVector3D *rest,
                         const struct aiVector3D *shape, float *offsets) {
    const double of_rest = mesh->mMethod == aiMorphingMethod_MORPH_RELATIVE ? 0 : -1;
    for (size_t i = 0; rest && shape && i < mesh->mNumVertices; i++)
        fr_store3(offsets, i * mesh->mNumAnimMeshes + target,
                  fr_step(to_vec3(shape[i]), to_vec3(rest[i]), of_rest));
}

static fr_status copy_targets(const converter *c, const struct aiMesh *mesh, fr_mesh_builder *builder) {
    const size_t count = (size_t)mesh->mNumVertices * mesh->mNumAnimMeshes;
    builder->target_count = mesh->mNumAnimMeshes;
    builder->target_positions = calloc(count + 1, sizeof(float[3]));
    builder->target_normals = mesh->mNormals ? calloc(count + 1, sizeof(float[3])) : NULL;
    if (!builder->target_positions || !builder->target_normals != !mesh->mNormals)
        return fr_out_of_memory();
    for (unsigned i = 0; i < mesh->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *shape = mesh->mAnimMeshes[i];
        if (!shape || shape->mNumVertices != mesh->mNumVertices) {
            fr_warn(c->loader, "a morph target with another number of vertices than its mesh is not drawn");
            continue;
        }
        copy_offsets(mesh, i, mesh->mVertices, shape->mVertices, builder->target_positions);
        copy_offsets(mesh, i, mesh->mNormals, shape->mNormals, builder->target_normals);
    }
    return fr_ok();
}

fr_status fr_copy_deformation(const converter *c, const struct aiMesh *mesh, fr_mesh_builder *builder) {
    if (mesh->mNumBones)
        FR_TRY(copy_weights(mesh, builder));
    return mesh->mNumAnimMeshes ? copy_targets(c, mesh, builder) : fr_ok();
}

// What an FBX model does to its mesh alone. Assimp puts that into helper nodes just above it.
static fr_mat4 geometric_transform(const struct aiNode *node) {
    fr_mat4 product = fr_mat4_identity();
    for (const struct aiNode *above = node->mParent;
         helper_role(above, node) && fr_starts_with(helper_role(above, node), "Geometric");
         above = above->mParent)
        product = fr_mat4_mul(to_mat4(&above->mTransformation), product);
    return product;
}

// Blender binds COLLADA's joints in the world, but the mesh only as far as its parent. At rest the first
// joint undoes its own binding, which leaves that of the mesh, so the parent can be put in between.
static fr_mat4 blenders_missing_parent(const converter *c, const named_node *node, fr_node_id joint,
                                       fr_mat4 inverse_bind) {
    const fr_scene *scene = c->loader->scene;
    fr_mat4 to_file, unbind;
    if (fr_mat4_inverse(to_mat4(&c->imported->mRootNode->mTransformation), &to_file).code != FR_OK)
        return fr_mat4_identity();
    const fr_mat4 bind_shape =
        fr_mat4_mul(to_file, fr_mat4_mul(fr_any_node(scene, joint)->to_world, inverse_bind));
    const fr_mat4 parent = fr_mat4_mul(to_file, fr_any_node(scene, node->id)->to_world);
    return fr_mat4_inverse(bind_shape, &unbind).code == FR_OK
               ? fr_mat4_mul(unbind, fr_mat4_mul(parent, bind_shape))
               : fr_mat4_identity();
}

// Assimp's own matrix is right only while the mesh stands where it was bound, and differs between its
// versions.
static void take_fbx_binding(const named_node *node, const struct aiBone *bone, fr_node_id *joint,
                             fr_mat4 *bind) {
    const fbx_object *cluster = fr_find_fbx_cluster(node->model, bone->mName.data);
    double *numbers = cluster && cluster->target->node.id && cluster->arrays[0].count == 16
                          ? fr_read_fbx_array(cluster->arrays[0], false)
                          : NULL;
    if (!numbers)
        return;
    memcpy(bind->m, numbers, sizeof bind->m);
    *bind = fr_mat4_mul(*bind, geometric_transform(node->node));
    *joint = cluster->target->node;
    free(numbers);
}

static void find_joints(const converter *c, const named_node *node, const struct aiMesh *mesh,
                        fr_node_id *joints, fr_mat4 *binds) {
    fr_mat4 correction = fr_mat4_identity();
    for (unsigned i = 0; i <= mesh->mNumBones; i++) {
        const struct aiBone *bone = i < mesh->mNumBones ? mesh->mBones[i] : NULL;
        const named_node *joint = bone ? fr_find_assimp_node(c, bone->mName.data) : NULL;
        joints[i] = joint ? joint->id : node->id;
        binds[i] = fr_mat4_identity();
        if (bone && !joint)
            fr_warn(c->loader, "a skin names a bone that does not exist, so that part of it stays still");
        if (!joint)
            continue;
        binds[i] = to_mat4(&bone->mOffsetMatrix);
        if (i == 0 && c->from_blender && is_format(c, ".dae"))
            correction = blenders_missing_parent(c, node, joint->id, binds[i]);
        binds[i] = fr_mat4_mul(binds[i], correction);
        take_fbx_binding(node, bone, &joints[i], &binds[i]);
    }
}

static fr_skin_id add_skin(const converter *c, const named_node *node, const struct aiMesh *mesh) {
    const uint32_t count = mesh->mNumBones + 1;
    fr_node_id *joints = calloc(count, sizeof *joints);
    fr_mat4 *binds = calloc(count, sizeof *binds);
    fr_skin_id skin = {0};
    if (joints && binds) {
        find_joints(c, node, mesh, joints, binds);
        skin = fr_scene_add_skin(c->loader->scene, joints, binds, count);
    }
    fr_scene_allocated(c->loader->scene, joints && binds);
    free(joints);
    free(binds);
    return skin;
}

// A channel's full weights say where each of its shapes is reached. Blender puts a weight for each vertex
// there.
static void warn_of_lost_shapes(fr_loader *loader, const fbx_object *channel) {
    double *full = fr_read_fbx_array(channel->arrays[0], false);
    bool varies = false;
    for (size_t i = 0; full && i < channel->arrays[0].count; i++)
        varies |= full[i] != 100;
    free(full);
    if (channel->first != channel->last)
        fr_warn(loader, "the shapes that lie between a morph target and the rest pose are not drawn");
    else if (varies)
        fr_warn(loader, "a morph target that a vertex group weakens is drawn at its full strength");
}

static void set_rest_weights(const converter *c, const named_node *node, const struct aiMesh *mesh) {
    float *weights = calloc(mesh->mNumAnimMeshes, sizeof *weights);
    for (unsigned i = 0; weights && i < mesh->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *shape = mesh->mAnimMeshes[i];
        const fbx_object *channel = shape ? fr_find_fbx_channel(node->model, shape->mName.data) : NULL;
        if (channel)
            weights[i] = (float)(channel->vectors[0].x / 100);
        else if (shape && !is_format(c, ".fbx"))
            weights[i] = shape->mWeight;
        if (channel)
            warn_of_lost_shapes(c->loader, channel);
    }
    if (fr_scene_allocated(c->loader->scene, weights))
        fr_scene_set_weights(c->loader->scene, node->id, weights, mesh->mNumAnimMeshes);
    free(weights);
}

const struct aiMesh *fr_morphed_mesh(const converter *c, const struct aiNode *node) {
    for (unsigned i = 0; i < node->mNumMeshes; i++)
        if (c->imported->mMeshes[node->mMeshes[i]]->mNumAnimMeshes)
            return c->imported->mMeshes[node->mMeshes[i]];
    return NULL;
}

fr_status fr_bind_assimp_node(const converter *c, const named_node *node) {
    fr_scene *scene = c->loader->scene;
    fr_node_id part = node->id;
    for (unsigned i = 0; i < node->node->mNumMeshes && scene->failure.code == FR_OK; i++) {
        const struct aiMesh *mesh = c->imported->mMeshes[node->node->mMeshes[i]];
        const fr_skin_id skin = mesh->mNumBones ? add_skin(c, node, mesh) : (fr_skin_id){0};
        for (size_t k = 0; k < c->meshes[node->node->mMeshes[i]].parts.count; k++) {
            part.id++;
            fr_node skinned = *fr_scene_node(scene, part);
            skinned.skin = skin;
            if (skin.id)
                fr_scene_set_node(scene, part, &skinned);
        }
    }
    if (fr_morphed_mesh(c, node->node))
        set_rest_weights(c, node, fr_morphed_mesh(c, node->node));
    return scene->failure;
}
