// The default scene's nodes, with their meshes, instances, weights and skins.
#include "formats/gltf/gltf.h"

#include <stdlib.h>

static const json_t *node_at(const gltf_reader *g, size_t index) {
    return json_array_get(gltf_list(g, "nodes"), index);
}

static size_t node_count(const gltf_reader *g) {
    return json_array_size(gltf_list(g, "nodes"));
}

static fr_status link_children(gltf_reader *g, size_t parent) {
    const json_t *children = json_object_get(node_at(g, parent), "children"), *entry;
    for (size_t i = 0, child; i < json_array_size(children); i++) {
        FR_TRY(gltf_look_up(g, "nodes", json_array_get(children, i), &entry, &child));
        if (g->nodes[child].parent)
            return fr_fail(FR_ERROR_FORMAT, "its child %zu has another parent, or is listed twice", child);
        g->nodes[child].parent = parent + 1;
    }
    return fr_ok();
}

// With one parent each, a walk upward that does not end has met a cycle.
static fr_status find_scene(gltf_reader *g, size_t index) {
    size_t top = index;
    for (int depth = 1; g->nodes[top].parent; top = g->nodes[top].parent - 1) {
        g->nodes[index].in_scene |= g->nodes[g->nodes[top].parent - 1].in_scene;
        if (++depth > FR_MAX_HIERARCHY_DEPTH)
            return fr_fail(FR_ERROR_LIMIT, "it is its own ancestor, or lies past the limit of %d levels",
                           FR_MAX_HIERARCHY_DEPTH);
    }
    return fr_ok();
}

// A file with no scene is a library of parts, and all of it is shown.
static fr_status mark_roots(gltf_reader *g) {
    const json_t *scenes = gltf_list(g, "scenes");
    const json_t *scene = json_array_get(scenes, 0);
    const json_t *entry;
    size_t index;
    if (gltf_list(g, "scene") && json_array_size(scenes))
        FR_TRY(fr_status_about("`scene`", gltf_look_up(g, "scenes", gltf_list(g, "scene"), &scene, &index)));
    if (json_array_size(scenes) > 1)
        fr_warn(g->loader, "scenes other than the default one are not drawn");
    for (size_t i = 0; !scene && i < node_count(g); i++)
        g->nodes[i].in_scene = true;
    const json_t *roots = json_object_get(scene, "nodes");
    for (size_t i = 0; i < json_array_size(roots); i++) {
        FR_TRY(
            fr_status_about("the scene", gltf_look_up(g, "nodes", json_array_get(roots, i), &entry, &index)));
        g->nodes[index].in_scene = true;
    }
    return fr_ok();
}

static fr_status add_node(gltf_reader *g, const fr_node *node, fr_node_id *id) {
    FR_TRY(fr_allow_growth(g->loader, sizeof(fr_stored_node) + sizeof(fr_instance)));
    *id = fr_scene_add_node(g->loader->scene, node);
    return g->loader->scene->failure;
}

// Adds a node without its mesh, after any of its ancestors that are not there yet.
static fr_status place(gltf_reader *g, size_t index) {
    while (!g->nodes[index].id.id) {
        size_t top = index;
        while (g->nodes[top].parent && !g->nodes[g->nodes[top].parent - 1].id.id)
            top = g->nodes[top].parent - 1;
        const json_t *source = node_at(g, top);
        gltf_node *node = &g->nodes[top];
        fr_node added = {
            .parent = node->parent ? g->nodes[node->parent - 1].id : (fr_node_id){0},
            .name = fr_json_text(source, "name", ""),
            .hidden =
                json_is_false(json_object_get(gltf_extension(source, "KHR_node_visibility"), "visible")),
        };
        const bool has_matrix =
            fr_json_numbers(json_object_get(source, "matrix"), 16, (double *)added.transform.m);
        FR_TRY(add_node(g, &added, &node->id));
        double t[3] = {0, 0, 0}, q[4] = {0, 0, 0, 1}, s[3] = {1, 1, 1};
        fr_json_numbers(json_object_get(source, "translation"), 3, t);
        fr_json_numbers(json_object_get(source, "rotation"), 4, q);
        fr_json_numbers(json_object_get(source, "scale"), 3, s);
        if (!has_matrix)
            fr_scene_set_placement(g->loader->scene, node->id,
                                   (fr_placement){.translation = {t[0], t[1], t[2]},
                                                  .rotation = {q[0], q[1], q[2], q[3]},
                                                  .scale = {s[0], s[1], s[2]}});
    }
    return g->loader->scene->failure;
}

typedef struct skin_arrays {
    fr_node_id *joints;
    float *numbers;
    fr_mat4 *inverse_binds;
} skin_arrays;

static fr_status read_skin(gltf_reader *g, const json_t *skin, skin_arrays *a, fr_skin_id *id) {
    const json_t *joints = json_object_get(skin, "joints");
    const json_t *matrices = json_object_get(skin, "inverseBindMatrices");
    const json_t *entry;
    const size_t count = json_array_size(joints);
    size_t index, matrix_count = count;
    if (matrices)
        FR_TRY(gltf_load_floats(g, matrices, 16, &a->numbers, &matrix_count));
    if (matrix_count < count)
        return fr_fail(FR_ERROR_FORMAT, "it has %zu joints but %zu inverse bind matrices", count,
                       matrix_count);
    a->joints = calloc(count + 1, sizeof *a->joints);
    a->inverse_binds = calloc(count + 1, sizeof *a->inverse_binds);
    if (!a->joints || !a->inverse_binds)
        return fr_out_of_memory();
    for (size_t i = 0; i < count; i++) {
        FR_TRY(gltf_look_up(g, "nodes", json_array_get(joints, i), &entry, &index));
        FR_TRY(place(g, index));
        a->joints[i] = g->nodes[index].id;
        for (size_t k = 0; a->numbers && k < 16; k++)
            a->inverse_binds[i].m[k / 4][k % 4] = a->numbers[16 * i + k];
    }
    *id =
        fr_scene_add_skin(g->loader->scene, a->joints, a->numbers ? a->inverse_binds : NULL, (uint32_t)count);
    return g->loader->scene->failure;
}

// `known` has an entry for each skin of the file.
static fr_status use_skin(gltf_reader *g, const json_t *index, fr_skin_id *known, fr_skin_id *id) {
    const json_t *skin;
    size_t at;
    FR_TRY(gltf_look_up(g, "skins", index, &skin, &at));
    skin_arrays arrays = {0};
    const fr_status status = known[at].id ? fr_ok() : read_skin(g, skin, &arrays, &known[at]);
    free(arrays.joints);
    free(arrays.numbers);
    free(arrays.inverse_binds);
    *id = known[at];
    return gltf_about("skin", at, status);
}

// The node's own, or else the mesh's, or else zeros.
static fr_status set_weights(gltf_reader *g, const json_t *node, const json_t *mesh, uint32_t count,
                             fr_node_id id) {
    const json_t *listed = json_object_get(json_object_get(node, "weights") ? node : mesh, "weights");
    FR_TRY(fr_allow_growth(g->loader, 2.0 * count * sizeof(float)));
    float *weights = calloc(count, sizeof *weights);
    if (!weights)
        return fr_out_of_memory();
    for (uint32_t i = 0; i < count; i++)
        weights[i] = (float)fmax(-1e30, fmin(json_number_value(json_array_get(listed, i)), 1e30));
    fr_scene_set_weights(g->loader->scene, id, weights, count);
    free(weights);
    return g->loader->scene->failure;
}

// A node holds one primitive itself, and has a child for each of several.
static fr_status hang_parts(gltf_reader *g, const gltf_mesh *mesh, fr_skin_id skin, fr_node_id id) {
    fr_node node = *fr_scene_node(g->loader->scene, id);
    const bool alone = mesh->parts.count == 1;
    if (!alone)
        node = (fr_node){.parent = id, .name = node.name};
    node.skin = skin;
    for (size_t i = 0; i < mesh->parts.count; i++) {
        node.mesh = mesh->parts.items[i].mesh;
        node.material = mesh->parts.items[i].material;
        fr_node_id child;
        if (alone)
            fr_scene_set_node(g->loader->scene, id, &node);
        else
            FR_TRY(add_node(g, &node, &child));
    }
    return g->loader->scene->failure;
}

// EXT_mesh_gpu_instancing. `arrays` gets the translations, rotations and scales, for the caller to free.
static fr_status hang_instances(gltf_reader *g, const json_t *attributes, const gltf_mesh *mesh,
                                fr_node_id parent, float *arrays[3]) {
    static const char *const names[] = {"TRANSLATION", "ROTATION", "SCALE"};
    size_t count = SIZE_MAX;
    for (size_t i = 0, listed = 0; i < FR_COUNT(names); i++)
        if (json_object_get(attributes, names[i])) {
            FR_TRY(gltf_load_floats(g, json_object_get(attributes, names[i]), i == 1 ? 4 : 3, &arrays[i],
                                    &listed));
            count = FR_MIN(count, listed);
        }
    if (count == SIZE_MAX)
        return hang_parts(g, mesh, (fr_skin_id){0}, parent);
    for (size_t i = 0; i < count; i++) {
        const fr_placement placement = {
            .translation = arrays[0] ? fr_load3(arrays[0], i) : fr_v3(0, 0, 0),
            .rotation = arrays[1] ? fr_v4(fr_load3(arrays[1] + 4 * i, 0), arrays[1][4 * i + 3])
                                  : (fr_vec4){0, 0, 0, 1},
            .scale = arrays[2] ? fr_load3(arrays[2], i) : fr_v3(1, 1, 1),
        };
        fr_node_id id = {0};
        const fr_node node = {
            .parent = parent,
            .transform = fr_placement_matrix(placement),
            .name = fr_scene_node(g->loader->scene, parent)->name,
        };
        FR_TRY(add_node(g, &node, &id));
        FR_TRY(hang_parts(g, mesh, (fr_skin_id){0}, id));
    }
    return fr_ok();
}

static fr_status give_mesh(gltf_reader *g, size_t index, fr_skin_id *skins) {
    const json_t *node = node_at(g, index);
    const json_t *source;
    const json_t *instancing = gltf_extension(node, "EXT_mesh_gpu_instancing");
    const fr_node_id id = g->nodes[index].id;
    size_t at;
    FR_TRY(gltf_look_up(g, "meshes", json_object_get(node, "mesh"), &source, &at));
    const gltf_mesh *mesh = &g->meshes[at];
    fr_skin_id skin = {0};
    if (json_object_get(node, "skin"))
        FR_TRY(use_skin(g, json_object_get(node, "skin"), skins, &skin));
    if (mesh->target_count)
        FR_TRY(set_weights(g, node, source, mesh->target_count, id));
    if (!instancing || skin.id)
        return hang_parts(g, mesh, skin, id);
    float *arrays[3] = {0};
    const fr_status status = hang_instances(g, json_object_get(instancing, "attributes"), mesh, id, arrays);
    for (size_t i = 0; i < FR_COUNT(arrays); i++)
        free(arrays[i]);
    return status;
}

static bool shows_mesh(const gltf_reader *g, size_t index) {
    return g->nodes[index].in_scene && json_object_get(node_at(g, index), "mesh");
}

// Those that the scene shows, in the file's order. Where there are no nodes at all, each mesh gets one.
static fr_status read_meshes(gltf_reader *g) {
    const size_t count = json_array_size(gltf_list(g, "meshes"));
    const json_t *entry;
    for (size_t i = 0, mesh; i < node_count(g); i++)
        if (shows_mesh(g, i)) {
            FR_TRY(gltf_about(
                "node", i, gltf_look_up(g, "meshes", json_object_get(node_at(g, i), "mesh"), &entry, &mesh)));
            g->meshes[mesh].used = true;
        }
    for (size_t i = 0; i < count; i++) {
        fr_node_id id = {0};
        fr_report_progress(g->loader, (double)i / (double)count);
        if (g->meshes[i].used || !node_count(g))
            FR_TRY(gltf_read_mesh(g, i));
        if (!node_count(g)) {
            FR_TRY(add_node(g, &(fr_node){0}, &id));
            FR_TRY(hang_parts(g, &g->meshes[i], (fr_skin_id){0}, id));
        }
    }
    return fr_ok();
}

fr_status gltf_read_nodes(gltf_reader *g) {
    for (size_t i = 0; i < node_count(g); i++)
        FR_TRY(gltf_about("node", i, link_children(g, i)));
    FR_TRY(mark_roots(g));
    for (size_t i = 0; i < node_count(g); i++)
        FR_TRY(gltf_about("node", i, find_scene(g, i)));
    FR_TRY(read_meshes(g));
    for (size_t i = 0; i < node_count(g); i++)
        if (g->nodes[i].in_scene)
            FR_TRY(gltf_about("node", i, place(g, i)));
    fr_skin_id *skins = calloc(json_array_size(gltf_list(g, "skins")) + 1, sizeof *skins);
    if (!skins)
        return fr_out_of_memory();
    fr_status status = fr_ok();
    for (size_t i = 0; i < node_count(g) && status.code == FR_OK; i++)
        if (shows_mesh(g, i))
            status = gltf_about("node", i, give_mesh(g, i, skins));
    free(skins);
    return status;
}
