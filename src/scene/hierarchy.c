// From the tree of nodes to a flat list of instances with their bounds.
#include "scene/scene_data.h"

#include <stdlib.h>
#include <string.h>

void fr_compose_node(const fr_scene *scene, fr_stored_node *node) {
    const fr_stored_node *parent = node->parent_slot ? &scene->nodes.items[node->parent_slot - 1] : NULL;
    node->to_world = parent ? fr_mat4_mul(parent->to_world, node->values.transform) : node->values.transform;
    node->depth = parent ? parent->depth + 1 : 1;
    node->shown = !node->values.hidden && (!parent || parent->shown);
}

static int compare_instances(const void *left, const void *right) {
    const fr_instance *a = left, *b = right;
    if (a->material != b->material)
        return a->material < b->material ? -1 : 1;
    if (a->mesh != b->mesh)
        return a->mesh < b->mesh ? -1 : 1;
    if (a->mirrored != b->mirrored)
        return a->mirrored ? 1 : -1;
    return a->node < b->node ? -1 : a->node > b->node;
}

static bool keeps_angles(const fr_mat4 *m) {
    fr_vec3 axes[3];
    for (int i = 0; i < 3; i++)
        axes[i] = fr_v3(m->m[i][0], m->m[i][1], m->m[i][2]);
    const double square = fr_dot(axes[0], axes[0]);
    double error = 0;
    for (int i = 0; i < 3; i++)
        error += fabs(fr_dot(axes[i], axes[i]) - square) + fabs(fr_dot(axes[i], axes[(i + 1) % 3]));
    return error < 1e-4 * square;
}

static void place_instance(const fr_scene *scene, fr_instance *instance) {
    const fr_mat4 *m = &scene->nodes.items[instance->node_slot - 1].to_world;
    instance->pose = 0;
    instance->to_world = fr_mat4_mul(*m, fr_translation(fr_instance_mesh(scene, instance)->origin));
    instance->mirrored = fr_mat4_determinant(*m) < 0;
    instance->projective = m->m[0][3] != 0 || m->m[1][3] != 0 || m->m[2][3] != 0 || m->m[3][3] != 1;
    instance->stretched = !keeps_angles(m);
}

static bool list_instances(fr_scene *scene) {
    scene->instances.count = 0;
    for (uint32_t i = 0; i < scene->nodes.count; i++) {
        const fr_node *node = &scene->nodes.items[i].values;
        if (!node->mesh.id || !scene->nodes.items[i].shown)
            continue;
        fr_instance instance = {
            .node = scene->node_ids.entries.items[i].id,
            .mesh = node->mesh.id,
            .material = node->material.id,
            .node_slot = i + 1,
            .mesh_slot = fr_slot(&scene->mesh_ids, node->mesh.id),
            .material_slot = fr_slot(&scene->material_ids, node->material.id),
            .margin = fr_scene_material(scene, node->material)->displacement,
        };
        place_instance(scene, &instance);
        if (!FR_PUSH(scene->instances, instance))
            return false;
    }
    FR_SHRINK(scene->instances);
    if (scene->instances.count)
        qsort(scene->instances.items, scene->instances.count, sizeof(fr_instance), compare_instances);
    return true;
}

// A turned box is larger than the turned mesh, so a small scene bounds each vertex instead.
static fr_box instance_bounds(const fr_scene *scene, const fr_instance *instance, size_t vertex_budget) {
    const fr_stored_mesh *mesh = fr_instance_mesh(scene, instance);
    bool turned = instance->projective;
    for (int row = 0; row < 3; row++) {
        fr_vec4 r = fr_mat4_row(instance->to_world, row);
        turned |= (r.x != 0) + (r.y != 0) + (r.z != 0) > 1;
    }
    if (!turned || instance->pose || instance->margin > 0 || mesh->index_count > vertex_budget) {
        const fr_box rest = fr_bvh_bounds(&mesh->clusters);
        const fr_vec3 margin = fr_v3(instance->margin, instance->margin, instance->margin);
        return fr_box_transform((fr_box){.min = fr_sub(rest.min, margin), .max = fr_add(rest.max, margin)},
                                instance->to_world);
    }
    fr_box box = fr_box_empty();
    for (size_t corner = 0; corner < mesh->index_count; corner++)
        box = fr_box_include(box, fr_transform_point(instance->to_world, fr_corner_position(mesh, corner)));
    return box;
}

// A node that is squashed flat has no direction, so the camera then stays as it was.
static void follow_node(const fr_scene *scene, fr_scene_camera *stored) {
    if (!stored->node.id)
        return;
    const fr_mat4 to_world = fr_any_node(scene, stored->node)->to_world;
    const double distance = fr_camera_distance(&stored->camera);
    const fr_vec3 gaze = fr_normalize(fr_transform_direction(to_world, fr_v3(0, 0, -1)));
    const fr_vec3 up = fr_normalize(fr_transform_direction(to_world, fr_v3(0, 1, 0)));
    if (!(fr_length(fr_cross(gaze, up)) > 0))
        return;
    stored->camera.eye = fr_transform_point(to_world, fr_v3(0, 0, 0));
    stored->camera.target = fr_step(stored->camera.eye, gaze, distance > 0 ? distance : 1);
    stored->camera.up = up;
}

static const fr_box EVERYWHERE = {{-INFINITY, -INFINITY, -INFINITY}, {INFINITY, INFINITY, INFINITY}};

static bool same_matrix(const fr_mat4 *a, const fr_mat4 *b) {
    bool same = true;
    for (int i = 0; i < 16; i++)
        same &= a->m[i / 4][i % 4] == b->m[i / 4][i % 4];
    return same;
}

static void derive(fr_scene *scene) {
    // Parents come before their children, so one pass does the job of a matrix stack.
    for (size_t i = 0; i < scene->nodes.count; i++)
        fr_compose_node(scene, &scene->nodes.items[i]);
    if (scene->relist && !list_instances(scene))
        fr_scene_note(scene, fr_out_of_memory());
    if (!fr_bvh_resize(&scene->instance_bvh, scene->instances.count))
        fr_scene_note(scene, fr_out_of_memory());

    // Exact bounds are worth a moment for a node that is new, but not in every frame of an animation or a
    // game.
    size_t budget = scene->relist ? 4000000 / (scene->instances.count + 1) : 0;
    size_t poses_used = 0;
    memset(scene->primitives, 0, sizeof scene->primitives);
    scene->moved = scene->relist || scene->restyled ? EVERYWHERE : fr_box_empty();
    scene->moved_since = scene->updated_revision;
    for (size_t i = 0; i < scene->instance_bvh.leaf_count; i++) {
        const fr_mat4 before = scene->instances.items[i].to_world;
        place_instance(scene, &scene->instances.items[i]);
        fr_pose_instance(scene, &scene->instances.items[i], &poses_used);
        const bool is_new = scene->restyled || scene->instances.items[i].node > scene->last_derived_node;
        fr_box box = instance_bounds(scene, &scene->instances.items[i], is_new ? budget : 0);
        if (!(fr_length(box.min) + fr_length(box.max) < 1e37))
            fr_scene_note(scene,
                          fr_fail(FR_ERROR_FORMAT,
                                  "the scene reaches past 1e37, which floats cannot draw; scale it down"));
        if (!scene->relist &&
            (scene->instances.items[i].pose || !same_matrix(&before, &scene->instances.items[i].to_world)))
            scene->moved = fr_box_union(scene->moved, fr_box_union(box, scene->instance_bvh.boxes[i]));
        scene->instance_bvh.boxes[i] = box;
        const fr_stored_mesh *mesh = fr_instance_mesh(scene, &scene->instances.items[i]);
        scene->primitives[mesh->primitive] += mesh->index_count / fr_corner_count(mesh->primitive);
    }
    fr_drop_spare_poses(scene, poses_used);
    fr_bvh_refit(&scene->instance_bvh);
    scene->bounds = fr_exact_bounds(scene);
    for (size_t i = 0; i < scene->cameras.count; i++)
        follow_node(scene, &scene->cameras.items[i]);
    scene->relist = scene->restyled = false;
    scene->last_derived_node = scene->node_ids.last_id;
    scene->updated_revision = scene->revision;
}

void fr_scene_refresh(const fr_scene *scene) {
    if (scene->updated_revision != scene->revision)
        derive((fr_scene *)scene); // every scene comes from fr_scene_create, so none is really const
}

fr_status fr_scene_update(fr_scene *scene) {
    FR_NOT_NULL(scene);
    fr_scene_refresh(scene);
    fr_status status = scene->failure;
    scene->failure = fr_ok();
    return status;
}

fr_box fr_scene_changes(const fr_scene *scene, uint64_t revision) {
    fr_scene_refresh(scene);
    if (revision == scene->revision)
        return fr_box_empty();
    return revision == scene->moved_since ? scene->moved : EVERYWHERE;
}

fr_scene_info fr_scene_describe(const fr_scene *scene) {
    fr_scene_refresh(scene);
    return (fr_scene_info){
        .triangles = scene->primitives[FR_TRIANGLES],
        .lines = scene->primitives[FR_LINES],
        .points = scene->primitives[FR_POINTS],
        .meshes = scene->mesh_ids.last_id,
        .instances = scene->instances.count,
        .materials = scene->material_ids.last_id,
        .textures = scene->texture_ids.last_id,
        .camera_count = scene->cameras.count,
        .cameras = scene->cameras.items,
        .bounds = scene->bounds,
        .environment = scene->environment,
        .animated = scene->animate || scene->animations.list.count,
        .nodes = scene->node_ids.last_id,
        .revision = scene->revision,
        .light_count = scene->lights.count,
        .animation_count = scene->animations.list.count,
        .lights = scene->lights.items,
        .variant_count = scene->variants.count,
        .variants = (const char *const *)scene->variants.items,
    };
}
