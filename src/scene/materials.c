// A scene's materials.
#include "scene/scene_data.h"

#include <stdio.h>
#include <string.h>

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

// Adds its numbers to *sum.
static bool is_known_map(const fr_scene *scene, const fr_map *map, double *sum) {
    for (int i = 0; i < 6; i++)
        *sum += map->uv_transform[i / 3][i % 3];
    return fr_is_none_or_alive(&scene->texture_ids, map->texture.id) &&
           (unsigned)map->wrap_u <= FR_WRAP_CLAMP && (unsigned)map->wrap_v <= FR_WRAP_CLAMP &&
           (unsigned)map->mipmap <= FR_MIPMAP_NONE;
}

static bool check_material(fr_scene *scene, const fr_material *m) {
    if (!fr_scene_require(scene, m, FR_ERROR_ARGUMENT, "the material is NULL"))
        return false;
    const fr_layers *l = &m->layers;
    double sum = (double)m->base_color[3] + m->metallic + m->roughness + m->normal_scale +
                 m->occlusion_strength + m->alpha_cutoff + m->displacement;
    sum += (double)l->specular + l->ior + l->emissive_strength + l->clearcoat + l->clearcoat_roughness +
           l->clearcoat_normal_scale + l->sheen_roughness + l->transmission + l->glass_alpha + l->thickness +
           l->attenuation_distance;
    sum += (double)l->iridescence + l->iridescence_ior + l->iridescence_thickness[0] +
           l->iridescence_thickness[1] + l->anisotropy + l->anisotropy_rotation;
    for (int i = 0; i < 3; i++)
        sum += (double)m->base_color[i] + m->emissive[i] + l->specular_color[i] + l->sheen_color[i] +
               l->attenuation_color[i];
    bool known = (unsigned)m->alpha <= FR_ALPHA_BLEND;
    for (int i = 0; i < FR_MAP_COUNT; i++)
        known &= is_known_map(scene, &m->maps[i], &sum);
    for (int i = 0; i < FR_ALL_LAYER_MAPS; i++)
        known &= is_known_map(scene, fr_layer_map_at(l, i), &sum);
    return fr_scene_require(scene, isfinite(sum), FR_ERROR_FORMAT,
                            "a material has a value that is not a finite number") &&
           fr_scene_require(scene, m->displacement >= 0, FR_ERROR_ARGUMENT,
                            "a material's displacement is negative") &&
           fr_scene_require(scene, known, FR_ERROR_ARGUMENT,
                            "a material names a texture or a mode that does not exist");
}

static void count_uses_of_textures(fr_scene *scene, const fr_material *material, int change) {
    for (int i = 0; i < FR_MAP_COUNT; i++)
        fr_count_user(&scene->texture_ids, material->maps[i].texture.id, change);
    for (int i = 0; i < FR_ALL_LAYER_MAPS; i++)
        fr_count_user(&scene->texture_ids, fr_layer_map_at(&material->layers, i)->texture.id, change);
}

fr_material_id fr_scene_add_named_material(fr_scene *scene, const fr_material *material, const char *name) {
    if (!check_material(scene, material))
        return (fr_material_id){0};
    fr_stored_material stored = {.values = *material};
    snprintf(stored.name, sizeof stored.name, "%s", name ? name : "");
    fr_make_printable(stored.name);
    const fr_material_id id = {fr_take_id(scene, &scene->material_ids, FR_RESERVE(scene->materials, 1))};
    if (id.id) {
        scene->materials.items[scene->materials.count++] = stored;
        count_uses_of_textures(scene, &stored.values, 1);
        scene->material_revision++;
    }
    return id;
}

fr_material_id fr_scene_add_material(fr_scene *scene, const fr_material *material) {
    return fr_scene_add_named_material(scene, material, "");
}

static const fr_stored_material *stored_material(const fr_scene *scene, fr_material_id id) {
    const uint32_t slot = fr_slot(&scene->material_ids, id.id);
    return slot ? &scene->materials.items[slot - 1] : &scene->plain;
}

const fr_material *fr_scene_material(const fr_scene *scene, fr_material_id id) {
    return &stored_material(scene, id)->values;
}

const char *fr_scene_material_name(const fr_scene *scene, fr_material_id id) {
    return stored_material(scene, id)->name;
}

void fr_scene_set_material(fr_scene *scene, fr_material_id id, const fr_material *material) {
    const uint32_t slot = fr_slot(&scene->material_ids, id.id);
    if (!fr_scene_require(scene, slot, FR_ERROR_ARGUMENT,
                          "the scene has no such material, or it was removed") ||
        !check_material(scene, material))
        return;
    fr_stored_material *stored = &scene->materials.items[slot - 1];
    count_uses_of_textures(scene, &stored->values, -1);
    count_uses_of_textures(scene, material, 1);
    scene->relist |= stored->values.displacement != material->displacement;
    stored->values = *material;
    stored->revision++;
    scene->material_revision++;
    scene->revision++;
    scene->restyled = true;
}

void fr_scene_remove_material(fr_scene *scene, fr_material_id id) {
    const uint32_t slot =
        fr_slot_to_remove(scene, &scene->material_ids, id.id, "material", "a node or a model");
    if (!slot)
        return;
    count_uses_of_textures(scene, &scene->materials.items[slot - 1].values, -1);
    scene->materials.items[slot - 1] = scene->plain;
    if (fr_strike_off(&scene->material_ids, slot))
        FR_SWEEP(scene->material_ids, scene->materials);
    scene->material_revision++;
    scene->revision++;
    scene->relist = true;
}

fr_material_id fr_scene_find_material(const fr_scene *scene, const char *name) {
    for (uint32_t i = 0; name && i < scene->materials.count; i++) {
        const fr_entry *entry = &scene->material_ids.entries.items[i];
        if (!entry->removed && strcmp(scene->materials.items[i].name, name) == 0)
            return (fr_material_id){entry->id};
    }
    return (fr_material_id){0};
}
