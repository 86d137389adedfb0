// Makes and destroys what all frames share.
#include "render/renderer.h"

#include "gpu/descriptors.h"

#include <stdlib.h>

static fr_status create_frame(fr_renderer *renderer, fr_frame *frame) {
    fr_device *device = renderer->device;
    FR_TRY(fr_commands_create(device, "frame commands", &frame->commands));
    FR_TRY(fr_stream_create(device, renderer->uniform_layout, &frame->stream));
    if (device->adapter.timestamp_bits) {
        VkQueryPoolCreateInfo queries = {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                         .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                         .queryCount = 2};
        FR_CREATE(device, vkCreateQueryPool, &queries, frame->timestamps, QUERY_POOL, "frame timestamps");
    }
    VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    FR_CREATE(device, vkCreateSemaphore, &semaphore, frame->acquired, SEMAPHORE, "image acquired semaphore");
    return fr_descriptor_set_create(device, "presented picture", renderer->descriptors, renderer->maps_layout,
                                    &frame->presented);
}

static fr_status build(fr_renderer *renderer) {
    const fr_device *device = renderer->device;
    FR_TRY(fr_descriptor_layout_create(device, "uniform layout", VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1,
                                       VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT,
                                       &renderer->uniform_layout));
    FR_TRY(fr_descriptor_layout_create(device, "maps layout", VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                       FR_MAP_COUNT, VK_SHADER_STAGE_FRAGMENT_BIT, &renderer->maps_layout));
    FR_TRY(fr_descriptor_pool_create(device, "presenting descriptors",
                                     VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, FR_FRAMES_IN_FLIGHT,
                                     FR_MAP_COUNT, &renderer->descriptors));
    const VkDescriptorSetLayout sets[FR_SET_COUNT] = {renderer->uniform_layout, renderer->uniform_layout,
                                                      renderer->maps_layout};
    FR_TRY(fr_pipeline_layout_create(device, "pipeline layout", sets, FR_SET_COUNT,
                                     &renderer->pipelines.layout));
    for (int i = 0; i < FR_FRAMES_IN_FLIGHT; i++)
        FR_TRY(create_frame(renderer, &renderer->frames[i]));
    return fr_ok();
}

fr_status fr_renderer_create(fr_device *device, fr_renderer **renderer) {
    *renderer = calloc(1, sizeof **renderer);
    if (!*renderer)
        return fr_out_of_memory();
    (*renderer)->device = device;
    fr_status status = build(*renderer);
    if (status.code != FR_OK) {
        fr_renderer_destroy(*renderer);
        *renderer = NULL;
    }
    return status;
}

void fr_renderer_destroy(fr_renderer *renderer) {
    if (!renderer)
        return;
    const fr_device *device = renderer->device;
    VkDevice vk = device->vk.device;
    vkDeviceWaitIdle(vk);
    fr_swapchain_destroy(device, &renderer->swapchain);
    for (fr_frame *frame = renderer->frames; frame < renderer->frames + FR_FRAMES_IN_FLIGHT; frame++) {
        fr_commands_destroy(device, &frame->commands);
        fr_stream_destroy(device, &frame->stream);
        vkDestroyQueryPool(vk, frame->timestamps, NULL);
        vkDestroySemaphore(vk, frame->acquired, NULL);
    }
    fr_destroy_fonts(renderer);
    for (int i = 0; i < FR_SAMPLER_KINDS; i++)
        vkDestroySampler(vk, renderer->samplers[i], NULL);
    fr_pipelines_release(device, &renderer->pipelines);
    vkDestroyPipelineLayout(vk, renderer->pipelines.layout, NULL);
    vkDestroyDescriptorPool(vk, renderer->descriptors, NULL);
    vkDestroyDescriptorSetLayout(vk, renderer->maps_layout, NULL);
    vkDestroyDescriptorSetLayout(vk, renderer->uniform_layout, NULL);
    free(renderer->visible.items);
    free(renderer->blended.items);
    free(renderer);
}

fr_status fr_get_sampler(fr_renderer *renderer, const fr_map *map, VkSampler *sampler) {
    static const VkSamplerAddressMode wraps[] = {VK_SAMPLER_ADDRESS_MODE_REPEAT,
                                                 VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT,
                                                 VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
    const fr_adapter *adapter = &renderer->device->adapter;
    VkSampler *kept =
        &renderer
             ->samplers[(((map->wrap_u * 3 + map->wrap_v) * 3 + map->mipmap) * 2 + map->magnify_nearest) * 2 +
                        map->minify_nearest];
    VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = map->magnify_nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR,
        .minFilter = map->minify_nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR,
        .mipmapMode =
            map->mipmap == FR_MIPMAP_LINEAR ? VK_SAMPLER_MIPMAP_MODE_LINEAR : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .addressModeU = wraps[map->wrap_u],
        .addressModeV = wraps[map->wrap_v],
        .anisotropyEnable = adapter->features.samplerAnisotropy && map->mipmap == FR_MIPMAP_LINEAR &&
                            !map->magnify_nearest && !map->minify_nearest,
        .maxAnisotropy = FR_MIN(adapter->limits.maxSamplerAnisotropy, 8),
        // 0.25 stays on the first level, but still tells minification from magnification.
        .maxLod = map->mipmap == FR_MIPMAP_NONE ? 0.25f : VK_LOD_CLAMP_NONE,
    };
    if (!*kept)
        FR_CREATE(renderer->device, vkCreateSampler, &info, *kept, SAMPLER, "texture sampler");
    *sampler = *kept;
    return fr_ok();
}

void fr_write_maps(const fr_renderer *renderer, VkDescriptorSet set, const VkDescriptorImageInfo *images,
                   uint32_t count) {
    VkWriteDescriptorSet writes[FR_MAP_COUNT];
    for (uint32_t i = 0; i < FR_MAP_COUNT; i++)
        writes[i] = (VkWriteDescriptorSet){.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                           .dstSet = set,
                                           .dstBinding = i,
                                           .descriptorCount = 1,
                                           .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                           .pImageInfo = &images[FR_MIN(i, count - 1)]};
    vkUpdateDescriptorSets(renderer->device->vk.device, FR_MAP_COUNT, writes, 0, NULL);
}
