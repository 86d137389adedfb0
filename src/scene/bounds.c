// The bounds of a scene's vertices as they are posed. Only the few clusters whose boxes reach the outside are
// looked into.
#include "scene/scene_data.h"

typedef struct search {
    const fr_scene *scene;
    fr_vec4 direction, local_direction;
    const fr_stored_mesh *mesh;
    double highest;
} search;

static void search_cluster(void *user, size_t leaf) {
    search *s = user;
    const fr_corner_range cluster = fr_cluster_corners(s->mesh, leaf);
    for (size_t corner = cluster.first; corner < cluster.end; corner++)
        s->highest = fmax(s->highest, fr_plane_at(s->local_direction, fr_posed_corner(s->mesh, corner)));
}

static void search_instance(void *user, size_t leaf) {
    search *s = user;
    const fr_instance *instance = &s->scene->instances.items[leaf];
    if (instance->node == s->scene->environment.ground.id)
        return;
    if (instance->projective) {
        s->highest = fr_plane_over_box(s->direction, &s->scene->instance_bvh.boxes[leaf]).max;
        return;
    }
    s->mesh = fr_instance_mesh(s->scene, instance);
    s->local_direction =
        fr_widen_plane(fr_transform(fr_mat4_transpose(instance->to_world), s->direction), instance->margin);
    fr_bvh_climb(&s->mesh->clusters, s->local_direction, &s->highest, search_cluster, s);
}

static double reach_along(const fr_scene *scene, double x, double y, double z) {
    search s = {.scene = scene, .direction = {x, y, z, 0}, .highest = -INFINITY};
    fr_bvh_climb(&scene->instance_bvh, s.direction, &s.highest, search_instance, &s);
    return s.highest;
}

fr_box fr_exact_bounds(const fr_scene *scene) {
    return (fr_box){{0 - reach_along(scene, -1, 0, 0), 0 - reach_along(scene, 0, -1, 0),
                     0 - reach_along(scene, 0, 0, -1)},
                    {reach_along(scene, 1, 0, 0), reach_along(scene, 0, 1, 0), reach_along(scene, 0, 0, 1)}};
}
