// Normals for a mesh that has none: smooth over curves, sharp at creases.
//
// Most points of a fine mesh lie on a gentle curve, and get the area-weighted mean of their faces in two
// passes. Only the rest pay for adjacency, and may be split into several vertices.
#include "scene/mesh.h"

#include <stdlib.h>
#include <string.h>

static const double GENTLE_COSINE = 0.985; // every face within 10° of the mean
static const double CREASE_COSINE = 0.766; // faces that meet at more than 40°
enum { MOST_NEIGHBOURS = 64 };             // keeps the hub of a huge fan from costing quadratic time

typedef struct normal_work {
    fr_stored_mesh *mesh;
    const uint32_t *welded;
    uint32_t *fan_end; // per point: where its corners end in `fans`; at first, whether it is sharp
    uint32_t *fans;    // the corners at sharp points, grouped by point
    bool *claimed;     // per vertex: some corner has given it its normal
    struct split {
        uint32_t source;
        float normal[3];
    } * splits; // the vertices to add
    size_t split_count;
} normal_work;

static void average_faces(const normal_work *work) {
    fr_stored_mesh *mesh = work->mesh;
    double radius = fr_box_radius(fr_bvh_bounds(&mesh->clusters));
    double scale = radius > 0 ? 1 / (radius * radius) : 0; // keeps areas within float's range at any size
    for (size_t corner = 0; corner < mesh->index_count; corner += 3) {
        fr_vec3 face = fr_mul(fr_face_normal(mesh, corner), scale);
        for (size_t k = 0; k < 3; k++) {
            uint32_t point = work->welded[mesh->indices[corner + k]];
            fr_store3(mesh->normals, point, fr_add(fr_load3(mesh->normals, point), face));
        }
    }
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        fr_vec3 sum = fr_load3(mesh->normals, work->welded[i]);
        fr_store3(mesh->normals, i, fr_dot(sum, sum) > 0 ? fr_normalize(sum) : fr_v3(0, 1, 0));
    }
}

static bool mark_sharp_points(const normal_work *work) {
    const fr_stored_mesh *mesh = work->mesh;
    bool any = false;
    for (size_t corner = 0; corner < mesh->index_count; corner += 3) {
        fr_vec3 face = fr_face_normal(mesh, corner);
        double least = GENTLE_COSINE * fr_length(face);
        for (size_t k = 0; k < 3; k++) {
            uint32_t vertex = mesh->indices[corner + k];
            if (fr_dot(face, fr_load3(mesh->normals, vertex)) < least) {
                work->fan_end[work->welded[vertex]] = 1;
                any = true;
            }
        }
    }
    return any;
}

// A counting sort of the corners at sharp points. Afterwards point p owns fans[fan_end[p-1]..fan_end[p]].
static bool gather_fans(normal_work *work) {
    const fr_stored_mesh *mesh = work->mesh;
    for (size_t corner = 0; corner < mesh->index_count; corner++) {
        uint32_t *count = &work->fan_end[work->welded[mesh->indices[corner]]];
        *count += *count > 0;
    }
    work->claimed = calloc(mesh->vertex_count, sizeof *work->claimed);
    if (!work->claimed)
        return false;
    uint32_t total = 0;
    for (size_t point = 0; point < mesh->vertex_count; point++) {
        uint32_t count = work->fan_end[point] ? work->fan_end[point] - 1 : 0;
        work->claimed[point] = count > 0; // borrowed, until the fans are filled, to mean "sharp"
        work->fan_end[point] = total;
        total += count;
    }
    work->fans = calloc(total + 1u, sizeof *work->fans);
    work->splits = calloc(total + 1u, sizeof *work->splits);
    if (!work->fans || !work->splits)
        return false;
    for (uint32_t corner = 0; corner < mesh->index_count; corner++) {
        uint32_t point = work->welded[mesh->indices[corner]];
        if (work->claimed[point])
            work->fans[work->fan_end[point]++] = corner;
    }
    memset(work->claimed, 0, mesh->vertex_count * sizeof *work->claimed);
    return true;
}

static double corner_angle(const fr_stored_mesh *mesh, size_t corner) {
    size_t first = corner - corner % 3;
    fr_vec3 at = fr_corner_position(mesh, corner);
    fr_vec3 a = fr_sub(fr_corner_position(mesh, first + (corner + 1) % 3), at);
    fr_vec3 b = fr_sub(fr_corner_position(mesh, first + (corner + 2) % 3), at);
    return atan2(fr_length(fr_cross(a, b)), fr_dot(a, b));
}

// Each corner averages the faces within the crease angle of its own. Weighting them by angle makes the
// result independent of how a face was cut into triangles. Corners keep their old vertex in `indices`,
// which other fans still read, and get the new one in `renumbered`.
static void shade_fan(normal_work *work, const uint32_t *corners, size_t count, uint32_t *renumbered) {
    fr_stored_mesh *mesh = work->mesh;
    fr_vec3 faces[MOST_NEIGHBOURS], normals[MOST_NEIGHBOURS];
    double angles[MOST_NEIGHBOURS];
    for (size_t i = 0; i < count; i++) {
        faces[i] = fr_normalize(fr_face_normal(mesh, corners[i] - corners[i] % 3));
        angles[i] = corner_angle(mesh, corners[i]);
    }
    for (size_t i = 0; i < count; i++) {
        fr_vec3 sum = {0};
        for (size_t j = 0; j < count; j++)
            if (fr_dot(faces[i], faces[j]) >= CREASE_COSINE)
                sum = fr_step(sum, faces[j], angles[j]);
        normals[i] = fr_dot(sum, sum) > 0 ? fr_normalize(sum) : fr_v3(0, 1, 0);

        uint32_t vertex = mesh->indices[corners[i]];
        size_t twin = 0;
        while (twin < i &&
               (mesh->indices[corners[twin]] != vertex || fr_dot(normals[twin], normals[i]) < 0.9999))
            twin++;
        if (twin < i) {
            renumbered[corners[i]] = renumbered[corners[twin]];
        } else if (!work->claimed[vertex]) {
            work->claimed[vertex] = true;
            fr_store3(mesh->normals, vertex, normals[i]);
        } else {
            renumbered[corners[i]] = mesh->vertex_count + (uint32_t)work->split_count;
            work->splits[work->split_count].source = vertex;
            fr_store3(work->splits[work->split_count++].normal, 0, normals[i]);
        }
    }
}

// Gives one attribute array a copy of its entry for each split vertex.
static bool append_splits(const normal_work *work, fr_vertex_array array) {
    size_t count = work->mesh->vertex_count, capacity = 0, stride = array.stride;
    char *values = fr_array_data(array);
    if (!values)
        return true;
    if (!fr_grow(&values, &capacity, count + work->split_count, stride))
        return false;
    memcpy(array.pointer, &values, sizeof values);
    for (size_t i = 0; i < work->split_count; i++)
        memcpy(values + (count + i) * stride, values + work->splits[i].source * stride, stride);
    return true;
}

static bool split_at_creases(normal_work *work) {
    fr_stored_mesh *mesh = work->mesh;
    uint32_t *renumbered =
        gather_fans(work) ? fr_duplicate(mesh->indices, mesh->index_count * sizeof(uint32_t)) : NULL;
    if (!renumbered)
        return false;
    for (size_t point = 0, first = 0; point < mesh->vertex_count; first = work->fan_end[point++])
        for (size_t at = first; at < work->fan_end[point]; at += MOST_NEIGHBOURS)
            shade_fan(work, work->fans + at, FR_MIN(MOST_NEIGHBOURS, work->fan_end[point] - at), renumbered);
    free(mesh->indices);
    mesh->indices = renumbered;
    for (int i = 0; i < FR_VERTEX_ARRAYS; i++)
        if (!append_splits(work, fr_mesh_vertex_array(mesh, i)))
            return false;
    for (size_t i = 0; i < work->split_count; i++)
        fr_store3(mesh->normals, mesh->vertex_count++, fr_load3(work->splits[i].normal, 0));
    return true;
}

bool fr_mesh_make_normals(fr_stored_mesh *mesh, const uint32_t *welded) {
    normal_work work = {
        .mesh = mesh,
        .welded = welded,
        .fan_end = calloc(mesh->vertex_count, sizeof(uint32_t)),
    };
    mesh->normals = calloc(mesh->vertex_count, 3 * sizeof(float));
    bool ok = mesh->normals && work.fan_end;
    if (ok) {
        average_faces(&work);
        ok = !mark_sharp_points(&work) || split_at_creases(&work);
    }
    free(work.fan_end);
    free(work.fans);
    free(work.claimed);
    free(work.splits);
    return ok;
}
