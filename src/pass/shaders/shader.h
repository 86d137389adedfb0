// Shaders: their files, their code and their programs.
#pragma once

#include "pass/shaders/program.h"
#include "pass/shaders/shader_library.h"

// What a renderer's shaders share.
typedef struct fr_shader_store {
    const fr_device *device;
    VkDescriptorSetLayout set_layouts[FR_SET_OWN];
    fr_shader_library library;
    char *library_folder;
    fr_watched_files library_files;
    fr_dependent *shaders;
} fr_shader_store;

// The variants of a shader for meshes. The flags add up to an index.
enum { FR_MESH_FULL = 1, FR_MESH_EXTRA = 2, FR_MESH_INSTANCED = 4, FR_MESH_POINTS = 8, FR_VARIANTS = 12 };

// What was compiled from a shader's own folder. Where it is empty, the library's code serves.
typedef struct fr_own_code {
    fr_spirv vertex[FR_VARIANTS / FR_MESH_INSTANCED], other; // each has the flags of fr_first_variant
    fr_spirv task, mesh;
} fr_own_code;

struct fr_shader {
    fr_dependent dependent;
    fr_shader_store *store; // NULL once it, or its renderer, is destroyed
    int holders;            // it is freed when the last of them lets go
    bool is_mesh_shader;    // the renderer's own
    fr_shader_desc desc;    // its texts are owned
    fr_own_code code;
    fr_watched_files files;
    fr_program *programs[FR_VARIANTS]; // made on demand

    // A joined shader is a built-in one with the vertex stage of another, which owns it.
    FR_ARRAY(fr_shader *) joined;
    const fr_shader *vertex_owner;
    fr_shader *built_in; // held
};

fr_status fr_shader_store_create(const fr_device *device, fr_shader_store *store);
void fr_shader_store_destroy(fr_shader_store *store); // when the device is idle
fr_status fr_shaders_load_folder(fr_shader_store *store, const char *folder);
fr_status fr_shaders_reload(fr_shader_store *store, bool *reloaded);

fr_status fr_shaders_add(fr_shader_store *store, const fr_shader_desc *desc, fr_shader **shader);
uint32_t fr_first_variant(const fr_shader *shader); // the one that a shader from a folder starts from
fr_status fr_make_program(fr_shader *shader, uint32_t variant); // fills in shader->programs[variant]
// `built_in` with the vertex stage of `own`. It lasts as long as both do.
fr_status fr_join_shaders(fr_shader *own, fr_shader *built_in, fr_shader **joined);
void fr_shader_let_go(fr_shader *shader); // takes NULL too

// False for NULL, and for one that is destroyed.
static inline bool fr_has_own_vertices(const fr_shader *shader) {
    return shader && (shader->vertex_owner || shader->code.vertex[0].words);
}
