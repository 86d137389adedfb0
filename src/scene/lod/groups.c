// Builds a mesh's tree of patches. The leaves are its own triangles. Each patch above joins four, and has a
// quarter of their triangles. Its outer border stays as it is, so patches of any two levels meet without a
// crack.
#include "scene/lod/preparation.h"

#include <stdlib.h>

enum { LEAF_CORNERS = 3 * 8192, FEWEST_CORNERS = 3 * 128, MOST_WORKERS = 8 };

// The patches of one level, which several threads make at once.
typedef struct level_job {
    const fr_stored_mesh *mesh;
    fr_patch *patches;
    uint32_t **indices; // for each; NULL where it could not be simplified
    size_t count;
    fr_shared next, *stop;
} level_job;

// The triangles of some patches that follow each other.
static fr_triangles triangles_of(const fr_stored_mesh *mesh, const fr_patch *first, const fr_patch *last,
                                 double *error) {
    *error = 0;
    for (const fr_patch *patch = first; patch <= last; patch++)
        *error = fmax(*error, patch->error);
    return (fr_triangles){&mesh->indices[first->first_index],
                          last->first_index + last->index_count - first->first_index};
}

// Errors add up from level to level. Measuring against the grandchildren leaves far less to add.
static double error_of(const fr_stored_mesh *mesh, const fr_patch *first, const fr_patch *last,
                       fr_triangles coarse) {
    if (first->child_count) {
        first = &mesh->patches.items[first->first_child];
        last = &mesh->patches.items[last->first_child + last->child_count - 1];
    }
    double inherited;
    const fr_triangles fine = triangles_of(mesh, first, last, &inherited);
    return inherited + fr_surface_gap(mesh, fine, coarse);
}

// A patch that is no real saving gets no triangles and an endless error, so that its children are always
// drawn.
static uint32_t *make_patch(const level_job *job, fr_patch *patch) {
    const fr_stored_mesh *mesh = job->mesh;
    const fr_patch *first = &mesh->patches.items[patch->first_child], *last = first + patch->child_count - 1;
    patch->bounds = fr_box_empty();
    for (const fr_patch *child = first; child <= last; child++)
        patch->bounds = fr_box_union(patch->bounds, child->bounds);
    double inherited;
    const fr_triangles fine = triangles_of(mesh, first, last, &inherited);
    const bool worth_trying = isfinite(inherited) && fine.index_count &&
                              fine.index_count <= (size_t)16 * FR_PATCH_CHILDREN * LEAF_CORNERS;
    uint32_t *coarse = worth_trying ? malloc(fine.index_count * sizeof *coarse) : NULL;
    const size_t count = coarse ? fr_collapse_edges(mesh, fine, coarse) : 0;
    patch->error = INFINITY;
    if (count && count <= fine.index_count / 2 &&
        fr_sort_triangles(coarse, count, mesh->positions, job->stop) &&
        fr_bound_runs(mesh->positions, coarse, count, 3 * FR_RUN_LENGTH, &patch->runs))
        patch->error = error_of(mesh, first, last, (fr_triangles){coarse, count});
    patch->index_count = isfinite(patch->error) ? count : 0;
    uint32_t *kept = patch->index_count ? fr_duplicate(coarse, count * sizeof *coarse) : NULL;
    free(coarse);
    return kept;
}

static void make_patches(void *user) {
    level_job *job = user;
    for (size_t i; !fr_shared_read(job->stop) && (i = (size_t)fr_shared_add(&job->next, 1)) < job->count;)
        job->indices[i] = make_patch(job, &job->patches[i]);
}

// The new triangles go after all others, in the order of their patches, so that siblings are one range.
static bool append_triangles(fr_stored_mesh *mesh, const level_job *job) {
    size_t end = (size_t)mesh->index_count + mesh->coarse_index_count;
    for (size_t i = 0; i < job->count; i++) {
        job->patches[i].first_index = end;
        end += job->patches[i].index_count;
    }
    uint32_t *indices = realloc(mesh->indices, end * sizeof *indices);
    bool whole = indices && !fr_shared_read(job->stop);
    for (size_t i = 0; i < job->count; i++) {
        if (whole && job->indices[i])
            memcpy(&indices[job->patches[i].first_index], job->indices[i],
                   job->patches[i].index_count * sizeof *indices);
        whole &= job->indices[i] || !job->patches[i].index_count;
        free(job->indices[i]);
    }
    mesh->indices = indices ? indices : mesh->indices;
    mesh->coarse_index_count = (uint32_t)(end - mesh->index_count);
    return whole;
}

// Adds the parents of the patches from `first` on.
static bool add_level(fr_stored_mesh *mesh, size_t first, fr_shared *stop) {
    const size_t end = mesh->patches.count;
    for (size_t child = first; child < end; child += FR_PATCH_CHILDREN)
        if (!FR_PUSH(mesh->patches,
                     (fr_patch){.first_child = (uint32_t)child,
                                .child_count = (uint32_t)FR_MIN(FR_PATCH_CHILDREN, end - child)}))
            return false;
    level_job job = {mesh, &mesh->patches.items[end], .count = mesh->patches.count - end, .stop = stop};
    job.indices = calloc(job.count + 1, sizeof *job.indices);
    if (!job.indices)
        return false;
    // Half the processors are left to the drawing.
    const size_t workers =
        FR_MIN(FR_MIN((size_t)FR_MAX(fr_processor_count() / 2, 2), MOST_WORKERS), job.count);
    fr_thread *helpers[MOST_WORKERS] = {0};
    for (size_t i = 1; i < workers; i++)
        helpers[i] = fr_thread_start(make_patches, &job);
    make_patches(&job);
    for (size_t i = 1; i < workers; i++)
        fr_thread_join(helpers[i]);
    const bool appended = append_triangles(mesh, &job);
    free(job.indices);
    return appended;
}

bool fr_mesh_simplify(fr_stored_mesh *mesh, fr_shared *stop) {
    for (size_t first = 0; first < mesh->index_count; first += LEAF_CORNERS) {
        if (!FR_PUSH(mesh->patches, (fr_patch){first, FR_MIN(LEAF_CORNERS, mesh->index_count - first)}))
            return false;
        fr_patch *leaf = &mesh->patches.items[mesh->patches.count - 1];
        if (!fr_bound_runs(mesh->positions, &mesh->indices[first], leaf->index_count, 3 * FR_RUN_LENGTH,
                           &leaf->runs))
            return false;
        leaf->bounds = fr_box_tree_bounds(&leaf->runs);
    }
    // Above the patch that holds all, the levels go on with one child each.
    for (size_t first = 0, end = mesh->patches.count;
         first < end && (end - first > 1 || mesh->patches.items[first].index_count > FEWEST_CORNERS);
         first = end, end = mesh->patches.count)
        if (!add_level(mesh, first, stop))
            return false;
    return true;
}
