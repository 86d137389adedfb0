// From what is bound to the descriptor that a shader asks for. Each checks that the one suits the other.
#pragma once

#include "pass/names.h"
#include "pass/shaders/program.h"

fr_status fr_describe_image(const fr_device *device, fr_samplers *samplers, const fr_resource *resource,
                            fr_image *image, fr_sampling how, VkDescriptorImageInfo *descriptor);
// `partners` are what is bound to the textures that it is used with, and `binding` is NULL or its own.
fr_status fr_describe_sampler(const fr_device *device, fr_samplers *samplers, const fr_resource *resource,
                              const fr_binding *binding, const fr_binding *const *partners,
                              VkSampler *sampler);
fr_status fr_describe_buffer(const fr_device *device, const fr_resource *resource, const fr_binding *binding,
                             VkDescriptorBufferInfo *descriptor);
