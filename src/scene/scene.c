// Building a scene. What is added is checked here, so nothing later needs to.
#include "scene/scene_data.h"

#include <stdio.h>
#include <stdlib.h>

fr_material fr_make_material(fr_color color, float metallic, float roughness) {
    return (fr_material){
        .base_color = {(float)fr_srgb_to_linear(color.r), (float)fr_srgb_to_linear(color.g),
                       (float)fr_srgb_to_linear(color.b), color.a},
        .metallic = metallic,
        .roughness = roughness,
        .normal_scale = 1,
        .occlusion_strength = 1,
        .alpha_cutoff = 0.5f,
        .alpha = color.a < 1 ? FR_ALPHA_BLEND : FR_ALPHA_OPAQUE,
    };
}

fr_material fr_plain_material(void) {
    return fr_make_material((fr_color){0.80f, 0.76f, 0.70f, 1}, 0, 0.45f);
}

fr_status fr_scene_create(fr_scene **scene) {
    *scene = calloc(1, sizeof **scene);
    if (!*scene)
        return fr_out_of_memory();
    (*scene)->plain.values = fr_plain_material();
    return fr_ok();
}

void fr_scene_destroy(fr_scene *scene) {
    if (!scene)
        return;
    for (size_t i = 0; i < scene->meshes.count; i++)
        fr_mesh_free(&scene->meshes.items[i]);
    for (size_t i = 0; i < scene->textures.count; i++)
        free((void *)scene->textures.items[i].rgba);
    free(scene->meshes.items);
    free(scene->textures.items);
    free(scene->materials.items);
    free(scene->nodes.items);
    free(scene->cameras.items);
    free(scene->instances.items);
    free(scene->instance_tree.boxes);
    free(scene);
}

bool fr_scene_note(fr_scene *scene, fr_status status) {
    if (scene->failure.code == FR_OK && status.code != FR_OK)
        scene->failure = status;
    return status.code == FR_OK;
}

static bool require(fr_scene *scene, bool condition, fr_code code, const char *message) {
    return condition || fr_scene_note(scene, fr_fail(code, "%s", message));
}

static bool allocated(fr_scene *scene, bool success) {
    return success || fr_scene_note(scene, fr_out_of_memory());
}

fr_mesh_id fr_scene_adopt_mesh(fr_scene *scene, fr_stored_mesh *mesh) {
    if (fr_scene_note(scene, fr_mesh_prepare(mesh)) && allocated(scene, FR_PUSH(scene->meshes, *mesh))) {
        *mesh = (fr_stored_mesh){0};
        return (fr_mesh_id){(uint32_t)scene->meshes.count};
    }
    fr_mesh_free(mesh);
    return (fr_mesh_id){0};
}

fr_mesh_id fr_scene_add_mesh(fr_scene *scene, const fr_mesh *mesh) {
    fr_stored_mesh copy;
    if (fr_scene_note(scene, fr_mesh_copy(mesh, &copy)))
        return fr_scene_adopt_mesh(scene, &copy);
    fr_mesh_free(&copy);
    return (fr_mesh_id){0};
}

void fr_scene_set_mesh(fr_scene *scene, fr_mesh_id id, const fr_mesh *mesh) {
    if (!require(scene, id.id && id.id <= scene->meshes.count, FR_ERROR_ARGUMENT,
                 "the scene has no such mesh") ||
        !fr_scene_add_mesh(scene, mesh).id)
        return;
    fr_stored_mesh *old = &scene->meshes.items[id.id - 1];
    fr_stored_mesh replacement = scene->meshes.items[--scene->meshes.count];
    replacement.revision = old->revision + 1;
    fr_mesh_free(old);
    *old = replacement;
}

static bool is_texture_size(fr_scene *scene, const fr_texture *texture) {
    int least = FR_MIN(texture->width, texture->height), most = FR_MAX(texture->width, texture->height);
    return (least > 0 && most <= FR_MAX_TEXTURE_SIZE) ||
           fr_scene_note(scene, fr_fail(FR_ERROR_LIMIT, "a texture is %dx%d; each side must be 1 to %d",
                                        texture->width, texture->height, FR_MAX_TEXTURE_SIZE));
}

fr_texture_id fr_scene_adopt_texture(fr_scene *scene, fr_texture texture) {
    if (is_texture_size(scene, &texture) &&
        allocated(scene, texture.rgba && FR_PUSH(scene->textures, texture)))
        return (fr_texture_id){(uint32_t)scene->textures.count};
    free((void *)texture.rgba);
    return (fr_texture_id){0};
}

fr_texture_id fr_scene_add_texture(fr_scene *scene, const fr_texture *texture) {
    if (!require(scene, texture->rgba, FR_ERROR_ARGUMENT, "a texture has no pixels") ||
        !is_texture_size(scene, texture))
        return (fr_texture_id){0};
    fr_texture copy = *texture;
    copy.rgba = fr_duplicate(texture->rgba, (size_t)texture->width * texture->height * 4);
    return fr_scene_adopt_texture(scene, copy);
}

static bool check_material(fr_scene *scene, const fr_material *m) {
    double sum = (double)m->base_color[3] + m->metallic + m->roughness + m->normal_scale +
                 m->occlusion_strength + m->alpha_cutoff;
    for (int i = 0; i < 3; i++)
        sum += (double)m->base_color[i] + m->emissive[i];
    bool known = (unsigned)m->alpha <= FR_ALPHA_BLEND;
    for (const fr_map *map = m->maps; map < m->maps + FR_MAP_COUNT; map++) {
        known &= map->texture.id <= scene->textures.count && (unsigned)map->wrap_u <= FR_WRAP_CLAMP &&
                 (unsigned)map->wrap_v <= FR_WRAP_CLAMP && (unsigned)map->mipmap <= FR_MIPMAP_NONE;
        for (int i = 0; i < 6; i++)
            sum += map->uv_transform[i / 3][i % 3];
    }
    return require(scene, isfinite(sum), FR_ERROR_FORMAT,
                   "a material has a value that is not a finite number") &&
           require(scene, known, FR_ERROR_ARGUMENT,
                   "a material names a texture or a mode that does not exist");
}

fr_material_id fr_scene_add_named_material(fr_scene *scene, const fr_material *material, const char *name) {
    fr_stored_material stored = {.values = *material};
    snprintf(stored.name, sizeof stored.name, "%s", name);
    fr_make_printable(stored.name);
    bool added = check_material(scene, material) && allocated(scene, FR_PUSH(scene->materials, stored));
    return (fr_material_id){added ? (uint32_t)scene->materials.count : 0};
}

fr_material_id fr_scene_add_material(fr_scene *scene, const fr_material *material) {
    return fr_scene_add_named_material(scene, material, "");
}

static const fr_stored_material *stored_material(const fr_scene *scene, fr_material_id id) {
    return id.id && id.id <= scene->materials.count ? &scene->materials.items[id.id - 1] : &scene->plain;
}

const fr_material *fr_scene_material(const fr_scene *scene, fr_material_id id) {
    return &stored_material(scene, id)->values;
}

const char *fr_scene_material_name(const fr_scene *scene, fr_material_id id) {
    return stored_material(scene, id)->name;
}

static bool check_transform(fr_scene *scene, fr_mat4 *transform) {
    bool zero = true;
    for (int i = 0; i < 16; i++)
        zero &= transform->m[i / 4][i % 4] == 0;
    if (zero)
        *transform = fr_mat4_identity();
    return require(scene, fr_mat4_is_finite(*transform), FR_ERROR_FORMAT, "a node's transform is not finite");
}

fr_node_id fr_scene_add_node(fr_scene *scene, const fr_node *node) {
    fr_stored_node stored = {.values = *node};
    bool known = node->parent.id <= scene->nodes.count && node->mesh.id <= scene->meshes.count &&
                 node->material.id <= scene->materials.count;
    if (!require(scene, known, FR_ERROR_ARGUMENT,
                 "a node names a parent, mesh or material that the scene lacks") ||
        !check_transform(scene, &stored.values.transform))
        return (fr_node_id){0};
    fr_compose_node(scene, &stored);
    // A reader hangs a node's meshes under it and may add a root, which is why there are two to spare.
    if (stored.depth > FR_MAX_HIERARCHY_DEPTH + 2 || scene->nodes.count == FR_MAX_NODES) {
        fr_scene_note(scene,
                      fr_fail(FR_ERROR_LIMIT, "the hierarchy is past the limit of %d levels or %u nodes",
                              FR_MAX_HIERARCHY_DEPTH, FR_MAX_NODES));
        return (fr_node_id){0};
    }
    bool added = allocated(scene, FR_PUSH(scene->nodes, stored));
    return (fr_node_id){added ? (uint32_t)scene->nodes.count : 0};
}

void fr_scene_set_transform(fr_scene *scene, fr_node_id id, fr_mat4 transform) {
    if (require(scene, id.id && id.id <= scene->nodes.count, FR_ERROR_ARGUMENT,
                "the scene has no such node") &&
        check_transform(scene, &transform))
        scene->nodes.items[id.id - 1].values.transform = transform;
}

void fr_scene_set_environment(fr_scene *scene, fr_environment environment) {
    scene->environment = environment;
}

void fr_scene_set_time(fr_scene *scene, double seconds) {
    if (scene->animate)
        scene->animate(scene, seconds);
}
