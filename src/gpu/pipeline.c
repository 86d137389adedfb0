// Graphics pipelines, for dynamic rendering.
#include "gpu/device.h"

enum { MOST_CONSTANTS = 16 };

fr_status fr_pipeline_layout_create(const fr_device *device, const char *name,
                                    const VkDescriptorSetLayout *sets, uint32_t set_count,
                                    VkPipelineLayout *layout) {
    VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = set_count,
        .pSetLayouts = sets,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_VERTEX_BIT, 0, 2 * sizeof(float[16])},
    };
    FR_CREATE(device, vkCreatePipelineLayout, &info, *layout, PIPELINE_LAYOUT, name);
    return fr_ok();
}

static fr_status create_module(const fr_device *device, fr_spirv code, const char *name,
                               VkShaderModule *module) {
    VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = code.size, .pCode = code.words};
    FR_CREATE(device, vkCreateShaderModule, &info, *module, SHADER_MODULE, name);
    return fr_ok();
}

static VkPipelineColorBlendAttachmentState blending(const fr_pipeline_desc *desc) {
    return (VkPipelineColorBlendAttachmentState){
        .blendEnable = desc->blend,
        .srcColorBlendFactor = VK_BLEND_FACTOR_ONE,
        .dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
        .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
        .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
        .colorWriteMask = 0xF & ~desc->masked_channels,
    };
}

static fr_status link(const fr_device *device, const fr_pipeline_desc *desc, const VkShaderModule modules[2],
                      VkPipeline *pipeline) {
    // Clip z in -w..w is taken by the extension, or else remapped at the end of the vertex shader.
    const bool clip_control = desc->minus_one_to_one && device->adapter.info.depth_clip_control;
    uint32_t constants[MOST_CONSTANTS] = {desc->minus_one_to_one && !clip_control};
    VkSpecializationMapEntry entries[MOST_CONSTANTS];
    for (uint32_t i = 0; i <= desc->constant_count; i++) {
        entries[i] = (VkSpecializationMapEntry){i, i * (uint32_t)sizeof(uint32_t), sizeof(uint32_t)};
        if (i > 0)
            constants[i] = desc->constants[i - 1];
    }
    VkSpecializationInfo specialization = {desc->constant_count + 1, entries, sizeof constants, constants};
    VkPipelineShaderStageCreateInfo stages[2];
    for (int i = 0; i < 2; i++)
        stages[i] = (VkPipelineShaderStageCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = i ? VK_SHADER_STAGE_FRAGMENT_BIT : VK_SHADER_STAGE_VERTEX_BIT,
            .module = modules[i],
            .pName = "main",
            .pSpecializationInfo = &specialization};

    static const VkDynamicState dynamic[] = {
        VK_DYNAMIC_STATE_VIEWPORT,           VK_DYNAMIC_STATE_SCISSOR,
        VK_DYNAMIC_STATE_LINE_WIDTH,         VK_DYNAMIC_STATE_CULL_MODE,
        VK_DYNAMIC_STATE_FRONT_FACE,         VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,
        VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE, VK_DYNAMIC_STATE_DEPTH_COMPARE_OP};
    VkPipelineViewportDepthClipControlCreateInfoEXT clip = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_DEPTH_CLIP_CONTROL_CREATE_INFO_EXT,
        .negativeOneToOne = VK_TRUE};
    const VkPipelineColorBlendAttachmentState blend = blending(desc);
    const uint32_t color_count = desc->formats.color != VK_FORMAT_UNDEFINED;
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = &(VkPipelineRenderingCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                  .colorAttachmentCount = color_count,
                                                  .pColorAttachmentFormats = &desc->formats.color,
                                                  .depthAttachmentFormat = desc->formats.depth},
        .stageCount = modules[1] ? 2 : 1,
        .pStages = stages,
        .pVertexInputState =
            &(VkPipelineVertexInputStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
                .vertexBindingDescriptionCount = desc->binding_count,
                .pVertexBindingDescriptions = desc->bindings,
                .vertexAttributeDescriptionCount = desc->attribute_count,
                .pVertexAttributeDescriptions = desc->attributes},
        .pInputAssemblyState =
            &(VkPipelineInputAssemblyStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
                .topology = desc->points  ? VK_PRIMITIVE_TOPOLOGY_POINT_LIST
                            : desc->lines ? VK_PRIMITIVE_TOPOLOGY_LINE_LIST
                                          : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
        .pViewportState = &(
            VkPipelineViewportStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
                                               .pNext = clip_control ? &clip : NULL,
                                               .viewportCount = 1,
                                               .scissorCount = 1},
        .pRasterizationState =
            &(VkPipelineRasterizationStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
                .polygonMode = desc->wireframe ? VK_POLYGON_MODE_LINE : VK_POLYGON_MODE_FILL},
        .pMultisampleState =
            &(VkPipelineMultisampleStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                .rasterizationSamples = (VkSampleCountFlagBits)FR_MAX(desc->formats.samples, 1)},
        .pDepthStencilState =
            &(VkPipelineDepthStencilStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO},
        .pColorBlendState =
            &(VkPipelineColorBlendStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                .attachmentCount = color_count,
                .pAttachments = &blend},
        .pDynamicState =
            &(VkPipelineDynamicStateCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                .dynamicStateCount = FR_COUNT(dynamic),
                                                .pDynamicStates = dynamic},
        .layout = desc->layout,
    };
    VkPipeline created;
    FR_VK(vkCreateGraphicsPipelines(device->vk.device, VK_NULL_HANDLE, 1, &info, NULL, &created),
          "create a pipeline");
    FR_NAME(device, PIPELINE, created, desc->name);
    *pipeline = created;
    return fr_ok();
}

fr_status fr_pipeline_create(const fr_device *device, const fr_pipeline_desc *desc, VkPipeline *pipeline) {
    *pipeline = VK_NULL_HANDLE;
    if (desc->constant_count >= MOST_CONSTANTS || !desc->vertex.words)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a pipeline needs a vertex shader, and takes fewer than %d constants", MOST_CONSTANTS);
    if (desc->wireframe && !device->adapter.info.wireframe)
        return fr_fail(FR_ERROR_UNSUPPORTED,
                       "this device cannot draw wireframes (no fillModeNonSolid); try another");
    VkShaderModule modules[2] = {0};
    fr_status status = create_module(device, desc->vertex, desc->name, &modules[0]);
    if (status.code == FR_OK && desc->fragment.words)
        status = create_module(device, desc->fragment, desc->name, &modules[1]);
    if (status.code == FR_OK)
        status = link(device, desc, modules, pipeline);
    vkDestroyShaderModule(device->vk.device, modules[0], NULL);
    vkDestroyShaderModule(device->vk.device, modules[1], NULL);
    return status;
}
