// A scene's nodes: adding, changing and finding them.
#include "scene/scene_data.h"

#include <stdlib.h>
#include <string.h>

static fr_stored_node *stored_node(const fr_scene *scene, fr_node_id id) {
    const uint32_t slot = fr_slot(&scene->node_ids, id.id);
    return slot ? &scene->nodes.items[slot - 1] : NULL;
}

fr_stored_node *fr_node_to_change(fr_scene *scene, fr_node_id id) {
    fr_stored_node *node = stored_node(scene, id);
    fr_scene_require(scene, node, FR_ERROR_ARGUMENT, "the scene has no such node, or it was removed");
    scene->revision++;
    return node;
}

static bool check_transform(fr_scene *scene, fr_mat4 *transform) {
    bool zero = true;
    for (int i = 0; i < 16; i++)
        zero &= transform->m[i / 4][i % 4] == 0;
    if (zero)
        *transform = fr_mat4_identity();
    return fr_scene_require(scene, fr_mat4_is_finite(*transform), FR_ERROR_FORMAT,
                            "a node's transform is not finite");
}

static void free_name(const fr_node *node) {
    if (*node->name)
        free((void *)node->name);
}

void fr_empty_node(fr_stored_node *node) {
    free_name(&node->values);
    free(node->weights);
    node->values.name = "";
    node->weights = NULL;
    node->weight_count = 0;
}

void fr_count_uses_of_node(fr_scene *scene, const fr_node *node, int change) {
    fr_count_user(&scene->node_ids, node->parent.id, change);
    fr_count_user(&scene->mesh_ids, node->mesh.id, change);
    fr_count_user(&scene->material_ids, node->material.id, change);
    fr_count_user(&scene->skin_ids, node->skin.id, change);
}

// Checks a node, and copies it with a name of its own.
static bool copy_node(fr_scene *scene, const fr_node *node, fr_node *copy) {
    if (!node)
        return fr_scene_note(scene, fr_fail(FR_ERROR_ARGUMENT, "the node is NULL"));
    *copy = *node;
    copy->name = "";
    const bool known = fr_is_none_or_alive(&scene->node_ids, node->parent.id) &&
                       fr_is_none_or_alive(&scene->mesh_ids, node->mesh.id) &&
                       fr_is_none_or_alive(&scene->material_ids, node->material.id) &&
                       fr_is_none_or_alive(&scene->skin_ids, node->skin.id);
    if (!fr_scene_require(scene, known, FR_ERROR_ARGUMENT,
                          "a node names a parent, mesh, material or skin that the scene lacks") ||
        !check_transform(scene, &copy->transform))
        return false;
    if (!node->name || !*node->name)
        return true;
    char *name = fr_duplicate_text(node->name);
    if (name) {
        fr_make_printable(name);
        copy->name = name;
    }
    return fr_scene_allocated(scene, name);
}

fr_node_id fr_scene_add_node(fr_scene *scene, const fr_node *node) {
    fr_stored_node stored = {.values.name = ""};
    if (!copy_node(scene, node, &stored.values))
        return (fr_node_id){0};
    stored.parent_slot = fr_slot(&scene->node_ids, stored.values.parent.id);
    fr_compose_node(scene, &stored);
    fr_node_id id = {0};
    // A reader hangs a node's meshes under it and may add a root, which is why there are two to spare.
    if (stored.depth > FR_MAX_HIERARCHY_DEPTH + 2 ||
        scene->nodes.count - scene->node_ids.removals == FR_MAX_NODES)
        fr_scene_note(scene,
                      fr_fail(FR_ERROR_LIMIT, "the hierarchy is past the limit of %d levels or %u nodes",
                              FR_MAX_HIERARCHY_DEPTH, FR_MAX_NODES));
    else
        id.id = fr_take_id(scene, &scene->node_ids, FR_RESERVE(scene->nodes, 1));
    if (!id.id) {
        free_name(&stored.values);
        return id;
    }
    scene->nodes.items[scene->nodes.count++] = stored;
    fr_count_uses_of_node(scene, &stored.values, 1);
    scene->revision++;
    scene->relist = true;
    return id;
}

void fr_scene_set_node(fr_scene *scene, fr_node_id id, const fr_node *node) {
    fr_stored_node *stored = fr_node_to_change(scene, id);
    fr_node copy = {.name = ""};
    if (stored &&
        fr_scene_require(scene, !node || node->parent.id < id.id, FR_ERROR_ARGUMENT,
                         "a node's parent must have been added before it") &&
        copy_node(scene, node, &copy)) {
        free_name(&stored->values);
        fr_count_uses_of_node(scene, &stored->values, -1);
        fr_count_uses_of_node(scene, &copy, 1);
        stored->values = copy;
        stored->parent_slot = fr_slot(&scene->node_ids, copy.parent.id);
        scene->relist = true;
    }
}

void fr_scene_set_transform(fr_scene *scene, fr_node_id id, fr_mat4 transform) {
    fr_stored_node *node = fr_node_to_change(scene, id);
    if (node && check_transform(scene, &transform))
        node->values.transform = transform;
}

void fr_scene_set_hidden(fr_scene *scene, fr_node_id id, bool hidden) {
    fr_stored_node *node = fr_node_to_change(scene, id);
    if (node && node->values.hidden != hidden) {
        node->values.hidden = hidden;
        scene->relist = true;
    }
}

void fr_free_nodes(fr_scene *scene) {
    for (size_t i = 0; i < scene->nodes.count; i++) {
        fr_stored_node *node = &scene->nodes.items[i];
        if (node->model && --node->model->instance_count == 0)
            fr_free_model(node->model);
        fr_empty_node(node);
    }
    free(scene->nodes.items);
}

// Parents come before their children, so the climb can stop once it has passed the ancestor.
static bool is_below(const fr_scene *scene, uint32_t slot, uint32_t ancestor) {
    while (slot > ancestor)
        slot = scene->nodes.items[slot - 1].parent_slot;
    return slot == ancestor;
}

fr_node_id fr_scene_find_node_below(const fr_scene *scene, fr_node_id ancestor, const char *name) {
    if (!name || !fr_is_none_or_alive(&scene->node_ids, ancestor.id))
        return (fr_node_id){0};
    const uint32_t top = fr_slot(&scene->node_ids, ancestor.id);
    for (uint32_t slot = top + 1; slot <= scene->nodes.count; slot++) {
        const fr_entry *entry = fr_entry_at(&scene->node_ids, slot);
        if (!entry->removed && strcmp(scene->nodes.items[slot - 1].values.name, name) == 0 &&
            is_below(scene, slot, top))
            return (fr_node_id){entry->id};
    }
    return (fr_node_id){0};
}

fr_node_id fr_scene_find_node(const fr_scene *scene, const char *name) {
    return fr_scene_find_node_below(scene, (fr_node_id){0}, name);
}

const fr_node *fr_scene_node(const fr_scene *scene, fr_node_id id) {
    const fr_stored_node *node = stored_node(scene, id);
    return node ? &node->values : NULL;
}

fr_mat4 fr_scene_node_to_world(const fr_scene *scene, fr_node_id id) {
    fr_scene_refresh(scene);
    const fr_stored_node *node = stored_node(scene, id);
    return node ? node->to_world : fr_mat4_identity();
}
