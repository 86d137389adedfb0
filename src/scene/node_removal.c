// Removes nodes, with the lights, skins and models that are nothing without them.
#include "scene/scene_data.h"

static void drop_lights_of(fr_scene *scene, uint32_t node) {
    size_t kept = 0;
    for (size_t i = 0; i < scene->lights.count; i++)
        if (scene->lights.items[i].node.id != node)
            scene->lights.items[kept++] = scene->lights.items[i];
    scene->lights.count = kept;
    FR_SHRINK(scene->lights);
}

// Its transform stays, in case it is a joint. A model that loses its last instance joins the `unused`.
// True when a sweep is due.
static bool remove_one(fr_scene *scene, uint32_t slot, fr_model **unused) {
    fr_stored_node *node = &scene->nodes.items[slot - 1];
    if (node->model && --node->model->instance_count == 0) {
        node->model->next_unused = *unused;
        *unused = node->model;
    }
    node->model = NULL;
    if (node->has_light)
        drop_lights_of(scene, fr_entry_at(&scene->node_ids, slot)->id);
    fr_count_uses_of_node(scene, &node->values, -1);
    fr_empty_node(node);
    node->values = (fr_node){
        .parent = node->values.parent, .transform = node->values.transform, .name = "", .hidden = true};
    return fr_strike_off(&scene->node_ids, slot);
}

static bool has_living_joint(const fr_scene *scene, const fr_stored_skin *skin) {
    for (uint32_t i = 0; i < skin->count; i++)
        if (fr_slot(&scene->node_ids, skin->joints[i].id))
            return true;
    return false;
}

static void sweep_skins(fr_scene *scene) {
    for (uint32_t slot = 1; slot <= scene->skins.count; slot++) {
        fr_stored_skin *skin = &scene->skins.items[slot - 1];
        if (!fr_entry_at(&scene->skin_ids, slot)->users && !has_living_joint(scene, skin)) {
            fr_free_skin(skin);
            fr_strike_off(&scene->skin_ids, slot);
        }
    }
    FR_SWEEP(scene->skin_ids, scene->skins);
}

// A user keeps a removed node from being swept out. So it goes on following its ancestors.
static void keep_with_ancestors(fr_scene *scene, fr_node_id id) {
    for (uint32_t slot = fr_any_slot(&scene->node_ids, id.id); slot;
         slot = scene->nodes.items[slot - 1].parent_slot) {
        fr_entry *entry = fr_entry_at(&scene->node_ids, slot);
        if (!entry->removed || entry->users)
            return;
        entry->users = 1;
    }
}

static void sweep_nodes(fr_scene *scene) {
    fr_roster *ids = &scene->node_ids;
    for (size_t i = 0; i < ids->entries.count; i++)
        if (ids->entries.items[i].removed)
            ids->entries.items[i].users = 0;
    for (size_t i = 0; i < scene->skins.count; i++)
        for (uint32_t joint = 0; joint < scene->skins.items[i].count; joint++)
            keep_with_ancestors(scene, scene->skins.items[i].joints[joint]);
    for (size_t i = 0; i < scene->cameras.count; i++)
        keep_with_ancestors(scene, scene->cameras.items[i].node);
    FR_SWEEP(scene->node_ids, scene->nodes);
    for (size_t i = 0; i < scene->nodes.count; i++)
        scene->nodes.items[i].parent_slot = fr_any_slot(ids, scene->nodes.items[i].values.parent.id);
}

static bool is_orphan(const fr_scene *scene, uint32_t slot) {
    const uint32_t parent = scene->nodes.items[slot - 1].parent_slot;
    return !fr_entry_at(&scene->node_ids, slot)->removed && parent &&
           fr_entry_at(&scene->node_ids, parent)->removed;
}

void fr_scene_remove_node(fr_scene *scene, fr_node_id id) {
    if (!fr_node_to_change(scene, id))
        return;
    // Children come after their parents, and are their users. So one pass finds all, and knows when it has.
    const uint32_t first = fr_slot(&scene->node_ids, id.id);
    bool sweeps = false;
    fr_model *unused = NULL;
    for (uint32_t slot = first, left = 1; left; slot++)
        if (slot == first || is_orphan(scene, slot)) {
            left = left - 1 + fr_entry_at(&scene->node_ids, slot)->users;
            sweeps = remove_one(scene, slot, &unused);
        }
    while (unused) {
        fr_model *model = unused;
        unused = model->next_unused;
        fr_remove_model(scene, model);
    }
    if (sweeps) {
        sweep_skins(scene);
        sweep_nodes(scene);
    }
    scene->relist = true;
}
