// SketchUp, and with it much of ShapeNet, writes each face twice: once for its front, and once wound the
// other way, with the material of its back. Drawn from both sides, the two lie at one depth and the wrong one
// may win. So such twins are made single-sided.
#include "formats/loader.h"

#include <stdlib.h>

// A hash set of the triangles, with open addressing. 0 is a free entry.
typedef struct triangle_set {
    uint64_t *keys;
    size_t room; // a power of two
} triangle_set;

// The finaliser of SplitMix64.
static uint64_t mix(uint64_t x) {
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9u;
    x = (x ^ x >> 27) * 0x94D049BB133111EBu;
    return x ^ x >> 31;
}

static uint64_t key_of_corner(const fr_stored_mesh *mesh, size_t corner) {
    const fr_vec3 p = fr_add(fr_corner_position(mesh, corner), mesh->origin); // which also turns -0 into 0
    uint64_t bits[3];
    memcpy(bits, &p, sizeof bits);
    return mix(mix(mix(bits[0]) + bits[1]) + bits[2]);
}

// A sum over its edges, so it does not matter which corner comes first. 0 for one with two corners alike.
static uint64_t key_of(const fr_stored_mesh *mesh, size_t first, bool backward) {
    const uint64_t a = key_of_corner(mesh, first);
    const uint64_t b = key_of_corner(mesh, first + (backward ? 2 : 1));
    const uint64_t c = key_of_corner(mesh, first + (backward ? 1 : 2));
    return a == b || b == c || c == a ? 0 : mix(a + 3 * b) + mix(b + 3 * c) + mix(c + 3 * a);
}

static uint64_t *entry_for(triangle_set set, uint64_t key) {
    size_t at = (size_t)key & (set.room - 1);
    while (set.keys[at] && set.keys[at] != key)
        at = (at + 1) & (set.room - 1);
    return &set.keys[at];
}

// NULL unless the node has triangles.
static const fr_stored_mesh *triangles_of(const fr_scene *scene, uint32_t node) {
    const uint32_t slot = fr_slot(&scene->mesh_ids, fr_scene_node(scene, (fr_node_id){node})->mesh.id);
    return slot && scene->meshes.items[slot - 1].primitive == FR_TRIANGLES ? &scene->meshes.items[slot - 1]
                                                                           : NULL;
}

// Each material gets one such copy.
static fr_material_id single_sided(fr_loader *loader, fr_material_id original) {
    for (size_t i = 0; i < loader->single_sided.count; i++)
        if (loader->single_sided.items[i].original.id == original.id)
            return loader->single_sided.items[i].copy;
    fr_material material = *fr_scene_material(loader->scene, original);
    material.single_sided = true;
    const fr_material_id copy = fr_scene_add_named_material(loader->scene, &material,
                                                            fr_scene_material_name(loader->scene, original));
    fr_scene_allocated(loader->scene,
                       FR_PUSH(loader->single_sided, (fr_material_copy){.original = original, .copy = copy}));
    return copy;
}

// The twins stay in the node. The other triangles go to a new one beside it. The mesh itself may have other
// users.
static void separate(fr_loader *loader, fr_node_id id, triangle_set set) {
    fr_scene *scene = loader->scene;
    const fr_stored_mesh *mesh = triangles_of(scene, id.id);
    uint32_t *sorted = mesh ? malloc(mesh->index_count * sizeof *sorted) : NULL;
    if (!sorted)
        return;
    uint32_t twins = 0, others = mesh->index_count;
    for (size_t corner = 0; corner < mesh->index_count; corner += 3) {
        const uint64_t key = key_of(mesh, corner, true);
        const bool is_twin = key && *entry_for(set, key);
        others -= is_twin ? 0 : 3;
        memcpy(&sorted[is_twin ? twins : others], &mesh->indices[corner], sizeof(uint32_t[3]));
        twins += is_twin ? 3 : 0;
    }
    fr_node node = *fr_scene_node(scene, id);
    fr_mesh part = fr_scene_mesh(scene, node.mesh);
    if (twins && twins < part.index_count) {
        part.indices = &sorted[twins];
        part.index_count -= twins;
        fr_node rest = node;
        rest.mesh = fr_scene_add_mesh(scene, &part);
        fr_scene_add_node(scene, &rest);
        part.indices = sorted;
        part.index_count = twins;
        node.mesh = fr_scene_add_mesh(scene, &part);
    }
    if (twins) {
        node.material = single_sided(loader, node.material);
        fr_scene_set_node(scene, id, &node);
    }
    free(sorted);
}

void fr_separate_twin_faces(fr_loader *loader, fr_node_id first, uint32_t count) {
    enum { MOST_TRIANGLES = 4000000 }; // a larger model is a scan, and would only be slowed
    const fr_scene *scene = loader->scene;
    size_t triangles = 0, meshes = 0;
    for (uint32_t id = first.id; id < first.id + count; id++)
        if (triangles_of(scene, id)) {
            triangles += triangles_of(scene, id)->index_count / 3;
            meshes++;
        }
    // Within one mesh, twins have the same material and so look alike.
    if (meshes < 2 || triangles > MOST_TRIANGLES)
        return;
    triangle_set set = {.room = 16};
    while (set.room < 2 * triangles)
        set.room *= 2;
    set.keys = calloc(set.room, sizeof *set.keys);
    for (uint32_t id = first.id; set.keys && id < first.id + count; id++) {
        const fr_stored_mesh *mesh = triangles_of(scene, id);
        for (size_t corner = 0; mesh && corner < mesh->index_count; corner += 3) {
            const uint64_t key = key_of(mesh, corner, false);
            *entry_for(set, key) = key;
        }
    }
    for (uint32_t id = first.id; set.keys && id < first.id + count; id++)
        separate(loader, (fr_node_id){id}, set);
    free(set.keys);
}
