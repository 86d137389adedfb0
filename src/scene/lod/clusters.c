// Brings nearby triangles together, by halving them again and again along their longest side, as a k-d tree
// does. Unlike meshlets, these clusters are all of one size and nest, so the one order serves the culling,
// the BVH above them and the LOD groups.
#include "scene/lod/preparation.h"

#include <meshoptimizer.h>
#include <stdlib.h>

enum { SMALLEST_BLOCK = 8 };

typedef struct centroid {
    float place[3];
    uint32_t triangle;
} centroid;

static int longest_axis(const centroid *items, size_t count) {
    float low[3] = {INFINITY, INFINITY, INFINITY};
    float high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++)
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = FR_MIN(low[axis], items[i].place[axis]);
            high[axis] = FR_MAX(high[axis], items[i].place[axis]);
        }
    int longest = 0;
    for (int axis = 1; axis < 3; axis++)
        longest = high[axis] - low[axis] > high[longest] - low[longest] ? axis : longest;
    return longest;
}

// Hoare's selection: afterward nothing before `cut` lies beyond anything from it on.
static void part_at(centroid *items, ptrdiff_t count, ptrdiff_t cut, int axis) {
    uint64_t random = (uint64_t)count;
    for (ptrdiff_t first = 0, last = count - 1; first < last;) {
        random = random * 6364136223846793005u + 1442695040888963407u;
        const float pivot =
            items[first + (ptrdiff_t)((random >> 32) * (uint64_t)(last - first + 1) >> 32)].place[axis];
        ptrdiff_t left = first, right = last;
        while (left <= right) {
            while (items[left].place[axis] < pivot)
                left++;
            while (items[right].place[axis] > pivot)
                right--;
            if (left <= right) {
                const centroid swapped = items[left];
                items[left++] = items[right];
                items[right--] = swapped;
            }
        }
        first = cut > right ? left : first;
        last = cut < left ? right : last;
    }
}

static void halve(centroid *items, size_t count, fr_shared *stop) {
    if (count <= SMALLEST_BLOCK || (count > 4096 && fr_shared_read(stop)))
        return;
    size_t cut = SMALLEST_BLOCK;
    while (2 * cut < count)
        cut *= 2;
    part_at(items, (ptrdiff_t)count, (ptrdiff_t)cut, longest_axis(items, count));
    halve(items, cut, stop);
    halve(items + cut, count - cut, stop);
}

bool fr_sort_triangles(uint32_t *indices, size_t count, const float *positions, fr_shared *stop) {
    const size_t triangles = count / 3;
    centroid *items = calloc(triangles + 1, sizeof *items);
    if (!items)
        return false;
    for (size_t i = 0; i < count; i++) {
        items[i / 3].triangle = (uint32_t)(i / 3);
        for (size_t axis = 0; axis < 3; axis++)
            items[i / 3].place[axis] += positions[3 * (size_t)indices[i] + axis] / 4;
    }
    halve(items, triangles, stop);
    // The places have served, and their room holds the corners on their way.
    for (size_t i = 0; i < triangles; i++)
        memcpy(items[i].place, &indices[3 * (size_t)items[i].triangle], sizeof items->place);
    for (size_t i = 0; i < triangles; i++)
        memcpy(&indices[3 * i], items[i].place, sizeof items->place);
    free(items);
    return !fr_shared_read(stop);
}

static bool renumber_vertices(fr_stored_mesh source, fr_stored_mesh *mesh) {
    struct meshopt_Stream streams[FR_VERTEX_ARRAYS];
    size_t stream_count = 0;
    for (int i = 0; i < FR_VERTEX_ARRAYS; i++) {
        const fr_vertex_array array = fr_mesh_vertex_array(&source, i);
        if (fr_array_data(array))
            streams[stream_count++] = (struct meshopt_Stream){
                .data = fr_array_data(array), .size = array.stride, .stride = array.stride};
    }
    uint32_t *numbers = malloc(source.vertex_count * sizeof *numbers);
    if (!numbers)
        return false;
    mesh->vertex_count = (uint32_t)meshopt_generateVertexRemapMulti(
        numbers, mesh->indices, mesh->index_count, source.vertex_count, streams, stream_count);
    meshopt_remapIndexBuffer(mesh->indices, mesh->indices, mesh->index_count, numbers);
    bool copied = true;
    for (int i = 0; copied && i < FR_VERTEX_ARRAYS; i++) {
        const fr_vertex_array array = fr_mesh_vertex_array(&source, i);
        void *copy = fr_array_data(array) ? malloc(mesh->vertex_count * array.stride) : NULL;
        if (copy)
            meshopt_remapVertexBuffer(copy, fr_array_data(array), source.vertex_count, array.stride, numbers);
        memcpy(fr_mesh_vertex_array(mesh, i).pointer, &copy, sizeof copy);
        copied = copy || !fr_array_data(array);
    }
    free(numbers);
    return copied;
}

bool fr_mesh_cluster(const fr_stored_mesh *mesh, fr_stored_mesh *clustered, fr_shared *stop) {
    *clustered = (fr_stored_mesh){
        .origin = mesh->origin,
        .index_count = mesh->index_count,
        .indices = fr_duplicate(mesh->indices, mesh->index_count * sizeof *mesh->indices),
        .faceted = mesh->faceted,
        .clustered = true,
        .revision = mesh->revision + 1,
    };
    return clustered->indices &&
           fr_sort_triangles(clustered->indices, mesh->index_count, mesh->positions, stop) &&
           renumber_vertices(*mesh, clustered) &&
           fr_bound_clusters(clustered->positions, clustered->indices, mesh->index_count, 3 * FR_CLUSTER_SIZE,
                             &clustered->clusters);
}
