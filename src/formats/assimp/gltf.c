#include "formats/assimp/gltf.h"

#include <stdlib.h>
#include <string.h>

static const json_t *item(const json_t *document, const char *array, const json_t *index) {
    return json_is_integer(index)
               ? json_array_get(json_object_get(document, array), (size_t)json_integer_value(index))
               : NULL;
}

static double number(const json_t *object, const char *key, double fallback) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : fallback;
}

static void read_numbers(const json_t *object, const char *key, double *values, size_t count) {
    const json_t *array = json_object_get(object, key);
    for (size_t i = 0; json_array_size(array) == count && i < count; i++)
        values[i] = json_number_value(json_array_get(array, i));
}

const json_t *fr_gltf_roots(const json_t *document) {
    return json_object_get(json_array_get(json_object_get(document, "scenes"),
                                          (size_t)json_integer_value(json_object_get(document, "scene"))),
                           "nodes");
}

const json_t *fr_gltf_node(const json_t *document, const json_t *indices, size_t position) {
    return item(document, "nodes", json_array_get(indices, position));
}

fr_mat4 fr_gltf_transform(const json_t *node) {
    double t[3] = {0, 0, 0}, q[4] = {0, 0, 0, 1}, s[3] = {1, 1, 1};
    double columns[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    read_numbers(node, "matrix", columns, 16);
    read_numbers(node, "translation", t, 3);
    read_numbers(node, "rotation", q, 4);
    read_numbers(node, "scale", s, 3);
    if (json_object_get(node, "matrix"))
        return fr_mat4_transpose(fr_mat4_from_rows(columns));
    fr_vec3 axis = fr_v3(q[0], q[1], q[2]);
    fr_mat4 rotation;
    if (fr_rotation(axis, 2 * atan2(fr_length(axis), q[3]), &rotation).code != FR_OK)
        rotation = fr_mat4_identity(); // the quaternion of no turn has no axis
    return fr_mat4_mul(fr_translation(fr_v3(t[0], t[1], t[2])),
                       fr_mat4_mul(rotation, fr_scaling(fr_v3(s[0], s[1], s[2]))));
}

bool fr_gltf_camera(const json_t *document, const json_t *node, fr_scene_camera *camera, size_t *index) {
    const json_t *stored = item(document, "cameras", json_object_get(node, "camera"));
    if (!stored)
        return false;
    *index = (size_t)json_integer_value(json_object_get(node, "camera"));
    *camera = (fr_scene_camera){.camera = {.target = {0, 0, -1}, .up = {0, 1, 0}}};
    const json_t *lens = json_object_get(stored, "orthographic");
    if (lens) {
        double x = fabs(number(lens, "xmag", 0)), y = fabs(number(lens, "ymag", 0));
        camera->camera.volume =
            fr_orthographic(-x, x, -y, y, number(lens, "znear", 0), number(lens, "zfar", 0));
    } else {
        lens = json_object_get(stored, "perspective");
        camera->camera.volume = fr_perspective(number(lens, "yfov", 0), number(lens, "aspectRatio", 1),
                                               number(lens, "znear", 0), number(lens, "zfar", INFINITY));
    }
    const char *name =
        json_string_value(json_object_get(json_object_get(stored, "name") ? stored : node, "name"));
    snprintf(camera->name, sizeof camera->name, "%s", name ? name : "");
    return true;
}

// Assimp walks the nodes by recursion, so a cycle or a very long chain would overflow the stack.
static fr_status check_hierarchy(const json_t *document) {
    const json_t *nodes = json_object_get(document, "nodes");
    size_t count = json_array_size(nodes), *parents = calloc(count + 1, sizeof *parents); // index + 1
    if (!parents)
        return fr_out_of_memory();
    fr_status status = fr_ok();
    for (size_t i = 0; i < count && status.code == FR_OK; i++) {
        const json_t *children = json_object_get(json_array_get(nodes, i), "children");
        for (size_t k = 0; k < json_array_size(children) && status.code == FR_OK; k++) {
            size_t child = (size_t)json_integer_value(json_array_get(children, k));
            if (!fr_gltf_node(document, children, k) || parents[child])
                status = fr_fail(FR_ERROR_FORMAT,
                                 "node %zu has a child that does not exist, or that has another parent", i);
            else
                parents[child] = i + 1;
        }
    }
    for (size_t i = 0; i < count && status.code == FR_OK; i++) {
        int depth = 1;
        for (size_t above = parents[i]; above && depth <= FR_MAX_HIERARCHY_DEPTH; above = parents[above - 1])
            depth++;
        if (depth > FR_MAX_HIERARCHY_DEPTH)
            status =
                fr_fail(FR_ERROR_LIMIT, "node %zu is its own ancestor, or lies past the limit of %d levels",
                        i, FR_MAX_HIERARCHY_DEPTH);
    }
    free(parents);
    return status;
}

static fr_status check_accessor(const json_t *document, const json_t *index, double *count) {
    const json_t *accessor = item(document, "accessors", index);
    if (!accessor)
        return fr_fail(FR_ERROR_FORMAT, "a mesh names an accessor that does not exist");
    const json_t *view = item(document, "bufferViews", json_object_get(accessor, "bufferView"));
    *count = number(accessor, "count", 0);
    if (view && *count > number(view, "byteLength", 0))
        return fr_fail(FR_ERROR_FORMAT,
                       "an accessor promises more than the file holds: %.0f elements in %.0f bytes", *count,
                       number(view, "byteLength", 0));
    if (!(*count >= 1 && *count <= (view ? 3.0 * FR_MAX_PRIMITIVES : FR_MAX_PRIMITIVES / 10.0)))
        return fr_fail(FR_ERROR_LIMIT, "an accessor has %.0f elements, which is none or past the limit",
                       *count);
    return fr_ok();
}

static fr_status check_primitive(fr_loader *loader, const json_t *document, const json_t *primitive) {
    enum { FLOAT = 5126 };
    static const double fewest_corners[] = {1, 2, 2, 2, 3, 3, 3}; // by mode
    json_t *attributes = json_object_get(primitive, "attributes");
    double vertices = 0, corners = 0, mode = number(primitive, "mode", 4);
    if (!json_object_get(attributes, "POSITION"))
        return fr_fail(FR_ERROR_FORMAT, "a mesh has no POSITION attribute");
    FR_TRY(check_accessor(document, json_object_get(attributes, "POSITION"), &vertices));
    for (void *at = json_object_iter(attributes); at; at = json_object_iter_next(attributes, at)) {
        const char *name = json_object_iter_key(at);
        FR_TRY(check_accessor(document, json_object_iter_value(at), &corners));
        if (corners != vertices)
            return fr_fail(FR_ERROR_FORMAT, "a mesh has %.0f positions but %.0f of %s", vertices, corners,
                           name);
        if (fr_starts_with(name, "TEXCOORD") &&
            number(item(document, "accessors", json_object_iter_value(at)), "componentType", 0) != FLOAT)
            fr_warn(loader, "texture coordinates that are stored as integers are not drawn right");
    }
    if (json_object_get(primitive, "indices"))
        FR_TRY(check_accessor(document, json_object_get(primitive, "indices"), &corners));
    if (!(mode >= 0 && mode <= 6) || corners < fewest_corners[(int)mode])
        return fr_fail(FR_ERROR_FORMAT, "a mesh of mode %g with %.0f vertices makes no primitive", mode,
                       corners);
    if (json_object_get(primitive, "targets"))
        fr_warn(loader, "morph targets are not drawn");
    return fr_ok();
}

static fr_status check_extensions(fr_loader *loader, const json_t *document) {
    const json_t *used = json_object_get(document, "extensionsUsed"),
                 *required = json_object_get(document, "extensionsRequired");
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *name = json_string_value(json_array_get(required, i));
        if (name && (fr_ends_with(name, "_mesh_quantization") || fr_ends_with(name, "_meshopt_compression")))
            return fr_fail(FR_ERROR_FORMAT,
                           "its geometry needs %s, which is not supported; export it without", name);
    }
    for (size_t i = 0; i < json_array_size(used); i++) {
        const char *name = json_string_value(json_array_get(used, i));
        if (name && strcmp(name, "KHR_texture_transform") != 0 && strcmp(name, "KHR_materials_unlit") != 0 &&
            strcmp(name, "KHR_draco_mesh_compression") != 0)
            fr_warn(loader, "extension %s is not drawn", name);
    }
    return fr_ok();
}

static fr_status check_document(fr_loader *loader, const json_t *document) {
    const char *version = json_string_value(json_object_get(json_object_get(document, "asset"), "version"));
    if (!version || version[0] != '2')
        return fr_fail(FR_ERROR_FORMAT, "this is not glTF 2: its asset.version is %s",
                       version ? version : "missing");
    FR_TRY(check_extensions(loader, document));
    FR_TRY(check_hierarchy(document));
    const json_t *meshes = json_object_get(document, "meshes"), *roots = fr_gltf_roots(document);
    for (size_t i = 0; i < json_array_size(meshes); i++) {
        const json_t *primitives = json_object_get(json_array_get(meshes, i), "primitives");
        for (size_t k = 0; k < json_array_size(primitives); k++)
            FR_TRY(check_primitive(loader, document, json_array_get(primitives, k)));
    }
    if (json_array_size(meshes) == 0 || json_array_size(roots) == 0)
        return fr_fail(FR_ERROR_FORMAT, "the file holds no geometry: it has no scene with meshes");
    if (json_array_size(json_object_get(document, "scenes")) > 1)
        fr_warn(loader, "scenes other than the default one are not drawn");
    return fr_ok();
}

fr_status fr_gltf_open(fr_loader *loader, const fr_bytes *bytes, json_t **document) {
    const char *text = bytes->data;
    size_t length = bytes->size;
    if (strncmp(text, "glTF", 4) == 0) {
        // Five 32-bit words: magic, version, the file's length, and the first chunk's length and type.
        const size_t header = 20;
        if (length >= header && fr_load_le32(text + 4) != 2)
            return fr_fail(FR_ERROR_FORMAT, "this is not glTF 2: its version is %u", fr_load_le32(text + 4));
        if (length < header || fr_load_le32(text + 8) > length || fr_load_le32(text + 12) > length - header)
            return fr_fail(FR_ERROR_FORMAT,
                           "the file ends early, at byte %zu: the header promises more than the file holds",
                           length);
        length = fr_load_le32(text + 12);
        text += header;
    }
    json_error_t error;
    *document = json_loadb(text, length, JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL, &error);
    if (!*document)
        return fr_fail(FR_ERROR_FORMAT, "its JSON is broken on line %d: %s", error.line, error.text);
    return check_document(loader, *document);
}
