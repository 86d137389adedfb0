// From a scene's materials and maps to uniforms, samplers and descriptors.
#include "render/material.h"

#include "base/shader_interface.h"

_Static_assert(MAP_OCCLUSION == FR_MAP_OCCLUSION && (int)FR_MAP_COUNT == (int)FR_MAP_BINDINGS,
               "the shaders share these numbers");

// Without a transform, the rows are those of the identity.
static void describe_uvs(const fr_map *map, vec4 *u_row, vec4 *v_row) {
    const float *u = map->uv_transform[0];
    const float *v = map->uv_transform[1];
    *u_row = (vec4){u[0], u[1], u[2], map->second_uvs};
    *v_row = (vec4){v[0], v[1], v[2], 0};
    if (u[0] == 0 && u[1] == 0 && u[2] == 0 && v[0] == 0 && v[1] == 0 && v[2] == 0)
        u_row->x = v_row->y = 1;
}

bool fr_bind_material_uniforms(fr_renderer *renderer, const fr_material *m) {
    struct MaterialUniforms uniforms = {
        .baseColor = {m->base_color[0], m->base_color[1], m->base_color[2], m->base_color[3]},
        .emissive = {m->emissive[0], m->emissive[1], m->emissive[2]},
        .alphaCutoff = m->alpha == FR_ALPHA_MASK ? m->alpha_cutoff : 1 / 255.0f,
        .metallic = m->metallic,
        .roughness = m->roughness,
        .normalScale = m->normal_scale,
        .occlusionStrength = m->occlusion_strength,
    };
    for (size_t map = 0; map < FR_MAP_COUNT; map++)
        describe_uvs(&m->maps[map], &uniforms.uvRows[2 * map], &uniforms.uvRows[2 * map + 1]);
    renderer->stats.material_binds++;
    return fr_bind_uniforms(renderer, FR_SET_MATERIAL, &uniforms, sizeof uniforms);
}

static bool find_sampler(fr_renderer *renderer, const fr_map *map, VkSampler *sampler) {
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
    return fr_frame_note(renderer,
                         fr_get_sampler(renderer->device, &renderer->binder.samplers, key, sampler));
}

bool fr_find_maps(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_material *material,
                  fr_image *images[FR_MAP_COUNT], VkSampler samplers[FR_MAP_COUNT]) {
    for (int i = 0; i < FR_MAP_COUNT; i++) {
        images[i] = fr_texture_image(&gpu_scene->store, material->maps[i].texture);
        if (!find_sampler(renderer, &material->maps[i], &samplers[i]))
            return false;
    }
    return true;
}

static VkDescriptorImageInfo describe_map(const fr_image *image, VkSampler sampler) {
    return (VkDescriptorImageInfo){
        .sampler = sampler,
        .imageView = image->view,
        .imageLayout = fr_layout_of(FR_USE_SAMPLED),
    };
}

bool fr_bind_material_maps(fr_renderer *renderer, const fr_gpu_scene *gpu_scene,
                           const fr_material *material) {
    fr_image *images[FR_MAP_COUNT];
    VkSampler samplers[FR_MAP_COUNT];
    if (!fr_find_maps(renderer, gpu_scene, material, images, samplers))
        return false;
    VkDescriptorImageInfo maps[FR_MAP_COUNT];
    for (int i = 0; i < FR_MAP_COUNT; i++)
        maps[i] = describe_map(images[i], samplers[i]);
    VkDescriptorSet set;
    if (!fr_frame_note(renderer, fr_arena_write_maps(renderer->device, renderer->binder.arena,
                                                     renderer->shaders.set_layouts[FR_SET_MAPS], maps, &set)))
        return false;
    vkCmdBindDescriptorSets(renderer->commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                            renderer->binder.program->layout, FR_SET_MAPS, 1, &set, 0, NULL);
    return true;
}

void fr_bind_map(fr_renderer *renderer, const char *name, const fr_gpu_scene *gpu_scene, const fr_map *map) {
    if (!fr_in_frame(renderer) || !fr_prepare_gpu_scene(renderer, gpu_scene))
        return;
    const bool exists = map && map->texture.id < gpu_scene->store.textures.count &&
                        (unsigned)map->wrap_u <= FR_WRAP_CLAMP && (unsigned)map->wrap_v <= FR_WRAP_CLAMP;
    VkSampler sampler;
    if (!fr_require(renderer, exists,
                    "fr_bind_map: the map is NULL, or names a texture or a wrap that does not exist") ||
        !find_sampler(renderer, map, &sampler))
        return;
    const fr_image *image = fr_texture_image(&gpu_scene->store, map->texture);
    fr_bind_by_name(renderer, name, &(fr_binding){.kind = FR_BOUND_MAP, .map = describe_map(image, sampler)});
}
