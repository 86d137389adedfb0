// The renderer's pipelines. Each is specialised for what it draws, and made when it is first needed.
#pragma once

#include "gpu/device.h"

#include <frusta/scene.h>

// Flags that choose a variant of the mesh shaders come first, so that they add up to an index.
enum { FR_MESH_FULL = 1, FR_MESH_INSTANCED = 2, FR_MESH_POINTS = 4 };
enum {
    FR_MESH_VERT = 0,
    FR_MESH_FRAG = 6,
    FR_OVERLAY_VERT = 8,
    FR_OVERLAY_FRAG,
    FR_PRESENT_VERT,
    FR_PRESENT_FRAG,
    FR_SHADER_COUNT
};

typedef struct fr_shader_source {
    const char *file, *macros[3];
    const fr_embedded *built_in;
} fr_shader_source;

extern const fr_shader_source fr_shader_sources[FR_SHADER_COUNT];

typedef enum fr_program { FR_PROGRAM_MESH, FR_PROGRAM_OVERLAY, FR_PROGRAM_PRESENT } fr_program;

// All 32-bit, so that there is no padding and keys compare as bytes.
typedef struct fr_pipeline_key {
    fr_program program;
    fr_attachment_formats formats;
    fr_primitive primitive;
    uint32_t variant, constants[2];
    uint32_t blend, wireframe, minus_one_to_one;
    VkColorComponentFlags masked_channels;
} fr_pipeline_key;

typedef struct fr_kept_pipeline {
    fr_pipeline_key key;
    VkPipeline handle;
} fr_kept_pipeline;

typedef struct fr_pipelines {
    VkPipelineLayout layout;
    fr_spirv compiled[FR_SHADER_COUNT]; // at run time; where empty, the built-in shader serves
    FR_ARRAY(fr_kept_pipeline) kept;
} fr_pipelines;

typedef struct fr_overlay_vertex {
    float x, y, u, v;
    uint8_t color[4];
} fr_overlay_vertex;

enum { FR_INSTANCE_BINDING = 4 };

fr_status fr_pipelines_get(const fr_device *device, fr_pipelines *pipelines, fr_pipeline_key key,
                           VkPipeline *pipeline);
void fr_pipelines_release(const fr_device *device, fr_pipelines *pipelines); // all but the layout
