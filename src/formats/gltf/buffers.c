// Buffers, and the views into them. Each is read, or decompressed, when it is first needed.
#include "formats/gltf/gltf.h"

#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

static int base64_digit(char c) {
    if (c >= 'A' && c <= 'Z')
        return c - 'A';
    if (c >= 'a' && c <= 'z')
        return c - 'a' + 26;
    if (fr_is_digit(c))
        return c - '0' + 52;
    if (c == '+' || c == '-')
        return 62;
    return c == '/' || c == '_' ? 63 : -1;
}

fr_status gltf_read_data_uri(const char *uri, fr_bytes *bytes) {
    const char *at = strstr(uri, ";base64,");
    if (!at)
        return fr_fail(FR_ERROR_FORMAT, "its data is not in base64");
    at += strlen(";base64,");
    *bytes = (fr_bytes){.data = calloc(strlen(at) / 4 * 3 + 4, 1), .size = 0};
    if (!bytes->data)
        return fr_out_of_memory();
    for (uint32_t bits = 0, count = 0; *at && *at != '='; at++) {
        const int digit = base64_digit(*at);
        if (digit < 0 && (fr_is_blank(*at) || *at == '\n'))
            continue;
        if (digit < 0)
            return fr_fail(FR_ERROR_FORMAT, "its base64 data is damaged");
        bits = (bits & 0xFF) << 6 | (uint32_t)digit;
        count += 6;
        if (count >= 8)
            bytes->data[bytes->size++] = (char)(bits >> (count -= 8));
    }
    return fr_ok();
}

static fr_status load_buffer(gltf_reader *g, const json_t *buffer, gltf_block *block) {
    const char *uri = fr_json_text(buffer, "uri", NULL);
    if (!uri) {
        block->span = g->binary_chunk;
        return block->span.data
                   ? fr_ok()
                   : fr_fail(FR_ERROR_FORMAT, "it has no `uri`, and the file has no binary chunk");
    }
    char path[FR_PATH_SIZE];
    fr_bytes bytes = {0};
    if (!fr_starts_with(uri, "data:") && !fr_find_side_file(g->loader->path, uri, path))
        return fr_fail(FR_ERROR_FILE, "%.200s was not found%s", uri,
                       strstr(uri, "://") ? "; nothing is fetched from a network" : " beside the model");
    const fr_status status = fr_starts_with(uri, "data:") ? gltf_read_data_uri(uri, &bytes)
                                                          : fr_read_file(path, FR_MAX_FILE_BYTES, &bytes);
    *block =
        (gltf_block){.span = {.data = (const uint8_t *)bytes.data, .size = bytes.size}, .owned = bytes.data};
    FR_TRY(status);
    return fr_note_input(g->loader, bytes.size);
}

// The part of a buffer that a view, or its compressed form, names.
static fr_status find_bytes(gltf_reader *g, const json_t *source, gltf_span *span) {
    const json_t *buffer;
    size_t index, offset, length;
    FR_TRY(gltf_look_up(g, "buffers", json_object_get(source, "buffer"), &buffer, &index));
    FR_TRY(gltf_count(source, "byteOffset", 0, &offset));
    FR_TRY(gltf_count(source, "byteLength", 0, &length));
    gltf_block *block = &g->buffers[index];
    const fr_status status = block->span.data ? fr_ok() : load_buffer(g, buffer, block);
    if (status.code != FR_OK) {
        free(block->owned);
        *block = (gltf_block){0};
        return gltf_about("buffer", index, status);
    }
    if (offset + length > block->span.size)
        return fr_fail(FR_ERROR_FORMAT,
                       "it promises more than the file holds: buffer %zu ends early, at byte %zu of %zu",
                       index, block->span.size, offset + length);
    *span = (gltf_span){.data = block->span.data + offset, .size = length};
    return fr_ok();
}

// Colours as luma and two signed chromas (YCoCg). The highest bit that is set in alpha says how many bits
// each has.
static void undo_color_filter(uint8_t *data, size_t count, size_t stride) {
    const size_t size = stride / 4;
    const int whole = 1 << 8 * size;
    for (uint8_t *color = data; color < data + count * stride; color += stride) {
        int v[4], most = 1;
        for (size_t i = 0; i < 4; i++)
            v[i] = color[size * i] | (size == 2 ? color[2 * i + 1] << 8 : 0);
        while (most < v[3])
            most = 2 * most + 1;
        const int orange = v[1] < whole / 2 ? v[1] : v[1] - whole,
                  green = v[2] < whole / 2 ? v[2] : v[2] - whole;
        const int rgba[] = {v[0] + orange - green, v[0] + green, v[0] - orange - green,
                            (2 * v[3] & most) | (v[3] & 1)};
        for (size_t byte = 0; byte < stride; byte++) {
            const int channel = rgba[byte / size];
            const long value = lround(FR_MAX(0, FR_MIN(channel, most)) * (whole - 1.0) / most);
            color[byte] = (uint8_t)(value >> 8 * (byte % size));
        }
    }
}

// The decoders only assert what they take, so it is all checked here.
static bool decode_meshopt(const json_t *source, gltf_span packed, size_t count, size_t stride, void *out) {
    const char *mode = fr_json_text(source, "mode", "");
    const char *filter = fr_json_text(source, "filter", "NONE");
    const bool of_indices = stride == 2 || stride == 4;
    if (strcmp(mode, "TRIANGLES") == 0)
        return of_indices && count % 3 == 0 &&
               meshopt_decodeIndexBuffer(out, count, stride, packed.data, packed.size) == 0;
    if (strcmp(mode, "INDICES") == 0)
        return of_indices && meshopt_decodeIndexSequence(out, count, stride, packed.data, packed.size) == 0;
    if (strcmp(mode, "ATTRIBUTES") != 0 || stride % 4 || stride > 256 ||
        meshopt_decodeVertexBuffer(out, count, stride, packed.data, packed.size) != 0)
        return false;
    if (strcmp(filter, "OCTAHEDRAL") == 0 && stride <= 8)
        meshopt_decodeFilterOct(out, count, stride);
    else if (strcmp(filter, "QUATERNION") == 0 && stride == 8)
        meshopt_decodeFilterQuat(out, count, stride);
    else if (strcmp(filter, "EXPONENTIAL") == 0)
        meshopt_decodeFilterExp(out, count, stride);
    else if (strcmp(filter, "COLOR") == 0 && stride <= 8)
        undo_color_filter(out, count, stride);
    else
        return strcmp(filter, "NONE") == 0;
    return true;
}

static fr_status decompress(gltf_reader *g, const json_t *source, gltf_block *block) {
    gltf_span packed = {0};
    enum { NEWER_VERTEX_CODEC = 0xA1 }; // its first byte
    size_t count, stride;
    FR_TRY(find_bytes(g, source, &packed));
    FR_TRY(gltf_count(source, "count", 0, &count));
    FR_TRY(gltf_count(source, "byteStride", 0, &stride));
    FR_TRY(fr_allow_growth(g->loader, (double)count * (double)stride));
    void *out = count && stride ? malloc(count * stride) : NULL;
    if (!out || !decode_meshopt(source, packed, count, stride, out)) {
        free(out);
        if (MESHOPTIMIZER_VERSION < 230 && packed.data && packed.size && packed.data[0] == NEWER_VERTEX_CODEC)
            return fr_fail(FR_ERROR_UNSUPPORTED,
                           "its meshopt data is of version 1, which needs a build with meshoptimizer 0.23 or "
                           "later; export it with EXT_meshopt_compression");
        return fr_fail(FR_ERROR_FORMAT, "its meshopt data is damaged");
    }
    *block = (gltf_block){.span = {.data = out, .size = count * stride}, .owned = out};
    return fr_ok();
}

fr_status gltf_view(gltf_reader *g, const json_t *index, gltf_span *span, size_t *stride) {
    const json_t *view;
    size_t at;
    FR_TRY(gltf_look_up(g, "bufferViews", index, &view, &at));
    gltf_block *block = &g->views[at];
    const json_t *compressed = gltf_extension(view, "EXT_meshopt_compression");
    if (!compressed)
        compressed = gltf_extension(view, "KHR_meshopt_compression");
    if (!block->span.data)
        FR_TRY(gltf_about("buffer view", at,
                          compressed ? decompress(g, compressed, block) : find_bytes(g, view, &block->span)));
    *span = block->span;
    return gltf_about("buffer view", at, gltf_count(view, "byteStride", 0, stride));
}
