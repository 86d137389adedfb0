// Hands out pieces of a frame's mapped buffers.
#include "pass/stream.h"

static fr_status add_chunk(fr_device *device, fr_stream *stream, VkDeviceSize least) {
    if (stream->chunk_count == FR_COUNT(stream->chunks))
        return fr_out_of_memory();
    fr_stream_chunk *chunk = &stream->chunks[stream->chunk_count];
    fr_buffer_desc desc = {
        .name = "frame stream",
        .size = FR_MAX(least, stream->chunk_count ? 2 * chunk[-1].buffer.size : 1u << 20),
        .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                 VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
        .memory = FR_MEMORY_UPLOAD,
    };
    if (!chunk->uniforms)
        FR_TRY(fr_descriptor_set_create(device, desc.name, stream->pool, stream->layout, &chunk->uniforms));
    FR_TRY(fr_buffer_create(device, &desc, &chunk->buffer));
    stream->chunk_count++;
    fr_write_dynamic_uniforms(device, chunk->uniforms, chunk->buffer.handle);
    return fr_ok();
}

fr_status fr_stream_create(fr_device *device, VkDescriptorSetLayout uniform_layout, fr_stream *stream) {
    stream->layout = uniform_layout;
    FR_TRY(fr_descriptor_pool_create(device, "frame stream", VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
                                     FR_COUNT(stream->chunks), 1, &stream->pool));
    return add_chunk(device, stream, 0);
}

// The descriptor's whole range must lie in the buffer.
static bool has_room(const fr_stream *stream, size_t size) {
    return stream->used + FR_MAX(size, FR_UNIFORM_RANGE) <= stream->chunks[stream->current].buffer.size;
}

fr_status fr_stream_make_room(fr_device *device, fr_stream *stream, size_t size) {
    while (!has_room(stream, size)) {
        if (stream->current + 1 == stream->chunk_count)
            FR_TRY(add_chunk(device, stream, size));
        stream->current++;
        stream->used = 0;
    }
    return fr_ok();
}

bool fr_stream_take(const fr_device *device, fr_stream *stream, size_t size, fr_slice *slice) {
    if (!has_room(stream, size))
        return false;
    const fr_stream_chunk *chunk = &stream->chunks[stream->current];
    *slice = (fr_slice){
        .data = (char *)chunk->buffer.mapped + stream->used,
        .buffer = chunk->buffer.handle,
        .offset = stream->used,
        .uniforms = chunk->uniforms,
    };
    const VkPhysicalDeviceLimits *limits = &device->adapter.limits;
    const VkDeviceSize alignment =
        FR_MAX(limits->minUniformBufferOffsetAlignment, limits->minStorageBufferOffsetAlignment);
    stream->used = fr_align_up(stream->used + size, FR_MAX(alignment, 16));
    return true;
}

fr_status fr_stream_flush(const fr_device *device, const fr_stream *stream) {
    for (uint32_t i = 0; i <= stream->current; i++)
        FR_TRY(fr_buffer_flush(device, &stream->chunks[i].buffer));
    return fr_ok();
}

void fr_stream_rewind(fr_stream *stream) {
    stream->current = 0;
    stream->used = 0;
}

void fr_stream_destroy(const fr_device *device, fr_stream *stream) {
    for (uint32_t i = 0; i < stream->chunk_count; i++)
        fr_buffer_destroy(device, &stream->chunks[i].buffer);
    vkDestroyDescriptorPool(device->vk.device, stream->pool, NULL);
    *stream = (fr_stream){0};
}
