// Mapped memory for what changes in every frame: uniforms, instances and vertices. Each frame in
// flight has its own. It grows to what a frame needs and then allocates no more.
#pragma once

#include "gpu/descriptors.h"

typedef struct fr_stream_chunk {
    fr_buffer buffer;
    VkDescriptorSet uniforms; // the buffer as one dynamic uniform buffer
} fr_stream_chunk;

typedef struct fr_stream {
    VkDescriptorSetLayout layout; // borrowed
    VkDescriptorPool pool;
    fr_stream_chunk chunks[12]; // each at least twice as large as the one before
    uint32_t chunk_count, current;
    VkDeviceSize used; // of the current chunk
} fr_stream;

typedef struct fr_slice {
    void *data;
    VkBuffer buffer;
    VkDeviceSize offset;
    VkDescriptorSet uniforms;
} fr_slice;

fr_status fr_stream_create(fr_device *device, VkDescriptorSetLayout uniform_layout, fr_stream *stream);
// False where the current chunk has no room. fr_stream_make_room then goes on to one that has.
bool fr_stream_take(const fr_device *device, fr_stream *stream, size_t size, fr_slice *slice);
fr_status fr_stream_make_room(fr_device *device, fr_stream *stream, size_t size);
fr_status fr_stream_flush(const fr_device *device, const fr_stream *stream); // before the frame is submitted
void fr_stream_rewind(fr_stream *stream); // once the GPU has finished that frame
void fr_stream_destroy(const fr_device *device, fr_stream *stream);
