// What a SPIR-V module says of each of its ids. Types, variables and constants have ids, to which other
// instructions attach names and decorations.
#pragma once

#include "gpu/spirv.h"

// The numbers of the SPIR-V specification.
// clang-format off
enum {
    OP_SOURCE = 3, OP_NAME = 5, OP_EXECUTION_MODE = 16,
    OP_TYPE_BOOL = 20, OP_TYPE_INT, OP_TYPE_FLOAT, OP_TYPE_VECTOR, OP_TYPE_MATRIX, OP_TYPE_IMAGE, OP_TYPE_SAMPLER,
    OP_TYPE_SAMPLED_IMAGE, OP_TYPE_ARRAY, OP_TYPE_RUNTIME_ARRAY, OP_TYPE_STRUCT, OP_TYPE_POINTER = 32,
    OP_CONSTANT = 43, OP_SPEC_TRUE = 48, OP_SPEC_FALSE, OP_SPEC_CONSTANT,
    OP_FUNCTION = 54, OP_PARAMETER, OP_FUNCTION_END, OP_FUNCTION_CALL,
    OP_VARIABLE = 59, OP_TEXEL_POINTER, OP_LOAD, OP_STORE, OP_ACCESS_CHAIN = 65, OP_IN_BOUNDS_CHAIN, OP_ARRAY_LENGTH = 68,
    OP_DECORATE = 71, OP_MEMBER_DECORATE, OP_COPY_OBJECT = 83, OP_SAMPLED_IMAGE = 86,
    OP_SAMPLE_DREF = 89, OP_SAMPLE_DREF_LOD, OP_PROJECT_DREF = 93, OP_PROJECT_DREF_LOD, OP_GATHER_DREF = 97,
    OP_EXECUTION_MODE_ID = 331, OP_TYPE_ACCELERATION = 5341
};
// clang-format on
enum { UNIFORM_CONSTANT, INPUT, UNIFORM, OUTPUT, PUSH_CONSTANT = 9, STORAGE_BUFFER = 12 }; // storage classes

enum { FR_MAX_PARTNERS = 8 };

typedef struct fr_id_facts {
    fr_instruction definition, name;
    uint32_t set, binding, location, spec_id, stride;
    size_t set_word, binding_word;     // where those two stand in the module
    uint32_t last_member, last_offset; // of a struct
    bool has_location, has_spec_id, buffer_block, read_only;

    // Found by following the entry point's code.
    bool used, compares, is_in_interface;
    uint32_t origin, sampler; // the variables that an image or a pointer, and its sampler, come from
    uint32_t partners[FR_MAX_PARTNERS]; // the images that a sampler is used with
} fr_id_facts;

typedef struct fr_module {
    fr_spirv code;
    fr_id_facts *ids; // the first is no id, and stands for any that is out of range
    uint32_t id_count;
    bool is_hlsl; // or Slang
    uint32_t group_size[3];
    bool writes_depth;
} fr_module;

// For the entry point of one stage. Free `ids`, also after a failure.
fr_status fr_read_module(fr_spirv code, VkShaderStageFlagBits stage, fr_module *module);

static inline fr_id_facts *fr_facts(const fr_module *module, uint32_t id) {
    return &module->ids[id < module->id_count ? id : 0];
}

// What an operand refers to.
static inline fr_id_facts *fr_operand(const fr_module *module, fr_instruction instruction, uint32_t index) {
    return fr_facts(module, fr_word(instruction, index));
}
