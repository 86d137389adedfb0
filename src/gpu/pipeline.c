// Graphics pipelines for dynamic rendering, and compute pipelines.
#include "gpu/pipeline.h"

#include "gpu/spirv.h"

fr_status fr_pipeline_layout_create(const fr_device *device, const char *name,
                                    const VkDescriptorSetLayout *sets, uint32_t set_count,
                                    VkPipelineLayout *layout) {
    FR_NOT_NULL(layout);
    FR_TRY(fr_check_device(device));
    if (set_count)
        FR_NOT_NULL(sets);
    return fr_layout_for_stages(device, name, sets, set_count, VK_SHADER_STAGE_VERTEX_BIT, layout);
}

fr_status fr_layout_for_stages(const fr_device *device, const char *name, const VkDescriptorSetLayout *sets,
                               uint32_t set_count, VkShaderStageFlags stages, VkPipelineLayout *layout) {
    VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = set_count,
        .pSetLayouts = sets,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges =
            &(VkPushConstantRange){.stageFlags = stages, .offset = 0, .size = 2 * sizeof(float[16])},
    };
    FR_CREATE(device, vkCreatePipelineLayout, &info, *layout, PIPELINE_LAYOUT, name);
    return fr_ok();
}

// Fills in all of *stage but its constants. Its module must be destroyed.
static fr_status create_stage(const fr_device *device, fr_spirv code, VkShaderStageFlagBits kind,
                              const char *name, VkPipelineShaderStageCreateInfo *stage) {
    fr_instruction entry = {0};
    FR_TRY(fr_check_spirv(code));
    FR_TRY(fr_find_entry_point(code, kind, &entry));
    FR_TRY(fr_check_capabilities(device, code));
    *stage = (VkPipelineShaderStageCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                               .stage = kind,
                                               .pName = fr_entry_name(entry)};
    VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = code.size,
        .pCode = code.words,
    };
    FR_CREATE(device, vkCreateShaderModule, &info, stage->module, SHADER_MODULE, name);
    return fr_ok();
}

uint32_t fr_color_count(const fr_attachment_formats *formats) {
    uint32_t count = 0;
    while (count < FR_MAX_COLORS && fr_color_format(formats, count) != VK_FORMAT_UNDEFINED)
        count++;
    return count;
}

static VkPipelineDepthStencilStateCreateInfo stencil_state(fr_stencil stencil) {
    static const struct {
        VkCompareOp test;
        VkStencilOp change;
    } MODES[] = {
        [FR_STENCIL_WRITE] = {VK_COMPARE_OP_ALWAYS, VK_STENCIL_OP_REPLACE},
        [FR_STENCIL_EQUAL] = {VK_COMPARE_OP_EQUAL, VK_STENCIL_OP_KEEP},
        [FR_STENCIL_NOT_EQUAL] = {VK_COMPARE_OP_NOT_EQUAL, VK_STENCIL_OP_KEEP},
        [FR_STENCIL_INCREMENT] = {VK_COMPARE_OP_ALWAYS, VK_STENCIL_OP_INCREMENT_AND_WRAP},
        [FR_STENCIL_DECREMENT] = {VK_COMPARE_OP_ALWAYS, VK_STENCIL_OP_DECREMENT_AND_WRAP},
    };
    const VkStencilOpState face = {
        .passOp = MODES[stencil.mode].change,
        .compareOp = MODES[stencil.mode].test,
        .compareMask = 0xFF,
        .writeMask = 0xFF,
        .reference = stencil.value,
    };
    return (VkPipelineDepthStencilStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .stencilTestEnable = stencil.mode != FR_STENCIL_OFF,
        .front = face,
        .back = face,
    };
}

fr_status fr_check_view_count(const fr_device *device, int views) {
    if (views && !device->adapter.features.vulkan11.multiview)
        return fr_lacks("multiview");
    if ((uint32_t)views > device->adapter.most_views)
        return fr_fail(FR_ERROR_LIMIT, "this device draws 0 to %u views in a pass, and not %d",
                       device->adapter.most_views, views);
    return fr_ok();
}

typedef struct constant_table {
    uint32_t values[FR_MAX_CONSTANTS];
    VkSpecializationMapEntry entries[FR_MAX_CONSTANTS];
} constant_table;

static VkSpecializationInfo specialize(const fr_pipeline_desc *desc, bool remap_z, constant_table *table) {
    *table = (constant_table){0};
    for (uint32_t i = 0; i <= desc->constant_count; i++) {
        table->entries[i] = (VkSpecializationMapEntry){
            .constantID = i,
            .offset = i * (uint32_t)sizeof(uint32_t),
            .size = sizeof(uint32_t),
        };
        table->values[i] = i ? desc->constants[i - 1] : remap_z;
    }
    return (VkSpecializationInfo){
        .mapEntryCount = desc->constant_count + 1,
        .pMapEntries = table->entries,
        .dataSize = sizeof table->values,
        .pData = table->values,
    };
}

static VkPrimitiveTopology topology_of(const fr_pipeline_desc *desc) {
    if (desc->points)
        return VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
    return desc->lines ? VK_PRIMITIVE_TOPOLOGY_LINE_LIST : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
}

static VkPipelineRasterizationStateCreateInfo rasterization_state(const fr_pipeline_desc *desc) {
    return (VkPipelineRasterizationStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .depthClampEnable = desc->depth_clamp,
        .polygonMode = desc->wireframe ? VK_POLYGON_MODE_LINE : VK_POLYGON_MODE_FILL,
        .depthBiasEnable = desc->depth_bias.constant != 0 || desc->depth_bias.slope != 0,
        .depthBiasConstantFactor = (float)desc->depth_bias.constant,
        .depthBiasClamp = (float)desc->depth_bias.clamp,
        .depthBiasSlopeFactor = (float)desc->depth_bias.slope,
    };
}

typedef struct stage_list {
    VkPipelineShaderStageCreateInfo items[3];
    uint32_t count;
} stage_list;

static fr_status link(const fr_device *device, const fr_pipeline_desc *desc, stage_list stages,
                      VkPipeline *pipeline) {
    // Clip z in -w..w is taken by the extension, or else remapped at the end of the vertex shader.
    const bool clip_control = desc->minus_one_to_one && device->adapter.info.depth_clip_control;
    constant_table constants;
    const VkSpecializationInfo specialization =
        specialize(desc, desc->minus_one_to_one && !clip_control, &constants);
    for (uint32_t i = 0; i < stages.count; i++)
        stages.items[i].pSpecializationInfo = &specialization;

    static const VkDynamicState dynamic[] = {
        VK_DYNAMIC_STATE_VIEWPORT,           VK_DYNAMIC_STATE_SCISSOR,
        VK_DYNAMIC_STATE_LINE_WIDTH,         VK_DYNAMIC_STATE_CULL_MODE,
        VK_DYNAMIC_STATE_FRONT_FACE,         VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,
        VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE, VK_DYNAMIC_STATE_DEPTH_COMPARE_OP};
    VkPipelineViewportDepthClipControlCreateInfoEXT clip = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_DEPTH_CLIP_CONTROL_CREATE_INFO_EXT,
        .negativeOneToOne = VK_TRUE,
    };
    const VkPipelineDepthStencilStateCreateInfo stencil = stencil_state(desc->stencil);
    const uint32_t color_count = fr_color_count(&desc->formats);
    VkPipelineColorBlendAttachmentState blends[FR_MAX_COLORS];
    VkFormat colors[FR_MAX_COLORS];
    for (uint32_t i = 0; i < color_count; i++)
        colors[i] = fr_color_format(&desc->formats, i);
    FR_TRY(fr_describe_blending(device, desc, blends));
    const VkPipelineRenderingCreateInfo formats = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
        .viewMask = fr_view_mask(&desc->formats),
        .colorAttachmentCount = color_count,
        .pColorAttachmentFormats = colors,
        .depthAttachmentFormat = desc->formats.depth,
        .stencilAttachmentFormat = desc->formats.stencil,
    };
    const VkPipelineVertexInputStateCreateInfo vertices = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = desc->binding_count,
        .pVertexBindingDescriptions = desc->bindings,
        .vertexAttributeDescriptionCount = desc->attribute_count,
        .pVertexAttributeDescriptions = desc->attributes,
    };
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = topology_of(desc),
    };
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .pNext = clip_control ? &clip : NULL,
        .viewportCount = 1,
        .scissorCount = 1,
    };
    const VkPipelineRasterizationStateCreateInfo rasterization = rasterization_state(desc);
    const VkPipelineMultisampleStateCreateInfo samples = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = (VkSampleCountFlagBits)FR_MAX(desc->formats.samples, 1),
    };
    const VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = color_count,
        .pAttachments = blends,
    };
    const VkPipelineDynamicStateCreateInfo set_later = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = FR_COUNT(dynamic),
        .pDynamicStates = dynamic,
    };
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = &formats,
        .stageCount = stages.count,
        .pStages = stages.items,
        .pVertexInputState = &vertices,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &samples,
        .pDepthStencilState = &stencil,
        .pColorBlendState = &blend,
        .pDynamicState = &set_later,
        .layout = desc->layout,
    };
    VkPipeline created;
    FR_VK(vkCreateGraphicsPipelines(device->vk.device, device->pipeline_cache, 1, &info, NULL, &created),
          "create a pipeline");
    FR_NAME(device, PIPELINE, created, desc->name);
    *pipeline = created;
    return fr_ok();
}

static fr_status check_strides(const fr_device *device, const fr_pipeline_desc *desc) {
    const uint32_t alignment = device->adapter.stride_alignment;
    for (uint32_t i = 0; alignment && i < desc->binding_count; i++) {
        const uint32_t stride = desc->bindings[i].stride;
        if (stride == 0 || stride % alignment != 0)
            return fr_fail(
                FR_ERROR_UNSUPPORTED,
                "this device cannot step through vertices by %u bytes; pad them to a multiple of %u", stride,
                alignment);
    }
    return fr_ok();
}

static fr_status check_stages(const fr_device *device, const fr_pipeline_desc *desc) {
    const VkPhysicalDeviceMeshShaderFeaturesEXT *has = &device->adapter.extension_features.mesh;
    if (!desc->vertex.words == !desc->mesh.words || (desc->task.words && !desc->mesh.words))
        return fr_fail(FR_ERROR_ARGUMENT, "a pipeline needs a vertex shader or else a mesh shader");
    if (desc->task.words && has->meshShader && !has->taskShader)
        return fr_lacks("taskShader");
    if (desc->mesh.words && has->meshShader && desc->formats.views && !has->multiviewMeshShader)
        return fr_lacks("multiviewMeshShader");
    return fr_check_view_count(device, desc->formats.views);
}

static fr_status create_stages(const fr_device *device, const fr_pipeline_desc *desc, stage_list *stages) {
    const fr_spirv codes[] = {desc->vertex, desc->task, desc->mesh, desc->fragment};
    const VkShaderStageFlagBits kinds[] = {VK_SHADER_STAGE_VERTEX_BIT, VK_SHADER_STAGE_TASK_BIT_EXT,
                                           VK_SHADER_STAGE_MESH_BIT_EXT, VK_SHADER_STAGE_FRAGMENT_BIT};
    for (size_t i = 0; i < FR_COUNT(codes); i++)
        if (codes[i].words)
            FR_TRY(create_stage(device, codes[i], kinds[i], desc->name, &stages->items[stages->count++]));
    return fr_ok();
}

fr_status fr_pipeline_create(const fr_device *device, const fr_pipeline_desc *desc, VkPipeline *pipeline) {
    FR_NOT_NULL(pipeline);
    *pipeline = VK_NULL_HANDLE;
    FR_NOT_NULL(desc);
    FR_TRY(fr_check_device(device));
    if (desc->constant_count >= FR_MAX_CONSTANTS || (!desc->vertex.words && !desc->mesh.words) ||
        !desc->layout)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a pipeline needs a vertex shader and a layout, and takes fewer than %d constants",
                       FR_MAX_CONSTANTS);
    if ((unsigned)desc->stencil.mode > FR_STENCIL_DECREMENT || (desc->stencil.mode && !desc->formats.stencil))
        return fr_fail(
            FR_ERROR_ARGUMENT,
            "a draw that uses the stencil needs an fr_stencil_mode, and a pass with `stencil` set");
    if (desc->wireframe && !device->adapter.info.wireframe)
        return fr_fail(FR_ERROR_UNSUPPORTED,
                       "this device cannot draw wireframes (no fillModeNonSolid); try another");
    const VkPhysicalDeviceFeatures *features = &device->adapter.features.vulkan10;
    if (desc->depth_clamp && !features->depthClamp)
        return fr_fail(FR_ERROR_UNSUPPORTED, "this device cannot clamp depth (no depthClamp); try another");
    if (desc->depth_bias.clamp != 0 && !features->depthBiasClamp)
        return fr_fail(FR_ERROR_UNSUPPORTED,
                       "this device cannot limit a depth bias (no depthBiasClamp); try another");
    FR_TRY(check_strides(device, desc));
    FR_TRY(check_stages(device, desc));
    stage_list stages = {0};
    fr_status status = create_stages(device, desc, &stages);
    if (status.code == FR_OK)
        status = link(device, desc, stages, pipeline);
    for (uint32_t i = 0; i < stages.count; i++)
        vkDestroyShaderModule(device->vk.device, stages.items[i].module, NULL);
    return status;
}

fr_status fr_compute_pipeline_create(const fr_device *device, const fr_pipeline_desc *desc, fr_spirv code,
                                     VkPipeline *pipeline) {
    constant_table constants;
    const VkSpecializationInfo specialization = specialize(desc, false, &constants);
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,

        .layout = desc->layout,
    };
    FR_TRY(create_stage(device, code, VK_SHADER_STAGE_COMPUTE_BIT, desc->name, &info.stage));
    info.stage.pSpecializationInfo = &specialization;
    const VkResult result =
        vkCreateComputePipelines(device->vk.device, device->pipeline_cache, 1, &info, NULL, pipeline);
    vkDestroyShaderModule(device->vk.device, info.stage.module, NULL);
    FR_VK(result, "create a pipeline");
    FR_NAME(device, PIPELINE, *pipeline, desc->name);
    return fr_ok();
}
