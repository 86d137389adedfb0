// A material's extensions, as shaders/materials/layers.glsl takes them.
#include "look_parts.h"
#include "scene/scene_data.h"

#include <string.h>

enum { CLEARCOAT = 1, SHEEN = 2, REFRACTS = 4, SPECULAR = 8, IRIDESCENCE = 16, ANISOTROPY = 32 };
enum { SLOTS = 5 };

typedef struct layer_values {
    float specular_color[3], specular;
    float sheen_color[3], sheen_roughness;
    float attenuation_color[3], thickness_in_distances;
    float clearcoat, clearcoat_roughness, clearcoat_normal_scale, emissive_strength;
    float ior, transmission, thickness, glass_alpha;
    float uv_rows[FR_LAYER_MAP_COUNT][2][4];
} layer_values;

// As shaders/materials/finish.glsl takes them.
typedef struct finish_values {
    float iridescence, film_ior, thinnest_film, thickest_film;
    float turn[2], anisotropy, unused;
    float uv_rows[FR_ALL_LAYER_MAPS - FR_LAYER_MAP_COUNT][2][4];
} finish_values;

static bool sampled_alike(const fr_map *a, const fr_map *b) {
    return a->texture.id == b->texture.id && a->wrap_u == b->wrap_u && a->wrap_v == b->wrap_v &&
           a->mipmap == b->mipmap && a->magnify_nearest == b->magnify_nearest &&
           a->minify_nearest == b->minify_nearest;
}

// Gives each map's slot, in three bits. Maps that are packed into one texture share one.
static uint64_t bind_maps(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_layers *l) {
    static const char *const NAMES[SLOTS] = {"layerMap1", "layerMap2", "layerMap3", "layerMap4", "layerMap5"};
    fr_map held[SLOTS] = {0};
    uint64_t slots = 0;
    for (int i = 0; i < FR_ALL_LAYER_MAPS; i++) {
        const fr_map *map = fr_layer_map_at(l, i);
        uint64_t slot = 0;
        while (slot < SLOTS && held[slot].texture.id && !sampled_alike(&held[slot], map))
            slot++;
        if (map->texture.id && slot < SLOTS) {
            held[slot] = *map;
            slots |= (slot + 1) << 3 * i;
        }
    }
    for (int slot = 0; slot < SLOTS; slot++)
        fr_bind_map(renderer, NAMES[slot], gpu_scene, &held[slot]);
    return slots;
}

static void copy_uv_rows(const fr_map *map, float rows[2][4]) {
    bool unset = true;
    for (int i = 0; i < 6; i++) {
        rows[i / 3][i % 3] = map->uv_transform[i / 3][i % 3];
        unset &= rows[i / 3][i % 3] == 0;
    }
    if (unset)
        rows[0][0] = rows[1][1] = 1;
    rows[0][3] = map->second_uvs;
}

static uint32_t layer_bits(const fr_layers *l, bool refracts) {
    uint32_t bits = 0;
    if (l->clearcoat > 0)
        bits |= CLEARCOAT;
    if (l->sheen_color[0] + l->sheen_color[1] + l->sheen_color[2] > 0)
        bits |= SHEEN;
    if (refracts)
        bits |= REFRACTS;
    if (l->has_specular)
        bits |= SPECULAR;
    if (l->iridescence > 0)
        bits |= IRIDESCENCE;
    if (l->anisotropy > 0)
        bits |= ANISOTROPY;
    return bits;
}

static void bind_values(fr_renderer *renderer, const fr_material *material, double scale, bool with_maps) {
    const fr_layers *l = &material->layers;
    const float thickness = l->thickness * (float)scale;
    layer_values values = {
        .specular = l->specular,
        .sheen_roughness = l->sheen_roughness,
        .thickness_in_distances = l->attenuation_distance > 0 ? thickness / l->attenuation_distance : 0,
        .clearcoat = l->clearcoat,
        .clearcoat_roughness = l->clearcoat_roughness,
        .clearcoat_normal_scale = l->clearcoat_normal_scale,
        .emissive_strength = l->emissive_strength != 0 ? l->emissive_strength : 1,
        .ior = l->ior != 0 ? l->ior : 1.5f,
        .transmission = l->transmission,
        .thickness = thickness,
        .glass_alpha = material->alpha == FR_ALPHA_BLEND ? l->glass_alpha : -1,
    };
    memcpy(values.specular_color, l->specular_color, sizeof values.specular_color);
    memcpy(values.sheen_color, l->sheen_color, sizeof values.sheen_color);
    memcpy(values.attenuation_color, l->attenuation_color, sizeof values.attenuation_color);
    for (int map = 0; with_maps && map < FR_LAYER_MAP_COUNT; map++)
        copy_uv_rows(&l->maps[map], values.uv_rows[map]);

    fr_bind_values(renderer, "Layers", &values, sizeof values);
}

static void bind_finish(fr_renderer *renderer, const fr_layers *l) {
    finish_values values = {
        .iridescence = l->iridescence,
        .film_ior = l->iridescence_ior > 0 ? l->iridescence_ior : 1.3f,
        .thinnest_film = l->iridescence_thickness[0],
        .thickest_film = l->iridescence_thickness[1],
        .turn = {cosf(l->anisotropy_rotation), sinf(l->anisotropy_rotation)},
        .anisotropy = l->anisotropy,
    };
    for (int i = FR_LAYER_MAP_COUNT; i < FR_ALL_LAYER_MAPS; i++)
        copy_uv_rows(fr_layer_map_at(l, i), values.uv_rows[i - FR_LAYER_MAP_COUNT]);
    fr_bind_values(renderer, "Finish", &values, sizeof values);
}

static bool has_maps(const fr_layers *l) {
    for (int i = 0; i < FR_ALL_LAYER_MAPS; i++)
        if (fr_layer_map_at(l, i)->texture.id)
            return true;
    return false;
}

void fr_bind_layers(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_scene_draw *draw,
                    const fr_material *material, bool refracts, fr_bound_layers *bound) {
    const fr_layers *l = &material->layers;
    const fr_layers *before = bound->material ? &bound->material->layers : NULL;
    const uint32_t bits = layer_bits(l, refracts);
    // Most materials have no layer, and the shader then reads only two values. Glass is bound for each node,
    // whose scale changes its thickness.
    const bool is_as_plain = before && bits == 0 && bound->layer_bits == 0 && l->ior == before->ior &&
                             l->emissive_strength == before->emissive_strength;
    if (is_as_plain || (material == bound->material && !refracts))
        return;
    const bool with_maps = has_maps(l);
    bind_values(renderer, material, refracts ? cbrt(fabs(fr_mat4_determinant(draw->to_world))) : 1,
                with_maps);
    if (!before || bits & (IRIDESCENCE | ANISOTROPY))
        bind_finish(renderer, l);
    if (!before || bits != bound->layer_bits)
        fr_bind_constant(renderer, "LAYERS", bits);
    if (!before || bound->slots || with_maps) {
        bound->slots = bind_maps(renderer, gpu_scene, l);
        fr_bind_constant(renderer, "LAYER_SLOTS",
                         (uint32_t)bound->slots & ((1u << 3 * FR_LAYER_MAP_COUNT) - 1));
        fr_bind_constant(renderer, "FINISH_SLOTS", (uint32_t)(bound->slots >> 3 * FR_LAYER_MAP_COUNT));
    }
    bound->material = material;
    bound->layer_bits = bits;
}
