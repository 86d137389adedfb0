// Materials, with their extensions.
#include "formats/gltf/gltf.h"

#include <string.h>

typedef struct material_source {
    gltf_reader *g;
    const json_t *json;
    gltf_material *slots;
} material_source;

// False where a map is named but cannot be had. Its factor was meant to scale it, and must not then stand
// alone.
static bool read_map(const material_source *s, const json_t *owner, const char *key, bool linear,
                     fr_map *map) {
    const json_t *reference = json_object_get(owner, key);
    const fr_texture_id texture = gltf_texture(s->g, reference, linear);
    *map = gltf_map(s->g, texture.id ? reference : NULL, s->slots);
    map->texture = texture;
    return texture.id || !reference;
}

static void read_metallic_roughness(const material_source *s, fr_material *m) {
    const json_t *pbr = json_object_get(s->json, "pbrMetallicRoughness");
    gltf_floats(pbr, "baseColorFactor", 4, m->base_color);
    gltf_floats(pbr, "metallicFactor", 1, &m->metallic);
    gltf_floats(pbr, "roughnessFactor", 1, &m->roughness);
    read_map(s, pbr, "baseColorTexture", false, &m->maps[FR_MAP_BASE_COLOR]);
    if (!read_map(s, pbr, "metallicRoughnessTexture", true, &m->maps[FR_MAP_METALLIC_ROUGHNESS])) {
        m->metallic = 0;
        m->roughness *= 0.6f;
    }
}

static void read_core(const material_source *s, fr_material *m) {
    const char *alpha = fr_json_text(s->json, "alphaMode", "OPAQUE");
    m->alpha = FR_ALPHA_OPAQUE;
    if (strcmp(alpha, "BLEND") == 0)
        m->alpha = FR_ALPHA_BLEND;
    else if (strcmp(alpha, "MASK") == 0)
        m->alpha = FR_ALPHA_MASK;
    m->single_sided = !json_is_true(json_object_get(s->json, "doubleSided"));
    m->unlit = gltf_extension(s->json, "KHR_materials_unlit");
    gltf_floats(s->json, "alphaCutoff", 1, &m->alpha_cutoff);
    gltf_floats(json_object_get(s->json, "normalTexture"), "scale", 1, &m->normal_scale);
    gltf_floats(json_object_get(s->json, "occlusionTexture"), "strength", 1, &m->occlusion_strength);
    read_map(s, s->json, "normalTexture", true, &m->maps[FR_MAP_NORMAL]);
    read_map(s, s->json, "occlusionTexture", true, &m->maps[FR_MAP_OCCLUSION]);
    if (read_map(s, s->json, "emissiveTexture", false, &m->maps[FR_MAP_EMISSIVE]))
        gltf_floats(s->json, "emissiveFactor", 3, m->emissive);
}

static void read_coats(const material_source *s, fr_layers *l) {
    const json_t *specular = gltf_extension(s->json, "KHR_materials_specular");
    const json_t *clearcoat = gltf_extension(s->json, "KHR_materials_clearcoat");
    const json_t *sheen = gltf_extension(s->json, "KHR_materials_sheen");
    l->has_specular = specular;
    if (specular)
        l->specular = l->specular_color[0] = l->specular_color[1] = l->specular_color[2] = 1;
    gltf_floats(specular, "specularFactor", 1, &l->specular);
    gltf_floats(specular, "specularColorFactor", 3, l->specular_color);
    read_map(s, specular, "specularTexture", true, &l->maps[FR_LAYER_SPECULAR]);
    read_map(s, specular, "specularColorTexture", false, &l->maps[FR_LAYER_SPECULAR_COLOR]);

    if (read_map(s, clearcoat, "clearcoatTexture", true, &l->maps[FR_LAYER_CLEARCOAT]))
        gltf_floats(clearcoat, "clearcoatFactor", 1, &l->clearcoat);
    if (read_map(s, clearcoat, "clearcoatRoughnessTexture", true, &l->maps[FR_LAYER_CLEARCOAT_ROUGHNESS]))
        gltf_floats(clearcoat, "clearcoatRoughnessFactor", 1, &l->clearcoat_roughness);
    read_map(s, clearcoat, "clearcoatNormalTexture", true, &l->maps[FR_LAYER_CLEARCOAT_NORMAL]);
    l->clearcoat_normal_scale = clearcoat ? 1 : 0;
    gltf_floats(json_object_get(clearcoat, "clearcoatNormalTexture"), "scale", 1, &l->clearcoat_normal_scale);

    if (read_map(s, sheen, "sheenColorTexture", false, &l->maps[FR_LAYER_SHEEN_COLOR]))
        gltf_floats(sheen, "sheenColorFactor", 3, l->sheen_color);
    read_map(s, sheen, "sheenRoughnessTexture", true, &l->maps[FR_LAYER_SHEEN_ROUGHNESS]);
    gltf_floats(sheen, "sheenRoughnessFactor", 1, &l->sheen_roughness);
}

static void read_finish(const material_source *s, fr_layers *l) {
    const json_t *film = gltf_extension(s->json, "KHR_materials_iridescence");
    const json_t *grain = gltf_extension(s->json, "KHR_materials_anisotropy");
    if (film) {
        l->iridescence_thickness[0] = (float)fr_json_number(film, "iridescenceThicknessMinimum", 100);
        l->iridescence_thickness[1] = (float)fr_json_number(film, "iridescenceThicknessMaximum", 400);
    }
    if (read_map(s, film, "iridescenceTexture", true, &l->iridescence_map))
        gltf_floats(film, "iridescenceFactor", 1, &l->iridescence);
    gltf_floats(film, "iridescenceIor", 1, &l->iridescence_ior);
    read_map(s, film, "iridescenceThicknessTexture", true, &l->iridescence_thickness_map);

    if (read_map(s, grain, "anisotropyTexture", true, &l->anisotropy_map))
        gltf_floats(grain, "anisotropyStrength", 1, &l->anisotropy);
    gltf_floats(grain, "anisotropyRotation", 1, &l->anisotropy_rotation);
}

static void read_glass(const material_source *s, fr_material *m) {
    const json_t *transmission = gltf_extension(s->json, "KHR_materials_transmission");
    const json_t *volume = gltf_extension(s->json, "KHR_materials_volume");
    fr_layers *l = &m->layers;
    if (read_map(s, transmission, "transmissionTexture", true, &l->maps[FR_LAYER_TRANSMISSION]))
        gltf_floats(transmission, "transmissionFactor", 1, &l->transmission);
    if (!(l->transmission > 0))
        return;
    l->attenuation_color[0] = l->attenuation_color[1] = l->attenuation_color[2] = 1;
    gltf_floats(volume, "attenuationColor", 3, l->attenuation_color);
    gltf_floats(volume, "attenuationDistance", 1, &l->attenuation_distance);
    gltf_floats(volume, "thicknessFactor", 1, &l->thickness);
    read_map(s, volume, "thicknessTexture", true, &l->maps[FR_LAYER_THICKNESS]);
    // Without refraction, glass is better shown see-through than solid.
    l->glass_alpha = m->alpha == FR_ALPHA_OPAQUE ? 1 : m->base_color[3];
    m->alpha = FR_ALPHA_BLEND;
    m->base_color[3] *= 1 - 0.7f * fminf(l->transmission, 1);
}

static void read_material(const material_source *s) {
    fr_material m = fr_make_material((fr_color){1, 1, 1, 1}, 1, 1);
    const json_t *glossy = gltf_extension(s->json, "KHR_materials_pbrSpecularGlossiness");
    *s->slots = (gltf_material){.uv_sets = {-1, -1}};
    if (glossy)
        gltf_convert_specular_glossiness(s->g, glossy, s->slots, &m);
    else
        read_metallic_roughness(s, &m);
    read_core(s, &m);
    read_coats(s, &m.layers);
    read_finish(s, &m.layers);
    read_glass(s, &m);
    gltf_floats(gltf_extension(s->json, "KHR_materials_emissive_strength"), "emissiveStrength", 1,
                &m.layers.emissive_strength);
    gltf_floats(gltf_extension(s->json, "KHR_materials_ior"), "ior", 1, &m.layers.ior);
    // Zero stands for the default in both, so the file's own zeros are put another way.
    if (fr_json_number(gltf_extension(s->json, "KHR_materials_emissive_strength"), "emissiveStrength", 1) ==
        0)
        memset(m.emissive, 0, sizeof m.emissive);
    if (fr_json_number(gltf_extension(s->json, "KHR_materials_ior"), "ior", 1) == 0)
        m.layers.ior = 1e6f;
    s->slots->id = fr_scene_add_named_material(s->g->loader->scene, &m, fr_json_text(s->json, "name", ""));
}

fr_status gltf_use_material(gltf_reader *g, const json_t *index, const gltf_material **material) {
    material_source source = {.g = g};
    size_t at = json_array_size(gltf_list(g, "materials"));
    if (index)
        FR_TRY(gltf_look_up(g, "materials", index, &source.json, &at));
    *material = source.slots = &g->materials[at];
    if (!source.slots->id.id)
        read_material(&source);
    fr_scene *scene = g->loader->scene;
    scene->environment.physical |= index && !fr_scene_material(scene, source.slots->id)->unlit;
    return gltf_about("material", at, g->loader->scene->failure);
}
