// Packs meshes into shared buffers, and textures into shared memory.
#include "render/store.h"

#include <stdlib.h>

static const VkVertexInputBindingDescription BINDINGS[] = {
    {FR_POSITIONS, sizeof(float[3])},
    {FR_NORMALS, sizeof(float[3])},
    {FR_UVS, sizeof(float[2])},
    {FR_COLORS, 4},
    {FR_SECOND_UVS, sizeof(float[2])},
    {FR_TANGENTS, sizeof(float[4])},
    {FR_INSTANCE_BINDING, sizeof(float[4][4]), VK_VERTEX_INPUT_RATE_INSTANCE},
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
    {FR_MODEL_VIEW_LOCATION, FR_INSTANCE_BINDING, VK_FORMAT_R32G32B32A32_SFLOAT},
    {FR_MODEL_VIEW_LOCATION + 1, FR_INSTANCE_BINDING, VK_FORMAT_R32G32B32A32_SFLOAT, sizeof(float[4])},
    {FR_MODEL_VIEW_LOCATION + 2, FR_INSTANCE_BINDING, VK_FORMAT_R32G32B32A32_SFLOAT, sizeof(float[8])},
    {FR_MODEL_VIEW_LOCATION + 3, FR_INSTANCE_BINDING, VK_FORMAT_R32G32B32A32_SFLOAT, sizeof(float[12])},
};
const fr_vertex_layout fr_mesh_layout = {
    .bindings = BINDINGS,
    .attributes = ATTRIBUTES,
    .attribute_count = FR_COUNT(ATTRIBUTES),
};

typedef struct mesh_arrays {
    const void *data[FR_MESH_ARRAYS];
    VkDeviceSize sizes[FR_MESH_ARRAYS], total;
} mesh_arrays;

static mesh_arrays arrays_of(const fr_mesh *mesh) {
    const VkDeviceSize count = mesh->vertex_count;
    const VkDeviceSize offsets = count * mesh->target_count * sizeof(float[3]);
    mesh_arrays arrays = {
        .data = {[FR_POSITIONS] = mesh->positions,
                 [FR_NORMALS] = mesh->normals,
                 [FR_UVS] = mesh->uvs,
                 [FR_COLORS] = mesh->colors,
                 [FR_SECOND_UVS] = mesh->second_uvs,
                 [FR_TANGENTS] = mesh->tangents,
                 [FR_INDICES] = mesh->indices,
                 [FR_JOINTS] = mesh->joints,
                 [FR_WEIGHTS] = mesh->weights,
                 [FR_TARGET_POSITIONS] = mesh->target_positions,
                 [FR_TARGET_NORMALS] = mesh->target_normals,
                 [FR_TARGET_TANGENTS] = mesh->target_tangents},
        .sizes = {[FR_INDICES] = mesh->index_count * sizeof(uint32_t),
                  [FR_JOINTS] = count * mesh->influences * sizeof(uint16_t),
                  [FR_WEIGHTS] = count * mesh->influences * sizeof(float),
                  [FR_TARGET_POSITIONS] = offsets,
                  [FR_TARGET_NORMALS] = offsets,
                  [FR_TARGET_TANGENTS] = offsets},
    };
    for (int i = 0; i < FR_MESH_ARRAYS; i++) {
        if (!arrays.data[i])
            arrays.sizes[i] = 0;
        else if (i < FR_INDICES)
            arrays.sizes[i] = count * BINDINGS[i].stride;
        arrays.total += arrays.sizes[i];
    }
    return arrays;
}

static bool is_current(const fr_gpu_mesh *mesh) {
    return mesh->revision == mesh->wanted_revision + 1 || !mesh->wanted.positions; // or it was removed
}

// Meshes that follow each other, and are placed together.
typedef struct mesh_run {
    fr_gpu_mesh *first, *end;
    VkDeviceSize sizes[FR_MESH_ARRAYS], total;
} mesh_run;

static uint32_t absent_arrays(const mesh_arrays *arrays) {
    uint32_t absent = 0;
    for (int i = 0; i < FR_MESH_ARRAYS; i++)
        absent |= (uint32_t)!arrays->data[i] << i;
    return absent;
}

// A mesh that has had a range to itself keeps one, so that it can change in place. So does one that is
// deformed, since deform.comp is given its whole range.
static bool may_share(const fr_gpu_mesh *mesh) {
    const bool is_alone = mesh->range.size && !mesh->sharers;
    return !is_current(mesh) && !is_alone && !mesh->wanted.influences && !mesh->wanted.target_count;
}

static mesh_run run_from(const fr_store *store, fr_gpu_mesh *first) {
    enum { LARGEST_RUN = 4 << 20 }; // its memory is held until the last of its meshes has changed
    mesh_run run = {.first = first, .end = first};
    const mesh_arrays model = arrays_of(&first->wanted);
    for (; run.end < store->meshes.items + store->meshes.count; run.end++) {
        const mesh_arrays arrays = arrays_of(&run.end->wanted);
        const bool suits = may_share(first) && may_share(run.end) &&
                           absent_arrays(&arrays) == absent_arrays(&model) &&
                           run.total + arrays.total <= LARGEST_RUN;
        if (run.end != first && !suits)
            break;
        for (int i = 0; i < FR_MESH_ARRAYS; i++)
            run.sizes[i] += arrays.sizes[i];
        run.total += arrays.total;
    }
    return run;
}

// An absent array is given the place of the positions, since it must be bound too.
static fr_status copy_run(const fr_store *store, fr_upload *upload, const mesh_run *run) {
    const fr_mesh_buffer *to = &store->buffers.items[run->first->range.block];
    VkDeviceSize next[FR_MESH_ARRAYS] = {run->first->range.offset};
    for (int i = 1; i < FR_MESH_ARRAYS; i++)
        next[i] = next[i - 1] + run->sizes[i - 1];
    uint32_t first_vertex = 0;
    for (fr_gpu_mesh *mesh = run->first; mesh < run->end; mesh++) {
        const mesh_arrays arrays = arrays_of(&mesh->wanted);
        for (int i = 0; i < FR_MESH_ARRAYS; i++) {
            mesh->offsets[i] = arrays.data[i] ? next[i] : mesh->offsets[FR_POSITIONS];
            if (arrays.data[i])
                FR_TRY(fr_transfer_to_buffer(upload->transfer, &to->buffer, to->is_new, next[i],
                                             arrays.data[i], arrays.sizes[i]));
            next[i] += arrays.sizes[i];
        }
        mesh->absent = absent_arrays(&arrays);
        mesh->first_vertex = first_vertex;
        mesh->revision = mesh->wanted_revision + 1;
        first_vertex += mesh->wanted.vertex_count;
    }
    upload->bytes += run->total;
    return fr_ok();
}

// The new buffer has room for the meshes from `first` on that are out of date, as far as they go.
static fr_status add_buffer(fr_device *device, fr_store *store, const fr_gpu_mesh *first) {
    VkDeviceSize needed = 0;
    for (const fr_gpu_mesh *mesh = first; mesh < store->meshes.items + store->meshes.count; mesh++) {
        const VkDeviceSize size = is_current(mesh) ? 0 : arrays_of(&mesh->wanted).total;
        if (needed && needed + size > FR_LARGEST_BLOCK)
            break;
        needed += size;
    }
    uint32_t block;
    if (!FR_RESERVE(store->buffers, 1))
        return fr_out_of_memory();
    FR_TRY(fr_add_block(&store->mesh_memory, needed, 0, &block));
    store->buffers.count = store->mesh_memory.blocks.count;
    fr_mesh_buffer *added = &store->buffers.items[block];
    added->is_new = true;
    const fr_buffer_desc desc = {.name = "mesh buffer", .size = store->mesh_memory.blocks.items[block].size};
    const fr_status status = fr_buffer_create(device, &desc, &added->buffer);
    if (status.code != FR_OK)
        fr_remove_block(&store->mesh_memory, block);
    return status;
}

// True for the last mesh of a run, and for one that is alone.
static bool leave_run(fr_gpu_mesh *mesh) {
    const bool is_last = !mesh->sharers || --*mesh->sharers == 0;
    if (is_last)
        free(mesh->sharers);
    mesh->sharers = NULL;
    return is_last;
}

static void give_up_range(fr_device *device, fr_store *store, fr_gpu_mesh *mesh) {
    if (leave_run(mesh) && fr_release_range(device, &store->mesh_memory, mesh->range))
        fr_buffer_destroy(device, &store->buffers.items[mesh->range.block].buffer);
}

static fr_status move_run(fr_device *device, fr_store *store, const mesh_run *run) {
    const VkMemoryRequirements needs = {.size = run->total, .alignment = sizeof(float)};
    const uint32_t count = (uint32_t)(run->end - run->first);
    fr_block_range range;
    while (!fr_take_range(device, &store->mesh_memory, needs, &range))
        FR_TRY(add_buffer(device, store, run->first));
    uint32_t *sharers = count > 1 ? fr_duplicate(&count, sizeof count) : NULL;
    if (count > 1 && !sharers)
        return fr_out_of_memory();
    for (fr_gpu_mesh *mesh = run->first; mesh < run->end; mesh++) {
        give_up_range(device, store, mesh);
        mesh->range = range;
        mesh->sharers = sharers;
    }
    return fr_ok(); // NOLINT(clang-analyzer-unix.Malloc): a run has at least one mesh
}

static bool follow_meshes(fr_device *device, fr_store *store, const fr_roster *ids) {
    size_t kept = 0;
    for (size_t i = 0; i < store->meshes.count; i++) {
        fr_gpu_mesh *mesh = &store->meshes.items[i];
        if (!fr_slot(ids, mesh->id)) {
            give_up_range(device, store, mesh);
            *mesh = (fr_gpu_mesh){.id = mesh->id};
        }
        if (fr_any_slot(ids, mesh->id))
            store->meshes.items[kept++] = *mesh;
    }
    store->meshes.count = kept;
    for (; kept < ids->entries.count; kept++)
        if (!FR_PUSH(store->meshes, (fr_gpu_mesh){.id = ids->entries.items[kept].id}))
            return false;
    FR_SHRINK(store->meshes);
    return true;
}

static bool follow_textures(fr_device *device, fr_store *store, const fr_roster *ids) {
    size_t kept = 0;
    for (size_t i = 0; i < store->textures.count; i++) {
        fr_gpu_texture *texture = &store->textures.items[i];
        if (!fr_is_none_or_alive(ids, texture->id))
            fr_pooled_image_destroy(device, &store->texture_memory, &texture->pooled);
        if (texture->id == 0 || fr_any_slot(ids, texture->id))
            store->textures.items[kept++] = *texture;
    }
    store->textures.count = kept;
    for (; kept <= ids->entries.count; kept++)
        if (!FR_PUSH(store->textures,
                     (fr_gpu_texture){.id = kept ? fr_entry_at(ids, (uint32_t)kept)->id : 0}))
            return false;
    FR_SHRINK(store->textures);
    return true;
}

fr_status fr_store_follow(fr_device *device, fr_store *store, const fr_roster *meshes,
                          const fr_roster *textures) {
    const bool ok = follow_meshes(device, store, meshes) && follow_textures(device, store, textures);
    return ok ? fr_ok() : fr_out_of_memory();
}

fr_status fr_store_upload_meshes(fr_store *store, fr_upload *upload) {
    for (size_t i = 0; i < store->buffers.count; i++)
        store->buffers.items[i].is_new = false;
    // Those that stay where they are go first, so that a new buffer is sized for the others alone.
    for (size_t i = 0; upload->in_place && i < store->meshes.count; i++) {
        fr_gpu_mesh *mesh = &store->meshes.items[i];
        if (is_current(mesh) || mesh->sharers || arrays_of(&mesh->wanted).total > mesh->range.size)
            continue;
        const mesh_run alone = run_from(store, mesh);
        FR_TRY(copy_run(store, upload, &alone));
    }
    for (size_t i = 0; i < store->meshes.count; i++) {
        fr_gpu_mesh *mesh = &store->meshes.items[i];
        if (is_current(mesh))
            continue;
        const mesh_run run = run_from(store, mesh);
        FR_TRY(move_run(upload->transfer->device, store, &run));
        FR_TRY(copy_run(store, upload, &run));
    }
    return fr_ok();
}

fr_status fr_store_upload_texture(fr_store *store, fr_upload *upload, size_t slot, const fr_texture *texture,
                                  uint32_t revision) {
    fr_gpu_texture *kept = &store->textures.items[slot];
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
    if (!upload->in_place || !fr_image_matches(device, &kept->pooled.image, &desc)) {
        store->textures_replaced += kept->revision != 0;
        fr_pooled_image_destroy(device, &store->texture_memory, &kept->pooled);
        FR_TRY(fr_pooled_image_create(device, &store->texture_memory, &desc, &kept->pooled));
    }
    FR_TRY(fr_transfer_to_image(upload->transfer, &kept->pooled.image, texture->rgba));
    kept->revision = revision + 1;
    upload->bytes += 4ull * texture->width * texture->height;
    return fr_ok();
}

void fr_store_destroy(const fr_device *device, fr_store *store) {
    for (size_t i = 0; i < store->textures.count; i++)
        fr_image_destroy(device, &store->textures.items[i].pooled.image);
    fr_image_pool_destroy(device, &store->texture_memory);
    for (size_t i = 0; i < store->buffers.count; i++)
        fr_buffer_destroy(device, &store->buffers.items[i].buffer);
    for (size_t i = 0; i < store->meshes.count; i++)
        leave_run(&store->meshes.items[i]);
    fr_suballocator_destroy(&store->mesh_memory);
    free(store->textures.items);
    free(store->buffers.items);
    free(store->meshes.items);
}
