// Builds acceleration structures: asks the driver for their sizes, and records the build with its scratch
// memory.
#include "gpu/transfer.h"

#include <frusta/acceleration.h>

#include <stdlib.h>

// What the build reads and scribbles in. It goes once the build has finished.
typedef struct build {
    fr_device *device;
    const char *name;
    fr_buffer inputs[2], scratch;
    VkAccelerationStructureGeometryKHR geometry;
    uint32_t primitive_count;
} build;

static fr_status upload(build *b, int index, const void *data, VkDeviceSize size) {
    const fr_buffer_desc desc = {
        .name = b->name,
        .size = size,
        .usage = VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_BUILD_INPUT_READ_ONLY_BIT_KHR |
                 VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT,
        .memory = FR_MEMORY_UPLOAD,
        .data = data,
    };
    return fr_buffer_create(b->device, &desc, &b->inputs[index]);
}

static fr_status take_triangles(build *b, const fr_acceleration_desc *desc) {
    const uint32_t corners = desc->indices ? desc->index_count : desc->vertex_count;
    if (corners == 0 || corners % 3 || !fr_all_finite(desc->positions, 3ull * desc->vertex_count))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "an acceleration structure needs whole triangles, with finite positions");
    for (uint32_t i = 0; desc->indices && i < corners; i++)
        if (desc->indices[i] >= desc->vertex_count)
            return fr_fail(FR_ERROR_ARGUMENT, "index %u names vertex %u of %u", i, desc->indices[i],
                           desc->vertex_count);
    FR_TRY(upload(b, 0, desc->positions, desc->vertex_count * sizeof(float[3])));
    if (desc->indices)
        FR_TRY(upload(b, 1, desc->indices, corners * sizeof(uint32_t)));
    b->primitive_count = corners / 3;
    b->geometry.geometryType = VK_GEOMETRY_TYPE_TRIANGLES_KHR;
    b->geometry.geometry.triangles = (VkAccelerationStructureGeometryTrianglesDataKHR){
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_TRIANGLES_DATA_KHR,
        .vertexFormat = VK_FORMAT_R32G32B32_SFLOAT,
        .vertexData.deviceAddress = b->inputs[0].address,
        .vertexStride = sizeof(float[3]),
        .maxVertex = desc->vertex_count - 1,
        .indexType = desc->indices ? VK_INDEX_TYPE_UINT32 : VK_INDEX_TYPE_NONE_KHR,
        .indexData.deviceAddress = b->inputs[1].address,
    };
    return fr_ok();
}

static fr_status describe_instance(const fr_acceleration_instance *instance,
                                   VkAccelerationStructureInstanceKHR *described) {
    bool is_zero = true;
    for (int i = 0; i < 16; i++)
        is_zero &= instance->transform.m[i / 4][i % 4] == 0;
    const fr_mat4 m = is_zero ? fr_mat4_identity() : instance->transform;
    const fr_vec4 last_row = fr_mat4_row(m, 3);
    if (!instance->of || !instance->of->handle || instance->of->of_instances)
        return fr_fail(FR_ERROR_ARGUMENT, "an instance must be of an acceleration structure of triangles");
    if (!fr_mat4_is_finite(m) || fr_length(fr_xyz(last_row)) != 0 || last_row.w != 1 ||
        fr_mat4_determinant(m) == 0)
        return fr_fail(FR_ERROR_ARGUMENT, "an instance's transform must be affine, and have an inverse");
    *described = (VkAccelerationStructureInstanceKHR){
        .mask = 0xFF, .accelerationStructureReference = instance->of->address};
    for (int i = 0; i < 12; i++)
        described->transform.matrix[i / 4][i % 4] = (float)m.m[i % 4][i / 4];
    return fr_ok();
}

static fr_status take_instances(build *b, const fr_acceleration_desc *desc) {
    const size_t room = FR_MAX(desc->instance_count, 1);
    VkAccelerationStructureInstanceKHR *instances = calloc(room, sizeof *instances);
    if (!instances)
        return fr_out_of_memory();
    fr_status status = fr_ok();
    for (uint32_t i = 0; i < desc->instance_count && status.code == FR_OK; i++)
        status = describe_instance(&desc->instances[i], &instances[i]);
    if (status.code == FR_OK)
        status = upload(b, 0, instances, room * sizeof *instances);
    free(instances);
    b->primitive_count = desc->instance_count;
    b->geometry.geometryType = VK_GEOMETRY_TYPE_INSTANCES_KHR;
    b->geometry.geometry.instances = (VkAccelerationStructureGeometryInstancesDataKHR){
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_INSTANCES_DATA_KHR,
        .data.deviceAddress = b->inputs[0].address,
    };
    return status;
}

static fr_status create_empty(build *b, VkAccelerationStructureBuildGeometryInfoKHR *info,
                              fr_acceleration *structure) {
    fr_device *device = b->device;
    VkAccelerationStructureBuildSizesInfoKHR sizes = {
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_BUILD_SIZES_INFO_KHR};
    vkGetAccelerationStructureBuildSizesKHR(device->vk.device,
                                            VK_ACCELERATION_STRUCTURE_BUILD_TYPE_DEVICE_KHR, info,
                                            &b->primitive_count, &sizes);
    const fr_buffer_desc storage = {
        .name = b->name,
        .size = sizes.accelerationStructureSize,
        .usage = VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_STORAGE_BIT_KHR |
                 VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT,
    };
    const fr_buffer_desc scratch = {.name = b->name,
                                    .size = sizes.buildScratchSize + device->adapter.scratch_alignment};
    FR_TRY(fr_buffer_create(device, &storage, &structure->buffer));
    FR_TRY(fr_buffer_create(device, &scratch, &b->scratch));
    const VkAccelerationStructureCreateInfoKHR create = {
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_CREATE_INFO_KHR,
        .buffer = structure->buffer.handle,
        .size = storage.size,
        .type = info->type,
    };
    FR_CREATE(device, vkCreateAccelerationStructureKHR, &create, structure->handle,
              ACCELERATION_STRUCTURE_KHR, b->name);
    const VkAccelerationStructureDeviceAddressInfoKHR which = {
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_DEVICE_ADDRESS_INFO_KHR,
        .accelerationStructure = structure->handle,
    };
    structure->address = vkGetAccelerationStructureDeviceAddressKHR(device->vk.device, &which);
    info->dstAccelerationStructure = structure->handle;
    info->scratchData.deviceAddress = fr_align_up(b->scratch.address, device->adapter.scratch_alignment);
    return fr_ok();
}

static void record_build(VkCommandBuffer commands, const VkAccelerationStructureBuildGeometryInfoKHR *info,
                         uint32_t primitive_count) {
    const VkAccelerationStructureBuildRangeInfoKHR range = {.primitiveCount = primitive_count};
    const VkAccelerationStructureBuildRangeInfoKHR *ranges = &range;
    vkCmdBuildAccelerationStructuresKHR(commands, 1, info, &ranges);
    // For rays, and for the build of a structure that has this one as an instance.
    const VkMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_ACCELERATION_STRUCTURE_BUILD_BIT_KHR,
        .srcAccessMask = VK_ACCESS_2_ACCELERATION_STRUCTURE_WRITE_BIT_KHR,
        .dstStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
        .dstAccessMask = VK_ACCESS_2_ACCELERATION_STRUCTURE_READ_BIT_KHR,
    };
    vkCmdPipelineBarrier2(commands, &(VkDependencyInfo){.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                                        .memoryBarrierCount = 1,
                                                        .pMemoryBarriers = &barrier});
}

static fr_status run_build(build *b, const fr_acceleration_desc *desc, fr_acceleration *structure) {
    structure->of_instances = !desc->positions;
    FR_TRY(structure->of_instances ? take_instances(b, desc) : take_triangles(b, desc));
    VkAccelerationStructureBuildGeometryInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_BUILD_GEOMETRY_INFO_KHR,
        .type = structure->of_instances ? VK_ACCELERATION_STRUCTURE_TYPE_TOP_LEVEL_KHR
                                        : VK_ACCELERATION_STRUCTURE_TYPE_BOTTOM_LEVEL_KHR,
        .flags = VK_BUILD_ACCELERATION_STRUCTURE_PREFER_FAST_TRACE_BIT_KHR,
        .geometryCount = 1,
        .pGeometries = &b->geometry,
    };
    FR_TRY(create_empty(b, &info, structure));
    fr_transfer transfer = {.device = b->device};
    const fr_status status = fr_transfer_begin(&transfer);
    if (status.code == FR_OK)
        record_build(transfer.commands.buffer, &info, b->primitive_count);
    return fr_transfer_finish(&transfer, status);
}

fr_status fr_acceleration_create(fr_device *device, const fr_acceleration_desc *desc,
                                 fr_acceleration *structure) {
    FR_NOT_NULL(structure);
    *structure = (fr_acceleration){0};
    FR_NOT_NULL(desc);
    FR_TRY(fr_check_device(device));
    if (!device->adapter.info.ray_queries)
        return fr_lacks("rayQuery (VK_KHR_ray_query)");
    if (!desc->positions == !desc->instances)
        return fr_fail(FR_ERROR_ARGUMENT, "an acceleration structure needs either positions or instances");
    build b = {
        .device = device,
        .name = desc->name ? desc->name : "acceleration structure",
        .geometry = {.sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_KHR,
                     .flags = VK_GEOMETRY_OPAQUE_BIT_KHR},
    };
    const fr_status status = run_build(&b, desc, structure);
    fr_buffer_destroy(device, &b.inputs[0]);
    fr_buffer_destroy(device, &b.inputs[1]);
    fr_buffer_destroy(device, &b.scratch);
    if (status.code != FR_OK)
        fr_acceleration_destroy(device, structure);
    return status;
}

void fr_acceleration_destroy(const fr_device *device, fr_acceleration *structure) {
    if (!structure)
        return;
    if (fr_device_is_open(device))
        FR_RETIRE(device, ACCELERATION_STRUCTURE_KHR, structure->handle);
    fr_buffer_destroy(device, &structure->buffer);
    *structure = (fr_acceleration){0};
}
