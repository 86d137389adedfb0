#include "gpu/descriptors.h"

fr_status fr_descriptor_layout_create(const fr_device *device, const char *name, VkDescriptorType type,
                                      uint32_t bindings, VkShaderStageFlags stages,
                                      VkDescriptorSetLayout *layout) {
    VkDescriptorSetLayoutBinding entries[16];
    VkDescriptorSetLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                            .pBindings = entries};
    for (uint32_t i = 0; i < bindings && i < FR_COUNT(entries); i++)
        entries[info.bindingCount++] = (VkDescriptorSetLayoutBinding){i, type, 1, stages, NULL};
    FR_CREATE(device, vkCreateDescriptorSetLayout, &info, *layout, DESCRIPTOR_SET_LAYOUT, name);
    return fr_ok();
}

fr_status fr_descriptor_pool_create(const fr_device *device, const char *name, VkDescriptorType type,
                                    uint32_t sets, uint32_t bindings, VkDescriptorPool *pool) {
    VkDescriptorPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                       .maxSets = sets,
                                       .poolSizeCount = 1,
                                       .pPoolSizes = &(VkDescriptorPoolSize){type, sets * bindings}};
    FR_CREATE(device, vkCreateDescriptorPool, &info, *pool, DESCRIPTOR_POOL, name);
    return fr_ok();
}

fr_status fr_descriptor_set_create(const fr_device *device, const char *name, VkDescriptorPool pool,
                                   VkDescriptorSetLayout layout, VkDescriptorSet *set) {
    VkDescriptorSetAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                        .descriptorPool = pool,
                                        .descriptorSetCount = 1,
                                        .pSetLayouts = &layout};
    FR_VK(vkAllocateDescriptorSets(device->vk.device, &info, set), "allocate a descriptor set");
    FR_NAME(device, DESCRIPTOR_SET, *set, name);
    return fr_ok();
}
