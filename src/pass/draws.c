// Draws and dispatches that need no scene.
#include "base/shader_interface.h"
#include "pass/renderer.h"

#include <string.h>

static void bind_white_material(fr_renderer *renderer) {
    struct MaterialUniforms white = {
        .baseColor = {1, 1, 1, 1},
        .alphaCutoff = 1 / 255.0f,
        .roughness = 1,
        .normalScale = 1,
        .occlusionStrength = 1,
    };
    for (size_t map = 0; map < FR_MAP_BINDINGS; map++)
        white.uvRows[2 * map].x = white.uvRows[2 * map + 1].y = 1;
    renderer->stats.material_binds++;
    fr_bind_uniforms(renderer, FR_SET_MATERIAL, &white, sizeof white);
}

// With no scene there is no material: a shader that reads one gets a white one, and `map` for all its maps.
static bool bind_shared_sets(fr_renderer *renderer, const fr_program *program, const fr_draw_desc *draw) {
    if (program->used_sets & 1u << FR_SET_VIEW) {
        if (!renderer->has_view)
            return fr_refuse(renderer, "%s reads the view, so it must follow fr_begin_view or fr_set_view",
                             program->name);
        fr_bind_view_uniforms(renderer, fr_v3(0, 0, 0));
    }
    if (program->used_sets & 1u << FR_SET_MATERIAL)
        bind_white_material(renderer);
    if (program->used_sets & 1u << FR_SET_MAPS && renderer->commands)
        fr_frame_note(renderer, fr_bind_one_map(&renderer->binder, renderer->shaders.set_layouts[FR_SET_MAPS],
                                                draw->map, draw->map_sampling));
    return renderer->commands != VK_NULL_HANDLE;
}

static bool bind_vertices(fr_renderer *renderer, const fr_draw_desc *draw, uint32_t stride) {
    const bool direct = !draw->indirect.buffer;
    const VkDeviceSize size = (VkDeviceSize)draw->count * stride;
    if (draw->index_buffer) {
        if (!fr_buffer_holds(renderer, draw->index_buffer, VK_BUFFER_USAGE_INDEX_BUFFER_BIT,
                             direct ? 4ull * draw->count : 0, "indices"))
            return false;
        vkCmdBindIndexBuffer(renderer->commands, draw->index_buffer->handle, 0, VK_INDEX_TYPE_UINT32);
    }
    fr_slice slice = {0};
    if (stride == 0)
        return true;
    if (draw->vertices && direct && !draw->index_buffer) {
        if (!fr_frame_take(renderer, size, &slice))
            return false;
        memcpy(slice.data, draw->vertices, size);
    } else if (fr_buffer_holds(renderer, draw->vertex_buffer, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
                               direct && !draw->index_buffer ? size : 0, "vertices")) {
        slice.buffer = draw->vertex_buffer->handle;
    }
    if (slice.buffer)
        vkCmdBindVertexBuffers(renderer->commands, 0, 1, &slice.buffer, &slice.offset);
    return slice.buffer != VK_NULL_HANDLE;
}

static void set_scissor(const fr_renderer *renderer, const fr_view *view, fr_rect clip) {
    if (clip.width == 0 && clip.height == 0)
        return;
    const fr_rect r = view->rect;
    const int x = FR_MAX(clip.x, r.x), y = FR_MAX(clip.y, r.y);
    const int width = FR_MIN(clip.x + clip.width, r.x + r.width) - x;
    const int height = FR_MIN(clip.y + clip.height, r.y + r.height) - y;
    vkCmdSetScissor(
        renderer->commands, 0, 1,
        &(VkRect2D){.offset = {x, y}, .extent = {(uint32_t)FR_MAX(width, 0), (uint32_t)FR_MAX(height, 0)}});
}

static void draw_vertices(fr_renderer *renderer, const fr_draw_desc *draw) {
    const uint32_t instances = FR_MAX(draw->instance_count, 1);
    if (draw->indirect.buffer) {
        fr_record_indirect(renderer, draw->indirect, draw->index_buffer ? FR_DRAW_INDICES : FR_DRAW_VERTICES);
        return;
    }
    if (draw->index_buffer)
        vkCmdDrawIndexed(renderer->commands, draw->count, instances, 0, 0, 0);
    else
        vkCmdDraw(renderer->commands, draw->count, instances, 0, 0);
    renderer->stats.draws++;
}

static void draw_mesh_groups(fr_renderer *renderer, const fr_program *program, const fr_draw_desc *draw) {
    const fr_adapter *adapter = &renderer->device->adapter;
    const uint32_t most = program->task.words ? adapter->most_task_groups : adapter->most_mesh_groups;
    if (draw->vertices || draw->vertex_buffer || draw->index_buffer || draw->instance_count > 1) {
        fr_refuse(renderer, "a mesh shader is given no vertices, indices or instances; bind them as buffers");
    } else if (draw->indirect.buffer) {
        fr_record_indirect(renderer, draw->indirect, FR_DRAW_MESH_GROUPS);
    } else if (draw->count > most) {
        fr_frame_note(renderer,
                      fr_fail(FR_ERROR_LIMIT, "a draw of %u groups is past this device's limit of %u",
                              draw->count, most));
    } else {
        vkCmdDrawMeshTasksEXT(renderer->commands, draw->count, 1, 1);
        renderer->stats.draws++;
    }
}

static void draw_through(fr_renderer *renderer, fr_shader *shader, const fr_draw_desc *draw,
                         const fr_view *view, bool with_depth) {
    VkVertexInputBindingDescription binding = {0};
    VkVertexInputAttributeDescription attributes[FR_MAX_ATTRIBUTES];
    fr_vertex_layout vertices = {.bindings = &binding, .attributes = attributes};
    for (uint32_t i = 0; i < FR_MAX_ATTRIBUTES && shader->desc.attributes[i]; i++) {
        attributes[vertices.attribute_count++] = (VkVertexInputAttributeDescription){
            .location = i,
            .binding = 0,
            .format = shader->desc.attributes[i],
            .offset = binding.stride,
        };
        binding.stride += (uint32_t)fr_texel_size(shader->desc.attributes[i]);
    }
    fr_pipeline_key key = fr_key_for_view(renderer, view);
    key.primitive = draw->primitive;
    key.blend = shader->desc.blend;
    fr_apply_view(renderer, view);
    fr_set_depth_state(renderer, view, shader, with_depth, true);
    set_scissor(renderer, view, draw->clip);

    fr_program *program = shader->programs[0];
    if (with_depth && !shader->desc.no_depth_test && !fr_suits_log_depth(renderer, view, program))
        return;
    if (!fr_frame_note(renderer, fr_bind_program(&renderer->binder, program, key, 1, &vertices)) ||
        !bind_shared_sets(renderer, program, draw) || !bind_vertices(renderer, draw, binding.stride))
        return;
    const bool no_model = memcmp(&draw->model, &(fr_mat4){0}, sizeof draw->model) == 0;
    fr_push_matrices_to(renderer->commands, program->layout, program->push_stages, view,
                        no_model ? fr_mat4_identity() : draw->model);
    if (program->mesh.words)
        draw_mesh_groups(renderer, program, draw);
    else
        draw_vertices(renderer, draw);
}

static bool can_draw(fr_renderer *renderer, fr_shader *shader) {
    if (!fr_in_pass(renderer))
        return false;
    if (shader && (shader->desc.compute || shader->desc.for_meshes))
        return fr_refuse(renderer,
                         "a shader for compute or for meshes goes to fr_dispatch or fr_draw_scene_with");
    return fr_get_program(renderer, shader, 0);
}

static fr_view flat_view(fr_rect rect) {
    return (fr_view){.rect = rect, .view = fr_mat4_identity(), .projection = fr_mat4_identity()};
}

void fr_draw(fr_renderer *renderer, fr_shader *shader, const fr_draw_desc *draw) {
    if (!can_draw(renderer, shader))
        return;
    const fr_view flat = flat_view(renderer->pass.whole);
    if (!draw || (unsigned)draw->primitive > FR_POINTS)
        fr_refuse(renderer, "the draw is NULL, or its primitive does not exist");
    else if (!draw->flat && !renderer->has_view)
        fr_refuse(renderer, "drawing in the world must follow fr_begin_view");
    else if (draw->count || draw->indirect.buffer)
        draw_through(renderer, shader, draw, draw->flat ? &flat : &renderer->view, !draw->flat);
}

void fr_draw_fullscreen(fr_renderer *renderer, fr_shader *shader) {
    if (!can_draw(renderer, shader))
        return;
    if (!fr_require(renderer, !shader->desc.mesh, "a mesh shader goes to fr_draw"))
        return;
    fr_view view = renderer->has_view ? renderer->view : flat_view(renderer->pass.whole);
    view.state = (fr_raster_state){.clear_depth = view.state.clear_depth,
                                   .depth_compare = view.state.depth_compare,
                                   .clockwise_front = view.state.clockwise_front};
    view.cull = FR_CULL_NONE;
    if (!renderer->has_view)
        view.state.depth_compare = FR_COMPARE_ALWAYS;
    draw_through(renderer, shader, &(fr_draw_desc){.count = 3}, &view,
                 shader->programs[0]->reflection.writes_depth);
}

void fr_dispatch(fr_renderer *renderer, fr_shader *shader, uint32_t x, uint32_t y, uint32_t z) {
    if (!fr_between_passes(renderer) ||
        !fr_require(renderer, !shader || shader->desc.compute, "fr_dispatch needs a compute shader"))
        return;
    fr_program *program = fr_get_program(renderer, shader, 0);
    uint32_t groups[3] = {x, y, z};
    for (int axis = 0; program && axis < 3; axis++) {
        const uint32_t size = FR_MAX(program->reflection.group_size[axis], 1);
        const uint32_t most = renderer->device->adapter.limits.maxComputeWorkGroupCount[axis];
        groups[axis] = (uint32_t)(((uint64_t)groups[axis] + size - 1) / size);
        if (groups[axis] > most)
            fr_frame_note(renderer,
                          fr_fail(FR_ERROR_LIMIT,
                                  "a dispatch of %u groups is past this device's limit of %u along one axis",
                                  groups[axis], most));
    }
    fr_forget_bound(&renderer->binder);
    if (!program || !renderer->commands ||
        !fr_frame_note(renderer,
                       fr_bind_program(&renderer->binder, program, (fr_pipeline_key){0}, 1, NULL)) ||
        !bind_shared_sets(renderer, program, &(fr_draw_desc){0}))
        return;
    fr_dispatch_writes writes = program->own_set ? renderer->binder.writes : (fr_dispatch_writes){0};
    writes.unknown = renderer->has_raw_commands || program->uses_addresses;
    fr_barrier_before_compute(renderer->commands, writes);
    vkCmdDispatch(renderer->commands, groups[0], groups[1], groups[2]);
    fr_barrier_after_compute(renderer->commands, writes);
    fr_time_pass(renderer, program->name);
}

void fr_fill_buffer(fr_renderer *renderer, const fr_buffer *buffer, uint32_t word) {
    if (!fr_between_passes(renderer) ||
        !fr_buffer_holds(renderer, buffer, VK_BUFFER_USAGE_TRANSFER_DST_BIT, 4, "copies"))
        return;
    fr_memory_barrier(renderer->commands);
    vkCmdFillBuffer(renderer->commands, buffer->handle, 0, VK_WHOLE_SIZE, word);
    fr_memory_barrier(renderer->commands);
}
