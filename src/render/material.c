// From a scene's materials and maps to uniforms, samplers and descriptors.
#include "render/material.h"

#include "base/shader_interface.h"
#include "render/gpu_scene.h"

#include <stdlib.h>

_Static_assert(MAP_OCCLUSION == FR_MAP_OCCLUSION && (int)FR_MAP_COUNT == (int)FR_MAP_BINDINGS,
               "the shaders share these numbers");

enum { FEW_MATERIALS = 1024 };

// Without a transform, the rows are those of the identity.
static void describe_uvs(const fr_map *map, vec4 *u_row, vec4 *v_row) {
    const float *u = map->uv_transform[0];
    const float *v = map->uv_transform[1];
    *u_row = (vec4){u[0], u[1], u[2], map->second_uvs};
    *v_row = (vec4){v[0], v[1], v[2], 0};
    if (u[0] == 0 && u[1] == 0 && u[2] == 0 && v[0] == 0 && v[1] == 0 && v[2] == 0)
        u_row->x = v_row->y = 1;
}

#include <float.h>

static struct MaterialUniforms factors_of(const fr_material *m) {
    struct MaterialUniforms uniforms = {
        .baseColor = {m->base_color[0], m->base_color[1], m->base_color[2], m->base_color[3]},
        .emissive = {m->emissive[0], m->emissive[1], m->emissive[2]},
        .alphaCutoff = m->alpha == FR_ALPHA_MASK ? m->alpha_cutoff : 1 / 255.0f,
        .metallic = m->metallic,
        .roughness = m->roughness,
        .normalScale = m->normal_scale,
        .occlusionStrength = m->occlusion_strength,
        .drawnFromAlpha = FLT_MAX,
    };
    for (size_t map = 0; map < FR_MAP_COUNT; map++)
        describe_uvs(&m->maps[map], &uniforms.uvRows[2 * map], &uniforms.uvRows[2 * map + 1]);
    return uniforms;
}

bool fr_bind_material_uniforms(fr_renderer *renderer, const fr_material *material, fr_material_part part) {
    struct MaterialUniforms uniforms = factors_of(material);
    if (part == FR_OPAQUE_PART)
        uniforms.alphaCutoff = FR_NEARLY_OPAQUE;
    else if (part == FR_CLEAR_PART)
        uniforms.drawnFromAlpha = FR_NEARLY_OPAQUE;
    renderer->stats.material_binds++;
    return fr_bind_uniforms(renderer, FR_SET_MATERIAL, &uniforms, sizeof uniforms);
}

static fr_status find_sampler(fr_renderer *renderer, const fr_map *map, VkSampler *sampler) {
    static const VkSamplerAddressMode wraps[] = {[FR_WRAP_REPEAT] = VK_SAMPLER_ADDRESS_MODE_REPEAT,
                                                 [FR_WRAP_MIRROR] = VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT,
                                                 [FR_WRAP_CLAMP] = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
    const bool trilinear = map->mipmap == FR_MIPMAP_LINEAR;
    const fr_sampler_key key = {
        .wrap_u = wraps[map->wrap_u],
        .wrap_v = wraps[map->wrap_v],
        .mipmap = trilinear ? VK_SAMPLER_MIPMAP_MODE_LINEAR : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .first_level_only = map->mipmap == FR_MIPMAP_NONE,
        .magnify_nearest = map->magnify_nearest,
        .minify_nearest = map->minify_nearest,
        .anisotropic = trilinear && !map->magnify_nearest && !map->minify_nearest,
    };
    return fr_get_sampler(renderer->device, &renderer->binder.samplers, key, sampler);
}

static fr_material_kind kind_of(const fr_material *material) {
    fr_material_kind kind = {.alpha = material->alpha};
    for (int map = 0; map < FR_MAP_COUNT; map++)
        if (material->maps[map].texture.id)
            kind.features |= 1u << map;
    if (material->unlit)
        kind.features |= FEATURE_UNLIT;
    if (material->emissive[0] + material->emissive[1] + material->emissive[2] > 0)
        kind.features |= FEATURE_EMISSIVE;
    return kind;
}

static fr_status describe_material(fr_renderer *renderer, fr_material_store *materials,
                                   const fr_material *source, fr_gpu_material *material) {
    bool same_maps = true;
    for (int i = 0; i < FR_MAP_COUNT; i++) {
        VkSampler sampler;
        FR_TRY(find_sampler(renderer, &source->maps[i], &sampler));
        same_maps &=
            sampler == material->samplers[i] && source->maps[i].texture.id == material->textures[i].id;
        material->samplers[i] = sampler;
        material->textures[i] = source->maps[i].texture;
    }
    if (!same_maps && material->maps) {
        material->maps = VK_NULL_HANDLE;
        materials->stale_sets++;
    }
    material->kind = kind_of(source);
    material->single_sided = source->single_sided;
    material->may_be_opaque = source->alpha == FR_ALPHA_BLEND && source->base_color[3] >= FR_NEARLY_OPAQUE;
    return fr_ok();
}

static void drop_map_sets(const fr_device *device, fr_material_store *materials) {
    fr_arena_destroy(device, &materials->map_sets);
    materials->no_maps = VK_NULL_HANDLE;
    materials->stale_sets = 0;
    for (size_t slot = 0; slot < materials->by_slot.count; slot++)
        materials->by_slot.items[slot].maps = VK_NULL_HANDLE;
}

static void drop_factors(const fr_device *device, fr_material_store *materials) {
    fr_buffer_destroy(device, &materials->factors);
    FR_RETIRE(device, DESCRIPTOR_POOL, materials->factor_pool);
    materials->factor_pool = VK_NULL_HANDLE;
    materials->factor_set = VK_NULL_HANDLE;
}

// With room for as many again. Every material must then be uploaded.
static fr_status replace_factors(fr_renderer *renderer, fr_material_store *materials) {
    fr_device *device = renderer->device;
    const size_t count = materials->by_slot.count;
    drop_factors(device, materials);
    for (size_t slot = 0; slot < count; slot++)
        materials->by_slot.items[slot].revision = 0;
    materials->stride = (uint32_t)fr_align_up(sizeof(struct MaterialUniforms),
                                              device->adapter.limits.minUniformBufferOffsetAlignment);
    const fr_buffer_desc desc = {
        .name = "materials",
        .size = FR_MAX(2 * count, FEW_MATERIALS) * materials->stride + FR_UNIFORM_RANGE,
        .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
    };
    if (desc.size > UINT32_MAX) // which a dynamic offset is
        return fr_fail(FR_ERROR_LIMIT, "%zu materials are more than can be drawn", count);
    FR_TRY(fr_buffer_create(device, &desc, &materials->factors));
    FR_TRY(fr_descriptor_pool_create(device, desc.name, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1, 1,
                                     &materials->factor_pool));
    VkDescriptorSet set;
    FR_TRY(fr_descriptor_set_create(device, desc.name, materials->factor_pool,
                                    renderer->shaders.set_layouts[FR_SET_MATERIAL], &set));
    fr_write_dynamic_uniforms(device, set, materials->factors.handle);
    materials->factor_set = set;
    return fr_ok();
}

fr_status fr_follow_materials(fr_material_store *materials, const fr_roster *ids) {
    size_t kept = 0;
    for (size_t i = 0; i < materials->by_slot.count; i++) {
        fr_gpu_material *material = &materials->by_slot.items[i];
        if (!fr_is_none_or_alive(ids, material->id)) {
            fr_shader_let_go(material->shader);
            materials->stale_sets += material->maps != VK_NULL_HANDLE;
            *material = (fr_gpu_material){.id = material->id, .revision = material->revision};
        }
        if (kept != i) // its factors lie at its slot too
            material->revision = 0;
        if (material->id == 0 || fr_any_slot(ids, material->id))
            materials->by_slot.items[kept++] = *material;
    }
    materials->by_slot.count = kept;
    for (; kept <= ids->entries.count; kept++)
        if (!FR_PUSH(materials->by_slot,
                     (fr_gpu_material){.id = kept ? fr_entry_at(ids, (uint32_t)kept)->id : 0}))
            return fr_out_of_memory();
    FR_SHRINK(materials->by_slot);
    return fr_ok();
}

static fr_status upload_materials(fr_renderer *renderer, fr_material_store *materials, const fr_scene *scene,
                                  fr_upload *upload) {
    FR_TRY(fr_follow_materials(materials, &scene->material_ids));
    const VkDeviceSize needed = materials->by_slot.count * materials->stride + FR_UNIFORM_RANGE;
    const VkDeviceSize too_much = 4 * (needed + (VkDeviceSize)FEW_MATERIALS * materials->stride);
    const bool fits =
        materials->factor_set && needed <= materials->factors.size && materials->factors.size < too_much;
    const bool is_new = !fits || !upload->in_place;
    if (is_new)
        FR_TRY(replace_factors(renderer, materials));
    for (uint32_t slot = 0; slot < materials->by_slot.count; slot++) {
        const fr_stored_material *source = slot ? &scene->materials.items[slot - 1] : &scene->plain;
        fr_gpu_material *material = &materials->by_slot.items[slot];
        if (material->revision == source->revision + 1)
            continue;
        const struct MaterialUniforms factors = factors_of(&source->values);
        FR_TRY(describe_material(renderer, materials, &source->values, material));
        FR_TRY(fr_transfer_to_buffer(upload->transfer, &materials->factors, is_new,
                                     (VkDeviceSize)slot * materials->stride, &factors, sizeof factors));
        material->revision = source->revision + 1;
    }
    materials->revision = scene->material_revision + 1;
    return fr_ok();
}

fr_status fr_update_materials(fr_renderer *renderer, fr_material_store *materials, const fr_scene *scene,
                              const fr_store *store, fr_upload *upload) {
    enum { FEW_SETS = 200 };
    if (materials->revision != scene->material_revision + 1)
        FR_TRY(upload_materials(renderer, materials, scene, upload));
    if (materials->textures_replaced != store->textures_replaced ||
        materials->stale_sets > materials->by_slot.count + FEW_SETS)
        drop_map_sets(renderer->device, materials);
    materials->textures_replaced = store->textures_replaced;
    return fr_ok();
}

static VkDescriptorImageInfo describe_map(const fr_image *image, VkSampler sampler) {
    return (VkDescriptorImageInfo){
        .sampler = sampler,
        .imageView = image->view,
        .imageLayout = fr_layout_of(FR_USE_SAMPLED),
    };
}

fr_status fr_make_map_set(fr_gpu_scene *gpu, fr_gpu_material *material) {
    const fr_renderer *renderer = gpu->renderer;
    fr_material_store *materials = &gpu->materials;
    const bool has_maps = material->kind.features & FEATURE_MAPS;
    VkDescriptorSet set = has_maps ? VK_NULL_HANDLE : materials->no_maps;
    if (!set) {
        VkDescriptorImageInfo maps[FR_MAP_COUNT];
        for (int i = 0; i < FR_MAP_COUNT; i++)
            maps[i] = describe_map(fr_texture_image(gpu, material->textures[i]), material->samplers[i]);
        materials->map_sets.only_maps = true;
        FR_TRY(fr_arena_write_maps(renderer->device, &materials->map_sets,
                                   renderer->shaders.set_layouts[FR_SET_MAPS], maps, &set));
    }
    material->maps = set;
    if (!has_maps)
        materials->no_maps = set;
    return fr_ok();
}

void fr_material_store_destroy(const fr_device *device, fr_material_store *materials) {
    drop_map_sets(device, materials);
    drop_factors(device, materials);
    for (size_t slot = 0; slot < materials->by_slot.count; slot++)
        fr_shader_let_go(materials->by_slot.items[slot].shader);
    free(materials->by_slot.items);
}

void fr_bind_map(fr_renderer *renderer, const char *name, const fr_gpu_scene *gpu_scene, const fr_map *map) {
    if (!fr_in_frame(renderer) || !fr_prepare_gpu_scene(renderer, gpu_scene))
        return;
    const bool exists = map && fr_is_none_or_alive(&gpu_scene->scene->texture_ids, map->texture.id) &&
                        (unsigned)map->wrap_u <= FR_WRAP_CLAMP && (unsigned)map->wrap_v <= FR_WRAP_CLAMP;
    VkSampler sampler;
    if (!fr_require(renderer, exists,
                    "fr_bind_map: the map is NULL, or names a texture or a wrap that does not exist") ||
        !fr_frame_note(renderer, find_sampler(renderer, map, &sampler)))
        return;
    const fr_image *image = fr_texture_image(gpu_scene, map->texture);
    fr_bind_by_name(renderer, name, &(fr_binding){.kind = FR_BOUND_MAP, .map = describe_map(image, sampler)});
}
