// Builds a mesh's levels of detail (LOD) as a tree of groups, after Cignoni et al., "Adaptive TetraPuzzles",
// 2004. The leaves are its own triangles. Each group above joins two or four, and has as many triangles as
// one of them. Its outer border stays as it is, so groups of any two levels meet without a crack.
#include "scene/lod/preparation.h"

#include <stdlib.h>

enum { FEWEST_CORNERS = 3 * 128, MOST_WORKERS = 8 };

// The LOD groups of one level, which several threads make at once.
typedef struct level_job {
    const fr_stored_mesh *mesh;
    fr_lod_group *lod_groups;
    uint32_t **indices; // for each; NULL where it could not be simplified
    size_t count;
    size_t children; // that each joins, but perhaps the last
    fr_shared next, *stop;
} level_job;

static void make_groups(void *user) {
    level_job *job = user;
    for (size_t i; !fr_shared_read(job->stop) && (i = (size_t)fr_shared_add(&job->next, 1)) < job->count;)
        job->indices[i] = fr_coarsen_group(job->mesh, &job->lod_groups[i], job->children, job->stop);
}

// The new triangles go after all others, in the order of their LOD groups, so that siblings are one range.
static bool append_triangles(fr_stored_mesh *mesh, const level_job *job) {
    size_t end = (size_t)mesh->index_count + mesh->coarse_index_count;
    for (size_t i = 0; i < job->count; i++) {
        job->lod_groups[i].first_index = end;
        end += job->lod_groups[i].index_count;
    }
    uint32_t *indices = realloc(mesh->indices, end * sizeof *indices);
    bool whole = indices && !fr_shared_read(job->stop);
    for (size_t i = 0; i < job->count; i++) {
        if (whole && job->indices[i])
            memcpy(&indices[job->lod_groups[i].first_index], job->indices[i],
                   job->lod_groups[i].index_count * sizeof *indices);
        whole &= job->indices[i] || !job->lod_groups[i].index_count;
        free(job->indices[i]);
    }
    mesh->indices = indices ? indices : mesh->indices;
    mesh->coarse_index_count = (uint32_t)(end - mesh->index_count);
    return whole;
}

// Adds the parents of the LOD groups from `first` on.
static bool add_level(fr_stored_mesh *mesh, size_t first, fr_shared *stop) {
    const size_t end = mesh->lod_groups.count;
    // Halving gives a closer choice of levels. Where they are large, quartering saves more time and memory.
    const size_t children = end - first > 32 ? FR_LOD_CHILDREN : 2;
    for (size_t child = first; child < end; child += children)
        if (!FR_PUSH(mesh->lod_groups,
                     (fr_lod_group){.first_child = (uint32_t)child,
                                    .child_count = (uint32_t)FR_MIN(children, end - child)}))
            return false;
    level_job job = {
        .mesh = mesh,
        .lod_groups = &mesh->lod_groups.items[end],
        .count = mesh->lod_groups.count - end,
        .children = children,
        .stop = stop,
    };
    job.indices = calloc(job.count + 1, sizeof *job.indices);
    if (!job.indices)
        return false;
    // Half the processors are left to the drawing.
    const size_t workers =
        FR_MIN(FR_MIN((size_t)FR_MAX(fr_processor_count() / 2, 2), MOST_WORKERS), job.count);
    fr_thread *helpers[MOST_WORKERS] = {0};
    for (size_t i = 1; i < workers; i++)
        helpers[i] = fr_thread_start(make_groups, &job);
    make_groups(&job);
    for (size_t i = 1; i < workers; i++)
        fr_thread_join(helpers[i]);
    const bool appended = append_triangles(mesh, &job);
    free(job.indices);
    return appended;
}

bool fr_mesh_simplify(fr_stored_mesh *mesh, fr_shared *stop) {
    for (size_t first = 0; first < mesh->index_count; first += FR_LOD_LEAF_CORNERS) {
        const fr_lod_group lod_group = {
            .first_index = first,
            .index_count = FR_MIN(FR_LOD_LEAF_CORNERS, mesh->index_count - first),
        };
        if (!FR_PUSH(mesh->lod_groups, lod_group))
            return false;
        fr_lod_group *leaf = &mesh->lod_groups.items[mesh->lod_groups.count - 1];
        if (!fr_bound_clusters(mesh->positions, &mesh->indices[first], leaf->index_count, 3 * FR_CLUSTER_SIZE,
                               &leaf->clusters))
            return false;
        leaf->bounds = fr_bvh_bounds(&leaf->clusters);
    }
    // Above the LOD group that holds all, the levels go on with one child each.
    for (size_t first = 0, end = mesh->lod_groups.count;
         first < end && (end - first > 1 || mesh->lod_groups.items[first].index_count > FEWEST_CORNERS);
         first = end, end = mesh->lod_groups.count)
        if (!add_level(mesh, first, stop))
            return false;
    return true;
}
