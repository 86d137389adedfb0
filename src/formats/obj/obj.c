// Wavefront OBJ. Vertices and materials are read in a first pass and primitives in a second, so their
// order in the file does not matter.
#include "formats/mesh_builder.h"

#include <stdlib.h>
#include <string.h>

typedef struct obj_reader {
    fr_mesh_builder builder;
    fr_scanner text;
    fr_mtl_library materials;
    bool library_missing, has_objects;
    size_t positions_so_far, normals_so_far, uvs_so_far; // what a negative index counts back from
} obj_reader;

static void join_continued_lines(fr_bytes *bytes) {
    for (char *at = strchr(bytes->data, '\\'); at; at = strchr(at + 1, '\\')) {
        char *line_end = at + 1 + strspn(at + 1, " \t\r");
        if (*line_end != '\n')
            continue;
        const char *before = at; // a comment may end with a Windows folder
        while (before > bytes->data && *before != '\n' && *before != FR_JOINED_LINE && *before != '#')
            before--;
        if (*before != '#') {
            *at = ' ';
            *line_end = FR_JOINED_LINE;
        }
    }
}

// Reads the numbers up to the end of the line. False where something else, or too few, stand there.
static bool scan_numbers(fr_scanner *text, size_t least, double values[8], size_t *count) {
    for (*count = 0; *count < 8 && (*count < least || !fr_at_line_end(text)); ++*count)
        if (!fr_scan_number(text, &values[*count]))
            return false;
    return true;
}

static bool push_position(fr_mesh_builder *builder, const double *values, size_t count) {
    const double *rgb = values + 3;
    if (count >= 6) {
        while (builder->colors.count < builder->positions.count)
            if (!FR_PUSH(builder->colors, (fr_float4){.v = {1, 1, 1, 1}}))
                return false;
        if (!FR_PUSH(builder->colors, (fr_float4){.v = {(float)rgb[0], (float)rgb[1], (float)rgb[2], 1}}))
            return false;
    }
    return FR_PUSH(builder->positions, fr_v3(values[0], values[1], values[2]));
}

// ZBrush lists its vertices' colours in comments: "#MRGB", and then a mask, red, green and blue for each, in
// hexadecimal.
static bool read_polypaint(fr_mesh_builder *builder, const char *text) {
    static const char MARK[] = "\n#MRGB ";
    for (const char *at = strstr(text, MARK); at; at = strstr(at, MARK))
        for (at += strlen(MARK); builder->colors.count < builder->positions.count; at += 8) {
            char digits[9] = "";
            strncat(digits, at, 8);
            if (strspn(digits, "0123456789abcdefABCDEF") < 8)
                break;
            const unsigned long mrgb = strtoul(digits, NULL, 16);
            fr_float4 color = {.v[3] = 1};
            for (int i = 0; i < 3; i++)
                color.v[i] = (float)(mrgb >> (16 - 8 * i) & 255) / 255;
            if (!FR_PUSH(builder->colors, color))
                return false;
        }
    return true;
}

static void read_library(obj_reader *obj, const char *name) {
    fr_loader *loader = obj->builder.loader;
    char path[FR_PATH_SIZE];
    bool found = fr_find_side_file(loader->path, name, path);
    if (!found)
        fr_warn(loader, "material library %s was not found", name);
    obj->library_missing |= !found || !fr_read_mtl(loader, path, &obj->materials);
}

// Both names with blanks and lists of names occur, so the line is split only after each ".mtl".
static void read_libraries(obj_reader *obj) {
    char names[FR_NAME_SIZE];
    fr_scan_rest(&obj->text, names, sizeof names);
    char *name = names;
    for (char *at = names; *at; at++)
        if (fr_starts_with(at, ".mtl") && fr_is_blank(at[4])) {
            at += 4;
            *at = 0;
            read_library(obj, name);
            name = at + 1 + strspn(at + 1, " \t");
        }
    if (*name)
        read_library(obj, name);
}

static fr_status read_attributes(obj_reader *obj) {
    fr_mesh_builder *builder = &obj->builder;
    fr_scanner *text = &obj->text;
    for (size_t line = 1; fr_skip_empty_lines(text); fr_next_line(text), line++) {
        if (line % 65536 == 0)
            fr_report_progress(builder->loader,
                               0.5 * (double)(text->at - text->start) / (double)(text->end - text->start));
        fr_word keyword = fr_scan_word(text);
        bool position = fr_word_is(keyword, "v"), uv = fr_word_is(keyword, "vt");
        if (!position && !uv && !fr_word_is(keyword, "vn")) {
            if (fr_word_is(keyword, "mtllib"))
                read_libraries(obj);
            obj->has_objects |= fr_word_is(keyword, "o");
            builder->expected_triangles += fr_word_is(keyword, "f");
            continue;
        }
        double v[8] = {0};
        size_t count;
        if (!scan_numbers(text, uv ? 1 : 3, v, &count))
            return fr_scan_not_a_number(text);
        if (position && !fr_is_finite(fr_v3(v[0], v[1], v[2])))
            return fr_scan_fail(text, "the vertex is not a finite number");
        bool stored;
        if (position)
            stored = push_position(builder, v, count);
        else if (uv)
            stored = FR_PUSH(builder->uvs, (fr_float2){.v = {(float)v[0], (float)v[1]}});
        else
            stored = FR_PUSH(builder->normals, (fr_float3){.v = {(float)v[0], (float)v[1], (float)v[2]}});
        if (!stored)
            return fr_out_of_memory();
    }
    return fr_ok();
}

// Reads "v", "v/t", "v//n" or "v/t/n". An index that is left out stays INT64_MIN.
static bool scan_corner(fr_scanner *text, int64_t indices[3]) {
    const char *at = text->at;
    for (int i = 0; i < 3; i++) {
        bool negative = *at == '-';
        at += (negative || *at == '+') && fr_is_digit(at[1]);
        int64_t value = 0;
        const char *first = at;
        for (; fr_is_digit(*at); at++)
            value = FR_MIN(value * 10 + (*at - '0'), 99999999999);
        if (at > first)
            indices[i] = negative ? -value : value;
        if (*at != '/')
            break;
        at++;
    }
    if (indices[0] == INT64_MIN || !(fr_ends_word(*at) || *at == '#'))
        return false;
    text->at = at;
    return true;
}

// Fails into *failure, and not by value, because it runs for each of millions of faces.
static bool read_corners(obj_reader *obj, fr_status *failure) {
    static const char *const names[] = {"vertex", "texture coordinate", "normal"};
    fr_mesh_builder *builder = &obj->builder;
    const size_t totals[] = {builder->positions.count, builder->uvs.count, builder->normals.count};
    const size_t so_far[] = {obj->positions_so_far, obj->uvs_so_far, obj->normals_so_far};
    while (!fr_at_line_end(&obj->text)) {
        int64_t given[3] = {INT64_MIN, INT64_MIN, INT64_MIN};
        uint32_t resolved[3] = {0};
        if (!scan_corner(&obj->text, given)) {
            fr_word word = fr_scan_word(&obj->text);
            *failure = fr_scan_fail(&obj->text, "`%.*s` is not a vertex number", FR_WORD(word));
            return false;
        }
        for (int i = 0; i < 3; i++) {
            // Some exporters write 0, or an index, for an attribute that they leave out altogether.
            if (given[i] == INT64_MIN || (i > 0 && (given[i] == 0 || totals[i] == 0)))
                continue;
            int64_t index = given[i] < 0 ? (int64_t)so_far[i] + 1 + given[i] : given[i];
            if (index < 1 || index > (int64_t)totals[i]) {
                *failure = fr_scan_fail(&obj->text, "there is no %s %lld of %zu; they count from 1", names[i],
                                        (long long)given[i], totals[i]);
                return false;
            }
            resolved[i] = (uint32_t)index;
        }
        fr_corner corner = {
            .position = resolved[0],
            .normal = resolved[2],
            .uv = resolved[1],
            .color = resolved[0] <= builder->colors.count ? resolved[0] : 0,
        };
        if (!FR_PUSH(builder->corners, corner)) {
            *failure = fr_out_of_memory();
            return false;
        }
    }
    return true;
}

static void use_material(obj_reader *obj) {
    char name[FR_NAME_SIZE];
    fr_scan_rest(&obj->text, name, sizeof name);
    obj->builder.material.id = 0;
    for (size_t i = 0; i < obj->materials.count; i++) {
        const fr_mtl_entry *entry = &obj->materials.items[i];
        if (strcmp(entry->name, name) == 0 || (!obj->builder.material.id && fr_same_name(entry->name, name)))
            obj->builder.material = entry->id;
    }
    bool means_none =
        !*name || strcmp(name, "(null)") == 0 || fr_same_name(name, "none") || fr_same_name(name, "default");
    if (!obj->builder.material.id && !obj->library_missing && !means_none)
        fr_warn(obj->builder.loader, "material %s is not defined in any material library", name);
}

// Groups stand in for objects where a file has none. Normals that we make would break at their borders.
static bool names_an_object(const obj_reader *obj, fr_word keyword) {
    return fr_word_is(keyword, "o") ||
           (fr_word_is(keyword, "g") && !obj->has_objects && obj->builder.normals.count);
}

static void begin_object(obj_reader *obj) {
    char name[FR_NAME_SIZE];
    fr_scan_rest(&obj->text, name, sizeof name);
    fr_scene_allocated(obj->builder.loader->scene, fr_builder_begin_object(&obj->builder, name));
}

static void read_other_statement(obj_reader *obj, fr_word keyword) {
    static const char *const without_effect[] = {"g", "s", "mg", "mtllib"};
    if (fr_word_is(keyword, "v"))
        obj->positions_so_far++;
    else if (fr_word_is(keyword, "vn"))
        obj->normals_so_far++;
    else if (fr_word_is(keyword, "vt"))
        obj->uvs_so_far++;
    else if (fr_word_is(keyword, "usemtl"))
        use_material(obj);
    else if (names_an_object(obj, keyword))
        begin_object(obj);
    else {
        for (size_t i = 0; i < FR_COUNT(without_effect); i++)
            if (fr_word_is(keyword, without_effect[i]))
                return;
        fr_warn(obj->builder.loader, "lines that start with `%.*s` are not drawn", FR_WORD(keyword));
    }
}

static const char *const TOO_FEW[] = {
    [FR_TRIANGLES] = "a face needs three vertices",
    [FR_LINES] = "a line needs two vertices",
    [FR_POINTS] = "a point needs a vertex",
};

static fr_status read_primitives(obj_reader *obj) {
    fr_mesh_builder *builder = &obj->builder;
    fr_scanner *text = &obj->text;
    fr_status failure = fr_ok();
    text->at = text->start;
    for (size_t line = 1; fr_skip_empty_lines(text); fr_next_line(text), line++) {
        if (line % 65536 == 0)
            fr_report_progress(builder->loader, 0.5 + 0.5 * (double)(text->at - text->start) /
                                                          (double)(text->end - text->start));
        fr_word keyword = fr_scan_word(text);
        int letter = keyword.length == 1 ? fr_lower(*keyword.text) : 0;
        if (letter != 'f' && letter != 'l' && letter != 'p') {
            read_other_statement(obj, keyword);
            continue;
        }
        fr_primitive primitive = FR_TRIANGLES;
        if (letter != 'f')
            primitive = letter == 'l' ? FR_LINES : FR_POINTS;
        if (!read_corners(obj, &failure))
            return failure;
        if (builder->corners.count < fr_corner_count(primitive))
            return fr_scan_fail(text, "%s", TOO_FEW[primitive]);
        if (!fr_builder_add(builder, primitive))
            return fr_out_of_memory();
    }
    return builder->parts.count || fr_builder_add_cloud(builder) ? fr_ok() : fr_out_of_memory();
}

static fr_status read_statements(obj_reader *obj, fr_bytes *bytes) {
    FR_TRY(fr_scan_text(bytes, &obj->text));
    join_continued_lines(bytes);
    FR_TRY(read_attributes(obj));
    if (!obj->builder.colors.count && !read_polypaint(&obj->builder, bytes->data))
        return fr_out_of_memory();
    return read_primitives(obj);
}

fr_status fr_read_obj(fr_loader *loader, fr_bytes *bytes) {
    obj_reader obj = {.builder.loader = loader};
    fr_status status = read_statements(&obj, bytes);
    fr_free_bytes(bytes);
    fr_free_mtl_library(&obj.materials);
    FR_TRY(fr_builder_close(&obj.builder, status));
    fr_separate_twin_faces(loader, (fr_node_id){1}, loader->scene->node_ids.last_id);
    return loader->scene->failure;
}
