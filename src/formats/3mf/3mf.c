// 3MF: a ZIP package of model files. The root's build items, and their components, become nodes.
#include "formats/3mf/package.h"

#include <stdlib.h>

typedef struct pending_use {
    fr_3mf_use use;
    fr_node_id parent;
} pending_use;

typedef FR_ARRAY(pending_use) use_queue;

static int compare_ids(const void *a, const void *b) {
    const uint32_t first = ((const fr_3mf_object *)a)->id;
    const uint32_t second = ((const fr_3mf_object *)b)->id;
    return (first > second) - (first < second);
}

// An object that contains itself runs into the scene's limit of levels.
static fr_status add_nodes(const fr_3mf_package *package, pending_use pending, use_queue *queue) {
    fr_scene *scene = package->loader->scene;
    const fr_3mf_part *part = &package->parts.items[pending.use.part];
    const fr_3mf_object *object = part->objects.items
                                      ? bsearch(&(fr_3mf_object){.id = pending.use.id}, part->objects.items,
                                                part->objects.count, sizeof *object, compare_ids)
                                      : NULL;
    if (!object)
        return fr_fail(FR_ERROR_FORMAT, "it builds object %u, which %.200s does not have", pending.use.id,
                       part->path);
    FR_TRY(fr_allow_growth(
        package->loader,
        (double)((1 + object->meshes.parts.count + object->components.count) * sizeof(fr_stored_node))));
    const fr_node_id id = fr_scene_add_node(
        scene,
        &(fr_node){.parent = pending.parent, .transform = pending.use.transform, .name = object->name});
    for (size_t i = 0; id.id && i < object->meshes.parts.count; i++)
        fr_scene_add_node(scene, &(fr_node){.parent = id,
                                            .mesh = object->meshes.parts.items[i].mesh,
                                            .material = object->meshes.parts.items[i].material,
                                            .name = object->name});
    for (size_t i = 0; i < object->components.count; i++)
        if (!FR_PUSH(*queue, (pending_use){.use = object->components.items[i], .parent = id}))
            return fr_out_of_memory();
    return scene->failure;
}

static fr_status read_package(fr_3mf_package *package, use_queue *queue) {
    FR_TRY(fr_3mf_find_root(package));
    for (size_t i = 0; i < package->parts.count; i++) {
        FR_TRY(fr_3mf_read_part(package, i));
        fr_3mf_part *part = &package->parts.items[i];
        if (part->objects.items)
            qsort(part->objects.items, part->objects.count, sizeof *part->objects.items, compare_ids);
    }
    for (size_t i = 0; i < package->build.count; i++)
        if (!FR_PUSH(*queue, (pending_use){.use = package->build.items[i]}))
            return fr_out_of_memory();
    for (size_t next = 0; next < queue->count; next++)
        FR_TRY(add_nodes(package, queue->items[next], queue));
    package->loader->scene->environment.up = fr_v3(0, 0, 1);
    return fr_ok();
}

fr_status fr_read_3mf(fr_loader *loader, fr_bytes *bytes) {
    if (!fr_starts_with(bytes->data, "PK"))
        return fr_fail(FR_ERROR_FORMAT, "this is not 3MF, whatever its name says");
    fr_3mf_package package = {.loader = loader, .archive = bytes};
    use_queue queue = {0};
    const fr_status status = read_package(&package, &queue);
    for (size_t i = 0; i < package.parts.count; i++) {
        fr_3mf_part *part = &package.parts.items[i];
        for (size_t k = 0; k < part->objects.count; k++) {
            fr_builder_free(&part->objects.items[k].meshes);
            free(part->objects.items[k].components.items);
        }
        free(part->objects.items);
    }
    free(package.parts.items);
    free(package.build.items);
    free(queue.items);
    fr_free_bytes(bytes);
    return status;
}
