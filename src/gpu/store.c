// Packs meshes into shared buffers, and textures into shared memory.
#include "gpu/store.h"

#include <stdlib.h>

static const VkVertexInputBindingDescription BINDINGS[] = {
    {FR_POSITIONS, sizeof(float[3])},
    {FR_NORMALS, sizeof(float[3])},
    {FR_UVS, sizeof(float[2])},
    {FR_COLORS, 4},
    {FR_SECOND_UVS, sizeof(float[2])},
    {FR_TANGENTS, sizeof(float[4])},
    {FR_INSTANCE_BINDING, sizeof(float[3][4]), VK_VERTEX_INPUT_RATE_INSTANCE},
};
// Location, binding, format and offset.
static const VkVertexInputAttributeDescription ATTRIBUTES[] = {
    {0, FR_POSITIONS, VK_FORMAT_R32G32B32_SFLOAT},
    {1, FR_NORMALS, VK_FORMAT_R32G32B32_SFLOAT},
    {2, FR_UVS, VK_FORMAT_R32G32_SFLOAT},
    {3, FR_COLORS, VK_FORMAT_R8G8B8A8_UNORM},
    {FR_INSTANCE_LOCATION, FR_INSTANCE_BINDING, VK_FORMAT_R32G32B32A32_SFLOAT},
    {FR_INSTANCE_LOCATION + 1, FR_INSTANCE_BINDING, VK_FORMAT_R32G32B32A32_SFLOAT, sizeof(float[4])},
    {FR_INSTANCE_LOCATION + 2, FR_INSTANCE_BINDING, VK_FORMAT_R32G32B32A32_SFLOAT, sizeof(float[8])},
    {7, FR_SECOND_UVS, VK_FORMAT_R32G32_SFLOAT},
    {8, FR_TANGENTS, VK_FORMAT_R32G32B32A32_SFLOAT},
};
const fr_vertex_layout fr_mesh_layout = {BINDINGS, ATTRIBUTES, FR_COUNT(ATTRIBUTES)};

typedef struct mesh_arrays {
    const void *data[FR_MESH_ARRAYS];
    VkDeviceSize sizes[FR_MESH_ARRAYS], total;
} mesh_arrays;

static mesh_arrays arrays_of(const fr_mesh *mesh) {
    const VkDeviceSize count = mesh->vertex_count, offsets = count * mesh->target_count * sizeof(float[3]);
    mesh_arrays arrays = {{mesh->positions, mesh->normals, mesh->uvs, mesh->colors, mesh->second_uvs,
                           mesh->tangents, mesh->indices, mesh->joints, mesh->weights, mesh->target_positions,
                           mesh->target_normals, mesh->target_tangents},
                          {[FR_INDICES] = 4ull * mesh->index_count,
                           2 * count * mesh->influences,
                           4 * count * mesh->influences,
                           offsets,
                           offsets,
                           offsets}};
    for (int i = 0; i < FR_MESH_ARRAYS; i++) {
        arrays.sizes[i] = !arrays.data[i] ? 0 : i < FR_INDICES ? count * BINDINGS[i].stride : arrays.sizes[i];
        arrays.total += arrays.sizes[i];
    }
    return arrays;
}

static bool is_current(const fr_gpu_mesh *mesh) {
    return mesh->revision == mesh->wanted_revision + 1;
}

static fr_status copy_mesh(const fr_store *store, fr_upload *upload, fr_gpu_mesh *mesh, bool buffer_is_new) {
    const mesh_arrays arrays = arrays_of(&mesh->wanted);
    const fr_buffer *buffer = &store->buffers.items[mesh->buffer - 1].buffer;
    const VkDeviceSize start = mesh->offsets[FR_POSITIONS];
    mesh->absent = 0;
    for (VkDeviceSize i = 0, offset = start; i < FR_MESH_ARRAYS; offset += arrays.sizes[i++]) {
        mesh->offsets[i] = arrays.data[i] ? offset : start;
        mesh->absent |= (uint32_t)!arrays.data[i] << i;
        if (arrays.data[i])
            FR_TRY(fr_transfer_to_buffer(upload->transfer, buffer, buffer_is_new, offset, arrays.data[i],
                                         arrays.sizes[i]));
    }
    mesh->revision = mesh->wanted_revision + 1;
    upload->bytes += arrays.total;
    return fr_ok();
}

// Packs the meshes from `first` on that are out of date into one new buffer, as far as they go.
static fr_status place_meshes(fr_store *store, fr_upload *upload, fr_gpu_mesh *first) {
    const VkDeviceSize comfortable_size = 256u << 20;
    fr_device *device = upload->transfer->device;
    fr_buffer_desc desc = {.name = "mesh buffer"};
    fr_gpu_mesh *end = first;
    for (; end < store->meshes.items + store->meshes.count; end++) {
        const VkDeviceSize size = is_current(end) ? 0 : arrays_of(&end->wanted).total;
        if (desc.size && desc.size + size > comfortable_size)
            break;
        desc.size += size;
    }
    size_t slot = 0;
    while (slot < store->buffers.count && store->buffers.items[slot].users)
        slot++;
    if (slot == store->buffers.count && !FR_PUSH(store->buffers, (fr_mesh_buffer){0}))
        return fr_out_of_memory();
    FR_TRY(fr_buffer_create(device, &desc, &store->buffers.items[slot].buffer));

    VkDeviceSize start = 0;
    for (fr_gpu_mesh *mesh = first; mesh < end; mesh++) {
        if (is_current(mesh))
            continue;
        if (mesh->buffer && --store->buffers.items[mesh->buffer - 1].users == 0)
            fr_buffer_destroy(device, &store->buffers.items[mesh->buffer - 1].buffer);
        store->buffers.items[slot].users++;
        mesh->buffer = slot + 1;
        mesh->offsets[FR_POSITIONS] = start;
        mesh->room = arrays_of(&mesh->wanted).total;
        start += mesh->room;
        FR_TRY(copy_mesh(store, upload, mesh, true));
    }
    return fr_ok();
}

fr_status fr_store_want_mesh(fr_store *store, size_t index, fr_mesh mesh, uint32_t revision) {
    if (index == store->meshes.count && !FR_PUSH(store->meshes, (fr_gpu_mesh){0}))
        return fr_out_of_memory();
    store->meshes.items[index].wanted = mesh;
    store->meshes.items[index].wanted_revision = revision;
    return fr_ok();
}

fr_status fr_store_upload_meshes(fr_store *store, fr_upload *upload) {
    for (size_t i = 0; upload->in_place && i < store->meshes.count; i++) {
        fr_gpu_mesh *mesh = &store->meshes.items[i];
        if (!is_current(mesh) && arrays_of(&mesh->wanted).total <= mesh->room)
            FR_TRY(copy_mesh(store, upload, mesh, false));
    }
    for (size_t i = 0; i < store->meshes.count; i++)
        if (!is_current(&store->meshes.items[i]))
            FR_TRY(place_meshes(store, upload, &store->meshes.items[i]));
    return fr_ok();
}

fr_status fr_store_upload_texture(fr_store *store, fr_upload *upload, size_t index, const fr_texture *texture,
                                  uint32_t revision) {
    if (index == store->textures.count && !FR_PUSH(store->textures, (fr_gpu_texture){0}))
        return fr_out_of_memory();
    fr_gpu_texture *kept = &store->textures.items[index];
    if (kept->revision == revision + 1)
        return fr_ok();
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
    fr_device *device = upload->transfer->device;
    if (!upload->in_place || !fr_image_matches(device, &kept->image, &desc)) {
        // The pool never takes memory back, so a texture that has been replaced once gets its own.
        fr_image_pool *pool = kept->image.handle ? NULL : &store->texture_memory;
        fr_image_destroy(device, &kept->image);
        FR_TRY(fr_empty_image_create(device, pool, &desc, &kept->image));
    }
    FR_TRY(fr_transfer_to_image(upload->transfer, &kept->image, texture->rgba));
    kept->revision = revision + 1;
    upload->bytes += 4ull * texture->width * texture->height;
    return fr_ok();
}

void fr_store_destroy(const fr_device *device, fr_store *store) {
    for (size_t i = 0; i < store->textures.count; i++)
        fr_image_destroy(device, &store->textures.items[i].image);
    fr_image_pool_destroy(device, &store->texture_memory);
    for (size_t i = 0; i < store->buffers.count; i++)
        fr_buffer_destroy(device, &store->buffers.items[i].buffer);
    free(store->textures.items);
    free(store->buffers.items);
    free(store->meshes.items);
}
