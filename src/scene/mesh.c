#include "scene/mesh.h"

#include "scene/weld.h"

#include <stdlib.h>

void fr_mesh_free(fr_stored_mesh *mesh) {
    free(mesh->positions);
    free(mesh->normals);
    free(mesh->uvs);
    free(mesh->colors);
    free(mesh->indices);
    free(mesh->runs.boxes);
    *mesh = (fr_stored_mesh){0};
}

fr_status fr_mesh_copy(const fr_mesh *source, fr_stored_mesh *mesh) {
    const size_t count = source ? source->vertex_count : 0;
    *mesh = (fr_stored_mesh){0};
    if (count == 0 || !source->positions || (unsigned)source->primitive > FR_POINTS)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a mesh needs positions, and triangles, lines or points as its primitive");
    *mesh = (fr_stored_mesh){
        .primitive = source->primitive,
        .origin = source->origin,
        .vertex_count = source->vertex_count,
        .index_count = source->indices ? source->index_count : source->vertex_count,
        .positions = fr_duplicate(source->positions, count * 3 * sizeof(float)),
        .normals = fr_duplicate(source->normals, count * 3 * sizeof(float)),
        .uvs = fr_duplicate(source->uvs, count * 2 * sizeof(float)),
        .colors = fr_duplicate(source->colors, count * 4),
        .indices = source->indices ? fr_duplicate(source->indices, source->index_count * sizeof(uint32_t))
                                   : malloc(count * sizeof(uint32_t)),
    };
    if (!mesh->positions || !mesh->indices || !mesh->normals != !source->normals ||
        !mesh->uvs != !source->uvs || !mesh->colors != !source->colors)
        return fr_out_of_memory();
    for (uint32_t i = 0; !source->indices && i < count; i++)
        mesh->indices[i] = i;
    return fr_ok();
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
        if (mesh->uvs && !(isfinite(mesh->uvs[2 * i]) && isfinite(mesh->uvs[2 * i + 1])))
            return fr_fail(FR_ERROR_FORMAT, "a texture coordinate is not a finite number");
    }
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

static bool derive_from_surface(fr_stored_mesh *mesh) {
    fr_welder welder = {0};
    uint32_t *welded = malloc(mesh->vertex_count * sizeof *welded);
    bool ok = welded && fr_welder_reserve(&welder, mesh->vertex_count);
    for (uint32_t i = 0; ok && i < mesh->vertex_count; i++) {
        welded[i] = i;
        ok = fr_weld(&welder, &mesh->positions[3 * (size_t)i], &welded[i]);
    }
    free(welder.slots);
    mesh->solid = ok && fr_mesh_is_solid(mesh, welded);
    if (mesh->normals)
        match_normals_to_winding(mesh);
    else
        ok = ok && fr_mesh_make_normals(mesh, welded);
    free(welded);
    return ok;
}

static bool bound_runs(fr_stored_mesh *mesh) {
    size_t primitives = mesh->index_count / fr_corner_count(mesh->primitive);
    if (!fr_box_tree_resize(&mesh->runs, (primitives + FR_RUN_LENGTH - 1) / FR_RUN_LENGTH))
        return false;
    for (size_t leaf = 0; leaf < mesh->runs.leaf_count; leaf++) {
        float low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
        fr_run run = fr_mesh_run(mesh, leaf);
        for (size_t corner = run.first; corner < run.end; corner++) {
            const float *position = &mesh->positions[3 * (size_t)mesh->indices[corner]];
            for (int axis = 0; axis < 3; axis++) {
                low[axis] = FR_MIN(low[axis], position[axis]);
                high[axis] = FR_MAX(high[axis], position[axis]);
            }
        }
        mesh->runs.boxes[leaf] = (fr_box){fr_load3(low, 0), fr_load3(high, 0)};
    }
    fr_box_tree_refit(&mesh->runs);
    return true;
}

fr_status fr_mesh_prepare(fr_stored_mesh *mesh) {
    FR_TRY(check(mesh));
    if (mesh->normals && !normalize_given_normals(mesh)) {
        free(mesh->normals);
        mesh->normals = NULL;
    }
    if (!bound_runs(mesh) || (mesh->primitive == FR_TRIANGLES && !derive_from_surface(mesh)))
        return fr_out_of_memory();
    return fr_ok();
}
