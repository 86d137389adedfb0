// A module is a list of instructions, each led by its length and its opcode. Types, variables and constants
// have ids, to which other instructions attach names and decorations.
#include "pass/shaders/reflection.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The numbers of the SPIR-V specification.
enum { MAGIC = 0x07230203, HEADER_WORDS = 5 };
// clang-format off
enum {
    OP_NAME = 5, OP_ENTRY_POINT = 15, OP_EXECUTION_MODE = 16,
    OP_TYPE_BOOL = 20, OP_TYPE_INT, OP_TYPE_FLOAT, OP_TYPE_VECTOR, OP_TYPE_MATRIX, OP_TYPE_IMAGE, OP_TYPE_SAMPLER,
    OP_TYPE_SAMPLED_IMAGE, OP_TYPE_ARRAY, OP_TYPE_RUNTIME_ARRAY, OP_TYPE_STRUCT, OP_TYPE_POINTER = 32,
    OP_CONSTANT = 43, OP_SPEC_TRUE = 48, OP_SPEC_FALSE, OP_SPEC_CONSTANT, OP_FUNCTION_CALL = 57, OP_VARIABLE = 59,
    OP_TEXEL_POINTER, OP_LOAD, OP_ACCESS_CHAIN = 65, OP_IN_BOUNDS_CHAIN, OP_ARRAY_LENGTH = 68, OP_DECORATE = 71,
    OP_MEMBER_DECORATE
};
// clang-format on
enum {
    SPEC_ID = 1,
    BUFFER_BLOCK = 3,
    ARRAY_STRIDE = 6,
    NON_WRITABLE = 24,
    LOCATION = 30,
    BINDING = 33,
    SET = 34,
    OFFSET = 35
};
enum { UNIFORM_CONSTANT, INPUT, UNIFORM, OUTPUT, PUSH_CONSTANT = 9, STORAGE_BUFFER = 12 };
enum { DEPTH_REPLACING = 12, LOCAL_SIZE = 17 };
enum { DIM_2D = 1, DIM_CUBE = 3 };
enum { MODEL_VERTEX = 0, MODEL_FRAGMENT = 4, MODEL_COMPUTE = 5 };

typedef struct instruction {
    const uint32_t *words;
    uint32_t count;
} instruction;

typedef struct id_facts {
    instruction definition, name;
    uint32_t set, binding, location, spec_id, stride;
    uint32_t last_member, last_offset; // of a struct
    bool has_location, has_spec_id, buffer_block, read_only, used;
} id_facts;

typedef struct module {
    id_facts *ids; // the first is no id, and stands for any that is out of range
    uint32_t id_count;
} module;

static uint32_t word(instruction i, uint32_t index) {
    return index < i.count ? i.words[index] : 0;
}

static uint32_t opcode(instruction i) {
    return word(i, 0) & 0xFFFF;
}

static id_facts *facts(const module *m, uint32_t id) {
    return &m->ids[id < m->id_count ? id : 0];
}

// What an operand refers to.
static id_facts *operand(const module *m, instruction i, uint32_t index) {
    return facts(m, word(i, index));
}

static void decorate(id_facts *id, uint32_t decoration, uint32_t value) {
    switch (decoration) {
    case SPEC_ID: id->has_spec_id = true, id->spec_id = value; break;
    case LOCATION: id->has_location = true, id->location = value; break;
    case BUFFER_BLOCK: id->buffer_block = true; break;
    case NON_WRITABLE: id->read_only = true; break;
    case ARRAY_STRIDE: id->stride = value; break;
    case BINDING: id->binding = value; break;
    case SET: id->set = value; break;
    default: break;
    }
}

static void note_instruction(const module *m, instruction i, fr_shader_interface *reflection) {
    const uint32_t op = opcode(i);
    id_facts *subject = operand(m, i, 1);
    if (op == OP_NAME) {
        subject->name = i;
    } else if (op == OP_DECORATE) {
        decorate(subject, word(i, 2), word(i, 3));
    } else if (op == OP_MEMBER_DECORATE && word(i, 3) == OFFSET && word(i, 4) >= subject->last_offset) {
        subject->last_member = word(i, 2);
        subject->last_offset = word(i, 4);
    } else if (op == OP_MEMBER_DECORATE && word(i, 3) == NON_WRITABLE) {
        subject->read_only = true;
    } else if (op >= OP_TYPE_BOOL && op <= OP_TYPE_POINTER) {
        subject->definition = i;
    } else if (op == OP_CONSTANT || (op >= OP_SPEC_TRUE && op <= OP_SPEC_CONSTANT) || op == OP_VARIABLE) {
        operand(m, i, 2)->definition = i;
    } else if (op == OP_LOAD || op == OP_ACCESS_CHAIN || op == OP_IN_BOUNDS_CHAIN || op == OP_ARRAY_LENGTH ||
               op == OP_TEXEL_POINTER) {
        operand(m, i, 3)->used = true;
    } else if (op == OP_FUNCTION_CALL) {
        for (uint32_t argument = 4; argument < i.count; argument++)
            operand(m, i, argument)->used = true;
    } else if (op == OP_EXECUTION_MODE) {
        reflection->writes_depth |= word(i, 2) == DEPTH_REPLACING;
        for (uint32_t axis = 0; axis < 3 && word(i, 2) == LOCAL_SIZE; axis++)
            reflection->group_size[axis] = word(i, 3 + axis);
    }
}

static void copy_name(const id_facts *id, char name[FR_NAME_ROOM]) {
    const int room = id->name.count > 2 ? 4 * (int)(id->name.count - 2) : 0;
    snprintf(name, FR_NAME_ROOM, "%.*s", room, room ? (const char *)(id->name.words + 2) : "");
}

// The least that a type takes. `depth` ends the descent into a damaged module.
static uint32_t size_of(const module *m, const id_facts *type, int depth) {
    const instruction t = type->definition;
    switch (depth < 16 ? opcode(t) : 0) {
    case OP_TYPE_INT:
    case OP_TYPE_FLOAT: return word(t, 2) / 8;
    case OP_TYPE_VECTOR:
    case OP_TYPE_MATRIX: return word(t, 3) * size_of(m, operand(m, t, 2), depth + 1);
    case OP_TYPE_ARRAY:
        return (word(operand(m, t, 3)->definition, 3) - 1) * type->stride +
               size_of(m, operand(m, t, 2), depth + 1);
    case OP_TYPE_STRUCT:
        return type->last_offset + size_of(m, operand(m, t, 2 + type->last_member), depth + 1);
    default: return 0;
    }
}

static fr_number_kind numbers_of(const module *m, instruction type) {
    for (int depth = 0; depth < 2 && (opcode(type) == OP_TYPE_VECTOR || opcode(type) == OP_TYPE_ARRAY);
         depth++)
        type = operand(m, type, 2)->definition;
    if (opcode(type) != OP_TYPE_INT)
        return FR_FLOATS;
    return word(type, 3) ? FR_SIGNED : FR_UNSIGNED;
}

static uint32_t locations_of(const module *m, instruction type) {
    if (opcode(type) == OP_TYPE_ARRAY)
        return word(operand(m, type, 3)->definition, 3);
    return opcode(type) == OP_TYPE_MATRIX ? word(type, 3) : 1;
}

static bool describe_image(const module *m, instruction type, fr_resource *resource) {
    const bool sampled = opcode(type) == OP_TYPE_SAMPLED_IMAGE;
    const instruction image = sampled ? operand(m, type, 2)->definition : type;
    const bool cube = word(image, 3) == DIM_CUBE, layered = word(image, 5);
    resource->type = sampled ? VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER : VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
    if (cube)
        resource->view_type = VK_IMAGE_VIEW_TYPE_CUBE;
    else
        resource->view_type = layered ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D;
    resource->numbers = numbers_of(m, operand(m, image, 2)->definition);
    resource->compares = word(image, 4) == 1;
    resource->multisampled = word(image, 6);
    resource->read_only |= sampled;
    return opcode(image) == OP_TYPE_IMAGE && (cube ? !layered : word(image, 3) == DIM_2D) &&
           (sampled || word(image, 7) == 2);
}

static fr_status add_resource(const module *m, const id_facts *variable, const id_facts *type,
                              uint32_t storage, fr_shader_interface *reflection) {
    fr_resource resource = {
        .set = variable->set,
        .binding = variable->binding,
        .read_only = variable->read_only,
    };
    copy_name(variable, resource.name);
    if (opcode(type->definition) == OP_TYPE_STRUCT) {
        const bool uniform = storage == UNIFORM && !type->buffer_block;
        resource.type = uniform ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
        resource.read_only |= uniform || type->read_only;
        resource.size = size_of(m, type, 0);
        copy_name(type, resource.block);
    } else if (!describe_image(m, type->definition, &resource)) {
        return fr_fail(FR_ERROR_SHADER,
                       "`%s` is not a block, nor a 2D, layered or cube sampler or image; anything else needs "
                       "a raw pipeline",
                       resource.name);
    }
    for (fr_resource *known = reflection->resources;
         known < reflection->resources + reflection->resource_count; known++) {
        if (known->set != resource.set || known->binding != resource.binding)
            continue;
        if (known->type != resource.type || strcmp(fr_resource_name(known), fr_resource_name(&resource)) != 0)
            return fr_fail(FR_ERROR_SHADER, "`%s` and `%s` are both at set %u, binding %u",
                           fr_resource_name(known), fr_resource_name(&resource), resource.set,
                           resource.binding);
        known->size = FR_MAX(known->size, resource.size);
        known->read_only &= resource.read_only;
        return fr_ok();
    }
    if (reflection->resource_count == FR_MAX_RESOURCES)
        return fr_fail(FR_ERROR_LIMIT, "a shader has more than %d images and blocks", FR_MAX_RESOURCES);
    reflection->resources[reflection->resource_count++] = resource;
    return fr_ok();
}

static fr_status add_variable(const module *m, const id_facts *variable, VkShaderStageFlagBits stage,
                              fr_shader_interface *reflection) {
    const uint32_t storage = word(variable->definition, 3);
    const id_facts *type = operand(m, operand(m, variable->definition, 1)->definition, 3);
    const uint32_t first = variable->location;
    const uint32_t count = variable->has_location ? locations_of(m, type->definition) : 0;
    for (uint32_t at = first; at < 32 && at - first < count; at++) {
        if (storage == INPUT && stage == VK_SHADER_STAGE_VERTEX_BIT)
            reflection->vertex_inputs |= 1u << at;
        if (storage == OUTPUT && stage == VK_SHADER_STAGE_FRAGMENT_BIT && at < FR_MAX_COLORS)
            reflection->outputs[at] = numbers_of(m, type->definition);
    }
    if (!variable->used)
        return fr_ok();
    if (storage == PUSH_CONSTANT &&
        (stage != VK_SHADER_STAGE_VERTEX_BIT || size_of(m, type, 0) > 2 * sizeof(float[16])))
        return fr_fail(FR_ERROR_SHADER,
                       "the push constants are the vertex shader's two matrices; use a uniform block");
    const bool is_resource = storage == UNIFORM_CONSTANT || storage == UNIFORM || storage == STORAGE_BUFFER;
    return is_resource ? add_resource(m, variable, type, storage, reflection) : fr_ok();
}

static const char *const MODEL_NAMES[] = {
    [MODEL_VERTEX] = "vertex", [MODEL_FRAGMENT] = "fragment", [MODEL_COMPUTE] = "compute"};

// SPIR-V calls a stage an execution model.
static uint32_t model_of(VkShaderStageFlagBits stage) {
    switch (stage) {
    case VK_SHADER_STAGE_VERTEX_BIT: return MODEL_VERTEX;
    case VK_SHADER_STAGE_FRAGMENT_BIT: return MODEL_FRAGMENT;
    default: return MODEL_COMPUTE;
    }
}

static fr_status read_module(const module *m, fr_spirv code, VkShaderStageFlagBits stage,
                             fr_shader_interface *reflection) {
    const uint32_t model = model_of(stage);
    const size_t total = code.size / 4;
    bool is_for_stage = false;
    for (size_t at = HEADER_WORDS; at < total; at += code.words[at] >> 16) {
        const instruction i = {.words = &code.words[at], .count = code.words[at] >> 16};
        if (i.count == 0 || i.count > total - at)
            return fr_fail(FR_ERROR_SHADER, "the SPIR-V is damaged or cut short");
        is_for_stage |= opcode(i) == OP_ENTRY_POINT && word(i, 1) == model;
        note_instruction(m, i, reflection);
    }
    if (!is_for_stage)
        return fr_fail(FR_ERROR_SHADER, "it is not a %s shader", MODEL_NAMES[model]);
    for (const id_facts *id = m->ids + 1; id < m->ids + m->id_count; id++) {
        const uint32_t op = opcode(id->definition);
        if (op == OP_VARIABLE)
            FR_TRY(add_variable(m, id, stage, reflection));
        if (id->has_spec_id && id->spec_id < FR_MAX_CONSTANTS) {
            reflection->constants[id->spec_id].declared = true;
            reflection->constants[id->spec_id].value =
                op == OP_SPEC_CONSTANT ? word(id->definition, 3) : op == OP_SPEC_TRUE;
            copy_name(id, reflection->constants[id->spec_id].name);
        }
    }
    return fr_ok();
}

fr_status fr_reflect(fr_spirv code, VkShaderStageFlagBits stage, fr_shader_interface *reflection) {
    const uint32_t most_ids = 0x3FFFFF; // the specification's limit
    if (code.size < 4 * HEADER_WORDS || code.size % 4 || code.words[0] != MAGIC || code.words[3] > most_ids)
        return fr_fail(FR_ERROR_SHADER, "this is not SPIR-V");
    const module m = {.ids = calloc(code.words[3] + 1u, sizeof *m.ids), .id_count = code.words[3]};
    if (!m.ids)
        return fr_out_of_memory();
    const fr_status status = read_module(&m, code, stage, reflection);
    free(m.ids);
    return status;
}
