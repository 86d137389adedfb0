// Takes another scene in as a model, and makes instances of it. The meshes, materials and textures go into
// the scene once. The nodes, skins and lights are kept as a pattern, and each instance gets its own.
#include "scene/scene_data.h"

#include <stdlib.h>

// From the ids of the model's own scene to those that its things have now.
typedef struct import {
    fr_scene *scene;
    const fr_scene *source;
    fr_model *model;
    uint32_t *meshes, *materials, *textures; // by their slots in the source, where 0 gives 0
} import;

static bool import_textures(const import *in) {
    for (uint32_t slot = 1; slot <= in->source->textures.count; slot++) {
        if (fr_entry_at(&in->source->texture_ids, slot)->removed)
            continue;
        in->textures[slot] = fr_scene_add_texture(in->scene, &in->source->textures.items[slot - 1].values).id;
        if (!in->textures[slot])
            return false;
    }
    return true;
}

static void renumber_maps(const import *in, fr_map *maps, size_t count) {
    for (size_t i = 0; i < count; i++)
        maps[i].texture.id = in->textures[fr_slot(&in->source->texture_ids, maps[i].texture.id)];
}

static bool import_materials(const import *in) {
    for (uint32_t slot = 1; slot <= in->source->materials.count; slot++) {
        if (fr_entry_at(&in->source->material_ids, slot)->removed)
            continue;
        fr_stored_material copy = in->source->materials.items[slot - 1];
        renumber_maps(in, copy.values.maps, FR_MAP_COUNT);
        renumber_maps(in, copy.values.layers.maps, FR_LAYER_MAP_COUNT);
        renumber_maps(in, &copy.values.layers.iridescence_map, 1);
        renumber_maps(in, &copy.values.layers.iridescence_thickness_map, 1);
        renumber_maps(in, &copy.values.layers.anisotropy_map, 1);
        in->materials[slot] = fr_scene_add_named_material(in->scene, &copy.values, copy.name).id;
        if (!in->materials[slot])
            return false;
    }
    return true;
}

static bool import_meshes(const import *in) {
    for (uint32_t slot = 1; slot <= in->source->meshes.count; slot++) {
        const fr_entry *entry = fr_entry_at(&in->source->mesh_ids, slot);
        if (entry->removed)
            continue;
        const fr_mesh mesh = fr_scene_mesh(in->source, (fr_mesh_id){entry->id});
        in->meshes[slot] = fr_scene_add_mesh(in->scene, &mesh).id;
        if (!in->meshes[slot])
            return false;
    }
    return true;
}

// The pattern is a user too, so nothing that a later instance needs can be removed.
static void count_uses(fr_scene *scene, const fr_node *node, int change) {
    fr_count_uses_of_node(scene, &(fr_node){.mesh = node->mesh, .material = node->material}, change);
}

static bool import_node(const import *in, const fr_stored_node *original) {
    const fr_scene *source = in->source;
    if (!FR_RESERVE(in->model->nodes, 1))
        return false;
    fr_stored_node *node = &in->model->nodes.items[in->model->nodes.count++];
    *node = *original;
    node->values.parent.id = original->parent_slot;
    node->values.mesh.id = in->meshes[fr_slot(&source->mesh_ids, original->values.mesh.id)];
    node->values.material.id = in->materials[fr_slot(&source->material_ids, original->values.material.id)];
    node->values.skin.id = fr_slot(&source->skin_ids, original->values.skin.id);
    node->values.name = fr_duplicate_text(original->values.name);
    node->weights = fr_duplicate(original->weights, 2 * sizeof(float) * original->weight_count);
    count_uses(in->scene, &node->values, 1);
    return node->values.name && !node->weights == !original->weights;
}

static bool import_skin(const import *in, const fr_stored_skin *original) {
    if (!FR_RESERVE(in->model->skins, 1))
        return false;
    fr_stored_skin *skin = &in->model->skins.items[in->model->skins.count++];
    const bool copied = fr_copy_skin(original->joints, original->inverse_binds, original->count, skin);
    for (uint32_t i = 0; copied && i < skin->count; i++)
        skin->joints[i].id = fr_any_slot(&in->source->node_ids, skin->joints[i].id);
    return copied;
}

static bool import_pattern(const import *in) {
    const fr_scene *source = in->source;
    bool ok = true;
    for (size_t i = 0; ok && i < source->nodes.count; i++)
        ok = import_node(in, &source->nodes.items[i]);
    for (size_t i = 0; ok && i < source->skins.count; i++)
        ok = import_skin(in, &source->skins.items[i]);
    for (size_t i = 0; ok && i < source->lights.count; i++) {
        fr_light light = source->lights.items[i];
        light.node.id = fr_slot(&source->node_ids, light.node.id);
        ok = FR_PUSH(in->model->lights, light);
    }
    for (size_t i = 0; ok && i < source->animations.list.count; i++)
        ok = fr_copy_animation(&source->animations.list.items[i], &source->node_ids, &in->model->animations);
    return fr_scene_allocated(in->scene, ok);
}

static bool import_model(fr_scene *scene, const fr_scene *source, fr_model *model) {
    const import in = {
        .scene = scene,
        .source = source,
        .model = model,
        .meshes = calloc(source->meshes.count + 1, sizeof(uint32_t)),
        .materials = calloc(source->materials.count + 1, sizeof(uint32_t)),
        .textures = calloc(source->textures.count + 1, sizeof(uint32_t)),
    };
    model->meshes.after = scene->mesh_ids.last_id;
    model->materials.after = scene->material_ids.last_id;
    model->textures.after = scene->texture_ids.last_id;
    bool ok = in.meshes && in.materials && in.textures;
    fr_scene_allocated(scene, ok);
    ok = ok && import_textures(&in) && import_materials(&in) && import_meshes(&in) && import_pattern(&in);
    model->meshes.last = scene->mesh_ids.last_id;
    model->materials.last = scene->material_ids.last_id;
    model->textures.last = scene->texture_ids.last_id;
    free(in.meshes);
    free(in.materials);
    free(in.textures);
    return ok;
}

static bool stamp_node(fr_scene *scene, const fr_stored_node *pattern, fr_node_id root) {
    fr_node values = pattern->values;
    values.parent.id += root.id;
    values.skin.id = 0; // until its joints are there
    fr_stored_node *node = fr_any_node(scene, fr_scene_add_node(scene, &values));
    if (!node)
        return false;
    node->has_placement = pattern->has_placement;
    node->rest = pattern->rest;
    node->weights = fr_duplicate(pattern->weights, 2 * sizeof(float) * pattern->weight_count);
    node->weight_count = node->weights ? pattern->weight_count : 0;
    return fr_scene_allocated(scene, node->weight_count == pattern->weight_count);
}

static bool stamp_skin(fr_scene *scene, const fr_stored_skin *pattern, fr_node_id root) {
    fr_node_id *joints = fr_duplicate(pattern->joints, pattern->count * sizeof *joints);
    for (uint32_t i = 0; joints && i < pattern->count; i++)
        joints[i].id += root.id;
    const bool added = fr_scene_allocated(scene, joints) &&
                       fr_scene_add_skin(scene, joints, pattern->inverse_binds, pattern->count).id;
    free(joints);
    return added;
}

static bool stamp(fr_scene *scene, const fr_model *model, fr_node_id root) {
    const uint32_t skins_after = scene->skin_ids.last_id;
    bool ok = true;
    for (size_t i = 0; ok && i < model->nodes.count; i++)
        ok = stamp_node(scene, &model->nodes.items[i], root);
    for (size_t i = 0; ok && i < model->skins.count; i++)
        ok = stamp_skin(scene, &model->skins.items[i], root);
    for (uint32_t i = 0; ok && i < model->nodes.count; i++) {
        const uint32_t skin = model->nodes.items[i].values.skin.id;
        if (skin) {
            fr_any_node(scene, (fr_node_id){root.id + i + 1})->values.skin.id = skins_after + skin;
            fr_count_user(&scene->skin_ids, skins_after + skin, 1);
        }
    }
    for (size_t i = 0; ok && i < model->lights.count; i++) {
        fr_light light = model->lights.items[i];
        light.node.id += root.id;
        fr_scene_add_light(scene, &light);
    }
    return ok;
}

// A model that this leaves with no instance is removed.
static fr_node_id add_instance(fr_scene *scene, fr_model *model, fr_node_id parent) {
    const fr_node_id root = fr_scene_add_node(scene, &(fr_node){.parent = parent});
    if (!root.id) {
        if (!model->instance_count)
            fr_remove_model(scene, model);
        return root;
    }
    fr_any_node(scene, root)->model = model;
    model->instance_count++;
    if (stamp(scene, model, root))
        return root;
    fr_scene_remove_node(scene, root);
    return (fr_node_id){0};
}

fr_node_id fr_scene_add_model(fr_scene *scene, const fr_scene *model, fr_node_id parent) {
    if (!fr_scene_require(scene, model && model != scene, FR_ERROR_ARGUMENT,
                          "the model is NULL, or is the scene itself") ||
        !fr_scene_note(scene, model->failure))
        return (fr_node_id){0};
    fr_model *made = calloc(1, sizeof *made);
    fr_scene_allocated(scene, made);
    if (made && import_model(scene, model, made))
        return add_instance(scene, made, parent);
    if (made)
        fr_remove_model(scene, made);
    return (fr_node_id){0};
}

fr_model *fr_model_of(fr_scene *scene, fr_node_id instance) {
    const fr_stored_node *root = fr_node_to_change(scene, instance);
    fr_model *model = root ? root->model : NULL;
    fr_scene_require(scene, model, FR_ERROR_ARGUMENT,
                     "the node did not come from fr_scene_add_model or fr_scene_add_instance");
    return model;
}

fr_node_id fr_scene_add_instance(fr_scene *scene, fr_node_id instance, fr_node_id parent) {
    fr_model *model = fr_model_of(scene, instance);
    return model ? add_instance(scene, model, parent) : (fr_node_id){0};
}

void fr_free_model(fr_model *model) {
    for (size_t i = 0; i < model->nodes.count; i++) {
        free((void *)model->nodes.items[i].values.name);
        free(model->nodes.items[i].weights);
    }
    for (size_t i = 0; i < model->skins.count; i++)
        fr_free_skin(&model->skins.items[i]);
    fr_free_animations(&model->animations);
    free(model->nodes.items);
    free(model->skins.items);
    free(model->lights.items);
    free(model);
}

static bool is_unused(const fr_roster *roster, uint32_t id) {
    const uint32_t slot = fr_slot(roster, id);
    return slot && !fr_entry_at(roster, slot)->users;
}

void fr_remove_model(fr_scene *scene, fr_model *model) {
    for (size_t i = 0; i < model->nodes.count; i++)
        count_uses(scene, &model->nodes.items[i].values, -1);
    for (uint32_t id = model->meshes.last; id > model->meshes.after; id--)
        if (is_unused(&scene->mesh_ids, id))
            fr_scene_remove_mesh(scene, (fr_mesh_id){id});
    for (uint32_t id = model->materials.last; id > model->materials.after; id--)
        if (is_unused(&scene->material_ids, id))
            fr_scene_remove_material(scene, (fr_material_id){id});
    for (uint32_t id = model->textures.last; id > model->textures.after; id--)
        if (is_unused(&scene->texture_ids, id))
            fr_scene_remove_texture(scene, (fr_texture_id){id});
    fr_free_model(model);
}
