// Builds a mesh's tree of patches. The leaves are its own triangles. Each patch above joins four, and has a
// quarter of their triangles. Its outer border stays as it is, so patches of any two levels meet without a
// crack.
#include "scene/preparation.h"

#include <meshoptimizer.h>
#include <stdlib.h>

enum { LEAF_CORNERS = 3 * 32768, FEWEST_CORNERS = 3 * 128, CHILDREN = 4, MOST_WORKERS = 8 };

// The patches of one level, which several threads make at once.
typedef struct level_job {
    const fr_stored_mesh *mesh;
    fr_patch *patches;
    uint32_t **indices; // for each; NULL where it could not be simplified
    size_t count;
    fr_shared next, *stop;
} level_job;

// The simplifier's memory grows with the vertices that it is given, so it gets only those that are used.
static size_t simplify(const fr_stored_mesh *mesh, fr_triangles fine, uint32_t *coarse) {
    const size_t count = fine.index_count;
    uint32_t *local = malloc(count * sizeof *local), *originals = malloc(count * sizeof *originals);
    const size_t vertices = local && originals ? meshopt_generateVertexRemap(local, NULL, count, fine.indices,
                                                                             count, sizeof *local)
                                               : 0;
    float *positions = vertices ? malloc(vertices * sizeof(float[3])) : NULL;
    size_t kept = 0;
    if (positions) {
        meshopt_remapVertexBuffer(originals, fine.indices, count, sizeof *local, local);
        for (size_t i = 0; i < vertices; i++)
            memcpy(&positions[3 * i], &mesh->positions[3 * (size_t)originals[i]], sizeof(float[3]));
        kept = meshopt_simplify(coarse, local, count, positions, vertices, sizeof(float[3]), count / 12 * 3,
                                0.05f, meshopt_SimplifyLockBorder, NULL);
        meshopt_remapIndexBuffer(coarse, coarse, kept, originals);
    }
    free(local);
    free(originals);
    free(positions);
    return kept;
}

// A patch that is no real saving gets no triangles and an endless error, so that its children are always
// drawn.
static uint32_t *make_patch(const level_job *job, fr_patch *patch) {
    const fr_stored_mesh *mesh = job->mesh;
    const fr_patch *children = &mesh->patches.items[patch->first_child];
    fr_triangles fine = {&mesh->indices[children->first_index]};
    double inherited = 0;
    for (uint32_t i = 0; i < patch->child_count; i++) {
        fine.index_count += children[i].index_count;
        inherited = fmax(inherited, children[i].error);
        patch->bounds = i ? fr_box_union(patch->bounds, children[i].bounds) : children[i].bounds;
    }
    const bool worth_trying =
        isfinite(inherited) && fine.index_count && fine.index_count <= (size_t)4 * CHILDREN * LEAF_CORNERS;
    uint32_t *coarse = worth_trying ? malloc(fine.index_count * sizeof *coarse) : NULL;
    const size_t count = coarse ? simplify(mesh, fine, coarse) : 0;
    patch->error = INFINITY;
    if (count && count <= fine.index_count / 2 &&
        fr_sort_triangles(coarse, count, mesh->positions, job->stop) &&
        fr_bound_runs(mesh->positions, coarse, count, 3 * FR_RUN_LENGTH, &patch->runs))
        patch->error = inherited + fr_surface_gap(mesh, fine, (fr_triangles){coarse, count});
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
    for (size_t child = first; child < end; child += CHILDREN)
        if (!FR_PUSH(mesh->patches, (fr_patch){.first_child = (uint32_t)child,
                                               .child_count = (uint32_t)FR_MIN(CHILDREN, end - child)}))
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
