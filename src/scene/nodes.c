// A scene's nodes: adding, changing, removing and finding them.
#include "scene/scene_data.h"

#include <stdlib.h>
#include <string.h>

static fr_stored_node *stored_node(const fr_scene *scene, fr_node_id id) {
    fr_stored_node *node = id.id && id.id <= scene->nodes.count ? &scene->nodes.items[id.id - 1] : NULL;
    return node && !node->removed ? node : NULL;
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

// Checks a node, and copies it with a name of its own.
static bool copy_node(fr_scene *scene, const fr_node *node, fr_node *copy) {
    if (!node)
        return fr_scene_note(scene, fr_fail(FR_ERROR_ARGUMENT, "the node is NULL"));
    *copy = *node;
    copy->name = "";
    const bool known = (!node->parent.id || stored_node(scene, node->parent)) &&
                       node->mesh.id <= scene->meshes.count && node->material.id <= scene->materials.count &&
                       node->skin.id <= scene->skins.count;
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
    fr_compose_node(scene, &stored);
    // A reader hangs a node's meshes under it and may add a root, which is why there are two to spare.
    if (stored.depth > FR_MAX_HIERARCHY_DEPTH + 2 || scene->nodes.count == FR_MAX_NODES) {
        fr_scene_note(scene,
                      fr_fail(FR_ERROR_LIMIT, "the hierarchy is past the limit of %d levels or %u nodes",
                              FR_MAX_HIERARCHY_DEPTH, FR_MAX_NODES));
    } else if (fr_scene_allocated(scene, FR_PUSH(scene->nodes, stored))) {
        scene->revision++;
        scene->relist = true;
        return (fr_node_id){(uint32_t)scene->nodes.count};
    }
    free_name(&stored.values);
    return (fr_node_id){0};
}

void fr_scene_set_node(fr_scene *scene, fr_node_id id, const fr_node *node) {
    fr_stored_node *stored = fr_node_to_change(scene, id);
    fr_node copy = {.name = ""};
    if (stored &&
        fr_scene_require(scene, !node || node->parent.id < id.id, FR_ERROR_ARGUMENT,
                         "a node's parent must have been added before it") &&
        copy_node(scene, node, &copy)) {
        free_name(&stored->values);
        stored->values = copy;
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

void fr_scene_remove_node(fr_scene *scene, fr_node_id id) {
    fr_stored_node *first = fr_node_to_change(scene, id);
    if (!first)
        return;
    first->removed = scene->relist = true;
    // Children come after their parents, so one pass finds all below it.
    for (fr_stored_node *node = first; node < scene->nodes.items + scene->nodes.count; node++)
        node->removed |= node->values.parent.id && !stored_node(scene, node->values.parent);
}

void fr_free_nodes(fr_scene *scene) {
    for (size_t i = 0; i < scene->nodes.count; i++) {
        free_name(&scene->nodes.items[i].values);
        free(scene->nodes.items[i].weights);
    }
    free(scene->nodes.items);
}

fr_node_id fr_scene_find_node(const fr_scene *scene, const char *name) {
    for (uint32_t i = 0; name && i < scene->nodes.count; i++)
        if (!scene->nodes.items[i].removed && strcmp(scene->nodes.items[i].values.name, name) == 0)
            return (fr_node_id){i + 1};
    return (fr_node_id){0};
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
