// Reads a module in two steps: its declarations, and then the code that one entry point reaches.
#include "pass/shaders/module.h"

#include <stdlib.h>
#include <string.h>

// clang-format off
enum { SPEC_ID = 1, BUFFER_BLOCK = 3, ARRAY_STRIDE = 6, NON_WRITABLE = 24, LOCATION = 30, BINDING = 33, SET = 34, OFFSET = 35 };
// clang-format on
enum { DEPTH_REPLACING = 12, LOCAL_SIZE = 17, LOCAL_SIZE_ID = 38 };
enum { FROM_HLSL = 5, FROM_SLANG = 11 };
enum { DEEPEST_CALL = 200, MOST_CALLS = 100000 }; // which only a damaged module reaches

static void decorate(const fr_module *m, fr_instruction i) {
    fr_id_facts *id = fr_operand(m, i, 1);
    const uint32_t value = fr_word(i, 3);
    const size_t place = i.count > 3 ? (size_t)(i.words + 3 - m->code.words) : 0;
    switch (fr_word(i, 2)) {
    case SPEC_ID: id->has_spec_id = true, id->spec_id = value; break;
    case LOCATION: id->has_location = true, id->location = value; break;
    case BUFFER_BLOCK: id->buffer_block = true; break;
    case NON_WRITABLE: id->read_only = true; break;
    case ARRAY_STRIDE: id->stride = value; break;
    case BINDING: id->binding = value, id->binding_word = place; break;
    case SET: id->set = value, id->set_word = place; break;
    default: break;
    }
}

static void note_declaration(fr_module *m, fr_instruction i) {
    const uint32_t op = fr_opcode(i);
    fr_id_facts *subject = fr_operand(m, i, 1);
    if (op == OP_SOURCE) {
        m->is_hlsl |= fr_word(i, 1) == FROM_HLSL || fr_word(i, 1) == FROM_SLANG;
    } else if (op == OP_NAME) {
        subject->name = i;
    } else if (op == OP_DECORATE) {
        decorate(m, i);
    } else if (op == OP_MEMBER_DECORATE && fr_word(i, 3) == OFFSET && fr_word(i, 4) >= subject->last_offset) {
        subject->last_member = fr_word(i, 2);
        subject->last_offset = fr_word(i, 4);
    } else if (op == OP_MEMBER_DECORATE && fr_word(i, 3) == NON_WRITABLE) {
        subject->read_only = true;
    } else if ((op >= OP_TYPE_BOOL && op <= OP_TYPE_POINTER) || op == OP_TYPE_ACCELERATION) {
        subject->definition = i;
    } else if (op == OP_CONSTANT || (op >= OP_SPEC_TRUE && op <= OP_SPEC_CONSTANT) || op == OP_FUNCTION) {
        fr_operand(m, i, 2)->definition = i;
    } else if (op == OP_VARIABLE) {
        fr_operand(m, i, 2)->definition = i;
        fr_operand(m, i, 2)->origin = fr_word(i, 2);
    }
}

static void note_mode(fr_module *m, fr_instruction i) {
    m->writes_depth |= fr_word(i, 2) == DEPTH_REPLACING;
    for (uint32_t axis = 0; axis < 3; axis++) {
        if (fr_word(i, 2) == LOCAL_SIZE)
            m->group_size[axis] = fr_word(i, 3 + axis);
        if (fr_word(i, 2) == LOCAL_SIZE_ID)
            m->group_size[axis] = fr_word(fr_operand(m, i, 3 + axis)->definition, 3);
    }
}

static void add_partner(fr_id_facts *sampler, uint32_t image) {
    for (int i = 0; i < FR_MAX_PARTNERS; i++) {
        if (sampler->partners[i] == 0)
            sampler->partners[i] = image;
        if (sampler->partners[i] == image)
            return;
    }
}

static void derive(fr_id_facts *result, fr_id_facts *from) {
    from->used = true;
    result->origin = from->origin;
    result->sampler = from->sampler;
}

// Nothing in a separate sampler's type says that it compares, or which images it is for. Only its use does.
static void note_use(const fr_module *m, fr_instruction i) {
    fr_id_facts *result = fr_operand(m, i, 2);
    fr_id_facts *first = fr_operand(m, i, 3);
    switch (fr_opcode(i)) {
    case OP_LOAD:
    case OP_ACCESS_CHAIN:
    case OP_IN_BOUNDS_CHAIN:
    case OP_ARRAY_LENGTH:
    case OP_TEXEL_POINTER:
    case OP_COPY_OBJECT: derive(result, first); break;
    case OP_STORE: fr_operand(m, i, 1)->used = true; break;
    case OP_SAMPLED_IMAGE:
        result->origin = first->origin;
        result->sampler = fr_operand(m, i, 4)->origin;
        add_partner(fr_facts(m, result->sampler), result->origin);
        break;
    case OP_SAMPLE_DREF:
    case OP_SAMPLE_DREF_LOD:
    case OP_PROJECT_DREF:
    case OP_PROJECT_DREF_LOD:
    case OP_GATHER_DREF:
        fr_facts(m, first->origin)->compares = true;
        fr_facts(m, first->sampler)->compares = true;
        break;
    default: break;
    }
}

// True if an image or a sampler is among the arguments.
static bool pass_arguments(const fr_module *m, fr_instruction call) {
    bool passes_image = false;
    fr_instruction parameter = fr_operand(m, call, 3)->definition;
    for (uint32_t at = 4;
         at < call.count && fr_next_instruction(m->code, &parameter) && fr_opcode(parameter) == OP_PARAMETER;
         at++) {
        fr_id_facts *argument = fr_operand(m, call, at);
        derive(fr_operand(m, parameter, 2), argument);
        passes_image |=
            argument->origin && fr_word(fr_facts(m, argument->origin)->definition, 3) == UNIFORM_CONSTANT;
    }
    return passes_image;
}

// A function is followed once, and again for each call that hands it an image or a sampler.
static bool follow(const fr_module *m, fr_id_facts *function, int depth, int *calls) {
    fr_instruction i = function->definition;
    if (fr_opcode(i) != OP_FUNCTION || depth > DEEPEST_CALL || ++*calls > MOST_CALLS)
        return false;
    function->used = true;
    while (fr_next_instruction(m->code, &i) && fr_opcode(i) != OP_FUNCTION_END) {
        note_use(m, i);
        if (fr_opcode(i) != OP_FUNCTION_CALL)
            continue;
        fr_id_facts *called = fr_operand(m, i, 3);
        if ((pass_arguments(m, i) || !called->used) && !follow(m, called, depth + 1, calls))
            return false;
    }
    return true;
}

fr_status fr_read_module(fr_spirv code, VkShaderStageFlagBits stage, fr_module *module) {
    *module = (fr_module){.code = code};
    fr_instruction entry = {0};
    FR_TRY(fr_check_spirv(code));
    FR_TRY(fr_find_entry_point(code, stage, &entry));
    module->id_count = code.words[3];
    module->ids = calloc(module->id_count + 1u, sizeof *module->ids);
    if (!module->ids)
        return fr_out_of_memory();
    for (fr_instruction i = {0}; fr_next_instruction(code, &i);)
        note_declaration(module, i);
    for (fr_instruction i = {0}; fr_next_instruction(code, &i) && fr_opcode(i) != OP_FUNCTION;)
        if ((fr_opcode(i) == OP_EXECUTION_MODE || fr_opcode(i) == OP_EXECUTION_MODE_ID) &&
            fr_word(i, 1) == fr_word(entry, 2))
            note_mode(module, i);
    for (uint32_t at = 4 + (uint32_t)strlen(fr_entry_name(entry)) / 4; at < entry.count; at++)
        fr_operand(module, entry, at)->is_in_interface = true;
    int calls = 0;
    if (!follow(module, fr_operand(module, entry, 2), 0, &calls))
        return fr_fail(FR_ERROR_SHADER, "the SPIR-V is damaged: its calls lead nowhere, or never end");
    return fr_ok();
}
