// What is bound to which name, and from that the descriptors that a program asks for.
#pragma once

#include "pass/shaders/program.h"

typedef enum fr_binding_kind {
    FR_BOUND_IMAGE,
    FR_BOUND_MAP,
    FR_BOUND_BUFFER,
    FR_BOUND_VALUES,
    FR_BOUND_CONSTANT
} fr_binding_kind;

typedef struct fr_binding {
    char name[FR_NAME_ROOM];
    fr_binding_kind kind;
    fr_image *image;
    fr_sampling sampling;
    VkDescriptorImageInfo map;
    VkDescriptorBufferInfo buffer;
    VkBufferUsageFlags buffer_usage;
    uint32_t constant;
} fr_binding;

typedef FR_ARRAY(fr_binding) fr_bindings;

fr_status fr_set_binding(fr_bindings *bindings, const char *name, fr_binding binding);
const fr_binding *fr_find_binding(const fr_bindings *bindings, const fr_resource *resource); // NULL for none
// Fills in the constants from `first` on: each as it is bound, or else as the shader declares it.
void fr_bound_constants(const fr_bindings *bindings, const fr_shader_interface *reflection, uint32_t first,
                        fr_pipeline_key *key);

// Both check that what is bound suits what the shader declares.
fr_status fr_describe_image(const fr_device *device, fr_samplers *samplers, const fr_resource *resource,
                            const fr_binding *binding, VkDescriptorImageInfo *descriptor);
fr_status fr_describe_buffer(const fr_device *device, const fr_resource *resource, const fr_binding *binding,
                             VkDescriptorBufferInfo *descriptor);
