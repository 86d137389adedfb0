// STL, as text and binary. Its facet normals are not used: the winding says the same, and is more often
// right.
#include "formats/mesh_builder.h"
#include "scene/weld.h"

#include <stdlib.h>

enum { HEADER_SIZE = 84, FACET_SIZE = 50 };

typedef struct stl_reader {
    fr_mesh_builder builder;
    fr_welder welder;
    uint32_t last_color;
} stl_reader;

static float load_float(const char *data) {
    uint32_t bits = fr_load_le32(data);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

bool fr_is_binary_stl(const fr_bytes *bytes) {
    return bytes->size > HEADER_SIZE &&
           bytes->size == HEADER_SIZE + (uint64_t)FACET_SIZE * fr_load_le32(bytes->data + 80);
}

// STL repeats a point in each facet. `key` is the point in floats, from some origin nearby.
static inline bool add_corner(stl_reader *stl, fr_vec3 point, const float key[3], uint32_t color) {
    fr_mesh_builder *builder = &stl->builder;
    uint32_t id = (uint32_t)builder->positions.count;
    if (!fr_weld(&stl->welder, key, &id) ||
        (id == builder->positions.count && !FR_PUSH(builder->positions, point)))
        return false;
    return FR_PUSH(builder->corners, (fr_corner){.position = id + 1, .color = color});
}

// Two vendors keep 5-bit colours in a facet's spare bytes, with opposite channel order and flag.
static bool read_color(stl_reader *stl, uint32_t bits, bool magics, uint32_t *color) {
    fr_mesh_builder *builder = &stl->builder;
    *color = 0;
    if ((bits >> 15 & 1) == magics)
        return true;
    float low = (float)(bits & 31) / 31;
    float middle = (float)(bits >> 5 & 31) / 31;
    float high = (float)(bits >> 10 & 31) / 31;
    const fr_float4 rgba = magics ? (fr_float4){{low, middle, high, 1}} : (fr_float4){{high, middle, low, 1}};
    // Neighbours of one colour share it, so that they can share their vertices too.
    if (bits != stl->last_color && !FR_PUSH(builder->colors, rgba))
        return false;
    stl->last_color = bits;
    *color = (uint32_t)builder->colors.count;
    return true;
}

static fr_status count_facets(fr_loader *loader, const fr_bytes *bytes, size_t *count) {
    if (bytes->size < HEADER_SIZE)
        return fr_fail(FR_ERROR_FORMAT, "the file ends early, at byte %zu of its %d-byte header", bytes->size,
                       HEADER_SIZE);
    size_t present = (bytes->size - HEADER_SIZE) / FACET_SIZE;
    *count = fr_load_le32(bytes->data + 80);
    if (*count > present)
        return fr_fail(FR_ERROR_FORMAT, "the file ends early, at byte %zu, in triangle %zu of %zu",
                       bytes->size, present + 1, *count);
    // Some writers never go back to fill in the count.
    if (*count == 0 && (bytes->size - HEADER_SIZE) % FACET_SIZE == 0)
        *count = present;
    if (*count < present)
        fr_warn(loader, "%zu bytes after the last triangle are not drawn",
                bytes->size - HEADER_SIZE - *count * FACET_SIZE);
    if (*count > FR_MAX_PRIMITIVES)
        return fr_fail(FR_ERROR_LIMIT, "the file has more than the limit of %u triangles", FR_MAX_PRIMITIVES);
    return fr_ok();
}

static fr_status read_binary(stl_reader *stl, const fr_bytes *bytes) {
    size_t count = 0;
    FR_TRY(count_facets(stl->builder.loader, bytes, &count));
    bool magics = false;
    for (size_t i = 0; i + 6 <= 80; i++)
        magics |= memcmp(bytes->data + i, "COLOR=", 6) == 0;
    stl->builder.expected_triangles = count;
    const size_t points = count / 2 + 2; // as a closed surface has
    if (!fr_welder_reserve(&stl->welder, points) || !FR_RESERVE(stl->builder.positions, points))
        return fr_out_of_memory();
    for (size_t i = 0; i < count; i++) {
        if (i % 65536 == 0)
            fr_report_progress(stl->builder.loader, (double)i / (double)count);
        const char *facet = bytes->data + HEADER_SIZE + i * FACET_SIZE;
        uint32_t spare = fr_load_le32(facet + 46) >> 16, color = 0;
        bool ok = spare == 0 || read_color(stl, spare, magics, &color);
        for (const char *at = facet + 12; at < facet + 48; at += 12) {
            const float point[3] = {load_float(at), load_float(at + 4), load_float(at + 8)};
            ok = ok && add_corner(stl, fr_load3(point, 0), point, color);
        }
        if (!ok || !fr_builder_add(&stl->builder, FR_TRIANGLES))
            return fr_out_of_memory();
    }
    return fr_ok();
}

static fr_status read_vertex(stl_reader *stl, fr_scanner *text) {
    fr_vec3 point;
    if (!fr_scan_number(text, &point.x) || !fr_scan_number(text, &point.y) || !fr_scan_number(text, &point.z))
        return fr_scan_not_a_number(text);
    if (!fr_is_finite(point))
        return fr_scan_fail(text, "the vertex is not a finite number");
    float key[3];
    fr_store3(key, 0, fr_sub(point, stl->builder.positions.count ? stl->builder.positions.items[0] : point));
    return add_corner(stl, point, key, 0) ? fr_ok() : fr_out_of_memory();
}

static fr_status read_text(stl_reader *stl, fr_bytes *bytes) {
    fr_scanner text;
    FR_TRY(fr_scan_text(bytes, &text));
    bool in_solid = false, in_facet = false;
    for (size_t words = 1; fr_skip_empty_lines(&text); words++) {
        if (words % 65536 == 0)
            fr_report_progress(stl->builder.loader, (double)(text.at - text.start) / (double)bytes->size);
        fr_word word = fr_scan_word(&text);
        if (fr_word_is(word, "vertex")) {
            FR_TRY(read_vertex(stl, &text));
        } else if (fr_word_is(word, "facet") || fr_word_is(word, "endfacet")) {
            bool begins = word.length == strlen("facet");
            if (begins ? stl->builder.corners.count > 0 : stl->builder.corners.count < 3)
                return fr_scan_fail(&text, "a facet needs three vertices and then `endfacet`");
            if (!begins && !fr_builder_add(&stl->builder, FR_TRIANGLES))
                return fr_out_of_memory();
            in_facet = begins;
        } else if (fr_word_is(word, "solid") || fr_word_is(word, "endsolid")) {
            in_solid = word.length == strlen("solid");
            fr_next_line(&text); // its name may be any word
        }
    }
    if (in_facet || stl->builder.corners.count)
        return fr_scan_fail(&text, "the file ends early, within a facet");
    if (in_solid)
        fr_warn(stl->builder.loader, "there is no `endsolid`, so the file may be cut short");
    return fr_ok();
}

fr_status fr_read_stl(fr_loader *loader, fr_bytes *bytes) {
    stl_reader stl = {.builder.loader = loader};
    // A binary header may begin with "solid" too, but its count or its first facet has a zero byte.
    bool binary =
        fr_is_binary_stl(bytes) || memchr(bytes->data, 0, FR_MIN(bytes->size, HEADER_SIZE + FACET_SIZE));
    fr_status status = binary ? read_binary(&stl, bytes) : read_text(&stl, bytes);
    free(stl.welder.slots);
    fr_free_bytes(bytes);
    return fr_builder_close(&stl.builder, status);
}
