#include "render/pipelines.h"

#include <frusta/record.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const fr_embedded fr_mesh_vert, fr_mesh_vert_full, fr_mesh_vert_instanced, fr_mesh_vert_full_instanced,
    fr_mesh_vert_points, fr_mesh_vert_full_points, fr_mesh_frag, fr_mesh_frag_full, fr_overlay_vert,
    fr_overlay_frag, fr_present_vert, fr_present_frag;

const fr_shader_source fr_shader_sources[FR_SHADER_COUNT] = {
    {"mesh.vert", {NULL}, &fr_mesh_vert},
    {"mesh.vert", {"FULL"}, &fr_mesh_vert_full},
    {"mesh.vert", {"INSTANCED"}, &fr_mesh_vert_instanced},
    {"mesh.vert", {"FULL", "INSTANCED"}, &fr_mesh_vert_full_instanced},
    {"mesh.vert", {"POINTS"}, &fr_mesh_vert_points},
    {"mesh.vert", {"FULL", "POINTS"}, &fr_mesh_vert_full_points},
    {"mesh.frag", {NULL}, &fr_mesh_frag},
    {"mesh.frag", {"FULL"}, &fr_mesh_frag_full},
    {"overlay.vert", {NULL}, &fr_overlay_vert},
    {"overlay.frag", {NULL}, &fr_overlay_frag},
    {"present.vert", {NULL}, &fr_present_vert},
    {"present.frag", {NULL}, &fr_present_frag},
};

// Each attribute has an array of its own, so a pass that wants only positions reads only those.
static const VkVertexInputBindingDescription MESH_BINDINGS[] = {
    {0, 3 * sizeof(float), VK_VERTEX_INPUT_RATE_VERTEX},
    {1, 3 * sizeof(float), VK_VERTEX_INPUT_RATE_VERTEX},
    {2, 2 * sizeof(float), VK_VERTEX_INPUT_RATE_VERTEX},
    {3, 4, VK_VERTEX_INPUT_RATE_VERTEX},
};
static const VkVertexInputAttributeDescription MESH_ATTRIBUTES[] = {
    {0, 0, VK_FORMAT_R32G32B32_SFLOAT, 0},
    {1, 1, VK_FORMAT_R32G32B32_SFLOAT, 0},
    {2, 2, VK_FORMAT_R32G32_SFLOAT, 0},
    {3, 3, VK_FORMAT_R8G8B8A8_UNORM, 0},
};

void fr_mesh_vertex_input(fr_pipeline_desc *desc, bool normals) {
    desc->bindings = MESH_BINDINGS;
    desc->attributes = MESH_ATTRIBUTES;
    desc->binding_count = desc->attribute_count = normals ? 2 : 1;
}

static fr_spirv shader(const fr_pipelines *pipelines, uint32_t index) {
    const fr_embedded *built_in = fr_shader_sources[index].built_in;
    return pipelines->compiled[index].words ? pipelines->compiled[index]
                                            : (fr_spirv){built_in->data, built_in->size};
}

static fr_status create(const fr_device *device, const fr_pipelines *pipelines, fr_pipeline_key key,
                        VkPipeline *pipeline) {
    VkVertexInputBindingDescription bindings[5];
    VkVertexInputAttributeDescription attributes[7];
    char name[96];
    fr_pipeline_desc desc = {
        .name = name,
        .layout = pipelines->layout,
        .formats = key.formats,
        .bindings = bindings,
        .attributes = attributes,
        .constants = key.constants,
        .constant_count = FR_COUNT(key.constants),
        .masked_channels = key.masked_channels,
        .lines = key.primitive == FR_LINES,
        .points = key.primitive == FR_POINTS,
        .wireframe = key.wireframe,
        .blend = key.blend,
        .minus_one_to_one = key.minus_one_to_one,
    };
    if (key.program == FR_PROGRAM_MESH) {
        snprintf(name, sizeof name, "mesh pipeline (variant %u, show %u, features 0x%x)", key.variant,
                 key.constants[0], key.constants[1]);
        desc.vertex = shader(pipelines, FR_MESH_VERT + key.variant);
        desc.fragment = shader(pipelines, FR_MESH_FRAG + (key.variant & FR_MESH_FULL));
        memcpy(bindings, MESH_BINDINGS, sizeof MESH_BINDINGS);
        memcpy(attributes, MESH_ATTRIBUTES, sizeof MESH_ATTRIBUTES);
        desc.binding_count = desc.attribute_count = key.variant & FR_MESH_FULL ? 4 : 2;
        if (key.variant & FR_MESH_INSTANCED) {
            bindings[desc.binding_count++] = (VkVertexInputBindingDescription){
                FR_INSTANCE_BINDING, sizeof(float[3][4]), VK_VERTEX_INPUT_RATE_INSTANCE};
            for (uint32_t row = 0; row < 3; row++)
                attributes[desc.attribute_count++] = (VkVertexInputAttributeDescription){
                    4 + row, FR_INSTANCE_BINDING, VK_FORMAT_R32G32B32A32_SFLOAT,
                    row * (uint32_t)sizeof(float[4])};
        }
    } else if (key.program == FR_PROGRAM_OVERLAY) {
        desc.name = "overlay pipeline";
        desc.vertex = shader(pipelines, FR_OVERLAY_VERT);
        desc.fragment = shader(pipelines, FR_OVERLAY_FRAG);
        bindings[desc.binding_count++] =
            (VkVertexInputBindingDescription){0, sizeof(fr_overlay_vertex), VK_VERTEX_INPUT_RATE_VERTEX};
        attributes[desc.attribute_count++] =
            (VkVertexInputAttributeDescription){0, 0, VK_FORMAT_R32G32B32A32_SFLOAT, 0};
        attributes[desc.attribute_count++] = (VkVertexInputAttributeDescription){
            1, 0, VK_FORMAT_R8G8B8A8_UNORM, offsetof(fr_overlay_vertex, color)};
    } else {
        desc.name = "present pipeline";
        desc.vertex = shader(pipelines, FR_PRESENT_VERT);
        desc.fragment = shader(pipelines, FR_PRESENT_FRAG);
    }
    return fr_pipeline_create(device, &desc, pipeline);
}

fr_status fr_pipelines_get(const fr_device *device, fr_pipelines *pipelines, fr_pipeline_key key,
                           VkPipeline *pipeline) {
    for (size_t i = 0; i < pipelines->kept.count; i++)
        if (memcmp(&pipelines->kept.items[i].key, &key, sizeof key) == 0) {
            *pipeline = pipelines->kept.items[i].handle;
            return fr_ok();
        }
    if (!FR_RESERVE(pipelines->kept, 1))
        return fr_out_of_memory();
    FR_TRY(create(device, pipelines, key, pipeline));
    pipelines->kept.items[pipelines->kept.count++] = (fr_kept_pipeline){key, *pipeline};
    return fr_ok();
}

void fr_pipelines_release(const fr_device *device, fr_pipelines *pipelines) {
    for (size_t i = 0; i < pipelines->kept.count; i++)
        vkDestroyPipeline(device->vk.device, pipelines->kept.items[i].handle, NULL);
    for (int i = 0; i < FR_SHADER_COUNT; i++)
        free((void *)pipelines->compiled[i].words);
    free(pipelines->kept.items);
    *pipelines = (fr_pipelines){.layout = pipelines->layout};
}
