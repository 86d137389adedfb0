// The XML of a 3MF model file, element by element, on Expat.
#include "formats/3mf/package.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PARTS = 10000, MOST_GROUPS = 10000 };

// Colours, base materials or texture coordinates, which triangles pick by the group's id and an index.
typedef struct property_group {
    uint32_t id;
    fr_map texture;          // of a texture, or of a group of coordinates on it
    fr_material_id material; // the latter's
    FR_ARRAY(fr_float4) entries;
} property_group;

typedef struct model_reader {
    fr_3mf_package *package;
    size_t part;
    XML_Parser parser;
    const char **attributes; // of the element in hand: name, value, name, ...
    fr_status status;
    FR_ARRAY(property_group) groups;
    bool in_object;
    fr_3mf_object object;
    double object_group, object_index;   // what its triangles have unless they say otherwise
    const property_group *colored_group; // these three let triangles of one colour share their vertices
    double colored_index;
    uint32_t color;
} model_reader;

// Prefixes differ between files, so they are ignored.
static const char *without_prefix(const char *name) {
    return strchr(name, ':') ? strchr(name, ':') + 1 : name;
}

static const char *text_of(const model_reader *r, const char *name, const char *fallback) {
    for (const char **pair = r->attributes; *pair; pair += 2)
        if (strcmp(without_prefix(pair[0]), name) == 0)
            return pair[1];
    return fallback;
}

static fr_scanner scanner_of(const char *text) {
    return (fr_scanner){.start = text, .at = text, .end = text + strlen(text)};
}

static double number_of(const model_reader *r, const char *name, double fallback) {
    fr_scanner text = scanner_of(text_of(r, name, ""));
    double value;
    return fr_scan_number(&text, &value) ? value : fallback;
}

static uint32_t id_of(const model_reader *r, const char *name) {
    return (uint32_t)fmax(0, fmin(number_of(r, name, 0), UINT32_MAX));
}

static const property_group *find_group(const model_reader *r, double id) {
    for (size_t i = 0; id > 0 && i < r->groups.count; i++)
        if (r->groups.items[i].id == id)
            return &r->groups.items[i];
    return NULL;
}

static fr_status begin_group(model_reader *r) {
    const property_group *texture = find_group(r, number_of(r, "texid", 0));
    property_group group = {.id = id_of(r, "id")};
    fr_loader *loader = r->package->loader;
    fr_bytes image = {0};
    if (r->in_object || r->groups.count == MOST_GROUPS)
        return fr_fail(FR_ERROR_FORMAT, "a group of properties is within an object, or past the limit of %d",
                       MOST_GROUPS);
    if (text_of(r, "path", NULL)) {
        const fr_status status = fr_unzip(loader, r->package->archive, text_of(r, "path", ""), &image);
        if (status.code == FR_OK)
            group.texture.texture =
                fr_decode_texture(loader, text_of(r, "path", ""), image.data, image.size, false);
        else
            fr_warn(loader, "a texture is not drawn: %s", status.message);
        free(image.data);
    } else if (text_of(r, "texid", NULL)) {
        fr_material material = fr_make_material((fr_color){1, 1, 1, 1}, 0, 0.6f);
        material.maps[FR_MAP_BASE_COLOR] = texture ? texture->texture : (fr_map){0};
        group.material = fr_scene_add_material(loader->scene, &material);
    }
    return FR_PUSH(r->groups, group) ? fr_ok() : fr_out_of_memory();
}

// #RRGGBB with an alpha or without, or else u and v.
static fr_status add_property(model_reader *r) {
    const char *color = text_of(r, "color", text_of(r, "displaycolor", ""));
    fr_float4 entry = {.v = {(float)number_of(r, "u", 1), (float)number_of(r, "v", 1), 1, 1}};
    for (size_t i = 0; *color == '#' && i < 3 && strlen(color) >= 7; i++)
        entry.v[i] = (float)(strtol((char[]){color[1 + 2 * i], color[2 + 2 * i], 0}, NULL, 16) & 255) / 255;
    return !r->groups.count || FR_PUSH(r->groups.items[r->groups.count - 1].entries, entry)
               ? fr_ok()
               : fr_out_of_memory();
}

static fr_status begin_object(model_reader *r) {
    if (r->in_object)
        return fr_fail(FR_ERROR_FORMAT, "an object is within another");
    r->in_object = true;
    r->object = (fr_3mf_object){.id = id_of(r, "id"), .meshes.loader = r->package->loader};
    snprintf(r->object.name, sizeof r->object.name, "%s", text_of(r, "name", ""));
    r->object_group = number_of(r, "pid", 0);
    r->object_index = number_of(r, "pindex", 0);
    r->colored_group = NULL;
    return fr_ok();
}

static fr_status add_vertex(model_reader *r) {
    const fr_vec3 position = fr_v3(number_of(r, "x", NAN), number_of(r, "y", NAN), number_of(r, "z", NAN));
    if (!r->in_object || !fr_is_finite(position))
        return fr_fail(FR_ERROR_FORMAT, "a vertex needs an object, and x, y and z as numbers");
    return FR_PUSH(r->object.meshes.positions, position) ? fr_ok() : fr_out_of_memory();
}

static bool paint_corner(model_reader *r, const property_group *group, double index, fr_corner *corner) {
    fr_mesh_builder *meshes = &r->object.meshes;
    if (!group || !(index >= 0 && index < (double)group->entries.count))
        return true;
    const fr_float4 entry = group->entries.items[(size_t)index];
    if (group != r->colored_group || index != r->colored_index) {
        if (group->material.id ? !FR_PUSH(meshes->uvs, (fr_float2){.v = {entry.v[0], entry.v[1]}})
                               : !FR_PUSH(meshes->colors, entry))
            return false;
        r->colored_group = group;
        r->colored_index = index;
        r->color = (uint32_t)(group->material.id ? meshes->uvs.count : meshes->colors.count);
    }
    if (group->material.id)
        corner->uv = r->color;
    else
        corner->color = r->color;
    return true;
}

static fr_status add_triangle(model_reader *r) {
    static const char *const vertices[] = {"v1", "v2", "v3"};
    static const char *const properties[] = {"p1", "p2", "p3"};
    fr_3mf_package *package = r->package;
    fr_mesh_builder *meshes = &r->object.meshes;
    const property_group *group = find_group(r, number_of(r, "pid", r->object_group));
    if (group && !group->material.id && !package->white.id) {
        const fr_material white = fr_make_material((fr_color){1, 1, 1, 1}, 0, 0.6f);
        package->white = fr_scene_add_named_material(package->loader->scene, &white, "vertex colours");
    }
    meshes->material = (fr_material_id){0};
    if (group)
        meshes->material = group->material.id ? group->material : package->white;
    for (int i = 0; i < 3; i++) {
        const double vertex = number_of(r, vertices[i], -1);
        if (!r->in_object || !(vertex >= 0 && vertex < (double)meshes->positions.count))
            return fr_fail(FR_ERROR_FORMAT, "a triangle's index %g is out of range: there are %zu vertices",
                           vertex, meshes->positions.count);
        fr_corner corner = {.position = (uint32_t)vertex + 1};
        if ((group &&
             !paint_corner(r, group, number_of(r, properties[i], number_of(r, "p1", r->object_index)),
                           &corner)) ||
            !FR_PUSH(meshes->corners, corner))
            return fr_out_of_memory();
    }
    return fr_builder_add(meshes, FR_TRIANGLES) ? fr_ok() : fr_out_of_memory();
}

static fr_status find_part(fr_3mf_package *package, const char *path, size_t *part) {
    path += *path == '/';
    for (*part = 0; *part < package->parts.count; ++*part)
        if (fr_same_name(package->parts.items[*part].path, path))
            return fr_ok();
    if (*part == MOST_PARTS)
        return fr_fail(FR_ERROR_LIMIT, "the package has more than the limit of %d model files", MOST_PARTS);
    if (!FR_PUSH(package->parts, (fr_3mf_part){0}))
        return fr_out_of_memory();
    snprintf(package->parts.items[*part].path, FR_NAME_SIZE, "%s", path);
    return fr_ok();
}

// A transform is four rows of three, for row vectors.
static fr_status add_use(model_reader *r, fr_3mf_uses *uses) {
    fr_3mf_use use = {.part = r->part, .id = id_of(r, "objectid"), .transform = fr_mat4_identity()};
    fr_scanner transform = scanner_of(text_of(r, "transform", "1 0 0 0 1 0 0 0 1 0 0 0"));
    for (int i = 0; i < 12; i++)
        if (!fr_scan_number(&transform, &use.transform.m[i / 3][i % 3]))
            return fr_fail(FR_ERROR_FORMAT, "a transform needs 12 numbers");
    if (text_of(r, "path", NULL))
        FR_TRY(find_part(r->package, text_of(r, "path", ""), &use.part));
    return FR_PUSH(*uses, use) ? fr_ok() : fr_out_of_memory();
}

static fr_status read_element(model_reader *r, const char *name) {
    size_t root;
    if (strcmp(name, "vertex") == 0)
        return add_vertex(r);
    if (strcmp(name, "triangle") == 0)
        return add_triangle(r);
    if (strcmp(name, "object") == 0)
        return begin_object(r);
    if (strcmp(name, "component") == 0 && r->in_object)
        return add_use(r, &r->object.components);
    if (strcmp(name, "item") == 0 && r->part == 0)
        return add_use(r, &r->package->build);
    if (strcmp(name, "basematerials") == 0 || strcmp(name, "colorgroup") == 0 ||
        fr_starts_with(name, "texture2d"))
        return begin_group(r);
    if (strcmp(name, "base") == 0 || strcmp(name, "color") == 0 || strcmp(name, "tex2coord") == 0)
        return add_property(r);
    if (strcmp(name, "Relationship") == 0 && fr_ends_with(text_of(r, "Type", ""), "/3dmodel") &&
        !r->package->parts.count)
        return find_part(r->package, text_of(r, "Target", ""), &root);
    if (strcmp(name, "beamlattice") == 0 || strcmp(name, "multiproperties") == 0 ||
        strcmp(name, "compositematerials") == 0)
        fr_warn(r->package->loader, "its `%s` is not drawn", name);
    return fr_ok();
}

static void stop_on_failure(model_reader *r, fr_status status) {
    if (status.code == FR_OK || r->status.code != FR_OK)
        return;
    r->status = fr_fail(status.code, "line %lu: %s", (unsigned long)XML_GetCurrentLineNumber(r->parser),
                        status.message);
    XML_StopParser(r->parser, XML_FALSE);
}

static void on_start(void *user, const char *name, const char **attributes) {
    model_reader *r = user;
    r->attributes = attributes;
    stop_on_failure(r, read_element(r, without_prefix(name)));
}

static void on_end(void *user, const char *name) {
    model_reader *r = user;
    if (!r->in_object || r->status.code != FR_OK || strcmp(without_prefix(name), "object") != 0)
        return;
    stop_on_failure(r, fr_builder_finish(&r->object.meshes));
    if (r->part >= r->package->parts.count || !FR_PUSH(r->package->parts.items[r->part].objects, r->object)) {
        stop_on_failure(r, fr_fail(FR_ERROR_FORMAT, "there is no room for an object here"));
        return;
    }
    r->object = (fr_3mf_object){0};
    r->in_object = false;
}

static fr_status read_xml(fr_3mf_package *package, const char *path, size_t part) {
    fr_bytes xml = {0};
    FR_TRY(fr_unzip(package->loader, package->archive, path, &xml));
    model_reader r = {.package = package, .part = part, .parser = XML_ParserCreate(NULL)};
    if (r.parser) {
        XML_SetUserData(r.parser, &r);
        XML_SetElementHandler(r.parser, on_start, on_end);
        // In pieces, or Expat would copy it all.
        for (size_t at = 0, piece = 1 << 20; at <= xml.size && r.status.code == FR_OK; at += piece)
            if (XML_Parse(r.parser, xml.data + at, (int)FR_MIN(piece, xml.size - at),
                          at + piece > xml.size) != XML_STATUS_OK)
                stop_on_failure(&r, fr_fail(FR_ERROR_FORMAT, "the XML is damaged: %s",
                                            XML_ErrorString(XML_GetErrorCode(r.parser))));
        XML_ParserFree(r.parser);
    }
    for (size_t i = 0; i < r.groups.count; i++)
        free(r.groups.items[i].entries.items);
    free(r.groups.items);
    fr_builder_free(&r.object.meshes);
    free(r.object.components.items);
    free(xml.data);
    return r.parser ? fr_status_about(path, r.status) : fr_out_of_memory();
}

fr_status fr_3mf_find_root(fr_3mf_package *package) {
    const fr_status status = read_xml(package, "_rels/.rels", SIZE_MAX);
    size_t root;
    if (status.code != FR_OK && status.code != FR_ERROR_FILE)
        return status;
    return package->parts.count ? fr_ok() : find_part(package, "3D/3dmodel.model", &root);
}

fr_status fr_3mf_read_part(fr_3mf_package *package, size_t part) {
    const fr_3mf_part named = package->parts.items[part]; // a copy, since the list may grow
    return read_xml(package, named.path, part);
}
