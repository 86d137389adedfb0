// Turns Assimp's meshes, nodes and cameras into ours.
#include "formats/assimp/assimp_reader.h"
#include "formats/mesh_builder.h"

#include <assimp/cimport.h>
#include <assimp/version.h>
#include <stdlib.h>
#include <string.h>

typedef struct converter {
    fr_loader *loader;
    const char *ending;
    const struct aiScene *imported;
    struct converted_material {
        fr_material_id id;
        int uv_set;
    } * materials;
    fr_mesh_builder *meshes;
    FR_ARRAY(size_t) camera_indices; // in the file, for each of the scene's cameras
} converter;

static fr_vec3 to_vec3(struct aiVector3D v) {
    return fr_v3(v.x, v.y, v.z);
}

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
        material->id = fr_assimp_material(c->loader, c->imported, mesh, &material->uv_set);
    builder->material = material->id;
    builder->expected_triangles = mesh->mNumFaces;
    if (mesh->mNumBones)
        fr_warn(c->loader,
                "its skins are not drawn, so meshes keep their bind pose; export it as glTF for those");
    if (mesh->mNumAnimMeshes)
        fr_warn(c->loader, "morph targets are not drawn");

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
    return ok ? fr_builder_finish(builder) : fr_out_of_memory();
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
    if (c->imported->mNumCameras && strcmp(c->ending, ".3ds") == 0) {
        fr_warn(c->loader, "its cameras are left out: Assimp loses where 3DS cameras look");
        return fr_ok();
    }
    for (size_t index = 0; index < c->imported->mNumCameras; index++)
        if (strcmp(c->imported->mCameras[index]->mName.data, node->mName.data) == 0)
            return add_camera(c, convert_camera(c->imported->mCameras[index], c->ending), index, to_world);
    return fr_ok();
}

static fr_mat4 to_mat4(const struct aiMatrix4x4 *m) {
    return fr_mat4_from_rows((double[]){m->a1, m->a2, m->a3, m->a4, m->b1, m->b2, m->b3, m->b4, m->c1, m->c2,
                                        m->c3, m->c4, m->d1, m->d2, m->d3, m->d4});
}

// A node that waits to be added.
typedef struct pending_node {
    const struct aiNode *node;
    fr_node_id parent;
} pending_node;

static fr_status add_node(converter *c, pending_node pending, fr_node_id *id) {
    fr_scene *scene = c->loader->scene;
    fr_mat4 transform = to_mat4(&pending.node->mTransformation);
    *id = fr_scene_add_node(
        scene,
        &(fr_node){.parent = pending.parent, .transform = transform, .name = pending.node->mName.data});
    FR_TRY(scene->failure);
    for (unsigned i = 0; i < pending.node->mNumMeshes; i++) {
        if (pending.node->mMeshes[i] >= c->imported->mNumMeshes)
            return fr_fail(FR_ERROR_FORMAT, "a node names a mesh that does not exist");
        const fr_mesh_builder *mesh = &c->meshes[pending.node->mMeshes[i]];
        for (size_t k = 0; k < mesh->parts.count; k++)
            fr_scene_add_node(scene, &(fr_node){.parent = *id,
                                                .mesh = mesh->parts.items[k].mesh,
                                                .material = mesh->parts.items[k].material,
                                                .name = pending.node->mName.data});
    }
    return add_cameras_of(c, pending.node, fr_any_node(scene, *id)->to_world);
}

static fr_status add_hierarchy(converter *c) {
    const pending_node root = {.node = c->imported->mRootNode};
    FR_ARRAY(pending_node) queue = {0};
    fr_status status = !root.node || FR_PUSH(queue, root) ? fr_ok() : fr_out_of_memory();
    for (size_t next = 0; next < queue.count && status.code == FR_OK; next++) {
        pending_node pending = queue.items[next];
        fr_node_id id;
        status = add_node(c, pending, &id);
        for (unsigned i = 0; i < pending.node->mNumChildren && status.code == FR_OK; i++) {
            if (pending.node->mChildren[i] &&
                !FR_PUSH(queue, (pending_node){.node = pending.node->mChildren[i], .parent = id}))
                status = fr_out_of_memory();
        }
    }
    free(queue.items);
    return status;
}

static fr_status convert(converter *c, fr_bytes *bytes) {
    FR_TRY(fr_assimp_import(c->loader, bytes, c->ending, &c->imported));
    fr_free_bytes(bytes);
    if (c->imported->mNumAnimations)
        fr_warn(c->loader, "animation is not drawn; the model keeps its rest pose");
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
    return add_hierarchy(c);
}

fr_status fr_read_with_assimp(fr_loader *loader, fr_bytes *bytes, const char *ending) {
    converter c = {.loader = loader, .ending = ending};
    fr_status status = convert(&c, bytes);
    for (unsigned i = 0; c.meshes && i < c.imported->mNumMeshes; i++)
        fr_builder_free(&c.meshes[i]);
    free(c.meshes);
    free(c.materials);
    free(c.camera_indices.items);
    aiReleaseImport(c.imported);
    return status;
}
