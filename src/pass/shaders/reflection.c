// From the facts of a module to what a pipeline and its descriptor sets need to know.
#include "pass/shaders/reflection.h"

#include "gpu/descriptors.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DIM_2D = 1, DIM_3D, DIM_CUBE };

static void copy_name(const fr_id_facts *id, char name[FR_NAME_ROOM]) {
    const int room = id->name.count > 2 ? 4 * (int)(id->name.count - 2) : 0;
    snprintf(name, FR_NAME_ROOM, "%.*s", room, room ? (const char *)(id->name.words + 2) : "");
}

// The least that a type takes. `depth` ends the descent into a damaged module.
static uint32_t size_of(const fr_module *m, const fr_id_facts *type, int depth) {
    const fr_instruction t = type->definition;
    switch (depth < 16 ? fr_opcode(t) : 0) {
    case OP_TYPE_INT:
    case OP_TYPE_FLOAT: return fr_word(t, 2) / 8;
    case OP_TYPE_POINTER: return sizeof(VkDeviceAddress);
    case OP_TYPE_VECTOR:
    case OP_TYPE_MATRIX: return fr_word(t, 3) * size_of(m, fr_operand(m, t, 2), depth + 1);
    case OP_TYPE_ARRAY:
        return (fr_word(fr_operand(m, t, 3)->definition, 3) - 1) * type->stride +
               size_of(m, fr_operand(m, t, 2), depth + 1);
    case OP_TYPE_STRUCT:
        return type->last_offset + size_of(m, fr_operand(m, t, 2 + type->last_member), depth + 1);
    default: return 0;
    }
}

static fr_number_kind numbers_of(const fr_module *m, fr_instruction type) {
    for (int depth = 0; depth < 2 && (fr_opcode(type) == OP_TYPE_VECTOR || fr_opcode(type) == OP_TYPE_ARRAY);
         depth++)
        type = fr_operand(m, type, 2)->definition;
    if (fr_opcode(type) != OP_TYPE_INT)
        return FR_FLOATS;
    return fr_word(type, 3) ? FR_SIGNED : FR_UNSIGNED;
}

static uint32_t locations_of(const fr_module *m, fr_instruction type) {
    if (fr_opcode(type) == OP_TYPE_ARRAY)
        return fr_word(fr_operand(m, type, 3)->definition, 3);
    return fr_opcode(type) == OP_TYPE_MATRIX ? fr_word(type, 3) : 1;
}

static bool describe_image(const fr_module *m, fr_instruction type, fr_resource *resource) {
    const bool combined = fr_opcode(type) == OP_TYPE_SAMPLED_IMAGE;
    const fr_instruction image = combined ? fr_operand(m, type, 2)->definition : type;
    const bool layered = fr_word(image, 5);
    const bool storage = fr_word(image, 7) == 2;
    resource->type = storage ? VK_DESCRIPTOR_TYPE_STORAGE_IMAGE : VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
    if (combined)
        resource->type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    resource->numbers = numbers_of(m, fr_operand(m, image, 2)->definition);
    resource->compares |= combined && fr_word(image, 4) == 1;
    resource->multisampled = fr_word(image, 6);
    resource->read_only |= !storage;
    switch (fr_opcode(image) == OP_TYPE_IMAGE ? fr_word(image, 3) : 0) {
    case DIM_2D:
        resource->view_type = layered ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D;
        return true;
    case DIM_3D: resource->view_type = VK_IMAGE_VIEW_TYPE_3D; return true;
    case DIM_CUBE: resource->view_type = VK_IMAGE_VIEW_TYPE_CUBE; return !layered;
    default: return false;
    }
}

static void describe_block(const fr_module *m, const fr_id_facts *variable, const fr_id_facts *type,
                           fr_resource *resource) {
    const bool uniform = fr_word(variable->definition, 3) == UNIFORM && !type->buffer_block;
    resource->type = uniform ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    resource->read_only |= uniform || type->read_only;
    resource->size = size_of(m, type, 0);
    if (!m->is_hlsl ||
        !*resource->name) // HLSL's compilers make up a type's name, and share it between buffers
        copy_name(type, resource->block);
}

static const fr_id_facts *type_of(const fr_module *m, const fr_id_facts *variable) {
    return fr_operand(m, fr_operand(m, variable->definition, 1)->definition, 3);
}

static fr_status describe_resource(const fr_module *m, const fr_id_facts *variable, fr_resource *resource) {
    const fr_id_facts *type = type_of(m, variable);
    *resource = (fr_resource){
        .set = variable->set,
        .binding = variable->binding,
        .read_only = variable->read_only,
        .compares = variable->compares,
        .count = 1,
        .unsized = fr_opcode(type->definition) == OP_TYPE_RUNTIME_ARRAY,
    };
    copy_name(variable, resource->name);
    const bool is_array = resource->unsized || fr_opcode(type->definition) == OP_TYPE_ARRAY;
    if (is_array && !resource->unsized)
        resource->count = FR_MAX(fr_word(fr_operand(m, type->definition, 3)->definition, 3), 1);
    if (is_array)
        type = fr_operand(m, type->definition, 2);
    const uint32_t kind = fr_opcode(type->definition);
    if (kind == OP_TYPE_STRUCT && !is_array) {
        describe_block(m, variable, type, resource);
    } else if (kind == OP_TYPE_ACCELERATION && !is_array) {
        resource->type = VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR;
        resource->read_only = true;
    } else if (kind == OP_TYPE_SAMPLER && !is_array) {
        resource->type = VK_DESCRIPTOR_TYPE_SAMPLER;
        resource->read_only = true;
        for (int i = 0; i < FR_MAX_PARTNERS && variable->partners[i]; i++)
            resource->partners[resource->partner_count++] = fr_facts(m, variable->partners[i])->binding;
    } else if (!describe_image(m, type->definition, resource)) {
        return fr_fail(FR_ERROR_SHADER,
                       "`%s` is not a block, a sampler, an acceleration structure, nor one or an array of "
                       "2D, layered, 3D or cube images; anything else needs "
                       "a raw pipeline",
                       resource->name);
    }
    return fr_ok();
}

// For one that two stages declare.
static void merge(fr_resource *known, const fr_resource *again) {
    known->size = FR_MAX(known->size, again->size);
    known->count = FR_MAX(known->count, again->count);
    known->unsized |= again->unsized;
    known->read_only &= again->read_only;
    known->compares |= again->compares;
    for (uint32_t i = 0; i < again->partner_count && known->partner_count < FR_MAX_PARTNERS; i++)
        known->partners[known->partner_count++] = again->partners[i];
}

static fr_status add_resource(const fr_module *m, const fr_id_facts *variable,
                              fr_shader_interface *reflection) {
    fr_resource resource;
    FR_TRY(describe_resource(m, variable, &resource));
    for (fr_resource *known = reflection->resources;
         known < reflection->resources + reflection->resource_count; known++) {
        if (known->set != resource.set || known->binding != resource.binding)
            continue;
        if (known->type != resource.type || strcmp(fr_resource_name(known), fr_resource_name(&resource)) != 0)
            return fr_fail(FR_ERROR_SHADER, "`%s` and `%s` are both at set %u, binding %u",
                           fr_resource_name(known), fr_resource_name(&resource), resource.set,
                           resource.binding);
        merge(known, &resource);
        return fr_ok();
    }
    if (reflection->resource_count == FR_MAX_RESOURCES)
        return fr_fail(FR_ERROR_LIMIT, "a shader has more than %d images and blocks", FR_MAX_RESOURCES);
    reflection->resources[reflection->resource_count++] = resource;
    return fr_ok();
}

static bool is_resource(const fr_id_facts *id) {
    const uint32_t storage = fr_word(id->definition, 3);
    return fr_opcode(id->definition) == OP_VARIABLE && id->used &&
           (storage == UNIFORM_CONSTANT || storage == UNIFORM || storage == STORAGE_BUFFER);
}

static fr_status add_variable(const fr_module *m, const fr_id_facts *variable, VkShaderStageFlagBits stage,
                              fr_shader_interface *reflection) {
    const uint32_t storage = fr_word(variable->definition, 3);
    const fr_id_facts *type = type_of(m, variable);
    const uint32_t first = variable->location;
    const uint32_t count =
        variable->has_location && variable->is_in_interface ? locations_of(m, type->definition) : 0;
    for (uint32_t at = first; at < 32 && at - first < count; at++) {
        if (storage == INPUT && stage == VK_SHADER_STAGE_VERTEX_BIT)
            reflection->vertex_inputs |= 1u << at;
        if (storage == OUTPUT && stage == VK_SHADER_STAGE_VERTEX_BIT)
            reflection->vertex_outputs |= 1u << at;
        if (storage == OUTPUT && stage == VK_SHADER_STAGE_FRAGMENT_BIT && at < FR_MAX_COLORS)
            reflection->outputs[at] = numbers_of(m, type->definition);
    }
    const bool gets_no_push = stage == VK_SHADER_STAGE_FRAGMENT_BIT || stage == VK_SHADER_STAGE_COMPUTE_BIT;
    if (storage == PUSH_CONSTANT && variable->used &&
        (gets_no_push || size_of(m, type, 0) > 2 * sizeof(float[16])))
        return fr_fail(FR_ERROR_SHADER,
                       "the push constants are the vertex shader's two matrices; use a uniform block");
    return is_resource(variable) ? add_resource(m, variable, reflection) : fr_ok();
}

static fr_status add_stage(const fr_module *m, VkShaderStageFlagBits stage, fr_shader_interface *reflection) {
    reflection->writes_depth |= m->writes_depth;
    memcpy(reflection->group_size, m->group_size, sizeof m->group_size);
    for (const fr_id_facts *id = m->ids + 1; id < m->ids + m->id_count; id++) {
        const uint32_t op = fr_opcode(id->definition);
        if (op == OP_VARIABLE)
            FR_TRY(add_variable(m, id, stage, reflection));
        if (id->has_spec_id && id->spec_id < FR_MAX_CONSTANTS) {
            reflection->constants[id->spec_id].declared = true;
            reflection->constants[id->spec_id].value =
                op == OP_SPEC_CONSTANT ? fr_word(id->definition, 3) : op == OP_SPEC_TRUE;
            copy_name(id, reflection->constants[id->spec_id].name);
        }
    }
    return fr_ok();
}

fr_status fr_reflect(fr_spirv code, VkShaderStageFlagBits stage, fr_shader_interface *reflection) {
    fr_module m;
    fr_status status = fr_read_module(code, stage, &m);
    if (status.code == FR_OK)
        status = add_stage(&m, stage, reflection);
    free(m.ids);
    return status;
}

bool fr_suits_shared_set(const fr_resource *resource, bool any_name) {
    if (resource->set == FR_SET_MAPS)
        return resource->type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER && resource->count == 1 &&
               !resource->unsized && resource->binding < FR_MAP_BINDINGS &&
               resource->view_type == VK_IMAGE_VIEW_TYPE_2D;
    const char *block = resource->set == FR_SET_VIEW ? "ViewBlock" : "MaterialBlock";
    return resource->set < FR_SET_MAPS && resource->type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER &&
           resource->binding == 0 && resource->size <= FR_UNIFORM_RANGE &&
           (any_name || strcmp(fr_resource_name(resource), block) == 0);
}

// Each stage of a draw gets numbers of its own, above those that GLSL is likely to use.
static uint32_t first_free_binding(VkShaderStageFlagBits stage) {
    if (stage == VK_SHADER_STAGE_FRAGMENT_BIT)
        return 2 * FR_MAX_RESOURCES;
    return stage == VK_SHADER_STAGE_TASK_BIT_EXT ? 3 * FR_MAX_RESOURCES : FR_MAX_RESOURCES;
}

fr_status fr_place_hlsl_resources(fr_spirv code, uint32_t *words, VkShaderStageFlagBits stage) {
    fr_module m;
    const fr_status status = fr_read_module(code, stage, &m);
    uint32_t binding = first_free_binding(stage);
    for (uint32_t id = 1; status.code == FR_OK && m.is_hlsl && id < m.id_count; id++) {
        const fr_id_facts *variable = &m.ids[id];
        fr_resource resource;
        if (!is_resource(variable) || !variable->set_word || !variable->binding_word ||
            describe_resource(&m, variable, &resource).code != FR_OK || fr_suits_shared_set(&resource, false))
            continue;
        words[variable->set_word] = FR_SET_OWN;
        words[variable->binding_word] = binding++;
    }
    free(m.ids);
    return status;
}
