// Skins and morphs meshes with shaders/deform.comp. Every draw then takes the result as plain vertices.
#include "base/shader_interface.h"
#include "render/gpu_scene.h"

// The specialisation constants of deform.comp.
enum { CONSTANT_INFLUENCES = 1, CONSTANT_MORPHED, CONSTANT_HAS_NORMALS, CONSTANT_HAS_TANGENTS };

static fr_status place_poses(fr_gpu_scene *gpu, bool in_place) {
    const fr_scene *scene = gpu->scene;
    fr_device *device = gpu->renderer->device;
    VkDeviceSize size = 0;
    gpu->poses.count = 0;
    for (const fr_instance *instance = scene->instances.items;
         instance < scene->instances.items + scene->instances.count; instance++) {
        if (!instance->pose)
            continue;
        const fr_stored_mesh *mesh = fr_instance_mesh(scene, instance);
        const VkDeviceSize count = mesh->vertex_count;
        fr_posed_arrays arrays = {
            .positions = fr_align_up(size, device->adapter.limits.minStorageBufferOffsetAlignment),
        };
        arrays.normals = arrays.positions + count * sizeof(float[3]);
        arrays.tangents = arrays.normals + (mesh->normals ? count * sizeof(float[3]) : 0);
        size = arrays.end = arrays.tangents + (mesh->tangents ? count * sizeof(float[4]) : 0);
        if (!FR_PUSH(gpu->poses, arrays))
            return fr_out_of_memory();
    }
    if (size == 0 || (in_place && size <= gpu->posed.size && size > gpu->posed.size / 8))
        return fr_ok();
    fr_buffer_destroy(device, &gpu->posed);
    return fr_buffer_create(device, &(fr_buffer_desc){.name = "posed vertices", .size = size}, &gpu->posed);
}

static void bind_range(fr_renderer *renderer, const char *name, const fr_buffer *buffer, VkDeviceSize start,
                       VkDeviceSize end) {
    const fr_binding binding = {
        .kind = FR_BOUND_BUFFER,
        .buffer = {.buffer = buffer->handle, .offset = start, .range = end - start},
        .buffer_usage = buffer->usage,
    };
    fr_bind_by_name(renderer, name, &binding);
}

static fr_status deform(const fr_gpu_scene *gpu, const fr_instance *instance, fr_program *program) {
    enum { GROUP = 64, MOST_GROUPS = 65535 };
    fr_renderer *renderer = gpu->renderer;
    const fr_stored_mesh *mesh = fr_instance_mesh(gpu->scene, instance);
    const fr_deformation *d = &mesh->deformation;
    const fr_gpu_mesh *rest = fr_gpu_mesh_of(gpu, instance);
    const fr_posed_arrays *posed = &gpu->poses.items[instance->pose - 1];
    const VkDeviceSize first = rest->offsets[FR_POSITIONS];
    const VkDeviceSize start =
        first - first % renderer->device->adapter.limits.minStorageBufferOffsetAlignment;
    uint32_t at[FR_MESH_ARRAYS];
    for (int i = 0; i < FR_MESH_ARRAYS; i++)
        at[i] = rest->absent >> i & 1 ? DEFORM_ABSENT : (uint32_t)((rest->offsets[i] - start) / 4);
    const struct DeformUniforms layout = {
        .vertexCount = mesh->vertex_count,
        .targetCount = mesh->target_count,
        .activeTargets = (uint32_t)d->targets.count,
        .positions = at[FR_POSITIONS],
        .normals = at[FR_NORMALS],
        .tangents = at[FR_TANGENTS],
        .joints = at[FR_JOINTS],
        .weights = at[FR_WEIGHTS],
        .targetPositions = at[FR_TARGET_POSITIONS],
        .targetNormals = at[FR_TARGET_NORMALS],
        .targetTangents = at[FR_TARGET_TANGENTS],
    };
    const fr_pipeline_key key = {
        .constants =
            {
                [CONSTANT_INFLUENCES] = d->joints.count ? mesh->influences : 0,
                [CONSTANT_MORPHED] = mesh->target_count > 0,
                [CONSTANT_HAS_NORMALS] = mesh->normals != NULL,
                [CONSTANT_HAS_TANGENTS] = mesh->tangents != NULL,
            },
    };
    fr_bind_values(renderer, "DeformLayout", &layout, sizeof layout);
    // An array that is empty must be bound all the same.
    fr_bind_values(renderer, "DeformJoints", d->joints.count ? d->joints.items : &(fr_joint_rows){0},
                   FR_MAX(d->joints.count, 1) * sizeof(fr_joint_rows));
    fr_bind_values(renderer, "DeformTargets", d->targets.count ? d->targets.items : &(fr_active_target){0},
                   FR_MAX(d->targets.count, 1) * sizeof(fr_active_target));
    bind_range(renderer, "DeformRest", fr_buffer_of(&gpu->store, rest), start, first + rest->range.size);
    bind_range(renderer, "DeformResult", &gpu->posed, posed->positions, posed->end);
    FR_TRY(renderer->failure);
    FR_TRY(fr_bind_program(&renderer->binder, program, key, FR_MAX_CONSTANTS, NULL));
    const uint32_t groups = (mesh->vertex_count + GROUP - 1) / GROUP;
    vkCmdDispatch(renderer->binder.commands, FR_MIN(groups, MOST_GROUPS),
                  (groups + MOST_GROUPS - 1) / MOST_GROUPS, 1);
    return fr_ok();
}

// The scene is first met within a pass, where compute is not allowed, so this goes with the frame's uploads.
fr_status fr_deform_meshes(fr_gpu_scene *gpu, bool in_place) {
    fr_renderer *renderer = gpu->renderer;
    fr_transfer *uploads = &renderer->frame->uploads;
    if (!gpu->state->deform_shader)
        FR_TRY(fr_shader_create(renderer, &(fr_shader_desc){.compute = "deform.comp"},
                                &gpu->state->deform_shader));
    fr_program *program = fr_get_program(renderer, gpu->state->deform_shader, 0);
    FR_TRY(renderer->failure);
    FR_TRY(place_poses(gpu, in_place));
    FR_TRY(fr_transfer_begin(uploads));
    fr_memory_barrier(uploads->commands.buffer);
    renderer->binder.commands = uploads->commands.buffer;
    fr_forget_bound(&renderer->binder);
    fr_status status = fr_ok();
    fr_begin_effect(renderer);
    for (size_t i = 0; i < gpu->scene->instances.count && status.code == FR_OK; i++)
        if (gpu->scene->instances.items[i].pose)
            status = deform(gpu, &gpu->scene->instances.items[i], program);
    fr_end_effect(renderer);
    renderer->binder.commands = renderer->frame->commands.buffer;
    fr_forget_bound(&renderer->binder);
    FR_TRY(status);
    fr_memory_barrier(uploads->commands.buffer);
    gpu->posed_revision = gpu->scene->revision;
    return fr_stream_flush(renderer->device, &renderer->frame->stream);
}
