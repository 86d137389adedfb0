// Uploads what is new in a scene, once for each change.
#include "render/gpu_scene.h"

#include <stdlib.h>
#include <string.h>

static fr_status upload_arrays(fr_gpu_scene *gpu, fr_upload upload) {
    const fr_scene *scene = gpu->scene;
    FR_TRY(fr_store_follow(gpu->renderer->device, &gpu->store, &scene->mesh_ids, &scene->texture_ids));
    for (uint32_t i = 0; i < scene->meshes.count; i++) {
        fr_gpu_mesh *placed = &gpu->store.meshes.items[i];
        const fr_stored_mesh *stored = &scene->meshes.items[i];
        placed->wanted = fr_scene_mesh(scene, (fr_mesh_id){placed->id});
        placed->wanted.index_count += stored->coarse_index_count;
        placed->wanted_revision = stored->revision;
        placed->primitive = stored->primitive;
        placed->faceted = stored->faceted;
        placed->is_one_cluster = stored->clusters.leaf_count == 1 && !stored->lod_groups.count;
        placed->index_count = stored->index_count;
        placed->box = stored->clusters.boxes;
    }
    FR_TRY(fr_store_upload_meshes(&gpu->store, &upload));
    const fr_stored_texture white = {
        .values = {.width = 1, .height = 1, .rgba = (const uint8_t[]){255, 255, 255, 255}, .linear = true},
    };
    for (size_t slot = 0; slot <= scene->textures.count; slot++) {
        const fr_stored_texture *texture = slot ? &scene->textures.items[slot - 1] : &white;
        if (texture->values.rgba) // or it was removed
            FR_TRY(fr_store_upload_texture(&gpu->store, &upload, slot, &texture->values, texture->revision));
    }
    gpu->renderer->stats.uploaded_bytes += upload.bytes;
    gpu->upload_revision = scene->upload_revision;
    return fr_ok();
}

// Uploads run before the whole frame. Where that has drawn the scene already, they must leave the old copies
// alone.
static fr_status upload_changes(fr_gpu_scene *gpu, fr_transfer *transfer, bool in_place) {
    fr_upload upload = {.transfer = transfer, .in_place = in_place};
    if (gpu->upload_revision != gpu->scene->upload_revision || gpu->store.textures.count == 0)
        FR_TRY(upload_arrays(gpu, upload));
    return fr_update_materials(gpu->renderer, &gpu->materials, gpu->scene, &gpu->store, &upload);
}

bool fr_prepare_gpu_scene(fr_renderer *renderer, const fr_gpu_scene *gpu_scene) {
    if (!gpu_scene || gpu_scene->renderer != renderer)
        return fr_refuse(renderer, "the GPU scene is NULL, or was made on another renderer");
    if (gpu_scene->scene->destroyed)
        return fr_refuse(renderer, "the scene has been destroyed, so its GPU scene cannot be drawn");
    // Both come from their create functions, so neither is really const.
    fr_gpu_scene *gpu = (fr_gpu_scene *)gpu_scene;
    fr_scene *scene = (fr_scene *)gpu->scene;
    if (scene->updated_revision != scene->revision || scene->failure.code != FR_OK)
        fr_frame_note(renderer, fr_scene_update(scene));
    const bool in_place = gpu->drawn_in_frame != renderer->frame_number;
    const bool is_current = gpu->upload_revision == scene->upload_revision &&
                            gpu->materials.revision == scene->material_revision + 1;
    if (renderer->commands && !is_current)
        fr_frame_note(renderer, upload_changes(gpu, &renderer->frame->uploads, in_place));
    if (renderer->commands && scene->poses.count && gpu->posed_revision != scene->revision)
        fr_frame_note(renderer, fr_deform_meshes(gpu, in_place));
    gpu->drawn_in_frame = renderer->frame_number;
    return renderer->commands != VK_NULL_HANDLE;
}

// False for an array that posing leaves as it is.
static bool find_posed_array(const fr_posed_arrays *pose, uint32_t array, VkDeviceSize *offset) {
    switch (array) {
    case FR_POSITIONS: *offset = pose->positions; return true;
    case FR_NORMALS: *offset = pose->normals; return true;
    case FR_TANGENTS: *offset = pose->tangents; return true;
    default: return false;
    }
}

bool fr_bind_vertices(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_instance *instance,
                      uint32_t array_count, size_t blanks) {
    const fr_gpu_mesh *placed = fr_gpu_mesh_of(gpu_scene, instance);
    VkBuffer buffer = fr_buffer_of(&gpu_scene->store, placed)->handle;
    VkBuffer buffers[FR_INDICES];
    VkDeviceSize offsets[FR_INDICES];
    for (uint32_t i = 0; i < array_count; i++) {
        fr_slice slice = {.buffer = buffer, .offset = placed->offsets[i]};
        const bool absent = placed->absent >> i & 1;
        if (instance->pose && !absent &&
            find_posed_array(&gpu_scene->poses.items[instance->pose - 1], i, &slice.offset)) {
            slice.buffer = gpu_scene->posed.handle;
        } else if (absent && blanks) {
            const size_t size = blanks * fr_mesh_layout.bindings[i].stride;
            if (!fr_frame_take(renderer, size, &slice))
                return false;
            memset(slice.data, i == FR_COLORS ? 255 : 0, size);
        }
        buffers[i] = slice.buffer;
        offsets[i] = slice.offset;
    }
    if (array_count)
        vkCmdBindVertexBuffers(renderer->commands, 0, array_count, buffers, offsets);
    return true;
}

// From its start, so that many meshes share the call. Mesa 22's lavapipe also ignores an offset in indirect
// draws.
void fr_bind_indices(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_gpu_mesh *mesh,
                     VkBuffer *bound) {
    VkBuffer buffer = fr_buffer_of(&gpu_scene->store, mesh)->handle;
    if (buffer != *bound)
        vkCmdBindIndexBuffer(renderer->commands, buffer, 0, VK_INDEX_TYPE_UINT32);
    *bound = buffer;
}

static void release_gpu_scene(void *object) {
    fr_gpu_scene *gpu = object;
    fr_material_store_destroy(gpu->renderer->device, &gpu->materials);
    fr_store_destroy(gpu->renderer->device, &gpu->store);
    fr_buffer_destroy(gpu->renderer->device, &gpu->posed);
    free(gpu->poses.items);
    fr_scene_let_go(gpu->scene);

    *gpu = (fr_gpu_scene){0};
}

fr_status fr_gpu_scene_create(fr_renderer *renderer, const fr_scene *scene, fr_gpu_scene **gpu_scene) {
    FR_NOT_NULL(gpu_scene);
    *gpu_scene = NULL;
    FR_NOT_NULL(scene);
    FR_TRY(fr_check_renderer(renderer));
    fr_render_state *state;
    FR_TRY(fr_get_render_state(renderer, &state));
    fr_gpu_scene *made =
        fr_duplicate(&(fr_gpu_scene){.renderer = renderer, .state = state, .scene = scene}, sizeof *made);
    if (!made)
        return fr_out_of_memory();
    fr_scene_hold(scene);
    fr_depend(&state->gpu_scenes, &made->dependent, release_gpu_scene);
    fr_transfer transfer = {.device = renderer->device};
    const fr_status status = fr_transfer_finish(&transfer, upload_changes(made, &transfer, false));
    if (status.code == FR_OK)
        *gpu_scene = made;
    else
        fr_gpu_scene_destroy(made);
    return status;
}

void fr_gpu_scene_destroy(fr_gpu_scene *gpu_scene) {
    if (gpu_scene && gpu_scene->renderer) // its memory is then free at once, for the next scene
        fr_renderer_wait(gpu_scene->renderer);
    if (gpu_scene)
        fr_release(&gpu_scene->dependent);
    free(gpu_scene);
}

const fr_scene *fr_gpu_scene_source(const fr_gpu_scene *gpu_scene) {
    return gpu_scene ? gpu_scene->scene : NULL;
}

fr_status fr_gpu_scene_set_shader(fr_gpu_scene *gpu_scene, fr_material_id material, fr_shader *shader) {
    FR_NOT_NULL(gpu_scene);
    FR_TRY(fr_check_renderer(gpu_scene->renderer));
    if (!fr_is_none_or_alive(&gpu_scene->scene->material_ids, material.id) ||
        (shader && (shader->store != &gpu_scene->renderer->shaders || !shader->desc.for_meshes)))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a material of the scene takes a shader of its renderer that has `for_meshes`");
    const fr_roster *ids = &gpu_scene->scene->material_ids;
    FR_TRY(fr_follow_materials(&gpu_scene->materials, ids));
    fr_gpu_material *kept = &gpu_scene->materials.by_slot.items[fr_slot(ids, material.id)];
    if (shader != kept->shader && (fr_has_own_vertices(shader) || fr_has_own_vertices(kept->shader))) {
        fr_scene *scene = (fr_scene *)gpu_scene->scene; // whose shapes change, and so its shadows
        scene->revision++;
        scene->restyled = true;
    }
    if (shader)
        shader->holders++;
    fr_shader_let_go(kept->shader);
    kept->shader = shader;
    return fr_ok();
}
