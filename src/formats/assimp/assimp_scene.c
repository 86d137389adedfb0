// Turns Assimp's meshes, nodes and cameras into ours.
#include "formats/assimp/assimp_reader.h"

#include <assimp/cimport.h>
#include <assimp/version.h>
#include <stdlib.h>
#include <string.h>

static bool copy_attributes(const struct aiMesh *mesh, const struct aiVector3D *uvs,
                            fr_mesh_builder *builder) {
    const struct aiColor4D *colors = mesh->mColors[0];
    bool has_alpha = false; // Assimp leaves it 0 where the file has RGB only
    for (unsigned i = 0; colors && i < mesh->mNumVertices; i++)
        has_alpha |= colors[i].a != 0;
    bool ok = FR_RESERVE(builder->positions, mesh->mNumVertices);
    for (unsigned i = 0; ok && i < mesh->mNumVertices; i++) {
        builder->positions.items[builder->positions.count++] = to_vec3(mesh->mVertices[i]);
        ok = (!mesh->mNormals ||
              FR_PUSH(builder->normals,
                      (fr_float3){.v = {mesh->mNormals[i].x, mesh->mNormals[i].y, mesh->mNormals[i].z}})) &&
             (!uvs || FR_PUSH(builder->uvs, (fr_float2){.v = {uvs[i].x, uvs[i].y}}));
        if (ok && colors) {
            fr_float4 color = {.v = {colors[i].r, colors[i].g, colors[i].b, has_alpha ? colors[i].a : 1}};
            ok = FR_PUSH(builder->colors, color);
        }
    }
    return ok;
}

static fr_status convert_mesh(converter *c, const struct aiMesh *mesh, fr_mesh_builder *builder) {
    builder->loader = c->loader;
    if (!mesh || !mesh->mVertices || mesh->mMaterialIndex >= c->imported->mNumMaterials)
        return fr_fail(FR_ERROR_FORMAT, "a mesh has no vertices, or names a material that does not exist");
    struct converted_material *material = &c->materials[mesh->mMaterialIndex];
    if (!material->id.id)
        material->id = fr_assimp_material(c, mesh, &material->uv_set);
    builder->material = material->id;
    builder->expected_triangles = mesh->mNumFaces;

    const struct aiVector3D *uvs =
        material->uv_set < AI_MAX_NUMBER_OF_TEXTURECOORDS ? mesh->mTextureCoords[material->uv_set] : NULL;
    bool ok = copy_attributes(mesh, uvs, builder) && (mesh->mNumFaces || fr_builder_add_cloud(builder));
    for (unsigned i = 0; ok && i < mesh->mNumFaces; i++) {
        const struct aiFace *face = &mesh->mFaces[i];
        unsigned count = face->mIndices ? face->mNumIndices : 0;
        for (unsigned k = 0; ok && k < count; k++) {
            uint32_t id = face->mIndices[k] + 1;
            if (face->mIndices[k] >= mesh->mNumVertices)
                return fr_fail(FR_ERROR_FORMAT, "a mesh uses vertex index %u, but has %u vertices",
                               face->mIndices[k], mesh->mNumVertices);
            const fr_corner corner = {
                .position = id,
                .normal = mesh->mNormals ? id : 0,
                .uv = uvs ? id : 0,
                .color = mesh->mColors[0] ? id : 0,
            };
            ok = FR_PUSH(builder->corners, corner);
        }
        ok = ok && (count == 0 || fr_builder_add(builder, fr_primitive_of_face(count)));
    }
    if (!ok)
        return fr_out_of_memory();
    FR_TRY(fr_copy_deformation(c, mesh, builder));
    return fr_builder_finish(builder);
}

static fr_status add_camera(converter *c, fr_scene_camera stored, size_t index, fr_mat4 to_world) {
    fr_camera *camera = &stored.camera;
    fr_vec3 gaze = fr_transform_direction(to_world, fr_sub(camera->target, camera->eye));
    camera->eye = fr_transform_point(to_world, camera->eye);
    camera->target = fr_add(camera->eye, fr_normalize(gaze));
    camera->up = fr_normalize(fr_transform_direction(to_world, camera->up));
    fr_make_printable(stored.name);
    fr_status status = fr_camera_check(camera);
    if (status.code != FR_OK) {
        fr_warn(c->loader, "camera %zu is left out: %s", index, status.message);
        return fr_ok();
    }
    fr_scene *scene = c->loader->scene;
    if (!FR_RESERVE(scene->cameras, 1) || !FR_RESERVE(c->camera_indices, 1))
        return fr_out_of_memory();
    // Kept in the file's order, so that an index means the same here as there.
    size_t at = scene->cameras.count++;
    for (c->camera_indices.count++; at > 0 && c->camera_indices.items[at - 1] > index; at--) {
        scene->cameras.items[at] = scene->cameras.items[at - 1];
        c->camera_indices.items[at] = c->camera_indices.items[at - 1];
    }
    scene->cameras.items[at] = stored;
    c->camera_indices.items[at] = index;
    return fr_ok();
}

// Assimp's header calls mHorizontalFOV half the angle. Its importers store all of it, but for FBX's
// from 5.3.1 on.
static bool has_half_angles(const char *ending) {
    const unsigned version = aiGetVersionMajor() * 10000 + aiGetVersionMinor() * 100 + aiGetVersionPatch();
    return strcmp(ending, ".fbx") == 0 && version >= 50301;
}

static fr_scene_camera convert_camera(const struct aiCamera *camera, const char *ending) {
    double half_width = tan(camera->mHorizontalFOV / (has_half_angles(ending) ? 1.0 : 2.0));
    double aspect = camera->mAspect > 0 ? camera->mAspect : 1;
    fr_scene_camera stored = {
        .camera =
            {
                .eye = to_vec3(camera->mPosition),
                .target = fr_add(to_vec3(camera->mPosition), to_vec3(camera->mLookAt)),
                .up = to_vec3(camera->mUp),
                .volume = fr_perspective(2 * atan(half_width / aspect), aspect, camera->mClipPlaneNear,
                                         camera->mClipPlaneFar),
            },
    };
    snprintf(stored.name, sizeof stored.name, "%.127s", camera->mName.data);
    return stored;
}

static fr_status add_cameras_of(converter *c, const struct aiNode *node, fr_mat4 to_world) {
    if (c->imported->mNumCameras && is_format(c, ".3ds")) {
        fr_warn(c->loader, "its cameras are left out: Assimp loses where 3DS cameras look");
        return fr_ok();
    }
    for (size_t index = 0; index < c->imported->mNumCameras; index++)
        if (strcmp(c->imported->mCameras[index]->mName.data, node->mName.data) == 0)
            return add_camera(c, convert_camera(c->imported->mCameras[index], c->ending), index, to_world);
    return fr_ok();
}

// A node that waits to be added.
typedef struct pending_node {
    const struct aiNode *node;
    fr_node_id parent;
    fbx_object *model; // the nearest above it, until it has found its own
} pending_node;

// FBX can let a node ignore its parent's scale, or apply it after its own turn. Assimp always does as glTF
// does.
static void check_inheritance(fr_loader *loader, const fbx_object *model) {
    enum { AFTER_TURN, AS_GLTF, NOT_AT_ALL };
    const fr_vec3 s = model->owner->vectors[FBX_SCALING];
    const double unevenness = fabs(s.x - s.y) + fabs(s.x - s.z);
    const double error = unevenness + (model->inherit_type == NOT_AT_ALL ? fabs(s.x - 1) : 0);
    if (model->owner->id && model->inherit_type != AS_GLTF && error > 1e-3 * fabs(s.x))
        fr_warn(loader, "some nodes should ignore their parent's scale or take it after their own turn, and "
                        "are drawn with the usual rule");
}

// NULL for the root, for Assimp's helpers, and in other formats.
static const fbx_object *claim_model(converter *c, pending_node *pending, fr_node_id id) {
    const char *name = pending->node->mName.data;
    fbx_object *model =
        pending->parent.id && !strstr(name, "_$AssimpFbx$_") ? fr_find_fbx_child(pending->model, name) : NULL;
    if (!model)
        return NULL;
    model->node = id;
    pending->model = model;
    check_inheritance(c->loader, model);
    return model;
}

// From 5.3 on, Assimp turns and scales the root of an FBX file. We keep the file's coordinates.
static fr_mat4 transform_of(const converter *c, const struct aiNode *node) {
    return node == c->imported->mRootNode && is_format(c, ".fbx") ? fr_mat4_identity()
                                                                  : to_mat4(&node->mTransformation);
}

// In FBX a hidden node's children may still be seen, so only its own parts are hidden.
static fr_status add_node(converter *c, pending_node *waiting, fr_node_id *id) {
    const pending_node pending = *waiting;
    fr_scene *scene = c->loader->scene;
    const char *name = pending.node->mName.data;
    *id = fr_scene_add_node(
        scene,
        &(fr_node){.parent = pending.parent, .transform = transform_of(c, pending.node), .name = name});
    FR_TRY(scene->failure);
    const fbx_object *model = claim_model(c, waiting, *id);
    if (!FR_PUSH(c->nodes, (named_node){.node = pending.node, .id = *id, .model = model}))
        return fr_out_of_memory();
    const bool hidden = model && model->hidden;

    for (unsigned i = 0; i < pending.node->mNumMeshes; i++) {
        if (pending.node->mMeshes[i] >= c->imported->mNumMeshes)
            return fr_fail(FR_ERROR_FORMAT, "a node names a mesh that does not exist");
        const fr_mesh_builder *mesh = &c->meshes[pending.node->mMeshes[i]];
        for (size_t k = 0; k < mesh->parts.count; k++)
            fr_scene_add_node(scene, &(fr_node){.parent = *id,
                                                .mesh = mesh->parts.items[k].mesh,
                                                .material = mesh->parts.items[k].material,
                                                .name = name,
                                                .hidden = hidden});
    }
    FR_TRY(scene->failure);
    return add_cameras_of(c, pending.node, fr_any_node(scene, *id)->to_world);
}

static fr_status add_hierarchy(converter *c) {
    const pending_node root = {.node = c->imported->mRootNode, .model = &c->facts.root};
    FR_ARRAY(pending_node) queue = {0};
    fr_status status = !root.node || FR_PUSH(queue, root) ? fr_ok() : fr_out_of_memory();
    for (size_t next = 0; next < queue.count && status.code == FR_OK; next++) {
        pending_node pending = queue.items[next];
        fr_node_id id;
        status = add_node(c, &pending, &id);
        for (unsigned i = 0; i < pending.node->mNumChildren && status.code == FR_OK; i++) {
            if (pending.node->mChildren[i] &&
                !FR_PUSH(
                    queue,
                    (pending_node){.node = pending.node->mChildren[i], .parent = id, .model = pending.model}))
                status = fr_out_of_memory();
        }
    }
    free(queue.items);
    return status;
}

static int compare_names(const void *a, const void *b) {
    const named_node *first = a, *second = b;
    const int order = strcmp(first->node->mName.data, second->node->mName.data);
    return order ? order : (first->id.id > second->id.id) - (first->id.id < second->id.id);
}

static int compare_with_name(const void *name, const void *node) {
    return strcmp(name, ((const named_node *)node)->node->mName.data);
}

const named_node *fr_find_assimp_node(const converter *c, const char *name) {
    return c->nodes.items
               ? bsearch(name, c->nodes.items, c->nodes.count, sizeof(named_node), compare_with_name)
               : NULL;
}

static const void *find_metadata(const struct aiMetadata *metadata, const char *key,
                                 enum aiMetadataType type) {
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++)
        if (metadata->mValues[i].mType == type && strcmp(metadata->mKeys[i].data, key) == 0)
            return metadata->mValues[i].mData;
    return NULL;
}

static int find_integer(const struct aiMetadata *metadata, const char *key, int fallback) {
    const int32_t *value = find_metadata(metadata, key, AI_INT32);
    return value ? *value : fallback;
}

// Only FBX says which way is up here. Assimp has turned the other formats to y.
static void read_header(converter *c) {
    const struct aiMetadata *metadata = c->imported->mMetaData;
    const struct aiString *writer = find_metadata(metadata, "SourceAsset_Generator", AI_AISTRING);
    c->from_blender = writer && fr_starts_with(writer->data, "Blender");
    const int axis = find_integer(metadata, "UpAxis", 1);
    const double sign = find_integer(metadata, "UpAxisSign", 1) < 0 ? -1 : 1;
    if (axis == 0 || axis == 2 || sign < 0)
        c->loader->scene->environment.up = fr_mul(fr_v3(axis == 0, axis != 0 && axis != 2, axis == 2), sign);
}

static uint32_t count_parts(const converter *c, const struct aiNode *node) {
    size_t count = 0;
    for (unsigned i = 0; i < node->mNumMeshes; i++)
        count += c->meshes[node->mMeshes[i]].parts.count;
    return (uint32_t)count;
}

static fr_status add_motion(converter *c) {
    if (c->nodes.items)
        qsort(c->nodes.items, c->nodes.count, sizeof(named_node), compare_names);
    for (size_t i = 0; i < c->nodes.count; i++)
        FR_TRY(fr_bind_assimp_node(c, &c->nodes.items[i]));
    return fr_add_assimp_animations(c);
}

static fr_status convert(converter *c, fr_bytes *bytes) {
    FR_TRY(fr_assimp_import(c->loader, bytes, c->ending, &c->imported));
    if (is_format(c, ".fbx"))
        FR_TRY(fr_read_fbx_facts(bytes, &c->facts));
    if (is_format(c, ".3ds"))
        FR_TRY(fr_flatten_ungrouped_faces(bytes, c->imported));
    if (!is_format(c, ".fbx")) // whose facts point into them
        fr_free_bytes(bytes);
    read_header(c);
    if (c->imported->mNumLights)
        fr_warn(c->loader, "its lights are not drawn");
    c->materials = calloc(c->imported->mNumMaterials + 1u, sizeof *c->materials);
    c->meshes = calloc(c->imported->mNumMeshes + 1u, sizeof *c->meshes);
    if (!c->materials || !c->meshes)
        return fr_out_of_memory();
    for (unsigned i = 0; i < c->imported->mNumMeshes; i++) {
        fr_report_progress(c->loader, (i + 0.5) / c->imported->mNumMeshes);
        FR_TRY(convert_mesh(c, c->imported->mMeshes[i], &c->meshes[i]));
    }
    FR_TRY(add_hierarchy(c));
    FR_TRY(add_motion(c));
    for (size_t i = 0; i < c->nodes.count; i++)
        fr_separate_twin_faces(c->loader, (fr_node_id){c->nodes.items[i].id.id + 1},
                               count_parts(c, c->nodes.items[i].node));
    return c->loader->scene->failure;
}

fr_status fr_read_with_assimp(fr_loader *loader, fr_bytes *bytes, const char *ending) {
    converter c = {.loader = loader, .ending = ending};
    fr_status status = convert(&c, bytes);
    for (unsigned i = 0; c.meshes && i < c.imported->mNumMeshes; i++)
        fr_builder_free(&c.meshes[i]);
    free(c.meshes);
    free(c.materials);
    free(c.camera_indices.items);
    free(c.nodes.items);
    fr_free_fbx_facts(&c.facts);
    aiReleaseImport(c.imported);
    return status;
}
