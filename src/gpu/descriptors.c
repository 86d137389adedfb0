// Descriptor layouts, pools and sets.
#include "gpu/descriptors.h"

#include <stdlib.h>

fr_status fr_descriptor_layout_create(const fr_device *device, const char *name, VkDescriptorType type,
                                      uint32_t bindings, VkShaderStageFlags stages,
                                      VkDescriptorSetLayout *layout) {
    VkDescriptorSetLayoutBinding entries[16];
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .pBindings = entries,
    };
    for (uint32_t i = 0; i < bindings && i < FR_COUNT(entries); i++)
        entries[info.bindingCount++] = (VkDescriptorSetLayoutBinding){
            .binding = i,
            .descriptorType = type,
            .descriptorCount = 1,
            .stageFlags = stages,
            .pImmutableSamplers = NULL,
        };
    FR_CREATE(device, vkCreateDescriptorSetLayout, &info, *layout, DESCRIPTOR_SET_LAYOUT, name);
    return fr_ok();
}

fr_status fr_descriptor_pool_create(const fr_device *device, const char *name, VkDescriptorType type,
                                    uint32_t sets, uint32_t bindings, VkDescriptorPool *pool) {
    VkDescriptorPoolCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = sets,
        .poolSizeCount = 1,
        .pPoolSizes = &(VkDescriptorPoolSize){.type = type, .descriptorCount = sets * bindings},
    };
    FR_CREATE(device, vkCreateDescriptorPool, &info, *pool, DESCRIPTOR_POOL, name);
    return fr_ok();
}

fr_status fr_descriptor_set_create(const fr_device *device, const char *name, VkDescriptorPool pool,
                                   VkDescriptorSetLayout layout, VkDescriptorSet *set) {
    VkDescriptorSetAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = pool,
        .descriptorSetCount = 1,
        .pSetLayouts = &layout,
    };
    FR_VK(vkAllocateDescriptorSets(device->vk.device, &info, set), "allocate a descriptor set");
    FR_NAME(device, DESCRIPTOR_SET, *set, name);
    return fr_ok();
}

void fr_write_dynamic_uniforms(const fr_device *device, VkDescriptorSet set, VkBuffer buffer) {
    const VkDescriptorBufferInfo range = {.buffer = buffer, .offset = 0, .range = FR_UNIFORM_RANGE};
    const VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = set,
        .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
        .pBufferInfo = &range,
    };
    vkUpdateDescriptorSets(device->vk.device, 1, &write, 0, NULL);
}

static fr_status add_pool(const fr_device *device, fr_descriptor_arena *arena, uint32_t size) {
    static const VkDescriptorType types[] = {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                             VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                                             VK_DESCRIPTOR_TYPE_SAMPLER,
                                             VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
                                             VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                                             VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
                                             VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                             VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR};
    VkDescriptorPoolSize sizes[FR_COUNT(types)];
    for (size_t i = 0; i < FR_COUNT(types); i++)
        sizes[i] = (VkDescriptorPoolSize){.type = types[i], .descriptorCount = size};
    const uint32_t known_types = device->adapter.info.ray_queries ? FR_COUNT(types) : FR_COUNT(types) - 1;
    const VkDescriptorPoolCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = size,
        .poolSizeCount = arena->only_maps ? 1 : known_types,
        .pPoolSizes = sizes,
    };
    if (!FR_RESERVE(arena->pools, 1))
        return fr_out_of_memory();
    fr_arena_pool *pool = &arena->pools.items[arena->pools.count];
    FR_CREATE(device, vkCreateDescriptorPool, &info, pool->handle, DESCRIPTOR_POOL, "descriptor arena");
    pool->size = size;
    arena->pools.count++;
    return fr_ok();
}

fr_status fr_arena_write_set(const fr_device *device, fr_descriptor_arena *arena,
                             VkDescriptorSetLayout layout, VkWriteDescriptorSet *writes, uint32_t count,
                             VkDescriptorSet *set) {
    enum { LEAST_POOL_SIZE = 1024 };
    uint32_t descriptors = 0;
    for (uint32_t i = 0; i < count; i++)
        descriptors += writes[i].descriptorCount;
    while (arena->current < arena->pools.count &&
           arena->used + descriptors > arena->pools.items[arena->current].size) {
        arena->current++;
        arena->used = 0;
    }
    if (arena->current == arena->pools.count)
        FR_TRY(add_pool(device, arena, FR_MAX(descriptors, LEAST_POOL_SIZE)));
    arena->used += descriptors;
    FR_TRY(fr_descriptor_set_create(device, "descriptors", arena->pools.items[arena->current].handle, layout,
                                    set));
    for (uint32_t i = 0; i < count; i++) {
        writes[i].sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET;
        writes[i].dstSet = *set;
    }
    vkUpdateDescriptorSets(device->vk.device, count, writes, 0, NULL);
    return fr_ok();
}

fr_status fr_arena_write_maps(const fr_device *device, fr_descriptor_arena *arena,
                              VkDescriptorSetLayout layout, const VkDescriptorImageInfo maps[FR_MAP_BINDINGS],
                              VkDescriptorSet *set) {
    VkWriteDescriptorSet writes[FR_MAP_BINDINGS];
    for (uint32_t i = 0; i < FR_MAP_BINDINGS; i++)
        writes[i] = (VkWriteDescriptorSet){
            .dstBinding = i,
            .descriptorCount = 1,
            .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
            .pImageInfo = &maps[i],
        };
    return fr_arena_write_set(device, arena, layout, writes, FR_MAP_BINDINGS, set);
}

void fr_arena_rewind(const fr_device *device, fr_descriptor_arena *arena) {
    for (size_t i = 0; i <= arena->current && i < arena->pools.count; i++)
        vkResetDescriptorPool(device->vk.device, arena->pools.items[i].handle, 0);
    arena->current = arena->used = 0;
}

void fr_arena_destroy(const fr_device *device, fr_descriptor_arena *arena) {
    for (size_t i = 0; i < arena->pools.count; i++)
        FR_RETIRE(device, DESCRIPTOR_POOL, arena->pools.items[i].handle);
    free(arena->pools.items);
    *arena = (fr_descriptor_arena){0};
}
