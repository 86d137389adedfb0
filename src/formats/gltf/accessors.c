// Accessors: typed, strided and perhaps sparse arrays in a buffer view.
#include "formats/gltf/gltf.h"

#include <stdlib.h>
#include <string.h>

// 0 for what is no type.
static size_t size_of(size_t type) {
    static const uint8_t sizes[] = {1, 1, 2, 2, 0, 4, 4};
    return type >= GLTF_BYTE && type <= GLTF_FLOAT ? sizes[type - GLTF_BYTE] : 0;
}

static inline double number_at(const uint8_t *bytes, size_t type) {
    float value;
    switch (type) {
    case GLTF_BYTE: return (int8_t)bytes[0];
    case GLTF_UNSIGNED_BYTE: return bytes[0];
    case GLTF_SHORT: return (int16_t)(bytes[0] | bytes[1] << 8);
    case GLTF_UNSIGNED_SHORT: return bytes[0] | bytes[1] << 8;
    case GLTF_UNSIGNED_INT: return fr_load_le32((const char *)bytes);
    default: memcpy(&value, &(uint32_t){fr_load_le32((const char *)bytes)}, sizeof value); return value;
    }
}

static size_t sparse_index(const gltf_accessor *a, size_t entry) {
    return (size_t)number_at(a->sparse_indices + entry * size_of(a->sparse_index_type), a->sparse_index_type);
}

// Finds `count` elements of `size` bytes. *stride, where it is asked for, may be larger.
static fr_status find_elements(gltf_reader *g, const json_t *source, size_t count, size_t size,
                               const uint8_t **data, size_t *stride) {
    gltf_span view = {0};
    size_t offset, step = 0;
    FR_TRY(gltf_view(g, json_object_get(source, "bufferView"), &view, &step));
    FR_TRY(gltf_count(source, "byteOffset", 0, &offset));
    step = stride && step ? step : size;
    if (step < size || step > 252)
        return fr_fail(FR_ERROR_FORMAT, "its elements of %zu bytes cannot lie %zu bytes apart", size, step);
    if (offset + (count - 1) * step + size > view.size)
        return fr_fail(FR_ERROR_FORMAT,
                       "it promises more than the file holds: %zu elements from byte %zu on, in %zu bytes",
                       count, offset, view.size);
    *data = view.data + offset;
    if (stride)
        *stride = step;
    return fr_ok();
}

static fr_status open_sparse(gltf_reader *g, const json_t *sparse, gltf_accessor *a) {
    const json_t *indices = json_object_get(sparse, "indices");
    FR_TRY(gltf_count(sparse, "count", 0, &a->sparse_count));
    FR_TRY(gltf_count(indices, "componentType", 0, &a->sparse_index_type));
    if (a->sparse_count == 0)
        return fr_ok();
    if (a->sparse_index_type != GLTF_UNSIGNED_BYTE && a->sparse_index_type != GLTF_UNSIGNED_SHORT &&
        a->sparse_index_type != GLTF_UNSIGNED_INT)
        return fr_fail(FR_ERROR_FORMAT, "its sparse indices are not unsigned integers");
    FR_TRY(
        find_elements(g, indices, a->sparse_count, size_of(a->sparse_index_type), &a->sparse_indices, NULL));
    FR_TRY(find_elements(g, json_object_get(sparse, "values"), a->sparse_count, a->width * size_of(a->type),
                         &a->sparse_values, NULL));
    // This bounds the time, should it be used over and over.
    FR_TRY(fr_allow_growth(g->loader, (double)a->sparse_count));
    for (size_t i = 0; i < a->sparse_count; i++)
        if (sparse_index(a, i) >= a->count)
            return fr_fail(FR_ERROR_FORMAT, "its sparse index %zu is out of range: it has %zu elements",
                           sparse_index(a, i), a->count);
    return fr_ok();
}

static fr_status open_accessor(gltf_reader *g, const json_t *source, size_t least_width, size_t most_width,
                               gltf_accessor *a) {
    static const char *const shapes[] = {[1] = "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4"};
    static const double largest[] = {127, 255, 32767, 65535, 0, 4294967295, 0};
    const char *shape = fr_json_text(source, "type", "missing");
    for (size_t width = least_width; width <= most_width; width++)
        a->width = shapes[width] && strcmp(shapes[width], shape) == 0 ? width : a->width;
    FR_TRY(gltf_count(source, "count", 0, &a->count));
    FR_TRY(gltf_count(source, "componentType", 0, &a->type));
    if (!a->width)
        return fr_fail(FR_ERROR_FORMAT, "its type is %.20s, where %s is needed", shape, shapes[most_width]);
    if (!size_of(a->type))
        return fr_fail(FR_ERROR_FORMAT, "its componentType, %zu, is none of glTF's", a->type);
    a->largest = json_is_true(json_object_get(source, "normalized")) ? largest[a->type - GLTF_BYTE] : 0;
    if (a->count && json_object_get(source, "bufferView"))
        FR_TRY(find_elements(g, source, a->count, a->width * size_of(a->type), &a->data, &a->stride));
    if (a->count > 3ull * FR_MAX_PRIMITIVES)
        return fr_fail(FR_ERROR_LIMIT, "it has %zu elements, which is past the limit", a->count);
    return open_sparse(g, json_object_get(source, "sparse"), a);
}

fr_status gltf_open_accessor(gltf_reader *g, const json_t *index, size_t least_width, size_t most_width,
                             gltf_accessor *accessor) {
    const json_t *source;
    size_t at;
    *accessor = (gltf_accessor){0};
    FR_TRY(gltf_look_up(g, "accessors", index, &source, &at));
    return gltf_about("accessor", at, open_accessor(g, source, least_width, most_width, accessor));
}

static inline void read_element(const gltf_accessor *a, const uint8_t *bytes, size_t size, float *values) {
    for (size_t i = 0; i < a->width; i++) {
        const double number = bytes ? number_at(bytes + i * size, a->type) : 0;
        values[i] = (float)(a->largest > 0 ? fmax(number / a->largest, -1) : number);
    }
}

void gltf_read_floats(const gltf_accessor *accessor, size_t first, size_t count, float *values,
                      size_t stride) {
    const size_t size = size_of(accessor->type);
    for (size_t i = 0; i < count; i++)
        read_element(accessor, accessor->data ? accessor->data + (first + i) * accessor->stride : NULL, size,
                     values + i * stride);
    for (size_t i = 0; i < accessor->sparse_count; i++) {
        const size_t element = sparse_index(accessor, i);
        if (element >= first && element - first < count)
            read_element(accessor, accessor->sparse_values + i * accessor->width * size, size,
                         values + (element - first) * stride);
    }
}

static inline uint32_t index_at(const uint8_t *bytes, size_t type) {
    const double number = number_at(bytes, type);
    return number >= 0 && number < UINT32_MAX ? (uint32_t)number : UINT32_MAX;
}

void gltf_read_indices(const gltf_accessor *accessor, uint32_t *indices) {
    for (size_t i = 0; i < accessor->count; i++)
        indices[i] = accessor->data ? index_at(accessor->data + i * accessor->stride, accessor->type) : 0;
    for (size_t i = 0; i < accessor->sparse_count; i++)
        indices[sparse_index(accessor, i)] =
            index_at(accessor->sparse_values + i * size_of(accessor->type), accessor->type);
}

fr_status gltf_load_floats(gltf_reader *g, const json_t *index, size_t width, float **values, size_t *count) {
    gltf_accessor accessor;
    FR_TRY(gltf_open_accessor(g, index, width, width, &accessor));
    FR_TRY(fr_allow_growth(g->loader, (double)(accessor.count * width * sizeof(float))));
    *count = accessor.count;
    *values = calloc(accessor.count * width + 1, sizeof(float));
    if (!*values)
        return fr_out_of_memory();
    gltf_read_floats(&accessor, 0, accessor.count, *values, width);
    return fr_ok();
}
