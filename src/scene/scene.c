// A scene's life, and its meshes and textures. What is added is checked, so nothing later needs to.
#include "scene/scene_data.h"

#include <frusta/system.h>

#include <stdlib.h>

fr_status fr_scene_create(fr_scene **scene) {
    FR_NOT_NULL(scene);
    *scene = calloc(1, sizeof **scene);
    if (!*scene)
        return fr_out_of_memory();
    (*scene)->plain.values = fr_plain_material();
    (*scene)->bounds = fr_box_empty();
    // No change takes less than a nanosecond, so a scene is never mistaken for an earlier one at its address.
    (*scene)->revision = (*scene)->updated_revision = (uint64_t)(1e9 * fr_seconds());
    return fr_ok();
}

// A GPU scene may still point here, so an empty shell stays until that has let go.
void fr_scene_destroy(fr_scene *scene) {
    if (!scene)
        return;
    fr_stop_preparing(scene);
    for (size_t i = 0; i < scene->meshes.count; i++)
        fr_mesh_free(&scene->meshes.items[i]);
    for (size_t i = 0; i < scene->textures.count; i++)
        free((void *)scene->textures.items[i].values.rgba);
    fr_free_nodes(scene);
    fr_free_animations(&scene->animations);
    fr_free_poses(scene);
    const fr_roster *rosters[] = {&scene->mesh_ids, &scene->texture_ids, &scene->material_ids,
                                  &scene->node_ids, &scene->skin_ids};
    for (size_t i = 0; i < FR_COUNT(rosters); i++)
        free(rosters[i]->entries.items);
    for (size_t i = 0; i < scene->variants.count; i++)
        free(scene->variants.items[i]);
    free((void *)scene->variants.items);
    free(scene->lights.items);
    free(scene->meshes.items);
    free(scene->textures.items);
    free(scene->materials.items);
    free(scene->cameras.items);
    free(scene->instances.items);
    free(scene->instance_bvh.boxes);
    const int holders = scene->holders;
    *scene = (fr_scene){.holders = holders, .destroyed = true};
    if (holders == 0)
        free(scene);
}

// Every scene comes from fr_scene_create, so none is really const.
void fr_scene_hold(const fr_scene *scene) {
    ((fr_scene *)scene)->holders++;
}

void fr_scene_let_go(const fr_scene *scene) {
    fr_scene *held = (fr_scene *)scene;
    if (--held->holders == 0 && held->destroyed)
        free(held);
}

bool fr_scene_note(fr_scene *scene, fr_status status) {
    if (scene->failure.code == FR_OK && status.code != FR_OK)
        scene->failure = status;
    return status.code == FR_OK;
}

bool fr_scene_allocated(fr_scene *scene, bool success) {
    return success || fr_scene_note(scene, fr_out_of_memory());
}

uint32_t fr_take_id(fr_scene *scene, fr_roster *roster, bool has_room) {
    uint32_t id = 0;
    if (fr_scene_allocated(scene, has_room))
        fr_scene_note(scene, fr_enrol(roster, &id));
    return id;
}

uint32_t fr_slot_to_remove(fr_scene *scene, const fr_roster *roster, uint32_t id, const char *kind,
                           const char *user) {
    const uint32_t slot = fr_slot(roster, id);
    if (slot && !fr_entry_at(roster, slot)->users)
        return slot;
    if (slot)
        fr_scene_note(scene,
                      fr_fail(FR_ERROR_ARGUMENT, "%s %u cannot be removed while %s has it", kind, id, user));
    else
        fr_scene_note(scene, fr_fail(FR_ERROR_ARGUMENT, "the scene has no such %s, or it was removed", kind));
    return 0;
}

void fr_note_upload(fr_scene *scene) {
    scene->revision++;
    scene->upload_revision++;
    scene->restyled = true;
}

fr_mesh_id fr_scene_adopt_mesh(fr_scene *scene, fr_stored_mesh *mesh) {
    fr_mesh_id id = {0};
    if (fr_scene_note(scene, fr_mesh_prepare(mesh)))
        id.id = fr_take_id(scene, &scene->mesh_ids, FR_RESERVE(scene->meshes, 1));
    if (id.id) {
        scene->meshes.items[scene->meshes.count++] = *mesh;
        *mesh = (fr_stored_mesh){0};
        fr_note_upload(scene);
    }
    fr_mesh_free(mesh);
    return id;
}

fr_mesh_id fr_scene_add_mesh(fr_scene *scene, const fr_mesh *mesh) {
    fr_stored_mesh copy;
    if (fr_scene_note(scene, fr_mesh_copy(mesh, &copy)))
        return fr_scene_adopt_mesh(scene, &copy);
    fr_mesh_free(&copy);
    return (fr_mesh_id){0};
}

void fr_scene_set_mesh(fr_scene *scene, fr_mesh_id id, const fr_mesh *mesh) {
    const uint32_t slot = fr_slot(&scene->mesh_ids, id.id);
    fr_stored_mesh replacement = {0};
    if (!fr_scene_require(scene, slot, FR_ERROR_ARGUMENT, "the scene has no such mesh, or it was removed") ||
        !fr_scene_note(scene, fr_mesh_copy(mesh, &replacement)) ||
        !fr_scene_note(scene, fr_mesh_prepare(&replacement))) {
        fr_mesh_free(&replacement);
        return;
    }
    if (fr_is_preparing_mesh(scene, id.id))
        fr_stop_preparing(scene);
    fr_stored_mesh *old = &scene->meshes.items[slot - 1];
    replacement.revision = old->revision + 1;
    fr_mesh_free(old);
    *old = replacement;
    fr_note_upload(scene);
}

void fr_scene_remove_mesh(fr_scene *scene, fr_mesh_id id) {
    const uint32_t slot = fr_slot_to_remove(scene, &scene->mesh_ids, id.id, "mesh", "a node or a model");
    if (!slot)
        return;
    if (fr_is_preparing_mesh(scene, id.id))
        fr_stop_preparing(scene);
    fr_mesh_free(&scene->meshes.items[slot - 1]);
    scene->meshes.items[slot - 1] = (fr_stored_mesh){0};
    if (fr_strike_off(&scene->mesh_ids, slot))
        FR_SWEEP(scene->mesh_ids, scene->meshes);
    scene->revision++;
    scene->upload_revision++;
    scene->relist = true;
}

fr_mesh fr_scene_mesh(const fr_scene *scene, fr_mesh_id id) {
    const uint32_t slot = fr_slot(&scene->mesh_ids, id.id);
    if (!slot)
        return (fr_mesh){0};
    const fr_stored_mesh *mesh = &scene->meshes.items[slot - 1];
    return (fr_mesh){
        .primitive = mesh->primitive,
        .origin = mesh->origin,
        .vertex_count = mesh->vertex_count,
        .index_count = mesh->index_count,
        .positions = mesh->positions,
        .normals = mesh->normals,
        .uvs = mesh->uvs,
        .colors = mesh->colors,
        .indices = mesh->indices,
        .second_uvs = mesh->second_uvs,
        .tangents = mesh->tangents,
        .faceted = mesh->faceted,
        .influences = mesh->influences,
        .joints = mesh->joints,
        .weights = mesh->weights,
        .target_count = mesh->target_count,
        .target_positions = mesh->target_positions,
        .target_normals = mesh->target_normals,
        .target_tangents = mesh->target_tangents,
    };
}

static bool is_texture_size(fr_scene *scene, const fr_texture *texture) {
    int least = FR_MIN(texture->width, texture->height);
    int most = FR_MAX(texture->width, texture->height);
    return (least > 0 && most <= FR_MAX_TEXTURE_SIZE) ||
           fr_scene_note(scene, fr_fail(FR_ERROR_LIMIT, "a texture is %dx%d; each side must be 1 to %d",
                                        texture->width, texture->height, FR_MAX_TEXTURE_SIZE));
}

fr_texture_id fr_scene_adopt_texture(fr_scene *scene, fr_texture texture) {
    fr_texture_id id = {0};
    if (is_texture_size(scene, &texture))
        id.id = fr_take_id(scene, &scene->texture_ids, texture.rgba && FR_RESERVE(scene->textures, 1));
    if (id.id) {
        scene->textures.items[scene->textures.count++] = (fr_stored_texture){.values = texture};
        fr_note_upload(scene);
    } else {
        free((void *)texture.rgba);
    }
    return id;
}

// Checks a texture, and copies it with texels of its own.
static bool copy_texture(fr_scene *scene, const fr_texture *texture, fr_texture *copy) {
    if (!fr_scene_require(scene, texture && texture->rgba, FR_ERROR_ARGUMENT, "a texture has no pixels") ||
        !is_texture_size(scene, texture))
        return false;
    *copy = *texture;
    copy->rgba = fr_duplicate(texture->rgba, (size_t)texture->width * texture->height * 4);
    return fr_scene_allocated(scene, copy->rgba);
}

fr_texture_id fr_scene_add_texture(fr_scene *scene, const fr_texture *texture) {
    fr_texture copy;
    return copy_texture(scene, texture, &copy) ? fr_scene_adopt_texture(scene, copy) : (fr_texture_id){0};
}

void fr_scene_set_texture(fr_scene *scene, fr_texture_id id, const fr_texture *texture) {
    const uint32_t slot = fr_slot(&scene->texture_ids, id.id);
    fr_texture copy;
    if (!fr_scene_require(scene, slot, FR_ERROR_ARGUMENT,
                          "the scene has no such texture, or it was removed") ||
        !copy_texture(scene, texture, &copy))
        return;
    fr_stored_texture *old = &scene->textures.items[slot - 1];
    free((void *)old->values.rgba);
    old->values = copy;
    old->revision++;
    fr_note_upload(scene);
}

void fr_scene_remove_texture(fr_scene *scene, fr_texture_id id) {
    const uint32_t slot = fr_slot_to_remove(scene, &scene->texture_ids, id.id, "texture", "a material");
    if (!slot)
        return;
    free((void *)scene->textures.items[slot - 1].values.rgba);
    scene->textures.items[slot - 1] = (fr_stored_texture){0};
    if (fr_strike_off(&scene->texture_ids, slot))
        FR_SWEEP(scene->texture_ids, scene->textures);
    scene->upload_revision++;
}

fr_texture fr_scene_texture(const fr_scene *scene, fr_texture_id id) {
    const uint32_t slot = fr_slot(&scene->texture_ids, id.id);
    return slot ? scene->textures.items[slot - 1].values : (fr_texture){0};
}

void fr_scene_add_camera(fr_scene *scene, const fr_scene_camera *camera) {
    if (!fr_scene_require(scene, camera, FR_ERROR_ARGUMENT, "the camera is NULL") ||
        (camera->node.id && !fr_node_to_change(scene, camera->node)))
        return;
    fr_scene_camera stored = *camera;
    stored.name[sizeof stored.name - 1] = 0;
    fr_make_printable(stored.name);
    fr_scene_allocated(scene, FR_PUSH(scene->cameras, stored));
}

void fr_scene_add_light(fr_scene *scene, const fr_light *light) {
    if (!fr_scene_require(scene, light && (unsigned)light->kind <= FR_LIGHT_SPOT, FR_ERROR_ARGUMENT,
                          "the light is NULL, or of no known kind") ||
        !fr_node_to_change(scene, light->node))
        return;
    const float numbers[] = {light->color[0], light->color[1],    light->color[2],   light->intensity,
                             light->range,    light->inner_angle, light->outer_angle};
    fr_any_node(scene, light->node)->has_light = true;
    fr_light stored = *light;
    stored.name[sizeof stored.name - 1] = 0;
    fr_make_printable(stored.name);
    if (fr_scene_require(scene, fr_all_finite(numbers, FR_COUNT(numbers)), FR_ERROR_FORMAT,
                         "a light has a value that is not a finite number"))
        fr_scene_allocated(scene, FR_PUSH(scene->lights, stored));
}

void fr_scene_set_environment(fr_scene *scene, fr_environment environment) {
    scene->environment = environment;
    scene->revision++;
}

void fr_scene_set_animator(fr_scene *scene, void (*animate)(fr_scene *scene, double seconds)) {
    scene->animate = animate;
}

void fr_scene_set_time(fr_scene *scene, double seconds) {
    if (scene->animations.list.count)
        fr_play_animation(scene, seconds);
    if (scene->animate)
        scene->animate(scene, seconds);
}
