// What a SPIR-V module takes and gives, read from the module itself, so that nobody describes it a second
// time.
#pragma once

#include "gpu/pipeline.h"
#include "pass/shaders/module.h"

enum { FR_NAME_ROOM = 64, FR_MAX_RESOURCES = 40 };

// What a shader takes through a descriptor.
typedef struct fr_resource {
    char name[FR_NAME_ROOM], block[FR_NAME_ROOM]; // of the variable and of its type; either may be empty
    uint32_t set, binding;
    VkDescriptorType type;
    bool read_only;
    uint32_t size; // of a block, without an array of no fixed length
    VkImageViewType view_type;
    fr_number_kind numbers;
    bool multisampled, compares;
    uint32_t count; // of an array, and else 1
    bool unsized;   // `count` is then as many as the layout has room for
    uint32_t partners[FR_MAX_PARTNERS],
        partner_count; // the bindings of the images that a sampler is used with
    bool dynamic;      // a uniform block whose offset is given when its set is bound
} fr_resource;

typedef struct fr_shader_interface {
    fr_resource resources[FR_MAX_RESOURCES]; // those that the code uses
    uint32_t resource_count;
    struct {
        bool declared;
        char name[FR_NAME_ROOM];
        uint32_t value;
    } constants[FR_MAX_CONSTANTS];          // by constant_id
    uint32_t vertex_inputs, vertex_outputs; // a bit for each location
    fr_number_kind outputs[FR_MAX_COLORS];  // of the fragment shader
    uint32_t group_size[3];
    bool writes_depth;
} fr_shader_interface;

// Adds one stage to what is known of the others.
fr_status fr_reflect(fr_spirv code, VkShaderStageFlagBits stage, fr_shader_interface *reflection);
// Whether a resource in one of the shared sets is what that set holds.
bool fr_suits_shared_set(const fr_resource *resource, bool any_name);
// HLSL numbers textures, samplers and buffers each from 0, which Vulkan cannot tell apart. They are bound by
// name anyway, so this moves each to a place of its own in FR_SET_OWN. `words` are the code's. Other code
// stays as it is.
fr_status fr_place_hlsl_resources(fr_spirv code, uint32_t *words, VkShaderStageFlagBits stage);

static inline const char *fr_resource_name(const fr_resource *resource) {
    return *resource->block ? resource->block : resource->name;
}

static inline VkDescriptorType fr_descriptor_type(const fr_resource *resource) {
    return resource->dynamic ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC : resource->type;
}

static inline bool fr_is_block(const fr_resource *resource) {
    return resource->type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER ||
           resource->type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
}
