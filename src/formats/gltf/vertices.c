// A primitive's attributes and morph targets, as floats whatever the file stores.
#include "formats/gltf/primitive.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_JOINT_SETS = 8 };

static fr_status allocate(const gltf_primitive *p, size_t stride, void *array_pointer) {
    FR_TRY(fr_allow_growth(p->g->loader, (double)stride * p->mesh.vertex_count));
    void *array = calloc(p->mesh.vertex_count, stride);
    memcpy(array_pointer, &array, sizeof array);
    return array ? fr_ok() : fr_out_of_memory();
}

static fr_status read_compressed(const gltf_primitive *p, const char *name, gltf_accessor accessor,
                                 float *values, size_t stride) {
    size_t id;
    FR_TRY(gltf_count(p->draco_attributes, name, 0, &id));
    FR_TRY(fr_allow_growth(p->g->loader, (double)(p->all_vertices * accessor.width * sizeof(float))));
    float *decoded = calloc(p->all_vertices * accessor.width, sizeof *decoded);
    const bool found = decoded && fr_draco_attribute(p->draco, (uint32_t)id, accessor.width, decoded);
    for (size_t i = 0; found && i < p->mesh.vertex_count * accessor.width; i++) {
        const float value = decoded[p->first_vertex * accessor.width + i];
        values[i / accessor.width * stride + i % accessor.width] =
            accessor.largest > 0 ? (float)fmax(value / accessor.largest, -1) : value;
    }
    free(decoded);
    return found ? fr_ok() : fr_fail(FR_ERROR_FORMAT, "its Draco data lacks %s", name);
}

// `owner` is the primitive's attributes, or one of its targets.
static fr_status read_into(const gltf_primitive *p, const json_t *owner, const char *name, size_t least_width,
                           size_t width, float *values, size_t stride) {
    gltf_accessor accessor;
    FR_TRY(fr_status_about(
        name, gltf_open_accessor(p->g, json_object_get(owner, name), least_width, width, &accessor)));
    if (owner == p->attributes && json_object_get(p->draco_attributes, name))
        return read_compressed(p, name, accessor, values, stride);
    if (accessor.count < p->all_vertices)
        return fr_fail(FR_ERROR_FORMAT, "it has %zu positions but %zu of %s", p->all_vertices, accessor.count,
                       name);
    gltf_read_floats(&accessor, p->first_vertex, p->mesh.vertex_count, values, stride);
    return fr_ok();
}

// Leaves *values NULL where there is no such attribute.
static fr_status read_attribute(const gltf_primitive *p, const char *name, size_t width, float **values) {
    if (!json_object_get(p->attributes, name))
        return fr_ok();
    FR_TRY(allocate(p, width * sizeof(float), (void *)values));
    return read_into(p, p->attributes, name, width, width, *values, width);
}

// glTF's colours are linear, and ours sRGB. *linear is for the caller to free.
static fr_status read_colors(gltf_primitive *p, float **linear) {
    const size_t count = 4 * (size_t)p->mesh.vertex_count;
    FR_TRY(allocate(p, sizeof(float[4]), (void *)linear));
    FR_TRY(allocate(p, 4, (void *)&p->mesh.colors));
    for (size_t i = 3; i < count; i += 4)
        (*linear)[i] = 1;
    FR_TRY(read_into(p, p->attributes, "COLOR_0", 3, 4, *linear, 4));
    for (size_t i = 0; i < count; i++)
        p->mesh.colors[i] = fr_to_byte(i % 4 == 3 ? (*linear)[i] : fr_linear_to_srgb(fminf((*linear)[i], 1)));
    return fr_ok();
}

typedef struct set_name {
    char text[32];
} set_name;

static set_name name_of(const char *kind, int set) {
    set_name name;
    snprintf(name.text, sizeof name.text, "%s_%d", kind, set);
    return name;
}

// *numbers is for the caller to free.
static fr_status read_joints(gltf_primitive *p, float **numbers) {
    int sets = 0;
    while (sets < MOST_JOINT_SETS && json_object_get(p->attributes, name_of("JOINTS", sets).text) &&
           json_object_get(p->attributes, name_of("WEIGHTS", sets).text))
        sets++;
    if (sets == 0)
        return fr_ok();
    const size_t influences = p->mesh.influences = 4 * (uint32_t)sets;
    FR_TRY(allocate(p, influences * sizeof(float), (void *)numbers));
    FR_TRY(allocate(p, influences * sizeof(float), (void *)&p->mesh.weights));
    FR_TRY(allocate(p, influences * sizeof(uint16_t), (void *)&p->mesh.joints));
    for (int set = 0; set < sets; set++) {
        FR_TRY(read_into(p, p->attributes, name_of("JOINTS", set).text, 4, 4, *numbers + (ptrdiff_t)4 * set,
                         influences));
        FR_TRY(read_into(p, p->attributes, name_of("WEIGHTS", set).text, 4, 4,
                         p->mesh.weights + (ptrdiff_t)4 * set, influences));
    }
    for (size_t i = 0; i < influences * p->mesh.vertex_count; i++)
        p->mesh.joints[i] =
            (*numbers)[i] >= 0 && (*numbers)[i] < UINT16_MAX ? (uint16_t)(*numbers)[i] : UINT16_MAX;
    return fr_ok();
}

static fr_status read_targets(gltf_primitive *p) {
    static const char *const names[] = {"POSITION", "NORMAL", "TANGENT"};
    float **const arrays[] = {&p->mesh.target_positions, &p->mesh.target_normals, &p->mesh.target_tangents};
    const json_t *targets = json_object_get(p->source, "targets");
    const size_t count = p->mesh.target_count = (uint32_t)json_array_size(targets);
    for (size_t i = 0; i < count; i++) {
        const json_t *target = json_array_get(targets, i);
        for (size_t kind = 0; kind < FR_COUNT(names); kind++) {
            const bool present = json_object_get(target, names[kind]);
            if (!*arrays[kind] && (present || kind == 0))
                FR_TRY(allocate(p, count * sizeof(float[3]), (void *)arrays[kind]));
            if (present)
                FR_TRY(gltf_about("morph target", i,
                                  read_into(p, target, names[kind], 3, 3, *arrays[kind] + 3 * i, 3 * count)));
        }
        if (json_object_get(target, "COLOR_0") || json_object_get(target, "TEXCOORD_0"))
            fr_warn(p->g->loader, "the morphing of colours and texture coordinates is not drawn");
    }
    return fr_ok();
}

fr_status gltf_read_vertices(gltf_primitive *p, const gltf_material *material) {
    fr_stored_mesh *mesh = &p->mesh;
    FR_TRY(read_attribute(p, "POSITION", 3, &mesh->positions));
    FR_TRY(read_attribute(p, "NORMAL", 3, &mesh->normals));
    FR_TRY(read_attribute(p, "TANGENT", 4, &mesh->tangents));
    FR_TRY(read_attribute(p, name_of("TEXCOORD", FR_MAX(material->uv_sets[0], 0)).text, 2, &mesh->uvs));
    FR_TRY(read_attribute(p, name_of("TEXCOORD", material->uv_sets[1]).text, 2, &mesh->second_uvs));
    mesh->faceted = !mesh->normals;
    float *colors = NULL, *joints = NULL;
    fr_status status = json_object_get(p->attributes, "COLOR_0") ? read_colors(p, &colors) : fr_ok();
    free(colors);
    if (status.code == FR_OK)
        status = read_joints(p, &joints);
    free(joints);
    return status.code == FR_OK ? read_targets(p) : status;
}
