// OFF: counts, then a line for each vertex and a line for each face. Letters before "OFF" say what else a
// vertex has.
#include "formats/mesh_builder.h"

#include <string.h>

typedef struct off_reader {
    fr_mesh_builder builder;
    fr_scanner text;
    bool has_uvs, has_normals, homogeneous;
    size_t vertex_count, face_count;
    bool vertex_colors; // every vertex has one, at its own index
} off_reader;

static fr_status scan_count(off_reader *off, const char *what, size_t *count) {
    double value;
    if (!fr_skip_empty_lines(&off->text) || !fr_scan_number(&off->text, &value) ||
        !(value >= 0 && value < 0x1p53) || value != floor(value))
        return fr_scan_fail(&off->text, "the count of %s is missing, or is not a whole number", what);
    *count = (size_t)value;
    return fr_ok();
}

// The keyword may be absent, and some files run it into the first count.
static fr_status read_header(off_reader *off) {
    fr_scanner *text = &off->text;
    fr_skip_empty_lines(text);
    const size_t letters = strspn(text->at, "STCN4n");
    if (fr_starts_with(text->at + letters, "OFF")) {
        off->has_uvs = memchr(text->at, 'T', letters);
        off->has_normals = memchr(text->at, 'N', letters);
        off->homogeneous = memchr(text->at, '4', letters);
        size_t dimensions = 3;
        const bool says_dimensions = memchr(text->at, 'n', letters);
        text->at += letters + 3;
        if (says_dimensions)
            FR_TRY(scan_count(off, "dimensions", &dimensions));
        if (dimensions != 3)
            return fr_fail(FR_ERROR_UNSUPPORTED, "its vertices have %zu dimensions, and only 3 can be drawn",
                           dimensions);
    }
    if (!fr_at_line_end(text) && fr_starts_with(text->at, "BINARY"))
        return fr_fail(FR_ERROR_UNSUPPORTED, "binary OFF is not read; export it as text");
    FR_TRY(fr_status_about("this is not an OFF file", scan_count(off, "vertices", &off->vertex_count)));
    FR_TRY(scan_count(off, "faces", &off->face_count));
    fr_next_line(text); // past the count of edges, which nobody uses
    if (6 * off->vertex_count + 4 * off->face_count > (size_t)(text->end - text->at) + 1 ||
        off->vertex_count >= UINT32_MAX)
        return fr_fail(FR_ERROR_FORMAT,
                       "the file ends early, at byte %td: the header promises more than the file holds",
                       text->end - text->start);
    return fr_ok();
}

static fr_status scan_rest_of_line(fr_scanner *text, double *values, size_t most, size_t *count) {
    for (*count = 0; *count < most && !fr_at_line_end(text); ++*count)
        if (!fr_scan_number(text, &values[*count]))
            return fr_scan_not_a_number(text);
    return fr_ok();
}

// One number alone is an index into a colour map that the file does not hold.
static bool push_color(off_reader *off, const double *values, size_t count) {
    const fr_float4 color = {.v = {(float)values[0], (float)values[1], (float)values[2], 1}};
    return count < 3 || FR_PUSH(off->builder.colors, color);
}

// x y z [w] [normal] [colour] [u v]
static fr_status read_vertex(off_reader *off) {
    fr_mesh_builder *builder = &off->builder;
    double v[16] = {0};
    size_t count;
    FR_TRY(scan_rest_of_line(&off->text, v, FR_COUNT(v) - 3, &count));
    const size_t normal_at = 3 + off->homogeneous;
    const size_t color_at = normal_at + (off->has_normals ? 3 : 0);
    const size_t needed = color_at + (off->has_uvs ? 2 : 0);
    if (count < needed)
        return fr_scan_fail(&off->text, "a vertex needs %zu numbers here, and has %zu", needed, count);
    const bool ok =
        FR_PUSH(builder->positions, fr_mul(fr_v3(v[0], v[1], v[2]), off->homogeneous ? 1 / v[3] : 1)) &&
        (!off->has_normals ||
         FR_PUSH(builder->normals, (fr_float3){.v = {(float)v[normal_at], (float)v[normal_at + 1],
                                                     (float)v[normal_at + 2]}})) &&
        (!off->has_uvs ||
         FR_PUSH(builder->uvs, (fr_float2){.v = {(float)v[count - 2], (float)v[count - 1]}})) &&
        push_color(off, v + color_at, count - needed);
    return ok ? fr_ok() : fr_out_of_memory();
}

// count, indices, [colour]
static fr_status read_face(off_reader *off) {
    fr_mesh_builder *builder = &off->builder;
    size_t corners = 0, color_count;
    FR_TRY(scan_count(off, "a face's vertices", &corners));
    for (size_t i = 0; i < corners; i++) {
        double index;
        if (!fr_skip_empty_lines(&off->text)) // a long face may go on over several lines
            return fr_scan_fail(&off->text, "the file ends early, in a face");
        if (!fr_scan_number(&off->text, &index))
            return fr_scan_not_a_number(&off->text);
        if (!(index >= 0 && index < (double)off->vertex_count) || index != floor(index))
            return fr_scan_fail(&off->text,
                                "the index %g is out of range: there are %zu vertices, counted from 0", index,
                                off->vertex_count);
        const uint32_t id = (uint32_t)index + 1;
        const fr_corner corner = {
            .position = id,
            .normal = off->has_normals ? id : 0,
            .uv = off->has_uvs ? id : 0,
            .color = off->vertex_colors ? id : 0,
        };
        if (!FR_PUSH(builder->corners, corner))
            return fr_out_of_memory();
    }
    double color[4] = {0};
    FR_TRY(scan_rest_of_line(&off->text, color, FR_COUNT(color), &color_count));
    if (!push_color(off, color, color_count))
        return fr_out_of_memory();
    for (size_t i = 0; color_count >= 3 && i < corners; i++)
        builder->corners.items[i].color = (uint32_t)builder->colors.count;
    return corners == 0 || fr_builder_add(builder, fr_primitive_of_face(corners)) ? fr_ok()
                                                                                  : fr_out_of_memory();
}

// After so many vertices and faces.
static fr_status ends_early(const off_reader *off, size_t read) {
    if (read < off->vertex_count)
        return fr_scan_fail(&off->text, "the file ends early, after %zu of %zu vertices", read,
                            off->vertex_count);
    return fr_scan_fail(&off->text, "the file ends early, after %zu of %zu faces", read - off->vertex_count,
                        off->face_count);
}

static fr_status read_body(off_reader *off) {
    fr_mesh_builder *builder = &off->builder;
    FR_TRY(read_header(off));
    builder->expected_triangles = off->face_count;
    for (size_t i = 0; i < off->vertex_count + off->face_count; i++, fr_next_line(&off->text)) {
        const bool is_vertex = i < off->vertex_count;
        if (!fr_skip_empty_lines(&off->text))
            return ends_early(off, i);
        if (i % 65536 == 0)
            fr_report_progress(builder->loader, (double)i / (double)(off->vertex_count + off->face_count));
        FR_TRY(is_vertex ? read_vertex(off) : read_face(off));
        if (i + 1 == off->vertex_count) {
            off->vertex_colors = builder->colors.count == off->vertex_count;
            if (!off->vertex_colors)
                builder->colors.count = 0;
        }
    }
    return builder->parts.count || fr_builder_add_cloud(builder) ? fr_ok() : fr_out_of_memory();
}

fr_status fr_read_off(fr_loader *loader, fr_bytes *bytes) {
    off_reader off = {.builder.loader = loader};
    fr_status status = fr_scan_text(bytes, &off.text);
    if (status.code == FR_OK)
        status = read_body(&off);
    fr_free_bytes(bytes);
    return fr_builder_close(&off.builder, status);
}
