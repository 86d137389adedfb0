// From a node's skin and weights to the deformation of its instance.
#include "scene/scene_data.h"

#include <stdlib.h>

fr_skin_id fr_scene_add_skin(fr_scene *scene, const fr_node_id *joints, const fr_mat4 *inverse_binds,
                             uint32_t count) {
    bool sound = joints && count;
    for (uint32_t i = 0; sound && i < count; i++)
        sound = fr_scene_node(scene, joints[i]) && (!inverse_binds || fr_mat4_is_finite(inverse_binds[i]));
    if (!fr_scene_require(scene, sound, FR_ERROR_FORMAT,
                          "a skin needs joints that are nodes of the scene, and finite matrices"))
        return (fr_skin_id){0};
    fr_stored_skin skin;
    const bool copied = fr_copy_skin(joints, inverse_binds, count, &skin);
    const fr_skin_id id = {fr_take_id(scene, &scene->skin_ids, copied && FR_RESERVE(scene->skins, 1))};
    if (id.id)
        scene->skins.items[scene->skins.count++] = skin;
    else
        fr_free_skin(&skin);
    return id;
}

bool fr_copy_skin(const fr_node_id *joints, const fr_mat4 *inverse_binds, uint32_t count,
                  fr_stored_skin *copy) {
    *copy = (fr_stored_skin){
        .joints = fr_duplicate(joints, count * sizeof *joints),
        .inverse_binds = fr_duplicate(inverse_binds, count * sizeof *inverse_binds),
        .count = count,
    };
    return copy->joints && !copy->inverse_binds == !inverse_binds;
}

void fr_free_skin(fr_stored_skin *skin) {
    free(skin->joints);
    free(skin->inverse_binds);
}

void fr_scene_set_weights(fr_scene *scene, fr_node_id id, const float *weights, uint32_t count) {
    fr_stored_node *node = fr_node_to_change(scene, id);
    if (!node ||
        !fr_scene_require(scene, weights && count && fr_all_finite(weights, count), FR_ERROR_FORMAT,
                          "morph weights must be finite numbers") ||
        !fr_scene_require(scene, !node->weights || count == node->weight_count, FR_ERROR_ARGUMENT,
                          "a node's number of morph weights cannot change"))
        return;
    node->weights = node->weights ? node->weights : malloc(2 * sizeof *weights * count);
    if (!node->weights) {
        fr_scene_note(scene, fr_out_of_memory());
        return;
    }
    node->weight_count = count;
    memcpy(node->weights, weights, count * sizeof *weights);
    memcpy(node->weights + count, weights, count * sizeof *weights);
}

static void free_poses_from(fr_scene *scene, size_t first) {
    for (size_t i = first; i < scene->poses.count; i++) {
        free(scene->poses.items[i].clusters.boxes);
        free(scene->poses.items[i].deformation.joints.items);
        free(scene->poses.items[i].deformation.targets.items);
    }
    scene->poses.count = first;
}

void fr_drop_spare_poses(fr_scene *scene, size_t used) {
    if (scene->poses.count > 2 * used + 16) {
        free_poses_from(scene, used);
        FR_SHRINK(scene->poses);
    }
}

void fr_free_poses(fr_scene *scene) {
    free_poses_from(scene, 0);
    for (size_t i = 0; i < scene->skins.count; i++)
        fr_free_skin(&scene->skins.items[i]);
    free(scene->poses.items);
    free(scene->skins.items);
}

static bool take_weights(const fr_scene *scene, const fr_stored_node *node, fr_stored_mesh *posed) {
    while (!node->weights && node->parent_slot)
        node = &scene->nodes.items[node->parent_slot - 1];
    for (uint32_t i = 0; node->weights && i < node->weight_count && i < posed->target_count; i++)
        if (node->weights[i] != 0 &&
            !FR_PUSH(posed->deformation.targets, (fr_active_target){.index = i, .weight = node->weights[i]}))
            return false;
    return true;
}

// The joints lead into the world. They are taken relative to the first, in double, so that floats suffice far
// from the origin.
static bool take_joints(const fr_scene *scene, const fr_stored_skin *skin, fr_stored_mesh *posed,
                        fr_instance *instance) {
    if (!FR_RESERVE(posed->deformation.joints, posed->reach.joint_count))
        return false;
    const fr_vec3 anchor = fr_transform_point(fr_any_node(scene, skin->joints[0])->to_world, fr_v3(0, 0, 0));
    instance->to_world = fr_translation(anchor);
    instance->mirrored = instance->projective = instance->stretched = false;
    for (uint32_t i = 0; i < posed->reach.joint_count; i++) {
        fr_mat4 m = fr_any_node(scene, skin->joints[i])->to_world;
        m = fr_mat4_mul(fr_translation(fr_mul(anchor, -1)),
                        skin->inverse_binds ? fr_mat4_mul(m, skin->inverse_binds[i]) : m);
        m = fr_mat4_mul(m, fr_translation(posed->origin));
        if (i == posed->reach.joints.items[0])
            instance->mirrored = fr_mat4_determinant(m) < 0;
        fr_joint_rows *joint = &posed->deformation.joints.items[posed->deformation.joints.count++];
        for (int k = 0; k < 12; k++)
            joint->rows[k / 4][k % 4] = (float)fmax(-1e38, fmin(m.m[k % 4][k / 4], 1e38));
    }
    return true;
}

void fr_pose_instance(fr_scene *scene, fr_instance *instance, size_t *poses_used) {
    const fr_stored_mesh *rest = &scene->meshes.items[instance->mesh_slot - 1];
    const fr_stored_node *node = &scene->nodes.items[instance->node_slot - 1];
    const uint32_t skin_slot = rest->influences ? fr_slot(&scene->skin_ids, node->values.skin.id) : 0;
    const fr_stored_skin *skin = skin_slot ? &scene->skins.items[skin_slot - 1] : NULL;
    if ((!skin && !rest->target_count) ||
        !fr_scene_require(scene, !skin || rest->reach.joint_count <= skin->count, FR_ERROR_FORMAT,
                          "a mesh uses a joint that its skin does not have") ||
        !fr_scene_allocated(scene,
                            *poses_used < scene->poses.count || FR_PUSH(scene->poses, (fr_stored_mesh){0})))
        return;
    // The pose keeps its own memory from one frame to the next.
    fr_stored_mesh *posed = &scene->poses.items[*poses_used], kept = *posed;
    *posed = *rest;
    posed->clusters = kept.clusters;
    posed->deformation = kept.deformation;
    posed->deformation.joints.count = posed->deformation.targets.count = 0;
    if (fr_scene_allocated(scene, take_weights(scene, node, posed) &&
                                      (!skin || take_joints(scene, skin, posed, instance)) &&
                                      fr_mesh_bound_posed_clusters(rest, posed)))
        instance->pose = (uint32_t)++ * poses_used;
}
