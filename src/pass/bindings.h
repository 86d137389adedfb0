// From what is bound to the descriptor that a shader asks for. Both check that the one suits the other.
#pragma once

#include "pass/names.h"
#include "pass/shaders/program.h"

fr_status fr_describe_image(const fr_device *device, fr_samplers *samplers, const fr_resource *resource,
                            const fr_binding *binding, VkDescriptorImageInfo *descriptor);
fr_status fr_describe_buffer(const fr_device *device, const fr_resource *resource, const fr_binding *binding,
                             VkDescriptorBufferInfo *descriptor);
