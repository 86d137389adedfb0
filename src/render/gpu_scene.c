// A scene's meshes and textures in device-local memory.
#include "gpu/descriptors.h"
#include "gpu/transfer.h"
#include "render/renderer.h"

#include <stdlib.h>
#include <string.h>

typedef struct mesh_arrays {
    const void *data[FR_MESH_ARRAYS];
    VkDeviceSize sizes[FR_MESH_ARRAYS], total;
} mesh_arrays;

static mesh_arrays arrays_of(const fr_stored_mesh *mesh) {
    const VkDeviceSize vertices = mesh->vertex_count;
    mesh_arrays arrays = {
        {mesh->positions, mesh->normals, mesh->uvs, mesh->colors, mesh->indices},
        {12 * vertices, 12 * vertices, 8 * vertices, 4 * vertices, 4 * (VkDeviceSize)mesh->index_count}};
    for (int i = 0; i < FR_MESH_ARRAYS; i++)
        arrays.total += arrays.data[i] ? arrays.sizes[i] : 0;
    return arrays;
}

// An array that the mesh lacks is pointed at its positions: the binding must be valid, though it is unused.
static fr_gpu_mesh lay_out(const mesh_arrays *arrays, VkBuffer buffer, VkDeviceSize start) {
    fr_gpu_mesh placed = {.buffer = buffer};
    for (VkDeviceSize i = 0, offset = start; i < FR_MESH_ARRAYS; i++) {
        placed.offsets[i] = arrays->data[i] ? offset : start;
        offset += arrays->data[i] ? arrays->sizes[i] : 0;
    }
    return placed;
}

// Packs the meshes not yet uploaded into one buffer, as far as they go.
static fr_status upload_some_meshes(fr_gpu_scene *gpu, fr_transfer *transfer) {
    const VkDeviceSize comfortable_size = 256u << 20;
    const fr_stored_mesh *meshes = gpu->scene->meshes.items;
    fr_buffer_desc desc = {.name = "mesh buffer",
                           .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT};
    size_t end = gpu->meshes.count;
    while (end < gpu->scene->meshes.count &&
           (desc.size == 0 || desc.size + arrays_of(&meshes[end]).total <= comfortable_size))
        desc.size += arrays_of(&meshes[end++]).total;
    if (!FR_RESERVE(gpu->buffers, 1) || !FR_RESERVE(gpu->meshes, end - gpu->meshes.count))
        return fr_out_of_memory();
    fr_buffer *buffer = &gpu->buffers.items[gpu->buffers.count++];
    FR_TRY(fr_buffer_create(gpu->renderer->device, &desc, buffer));

    for (VkDeviceSize start = 0; gpu->meshes.count < end; gpu->meshes.count++) {
        mesh_arrays arrays = arrays_of(&meshes[gpu->meshes.count]);
        fr_gpu_mesh placed = lay_out(&arrays, buffer->handle, start);
        placed.revision = meshes[gpu->meshes.count].revision;
        gpu->meshes.items[gpu->meshes.count] = placed;
        for (int i = 0; i < FR_MESH_ARRAYS; i++)
            if (arrays.data[i])
                FR_TRY(fr_transfer_to_buffer(transfer, buffer, placed.offsets[i], arrays.data[i],
                                             arrays.sizes[i]));
        start += arrays.total;
    }
    return fr_ok();
}

static fr_status upload_texture(fr_gpu_scene *gpu, fr_transfer *transfer, const fr_texture *texture) {
    fr_image_desc desc = {
        .name = "texture",
        .width = texture->width,
        .height = texture->height,
        .format = texture->linear ? VK_FORMAT_R8G8B8A8_UNORM : VK_FORMAT_R8G8B8A8_SRGB,
        .usage =
            VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
    while (FR_MAX(texture->width, texture->height) >> desc.levels)
        desc.levels++;
    if (!FR_RESERVE(gpu->textures, 1))
        return fr_out_of_memory();
    fr_image *image = &gpu->textures.items[gpu->textures.count++];
    FR_TRY(fr_pooled_image_create(gpu->renderer->device, &gpu->texture_memory, &desc, image));
    return fr_transfer_to_image(transfer, image, texture->rgba, 4);
}

static fr_status describe_maps(fr_gpu_scene *gpu, const fr_material *material, VkDescriptorSet *set) {
    VkDescriptorImageInfo images[FR_MAP_COUNT];
    for (int i = 0; i < FR_MAP_COUNT; i++) {
        uint32_t texture = material->maps[i].texture.id;
        images[i] = (VkDescriptorImageInfo){.imageView = gpu->textures.items[texture].view,
                                            .imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
        FR_TRY(fr_get_sampler(gpu->renderer, &material->maps[i], &images[i].sampler));
    }
    FR_TRY(fr_descriptor_set_create(gpu->renderer->device, "material maps", gpu->descriptors,
                                    gpu->renderer->maps_layout, set));
    fr_write_maps(gpu->renderer, *set, images, FR_MAP_COUNT);
    return fr_ok();
}

static fr_status upload(fr_gpu_scene *gpu, fr_transfer *transfer) {
    const fr_scene *scene = gpu->scene;
    while (gpu->meshes.count < scene->meshes.count)
        FR_TRY(upload_some_meshes(gpu, transfer));
    // A binding without a map is never sampled, but must be valid. Texture id 0 stands in.
    FR_TRY(upload_texture(gpu, transfer, &(fr_texture){1, 1, (const uint8_t[]){255, 255, 255, 255}, true}));
    for (size_t i = 0; i < scene->textures.count; i++)
        FR_TRY(upload_texture(gpu, transfer, &scene->textures.items[i].values));

    const uint32_t sets = 1 + (uint32_t)(scene->textures.count ? scene->materials.count : 0);
    FR_TRY(fr_descriptor_pool_create(gpu->renderer->device, "material descriptors",
                                     VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, sets, FR_MAP_COUNT,
                                     &gpu->descriptors));
    if (!FR_RESERVE(gpu->maps, sets))
        return fr_out_of_memory();
    for (uint32_t id = 0; id < sets; id++)
        FR_TRY(describe_maps(gpu, fr_scene_material(scene, (fr_material_id){id}),
                             &gpu->maps.items[gpu->maps.count++]));
    return fr_ok();
}

fr_status fr_gpu_scene_create(fr_renderer *renderer, const fr_scene *scene, fr_gpu_scene **gpu_scene) {
    *gpu_scene = fr_duplicate(&(fr_gpu_scene){.renderer = renderer, .scene = scene}, sizeof **gpu_scene);
    if (!*gpu_scene)
        return fr_out_of_memory();
    fr_transfer transfer = {.device = renderer->device};
    fr_status status = fr_transfer_finish(&transfer, upload(*gpu_scene, &transfer));
    if (status.code != FR_OK) {
        fr_gpu_scene_destroy(*gpu_scene);
        *gpu_scene = NULL;
    }
    return status;
}

void fr_gpu_scene_destroy(fr_gpu_scene *gpu_scene) {
    if (!gpu_scene)
        return;
    const fr_device *device = gpu_scene->renderer->device;
    vkDeviceWaitIdle(device->vk.device);
    vkDestroyDescriptorPool(device->vk.device, gpu_scene->descriptors, NULL);
    for (size_t i = 0; i < gpu_scene->textures.count; i++)
        fr_image_destroy(device, &gpu_scene->textures.items[i]);
    fr_image_pool_destroy(device, &gpu_scene->texture_memory);
    for (size_t i = 0; i < gpu_scene->buffers.count; i++)
        fr_buffer_destroy(device, &gpu_scene->buffers.items[i]);
    free(gpu_scene->maps.items);
    free(gpu_scene->textures.items);
    free(gpu_scene->buffers.items);
    free(gpu_scene->meshes.items);
    free(gpu_scene);
}

static bool stream_mesh(fr_renderer *renderer, const fr_stored_mesh *mesh, fr_gpu_mesh *placed) {
    mesh_arrays arrays = arrays_of(mesh);
    fr_slice slice;
    if (!fr_frame_take(renderer, arrays.total, &slice))
        return false;
    *placed = lay_out(&arrays, slice.buffer, slice.offset);
    for (int i = 0; i < FR_MESH_ARRAYS; i++)
        if (arrays.data[i])
            memcpy((char *)slice.data + (placed->offsets[i] - slice.offset), arrays.data[i], arrays.sizes[i]);
    return true;
}

bool fr_bind_mesh(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, uint32_t mesh_id) {
    const fr_stored_mesh *mesh = &gpu_scene->scene->meshes.items[mesh_id - 1];
    fr_gpu_mesh placed;
    if (mesh_id <= gpu_scene->meshes.count && gpu_scene->meshes.items[mesh_id - 1].revision == mesh->revision)
        placed = gpu_scene->meshes.items[mesh_id - 1];
    else if (!stream_mesh(renderer, mesh, &placed)) // an earlier frame may still be reading the uploaded copy
        return false;
    if (!renderer->commands)
        return false;
    const VkBuffer buffers[FR_INDICES] = {placed.buffer, placed.buffer, placed.buffer, placed.buffer};
    vkCmdBindVertexBuffers(renderer->commands, 0, FR_INDICES, buffers, placed.offsets);
    vkCmdBindIndexBuffer(renderer->commands, placed.buffer, placed.offsets[FR_INDICES], VK_INDEX_TYPE_UINT32);
    return true;
}
