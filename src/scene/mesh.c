// Copies and checks a mesh, and derives what it lacks.
#include "scene/mesh.h"

#include "scene/weld.h"

#include <stdlib.h>

fr_vertex_array fr_mesh_vertex_array(fr_stored_mesh *mesh, int index) {
    const size_t xyz = sizeof(float[3]), offsets = mesh->target_count * xyz;
    const fr_vertex_array arrays[FR_VERTEX_ARRAYS] = {
        {&mesh->positions, xyz},
        {&mesh->normals, xyz},
        {&mesh->uvs, sizeof(float[2])},
        {&mesh->second_uvs, sizeof(float[2])},
        {&mesh->tangents, sizeof(float[4])},
        {&mesh->colors, 4},
        {&mesh->joints, mesh->influences * sizeof(uint16_t)},
        {&mesh->weights, mesh->influences * sizeof(float)},
        {&mesh->target_positions, offsets},
        {&mesh->target_normals, offsets},
        {&mesh->target_tangents, offsets},
    };
    return arrays[index];
}

void fr_mesh_free(fr_stored_mesh *mesh) {
    for (int i = 0; i < FR_VERTEX_ARRAYS; i++)
        free(fr_array_data(fr_mesh_vertex_array(mesh, i)));
    free(mesh->indices);
    free(mesh->clusters.boxes);
    for (size_t i = 0; i < mesh->lod_groups.count; i++)
        free(mesh->lod_groups.items[i].clusters.boxes);
    free(mesh->lod_groups.items);
    free(mesh->reach.joints.items);
    free(mesh->reach.joints_end);
    free(mesh->reach.offsets);
    *mesh = (fr_stored_mesh){0};
}

fr_status fr_mesh_copy(const fr_mesh *source, fr_stored_mesh *mesh) {
    const size_t count = source ? source->vertex_count : 0;
    *mesh = (fr_stored_mesh){0};
    if (count == 0 || !source->positions || (unsigned)source->primitive > FR_POINTS)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a mesh needs positions, and triangles, lines or points as its primitive");
    if (source->influences % 4 || !source->influences != !source->joints ||
        !source->influences != !source->weights || !source->target_count != !source->target_positions)
        return fr_fail(FR_ERROR_ARGUMENT, "joints and weights need a multiple of 4 as `influences`, and "
                                          "morph targets need a count and positions");
    *mesh = (fr_stored_mesh){
        .primitive = source->primitive,
        .origin = source->origin,
        .vertex_count = source->vertex_count,
        .index_count = source->indices ? source->index_count : source->vertex_count,
        .influences = source->influences,
        .target_count = source->target_count,
        .faceted = source->faceted,
        .indices = source->indices ? fr_duplicate(source->indices, source->index_count * sizeof(uint32_t))
                                   : malloc(count * sizeof(uint32_t)),
    };
    const void *const originals[FR_VERTEX_ARRAYS] = {
        source->positions,      source->normals,        source->uvs,
        source->second_uvs,     source->tangents,       source->colors,
        source->joints,         source->weights,        source->target_positions,
        source->target_normals, source->target_tangents};
    bool copied = mesh->indices;
    for (int i = 0; i < FR_VERTEX_ARRAYS; i++) {
        const fr_vertex_array array = fr_mesh_vertex_array(mesh, i);
        void *copy = array.stride ? fr_duplicate(originals[i], count * array.stride) : NULL;
        memcpy(array.pointer, &copy, sizeof copy);
        copied &= copy || !originals[i] || !array.stride;
    }
    for (uint32_t i = 0; copied && !source->indices && i < count; i++)
        mesh->indices[i] = i;
    return copied ? fr_ok() : fr_out_of_memory();
}

static fr_status check(const fr_stored_mesh *mesh) {
    uint32_t corners = fr_corner_count(mesh->primitive);
    if (mesh->index_count == 0 || mesh->index_count % corners)
        return fr_fail(FR_ERROR_FORMAT, "a mesh has %u indices, which is not a whole number of primitives",
                       mesh->index_count);
    if (mesh->index_count / corners > FR_MAX_PRIMITIVES)
        return fr_fail(FR_ERROR_LIMIT, "a mesh has more than the limit of %u primitives", FR_MAX_PRIMITIVES);
    for (size_t i = 0; i < mesh->index_count; i++)
        if (mesh->indices[i] >= mesh->vertex_count)
            return fr_fail(FR_ERROR_FORMAT, "a mesh uses vertex index %u, but has %u vertices",
                           mesh->indices[i], mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        if (!fr_is_finite(fr_add(mesh->origin, fr_load3(mesh->positions, i))))
            return fr_fail(FR_ERROR_FORMAT,
                           "a vertex position is not a finite number: NaN, infinite or past 3e38");
    }
    if (!fr_all_finite(mesh->uvs, 2 * (size_t)mesh->vertex_count) ||
        !fr_all_finite(mesh->second_uvs, 2 * (size_t)mesh->vertex_count))
        return fr_fail(FR_ERROR_FORMAT, "a texture coordinate is not a finite number");
    if (!fr_all_finite(mesh->target_positions, 3 * (size_t)mesh->target_count * mesh->vertex_count))
        return fr_fail(FR_ERROR_FORMAT, "a morph target's position is not a finite number");
    return fr_ok();
}

// Makes the given normals unit long. False when some have no direction, as exporters leave them at times.
static bool normalize_given_normals(fr_stored_mesh *mesh) {
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        fr_vec3 normal = fr_load3(mesh->normals, i);
        if (!fr_is_finite(normal) || fr_dot(normal, normal) == 0)
            return false;
        fr_store3(mesh->normals, i, fr_normalize(normal));
    }
    return true;
}

// The shader lights the side that the winding shows, so normals that oppose the winding would give black.
static void match_normals_to_winding(fr_stored_mesh *mesh) {
    const size_t samples = 1000, stride = 3 * (mesh->index_count / 3 / samples + 1);
    double agreement = 0;
    for (size_t corner = 0; corner < mesh->index_count; corner += stride)
        agreement += fr_dot(fr_normalize(fr_face_normal(mesh, corner)),
                            fr_load3(mesh->normals, mesh->indices[corner]));
    for (size_t i = 0; agreement < 0 && i < 3 * (size_t)mesh->vertex_count; i++)
        mesh->normals[i] = -mesh->normals[i];
}

static bool settle_normals(fr_stored_mesh *mesh) {
    if (mesh->normals) {
        match_normals_to_winding(mesh);
        return true;
    }
    fr_welder welder = {0};
    uint32_t *welded = malloc(mesh->vertex_count * sizeof *welded);
    bool ok = welded && fr_welder_reserve(&welder, mesh->vertex_count);
    for (uint32_t i = 0; ok && i < mesh->vertex_count; i++) {
        welded[i] = i;
        ok = fr_weld(&welder, &mesh->positions[3 * (size_t)i], &welded[i]);
    }
    free(welder.slots);
    ok = ok && fr_mesh_make_normals(mesh, welded);
    free(welded);
    return ok;
}

bool fr_bound_clusters(const float *positions, const uint32_t *indices, size_t index_count,
                       size_t cluster_corners, fr_bvh *clusters) {
    if (!fr_bvh_resize(clusters, (index_count + cluster_corners - 1) / cluster_corners))
        return false;
    for (size_t leaf = 0; leaf < clusters->leaf_count; leaf++) {
        float low[3] = {INFINITY, INFINITY, INFINITY};
        float high[3] = {-INFINITY, -INFINITY, -INFINITY};
        for (size_t corner = leaf * cluster_corners;
             corner < FR_MIN((leaf + 1) * cluster_corners, index_count); corner++) {
            const float *position = &positions[3 * (size_t)indices[corner]];
            for (int axis = 0; axis < 3; axis++) {
                low[axis] = FR_MIN(low[axis], position[axis]);
                high[axis] = FR_MAX(high[axis], position[axis]);
            }
        }
        clusters->boxes[leaf] = (fr_box){fr_load3(low, 0), fr_load3(high, 0)};
    }
    fr_bvh_refit(clusters);
    return true;
}

static void drop_unless(bool sound, float **array) {
    if (!sound) {
        free(*array);
        *array = NULL;
    }
}

fr_status fr_mesh_prepare(fr_stored_mesh *mesh) {
    FR_TRY(check(mesh));
    // The shaders can do without these, so a damaged one costs no more than itself.
    const size_t offsets = 3 * (size_t)mesh->target_count * mesh->vertex_count;
    drop_unless(mesh->normals && normalize_given_normals(mesh), &mesh->normals);
    drop_unless(mesh->normals && fr_all_finite(mesh->tangents, 4 * (size_t)mesh->vertex_count),
                &mesh->tangents);
    drop_unless(mesh->normals && fr_all_finite(mesh->target_normals, offsets), &mesh->target_normals);
    drop_unless(mesh->tangents && fr_all_finite(mesh->target_tangents, offsets), &mesh->target_tangents);
    const size_t cluster_corners = (size_t)FR_CLUSTER_SIZE * fr_corner_count(mesh->primitive);
    if (!fr_bound_clusters(mesh->positions, mesh->indices, mesh->index_count, cluster_corners,
                           &mesh->clusters) ||
        (mesh->primitive == FR_TRIANGLES && !settle_normals(mesh)))
        return fr_out_of_memory();
    return fr_mesh_measure_reach(mesh);
}
