// What the model files of a 3MF package hold.
#pragma once

#include "formats/3mf/zip.h"
#include "formats/mesh_builder.h"

// An object as a build item or a component uses it.
typedef struct fr_3mf_use {
    size_t part; // the model file that has it
    uint32_t id;
    fr_mat4 transform;
} fr_3mf_use;

typedef FR_ARRAY(fr_3mf_use) fr_3mf_uses;

typedef struct fr_3mf_object {
    uint32_t id;
    char name[128];
    fr_mesh_builder meshes;
    fr_3mf_uses components;
} fr_3mf_object;

typedef struct fr_3mf_part {
    char path[FR_NAME_SIZE];
    FR_ARRAY(fr_3mf_object) objects;
} fr_3mf_part;

typedef struct fr_3mf_package {
    fr_loader *loader;
    const fr_bytes *archive;
    FR_ARRAY(fr_3mf_part) parts; // the first is the root
    fr_3mf_uses build;
    fr_material_id white; // for vertex colours
} fr_3mf_package;

fr_status fr_3mf_find_root(fr_3mf_package *package);              // makes it the first part
fr_status fr_3mf_read_part(fr_3mf_package *package, size_t part); // adds the parts that it names, unread
