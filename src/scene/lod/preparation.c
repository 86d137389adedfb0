// Prepares a scene's meshes on a thread, and puts the results in their places when it has finished.
#include "scene/lod/preparation.h"

#include "scene/scene_data.h"

#include <stdlib.h>

typedef struct mesh_job {
    uint32_t id;
    fr_stored_mesh source; // its arrays are the scene's
    fr_stored_mesh result;
    bool succeeded;
} mesh_job;

struct fr_preparation {
    FR_ARRAY(mesh_job) jobs;
    bool simplifies;
    fr_thread *thread;
    fr_shared stop, finished;
};

static void prepare_meshes(void *user) {
    fr_preparation *p = user;
    for (size_t i = 0; i < p->jobs.count && !fr_shared_read(&p->stop); i++) {
        mesh_job *job = &p->jobs.items[i];
        job->succeeded = fr_mesh_cluster(&job->source, &job->result, &p->stop) &&
                         (!p->simplifies || fr_mesh_simplify(&job->result, &p->stop));
    }
    fr_shared_swap(&p->finished, true);
}

// The order of a blended mesh's triangles is part of its look. The error of a deformed one could not be
// known.
static bool list_jobs(const fr_scene *scene, fr_preparation *p) {
    bool *blended = calloc(scene->meshes.count + 1, sizeof *blended);
    bool ok = blended;
    for (size_t i = 0; ok && i < scene->nodes.count; i++) {
        const fr_node *node = &scene->nodes.items[i].values;
        blended[fr_slot(&scene->mesh_ids, node->mesh.id)] |=
            fr_scene_material(scene, node->material)->alpha == FR_ALPHA_BLEND;
    }
    for (size_t i = 0; ok && i < scene->meshes.count; i++) {
        const fr_stored_mesh *mesh = &scene->meshes.items[i];
        const bool suits = mesh->primitive == FR_TRIANGLES && mesh->index_count > 4 * 3 * FR_CLUSTER_SIZE &&
                           !mesh->influences && !mesh->target_count && !blended[i + 1];
        if (suits && (!mesh->clustered || (p->simplifies && !mesh->lod_groups.count)))
            ok = FR_PUSH(p->jobs, (mesh_job){.id = scene->mesh_ids.entries.items[i].id, .source = *mesh});
    }
    free(blended);
    return ok;
}

bool fr_is_preparing_mesh(const fr_scene *scene, uint32_t id) {
    for (size_t i = 0; scene->preparation && i < scene->preparation->jobs.count; i++)
        if (scene->preparation->jobs.items[i].id == id)
            return true;
    return false;
}

void fr_stop_preparing(fr_scene *scene) {
    fr_preparation *p = scene->preparation;
    if (!p)
        return;
    fr_shared_swap(&p->stop, true);
    fr_thread_join(p->thread);
    for (size_t i = 0; i < p->jobs.count; i++)
        fr_mesh_free(&p->jobs.items[i].result);
    free(p->jobs.items);
    free(p);
    scene->preparation = NULL;
}

void fr_scene_begin_preparing(fr_scene *scene, bool simplify) {
    if (!scene)
        return;
    fr_stop_preparing(scene);
    fr_preparation *p = scene->preparation =
        fr_duplicate(&(fr_preparation){.simplifies = simplify}, sizeof *p);
    if (p && list_jobs(scene, p) && p->jobs.count)
        p->thread = fr_thread_start(prepare_meshes, p);
    if (p && !p->thread) // the scene is drawn just as well without
        fr_stop_preparing(scene);
}

bool fr_scene_finish_preparing(fr_scene *scene, bool wait) {
    fr_preparation *p = scene ? scene->preparation : NULL;
    if (!p || (!wait && !fr_shared_read(&p->finished)))
        return !p;
    fr_thread_join(p->thread);
    p->thread = NULL;
    for (mesh_job *job = p->jobs.items; job < p->jobs.items + p->jobs.count; job++)
        if (job->succeeded) {
            scene->meshes.items[fr_slot(&scene->mesh_ids, job->id) - 1] = job->result;
            job->result = job->source; // which is freed in its place
        }
    fr_stop_preparing(scene);
    fr_note_upload(scene);
    scene->relist = true;
    return true;
}
