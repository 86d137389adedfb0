// The cameras and the lights that the scene's nodes carry.
#include "formats/gltf/gltf.h"

#include <stdlib.h>
#include <string.h>

static fr_volume read_lens(const json_t *camera) {
    const json_t *lens = json_object_get(camera, "orthographic");
    if (lens) {
        const double x = fabs(fr_json_number(lens, "xmag", 0));
        const double y = fabs(fr_json_number(lens, "ymag", 0));
        return fr_orthographic(-x, x, -y, y, fr_json_number(lens, "znear", 0),
                               fr_json_number(lens, "zfar", 0));
    }
    lens = json_object_get(camera, "perspective");
    return fr_perspective(fr_json_number(lens, "yfov", 0), fr_json_number(lens, "aspectRatio", 1),
                          fr_json_number(lens, "znear", 0), fr_json_number(lens, "zfar", INFINITY));
}

typedef struct carrier {
    size_t camera, node;
} carrier;

static int compare_carriers(const void *left, const void *right) {
    const carrier *a = left, *b = right;
    if (a->camera != b->camera)
        return a->camera < b->camera ? -1 : 1;
    return (a->node > b->node) - (a->node < b->node);
}

static void add_camera(gltf_reader *g, carrier c) {
    const json_t *source = json_array_get(gltf_list(g, "cameras"), c.camera);
    const json_t *node = json_array_get(gltf_list(g, "nodes"), c.node);
    fr_scene_camera stored = {
        .camera = {.target = {0, 0, -1}, .up = {0, 1, 0}, .volume = read_lens(source)},
        .node = g->nodes[c.node].id,
    };
    snprintf(stored.name, sizeof stored.name, "%s",
             fr_json_text(source, "name", fr_json_text(node, "name", "")));
    const fr_status status = fr_camera_check(&stored.camera);
    if (status.code == FR_OK)
        fr_scene_add_camera(g->loader->scene, &stored);
    else
        fr_warn(g->loader, "camera %zu is left out: %s", c.camera, status.message);
}

// In the order of the file's cameras, so that an index means the same here as there.
void gltf_add_cameras(gltf_reader *g) {
    FR_ARRAY(carrier) carriers = {0};
    const json_t *nodes = gltf_list(g, "nodes"), *entry;
    for (size_t i = 0, camera; i < json_array_size(nodes); i++) {
        const json_t *index = json_object_get(json_array_get(nodes, i), "camera");
        if (!index || !g->nodes[i].in_scene)
            continue;
        if (gltf_look_up(g, "cameras", index, &entry, &camera).code == FR_OK)
            fr_scene_allocated(g->loader->scene, FR_PUSH(carriers, (carrier){.camera = camera, .node = i}));
        else
            fr_warn(g->loader, "node %zu names a camera that does not exist", i);
    }
    if (carriers.items)
        qsort(carriers.items, carriers.count, sizeof(carrier), compare_carriers);
    for (size_t i = 0; carriers.items && i < carriers.count; i++)
        add_camera(g, carriers.items[i]);
    free(carriers.items);
}

static fr_light_kind kind_of_light(const char *type) {
    if (strcmp(type, "directional") == 0)
        return FR_LIGHT_DIRECTIONAL;
    return strcmp(type, "spot") == 0 ? FR_LIGHT_SPOT : FR_LIGHT_POINT;
}

fr_status gltf_add_lights(gltf_reader *g) {
    const json_t *nodes = gltf_list(g, "nodes");
    const json_t *lights = json_object_get(gltf_extension(g->root, "KHR_lights_punctual"), "lights");
    for (size_t i = 0, index; i < json_array_size(nodes); i++) {
        const json_t *carried = gltf_extension(json_array_get(nodes, i), "KHR_lights_punctual");
        if (!carried || !g->nodes[i].in_scene)
            continue;
        FR_TRY(gltf_about("node", i, gltf_count(carried, "light", SIZE_MAX, &index)));
        const json_t *source = json_array_get(lights, index);
        if (!source) {
            fr_warn(g->loader, "node %zu names a light that does not exist", i);
            continue;
        }
        const char *type = fr_json_text(source, "type", "");
        fr_light light = {
            .kind = kind_of_light(type),
            .node = g->nodes[i].id,
            .color = {1, 1, 1},
            .intensity = 1,
            .outer_angle = (float)(FR_PI / 4),
        };
        snprintf(light.name, sizeof light.name, "%s", fr_json_text(source, "name", ""));
        gltf_floats(source, "color", 3, light.color);
        gltf_floats(source, "intensity", 1, &light.intensity);
        gltf_floats(source, "range", 1, &light.range);
        gltf_floats(json_object_get(source, "spot"), "innerConeAngle", 1, &light.inner_angle);
        gltf_floats(json_object_get(source, "spot"), "outerConeAngle", 1, &light.outer_angle);
        fr_scene_add_light(g->loader->scene, &light);
    }
    return g->loader->scene->failure;
}
