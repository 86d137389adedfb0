// A mesh's primitives: their indices, and what their modes make of those.
#include "formats/gltf/primitive.h"

#include <stdlib.h>

enum { POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN };

static fr_status open_draco(gltf_primitive *p, const json_t *draco, const gltf_accessor *positions,
                            size_t *index_count) {
    if (!FRUSTA_DRACO) // it may have plain data too
        return positions->data
                   ? fr_ok()
                   : fr_fail(FR_ERROR_UNSUPPORTED,
                             "it is compressed with Draco, which this build lacks; " FR_BUILD_WITH(
                                 "draco", "libdraco-dev"));
    gltf_span packed = {0};
    size_t stride;
    FR_TRY(gltf_view(p->g, json_object_get(draco, "bufferView"), &packed, &stride));
    FR_TRY(fr_allow_growth(p->g->loader, (double)(positions->count * sizeof(float[3]) + packed.size)));
    p->draco = fr_draco_decode(packed.data, packed.size, &p->all_vertices, index_count);
    p->draco_attributes = json_object_get(draco, "attributes");
    return p->draco ? fr_ok() : fr_fail(FR_ERROR_FORMAT, "its Draco data is damaged");
}

// As the file lists them, before the mode is applied.
static fr_status read_indices(gltf_primitive *p) {
    const json_t *draco = gltf_extension(p->source, "KHR_draco_mesh_compression");
    const json_t *listed = json_object_get(p->source, "indices");
    gltf_accessor positions, indices = {0};
    size_t from_draco = 0;
    FR_TRY(gltf_open_accessor(p->g, json_object_get(p->attributes, "POSITION"), 3, 3, &positions));
    p->all_vertices = positions.count;
    if (draco)
        FR_TRY(open_draco(p, draco, &positions, &from_draco));
    if (listed && !p->draco)
        FR_TRY(gltf_open_accessor(p->g, listed, 1, 1, &indices));
    size_t count = p->all_vertices;
    if (from_draco)
        count = from_draco;
    else if (indices.width)
        count = indices.count;
    FR_TRY(fr_allow_growth(p->g->loader, (double)(count * sizeof(uint32_t))));
    p->mesh.indices = calloc(count + 1, sizeof(uint32_t));
    if (!p->mesh.indices)
        return fr_out_of_memory();
    p->mesh.index_count = (uint32_t)count;
    if (from_draco)
        fr_draco_indices(p->draco, p->mesh.indices);
    else if (indices.width)
        gltf_read_indices(&indices, p->mesh.indices);
    else
        for (uint32_t i = 0; i < count; i++)
            p->mesh.indices[i] = i;
    return fr_ok();
}

// Which of the listed indices a corner of the plain list is.
static size_t listed_corner(size_t mode, size_t corner, size_t listed) {
    const size_t triangle = corner / 3, k = corner % 3;
    switch (mode) {
    case TRIANGLE_STRIP: return triangle + (triangle % 2 && k ? 3 - k : k); // every second one runs backward
    case TRIANGLE_FAN: return k == 2 ? 0 : triangle + 1 + k;
    default: return (corner + 1) / 2 % listed;
    }
}

static fr_status apply_mode(gltf_primitive *p, size_t mode) {
    fr_stored_mesh *mesh = &p->mesh;
    if (mode == POINTS)
        mesh->primitive = FR_POINTS;
    else
        mesh->primitive = mode < TRIANGLES ? FR_LINES : FR_TRIANGLES;
    const size_t listed = mesh->index_count, each = fr_corner_count(mesh->primitive);
    if (mode == POINTS || mode == LINES || mode == TRIANGLES || listed < each) {
        mesh->index_count -= (uint32_t)(listed % each);
        return fr_ok();
    }
    const size_t primitives = mode == LINE_LOOP ? listed : listed + 1 - each;
    if (primitives > FR_MAX_PRIMITIVES)
        return fr_fail(FR_ERROR_LIMIT, "it has more than the limit of %u primitives", FR_MAX_PRIMITIVES);
    FR_TRY(fr_allow_growth(p->g->loader, (double)(primitives * each * sizeof(uint32_t))));
    uint32_t *indices = calloc(primitives * each + 1, sizeof *indices);
    if (!indices)
        return fr_out_of_memory();
    for (size_t corner = 0; corner < primitives * each; corner++)
        indices[corner] = mesh->indices[listed_corner(mode, corner, listed)];
    free(mesh->indices);
    mesh->indices = indices;
    mesh->index_count = (uint32_t)(primitives * each);
    return fr_ok();
}

// Many primitives may share one large accessor, so each takes only its own stretch.
static fr_status narrow_to_used_vertices(gltf_primitive *p) {
    uint32_t lowest = UINT32_MAX, highest = 0, *indices = p->mesh.indices;
    for (size_t i = 0; i < p->mesh.index_count; i++) {
        lowest = FR_MIN(lowest, indices[i]);
        highest = FR_MAX(highest, indices[i]);
    }
    if (highest >= p->all_vertices)
        return fr_fail(FR_ERROR_FORMAT, "the index %u is out of range: it has %zu vertices", highest,
                       p->all_vertices);
    for (size_t i = 0; lowest && i < p->mesh.index_count; i++)
        indices[i] -= lowest;
    p->first_vertex = lowest;
    p->mesh.vertex_count = highest - lowest + 1;
    return fr_ok();
}

static fr_status read_primitive(gltf_primitive *p, gltf_mesh *mesh) {
    size_t mode;
    FR_TRY(gltf_count(p->source, "mode", TRIANGLES, &mode));
    if (mode > TRIANGLE_FAN)
        return fr_fail(FR_ERROR_FORMAT, "its mode, %zu, is none of glTF's", mode);
    if (json_object_get(p->attributes, "POSITION")) {
        FR_TRY(read_indices(p));
        FR_TRY(apply_mode(p, p->draco && mode >= TRIANGLES ? TRIANGLES : mode));
    }
    if (!p->mesh.index_count) {
        fr_warn(p->g->loader, "a primitive with no POSITION, or with too few vertices, is not drawn");
        return fr_ok();
    }
    const gltf_material *material = NULL;
    FR_TRY(narrow_to_used_vertices(p));
    FR_TRY(gltf_use_material(p->g, gltf_material_of(p->g, p->source), &material));
    FR_TRY(gltf_read_vertices(p, material));
    mesh->target_count = FR_MAX(mesh->target_count, p->mesh.target_count);
    const gltf_part part = {
        .mesh = fr_scene_adopt_mesh(p->g->loader->scene, &p->mesh),
        .material = material->id,
    };
    return FR_PUSH(mesh->parts, part) ? p->g->loader->scene->failure : fr_out_of_memory();
}

fr_status gltf_read_mesh(gltf_reader *g, size_t index) {
    const json_t *primitives = json_object_get(json_array_get(gltf_list(g, "meshes"), index), "primitives");
    fr_status status = fr_ok();
    for (size_t i = 0; i < json_array_size(primitives) && status.code == FR_OK; i++) {
        gltf_primitive p = {.g = g, .source = json_array_get(primitives, i)};
        p.attributes = json_object_get(p.source, "attributes");
        status = read_primitive(&p, &g->meshes[index]);
        fr_draco_free(p.draco);
        fr_mesh_free(&p.mesh);
    }
    return gltf_about("mesh", index, status);
}
