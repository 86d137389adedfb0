// The body of a PLY file.
#include "formats/mesh_builder.h"
#include "formats/ply/ply_header.h"

#include <stdlib.h>
#include <string.h>

typedef FR_ARRAY(double) ply_list;

// Compressed splats, as PlayCanvas's tools write them, come in chunks that each have bounds for x, y, z, red,
// green and blue.
enum { SPLATS_IN_CHUNK = 256 };

typedef struct ply_chunk {
    double least[6], most[6];
} ply_chunk;

// Functions that run for each record return false and leave the cause in `failure`.
typedef struct ply_reader {
    fr_mesh_builder builder;
    ply_header header;
    fr_scanner text;
    fr_status failure;
    const ply_element *vertices, *element; // `element` is the one being read
    uint64_t record;
    double values[PLY_ROLE_COUNT];
    ply_list indices, texcoords, unknown_list;
    FR_ARRAY(ply_chunk) chunks;
    bool translucent, has_surplus;
    double brightest_of_16_bits;
} ply_reader;

static bool fail(ply_reader *ply, fr_status status) {
    ply->failure = status;
    return false;
}

static bool fail_in_record(ply_reader *ply, const char *cause) {
    return fail(ply, fr_fail(FR_ERROR_FORMAT, "%s, at byte %td, in `%.*s` %llu of %llu", cause,
                             ply->text.at - ply->text.start, FR_WORD(ply->element->name),
                             (unsigned long long)ply->record + 1, (unsigned long long)ply->element->count));
}

static inline uint64_t load_bits(const uint8_t *bytes, size_t size, bool big_endian) {
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits |= (uint64_t)bytes[i] << 8 * (big_endian ? size - 1 - i : i);
    return bits;
}

static inline double decode(const uint8_t *bytes, ply_type type, bool big_endian) {
    union {
        uint32_t bits;
        float value;
    } narrow;
    union {
        uint64_t bits;
        double value;
    } wide;
    switch (type) {
    case PLY_INT8: return (int8_t)*bytes;
    case PLY_INT16: return (int16_t)load_bits(bytes, 2, big_endian);
    case PLY_UINT16: return (uint16_t)load_bits(bytes, 2, big_endian);
    case PLY_INT32: return (int32_t)load_bits(bytes, 4, big_endian);
    case PLY_UINT32: return (uint32_t)load_bits(bytes, 4, big_endian);
    case PLY_INT64: return (double)(int64_t)load_bits(bytes, 8, big_endian);
    case PLY_UINT64: return (double)load_bits(bytes, 8, big_endian);
    case PLY_FLOAT32: narrow.bits = (uint32_t)load_bits(bytes, 4, big_endian); return narrow.value;
    case PLY_FLOAT64: wide.bits = load_bits(bytes, 8, big_endian); return wide.value;
    default: return *bytes;
    }
}

static bool read_text_value(ply_reader *ply, double *value) {
    if (!fr_skip_empty_lines(&ply->text))
        return fail_in_record(ply, "the file ends early");
    return fr_scan_number(&ply->text, value) || fail(ply, fr_scan_not_a_number(&ply->text));
}

static inline bool read_value(ply_reader *ply, ply_type type, double *value) {
    if (!ply->header.binary)
        return read_text_value(ply, value);
    if ((size_t)(ply->text.end - ply->text.at) < ply_type_size(type))
        return fail_in_record(ply, "the file ends early");
    const uint8_t *bytes = (const uint8_t *)ply->text.at;
    *value = ply->header.big_endian ? decode(bytes, type, true) : decode(bytes, type, false);
    ply->text.at += ply_type_size(type);
    return true;
}

static bool read_list(ply_reader *ply, ply_property property) {
    ply_list *list = &ply->unknown_list;
    if (property.role == PLY_INDICES)
        list = &ply->indices;
    else if (property.role == PLY_TEXCOORDS)
        list = &ply->texcoords;
    double length;
    if (!read_value(ply, property.length_type, &length))
        return false;
    if (length > (double)(ply->text.end - ply->text.at))
        return fail_in_record(ply, "the file ends early");
    if (!(length >= 0) || length != (double)(size_t)length)
        return fail_in_record(ply, "a list's length is not a count");
    list->count = 0;
    if (!FR_RESERVE(*list, (size_t)length))
        return fail(ply, fr_out_of_memory());
    while (list->count < (size_t)length)
        if (!read_value(ply, property.type, &list->items[list->count++]))
            return false;
    return true;
}

static bool read_record(ply_reader *ply) {
    for (size_t i = 0; i < ply->element->properties.count; i++) {
        ply_property property = ply->element->properties.items[i];
        if (!(property.length_type ? read_list(ply, property)
                                   : read_value(ply, property.type, &ply->values[property.role])))
            return false;
    }
    if (ply->header.binary || fr_at_line_end(&ply->text) || *ply->text.at == 0x1A)
        return true;
    // Some programs add a colour after a face's list. Anywhere else, it is not known which values are the
    // wrong ones.
    if (ply->element->kind != PLY_FACE)
        return fail(ply, fr_scan_fail(&ply->text, "the values do not match the header's properties of `%.*s`",
                                      FR_WORD(ply->element->name)));
    ply->has_surplus = true;
    ply->text.at += strcspn(ply->text.at, "\n");
    return true;
}

static bool has_color(const ply_element *element) {
    const ply_type *has = element->types;
    return (has[PLY_RED] && has[PLY_GREEN] && has[PLY_BLUE]) ||
           (has[PLY_SPLAT_RED] && has[PLY_SPLAT_GREEN] && has[PLY_SPLAT_BLUE]);
}

static double white_in(ply_type type) {
    if (type >= PLY_FLOAT32)
        return 1;
    return type == PLY_UINT16 ? 65535 : 255;
}

static bool push_color(ply_reader *ply) {
    fr_float4 color = {.v = {1, 1, 1, 1}};
    for (int i = 0; i < 4; i++) {
        ply_type type = ply->element->types[PLY_RED + i];
        if (type == PLY_UINT16 && i < 3)
            ply->brightest_of_16_bits = fmax(ply->brightest_of_16_bits, ply->values[PLY_RED + i]);
        if (!type && i < 3) // that harmonic is 1 / sqrt(4π)
            color.v[i] = (float)fmax(0, fmin(0.5 + 0.28209479 * ply->values[PLY_SPLAT_RED + i], 1));
        else if (type)
            color.v[i] = (float)(ply->values[PLY_RED + i] / white_in(type));
    }
    ply->translucent |= color.v[3] > 0 && color.v[3] < 1;
    return FR_PUSH(ply->builder.colors, color);
}

static bool add_vertex(ply_reader *ply) {
    fr_mesh_builder *builder = &ply->builder;
    const double *v = ply->values;
    bool ok = FR_PUSH(builder->positions, fr_v3(v[PLY_X], v[PLY_Y], v[PLY_Z])) &&
              (!ply->element->types[PLY_NX] ||
               FR_PUSH(builder->normals,
                       (fr_float3){.v = {(float)v[PLY_NX], (float)v[PLY_NY], (float)v[PLY_NZ]}})) &&
              (!ply->element->types[PLY_U] ||
               FR_PUSH(builder->uvs, (fr_float2){.v = {(float)v[PLY_U], (float)v[PLY_V]}})) &&
              (!has_color(ply->element) || push_color(ply));
    return ok || fail(ply, fr_out_of_memory());
}

static bool add_chunk(ply_reader *ply) {
    ply_chunk chunk;
    for (int i = 0; i < 6; i++) {
        chunk.least[i] = ply->values[PLY_LEAST + i];
        chunk.most[i] = ply->element->types[PLY_MOST + i] ? ply->values[PLY_MOST + i] : 1;
    }
    return FR_PUSH(ply->chunks, chunk) || fail(ply, fr_out_of_memory());
}

// From the highest bit down, a position has 11, 10 and 11 bits, and a colour has 8 for each channel and for
// alpha.
static bool add_packed_splat(ply_reader *ply) {
    static const int SHIFTS[] = {21, 11, 0, 24, 16, 8}, MASKS[] = {2047, 1023, 2047, 255, 255, 255};
    if (ply->record / SPLATS_IN_CHUNK >= ply->chunks.count)
        return fail_in_record(ply, "there is no `chunk` with the bounds of a packed splat");
    const ply_chunk *chunk = &ply->chunks.items[ply->record / SPLATS_IN_CHUNK];
    double v[6];
    for (int i = 0; i < 6; i++) {
        const double packed = ply->values[i < 3 ? PLY_PACKED_POSITION : PLY_PACKED_COLOR];
        const uint32_t bits = packed >= 0 && packed <= UINT32_MAX ? (uint32_t)packed : 0;
        v[i] =
            chunk->least[i] + (chunk->most[i] - chunk->least[i]) * (bits >> SHIFTS[i] & MASKS[i]) / MASKS[i];
    }
    fr_float4 color = {.v[3] = 1};
    for (int i = 0; i < 3; i++)
        color.v[i] = (float)fmax(0, fmin(v[3 + i], 1));
    const bool ok = FR_PUSH(ply->builder.positions, fr_v3(v[0], v[1], v[2])) &&
                    (!ply->element->types[PLY_PACKED_COLOR] || FR_PUSH(ply->builder.colors, color));
    return ok || fail(ply, fr_out_of_memory());
}

// Adds a primitive with the record's own colour, texture and coordinates, where it has them.
static bool add_primitive(ply_reader *ply, const double *indices, size_t count, fr_primitive primitive) {
    fr_mesh_builder *builder = &ply->builder;
    const ply_type *vertex_has = ply->vertices->types;
    bool own_color = has_color(ply->element);
    bool vertex_color = has_color(ply->vertices);
    bool own_uvs = ply->element->types[PLY_TEXCOORDS] && ply->texcoords.count == 2 * count;
    if (ply->header.textured.count) {
        double number = ply->element->types[PLY_TEXTURE_NUMBER] ? ply->values[PLY_TEXTURE_NUMBER] : 0;
        bool textured =
            number >= 0 && number < (double)ply->header.textured.count && (own_uvs || vertex_has[PLY_U]);
        builder->material = textured ? ply->header.textured.items[(size_t)number] : (fr_material_id){0};
    }
    if (!FR_RESERVE(builder->corners, count) || (own_uvs && !FR_RESERVE(builder->uvs, count)) ||
        (own_color && !push_color(ply)))
        return fail(ply, fr_out_of_memory());
    for (size_t i = 0; i < count; i++) {
        if (!(indices[i] >= 0 && indices[i] < (double)builder->positions.count)) {
            char cause[100];
            snprintf(cause, sizeof cause, "there is no vertex %.0f of %zu (they count from 0)",
                     fmin(indices[i], 1e15), builder->positions.count);
            return fail_in_record(ply, cause);
        }
        uint32_t id = (uint32_t)indices[i] + 1;
        if (own_uvs)
            builder->uvs.items[builder->uvs.count++] = (fr_float2){
                .v = {(float)ply->texcoords.items[2 * i], (float)ply->texcoords.items[2 * i + 1]},
            };
        fr_corner corner = {
            .position = id,
            .normal = vertex_has[PLY_NX] ? id : 0,
            .uv = vertex_has[PLY_U] ? id : 0,
            .color = vertex_color ? id : 0,
        };
        if (own_uvs)
            corner.uv = (uint32_t)builder->uvs.count;
        if (own_color)
            corner.color = (uint32_t)builder->colors.count;
        builder->corners.items[builder->corners.count++] = corner;
    }
    return fr_builder_add(builder, primitive) || fail(ply, fr_out_of_memory());
}

// -1 starts a new strip. Every second triangle runs backward, and those with a repeated corner only link.
static bool add_strips(ply_reader *ply) {
    for (size_t i = 0, length = 0; i < ply->indices.count; i++) {
        const double *last = &ply->indices.items[i];
        length = *last == -1 || *last == UINT32_MAX ? 0 : length + 1;
        if (length < 3 || last[0] == last[-1] || last[0] == last[-2] || last[-1] == last[-2])
            continue;
        const int backward = length % 2 == 0;
        const double triangle[3] = {last[-2 + backward], last[-1 - backward], last[0]};
        if (!add_primitive(ply, triangle, 3, FR_TRIANGLES))
            return false;
    }
    return true;
}

static bool use_record(ply_reader *ply, ply_kind kind) {
    size_t count = ply->indices.count;
    switch (kind) {
    case PLY_VERTEX: return ply->element->types[PLY_X] ? add_vertex(ply) : add_packed_splat(ply);
    case PLY_CHUNK: return add_chunk(ply);
    case PLY_FACE:
        return count == 0 || add_primitive(ply, ply->indices.items, count, fr_primitive_of_face(count));
    case PLY_STRIP: return add_strips(ply);
    case PLY_EDGE: return add_primitive(ply, &ply->values[PLY_VERTEX1], 2, FR_LINES);
    default: return true;
    }
}

static bool read_element(ply_reader *ply, const ply_element *element, ply_kind kind) {
    ply->element = element;
    memset(ply->values, 0, sizeof ply->values);
    ply->builder.expected_triangles = kind == PLY_FACE ? element->count : 0;
    if (kind == PLY_VERTEX && !FR_RESERVE(ply->builder.positions, element->count))
        return fail(ply, fr_out_of_memory());
    for (ply->record = 0; element->properties.count && ply->record < element->count; ply->record++) {
        if (ply->record % 65536 == 0)
            fr_report_progress(ply->builder.loader, (double)(ply->text.at - ply->text.start) /
                                                        (double)(ply->text.end - ply->text.start));
        if (!read_record(ply) || !use_record(ply, kind))
            return false;
    }
    return true;
}

// What an element is drawn as: nothing, where it lacks what its name promises.
static ply_kind drawn_kind(const ply_reader *ply, const ply_element *element) {
    const ply_type *has = element->types;
    if (!ply->vertices->types[PLY_X] &&
        element->kind != PLY_VERTEX) // what else splats have is of no use to points
        return PLY_OTHER;
    bool usable = has[PLY_INDICES];
    if (element->kind == PLY_VERTEX)
        usable = element == ply->vertices;
    else if (element->kind == PLY_EDGE)
        usable = has[PLY_VERTEX1] && has[PLY_VERTEX2];
    if (element->count && (!usable || element->kind == PLY_OTHER))
        fr_warn(ply->builder.loader, "element `%.*s` is not drawn", FR_WORD(element->name));
    return usable ? element->kind : PLY_OTHER;
}

static fr_status read_body(ply_reader *ply) {
    const ply_element *elements = ply->header.elements.items;
    size_t count = ply->header.elements.count, vertex_at = 0;
    while (vertex_at < count && elements[vertex_at].kind != PLY_VERTEX)
        vertex_at++;
    const ply_type *has = vertex_at < count ? elements[vertex_at].types : NULL;
    if (!has || !((has[PLY_X] && has[PLY_Y]) || has[PLY_PACKED_POSITION]))
        return fr_fail(FR_ERROR_FORMAT,
                       "the file holds no geometry: it has no `vertex` element with x, y and z");
    ply->vertices = &elements[vertex_at];

    // Faces may come before their vertices. They are stepped over at first, and read at the end.
    const char *body = ply->text.at;
    for (size_t i = 0; i < count; i++) {
        const ply_kind early = elements[i].kind == PLY_CHUNK ? PLY_CHUNK : PLY_OTHER;
        if (!read_element(ply, &elements[i], i < vertex_at ? early : drawn_kind(ply, &elements[i])))
            return ply->failure;
    }
    if (fr_skip_empty_lines(&ply->text) && *ply->text.at != 0x1A)
        fr_warn(ply->builder.loader, "%td bytes after the last element are not drawn",
                ply->text.end - ply->text.at);
    ply->text.at = body;
    for (size_t i = 0; i < vertex_at; i++)
        if (!read_element(ply, &elements[i], drawn_kind(ply, &elements[i])))
            return ply->failure;

    // Scanners often put 8-bit colours into 16-bit fields.
    const bool widened = ply->brightest_of_16_bits > 0 && ply->brightest_of_16_bits <= 255;
    for (size_t i = 0; widened && i < 4 * ply->builder.colors.count; i++) {
        float *value = &ply->builder.colors.items[i / 4].v[i % 4];
        *value = fminf(*value * 257, 1);
    }
    if (ply->has_surplus)
        fr_warn(ply->builder.loader,
                "its faces have more values than the header names; those at the end of a line are left out");
    if (ply->translucent && !widened)
        fr_warn(ply->builder.loader, "the alpha of its colours is not drawn");
    return ply->builder.parts.count || fr_builder_add_cloud(&ply->builder) ? fr_ok() : fr_out_of_memory();
}

fr_status fr_read_ply(fr_loader *loader, fr_bytes *bytes) {
    ply_reader ply = {.builder.loader = loader};
    fr_status status = fr_read_ply_header(loader, bytes, &ply.header, &ply.text);
    if (status.code == FR_OK)
        status = read_body(&ply);
    fr_free_ply_header(&ply.header);
    free(ply.indices.items);
    free(ply.chunks.items);
    free(ply.texcoords.items);
    free(ply.unknown_list.items);
    fr_free_bytes(bytes);
    return fr_builder_close(&ply.builder, status);
}
