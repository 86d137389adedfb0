// Draws whose arguments, and perhaps whose number, lie in a buffer.
#include "pass/renderer.h"

static uint32_t command_size(fr_draw_kind kind) {
    switch (kind) {
    case FR_DRAW_INDICES: return sizeof(VkDrawIndexedIndirectCommand);
    case FR_DRAW_MESH_GROUPS: return sizeof(VkDrawMeshTasksIndirectCommandEXT);
    default: return sizeof(VkDrawIndirectCommand);
    }
}

static bool record_counted(fr_renderer *renderer, fr_indirect indirect, fr_draw_kind kind) {
    const PFN_vkCmdDrawIndirectCount commands[] = {[FR_DRAW_VERTICES] = vkCmdDrawIndirectCount,
                                                   [FR_DRAW_INDICES] = vkCmdDrawIndexedIndirectCount,
                                                   [FR_DRAW_MESH_GROUPS] =
                                                       vkCmdDrawMeshTasksIndirectCountEXT};
    const fr_adapter *adapter = &renderer->device->adapter;
    if (!adapter->features.vulkan12.drawIndirectCount)
        return fr_frame_note(renderer, fr_lacks("drawIndirectCount"));
    if (indirect.count > adapter->limits.maxDrawIndirectCount)
        return fr_frame_note(renderer, fr_fail(FR_ERROR_LIMIT, "this device counts at most %u indirect draws",
                                               adapter->limits.maxDrawIndirectCount));
    if (!fr_buffer_holds(renderer, indirect.count_buffer, VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT,
                         indirect.count_offset + sizeof(uint32_t), "counts of indirect draws"))
        return false;
    commands[kind](renderer->commands, indirect.buffer->handle, indirect.offset,
                   indirect.count_buffer->handle, indirect.count_offset, indirect.count, command_size(kind));
    renderer->stats.draws++;
    return true;
}

bool fr_record_indirect(fr_renderer *renderer, fr_indirect indirect, fr_draw_kind kind) {
    const PFN_vkCmdDrawIndirect commands[] = {[FR_DRAW_VERTICES] = vkCmdDrawIndirect,
                                              [FR_DRAW_INDICES] = vkCmdDrawIndexedIndirect,
                                              [FR_DRAW_MESH_GROUPS] = vkCmdDrawMeshTasksIndirectEXT};
    const fr_adapter *adapter = &renderer->device->adapter;
    const uint32_t stride = command_size(kind);
    indirect.count = FR_MAX(indirect.count, 1);
    if (indirect.offset % 4 || indirect.count_offset % 4)
        return fr_refuse(renderer, "an indirect draw's offset must be a multiple of 4");
    if (!fr_buffer_holds(renderer, indirect.buffer, VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT,
                         indirect.offset + (VkDeviceSize)indirect.count * stride, "indirect draws"))
        return false;
    if (indirect.count_buffer)
        return record_counted(renderer, indirect, kind);
    const uint32_t most =
        adapter->features.vulkan10.multiDrawIndirect ? adapter->limits.maxDrawIndirectCount : 1;
    for (uint64_t first = 0; first < indirect.count; first += most) {
        const uint32_t draws = (uint32_t)FR_MIN(most, indirect.count - first);
        commands[kind](renderer->commands, indirect.buffer->handle, indirect.offset + first * stride, draws,
                       stride);
        renderer->stats.draws++;
    }
    return true;
}
