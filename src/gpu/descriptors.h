// Descriptor sets whose bindings are all of one type, which is all that the renderer needs.
#pragma once

#include "gpu/device.h"

fr_status fr_descriptor_layout_create(const fr_device *device, const char *name, VkDescriptorType type,
                                      uint32_t bindings, VkShaderStageFlags stages,
                                      VkDescriptorSetLayout *layout);
fr_status fr_descriptor_pool_create(const fr_device *device, const char *name, VkDescriptorType type,
                                    uint32_t sets, uint32_t bindings, VkDescriptorPool *pool);
fr_status fr_descriptor_set_create(const fr_device *device, const char *name, VkDescriptorPool pool,
                                   VkDescriptorSetLayout layout, VkDescriptorSet *set);
