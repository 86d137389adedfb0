// The first triangle along a ray, for picking.
#include "scene/scene_data.h"

typedef struct ray_query {
    const fr_scene *scene;
    fr_ray ray;
    double start;
    fr_region region;
    const fr_instance *instance;
    fr_hit hit;
} ray_query;

// A ray is a very thin frustum, so the trees can find its leaves as they do a camera's.
static fr_region ray_region(fr_ray ray, double start, double thickness) {
    fr_camera along = {.eye = fr_mul(ray.direction, -1), .up = {0, 1, 0}};
    fr_axes axes = fr_camera_axes(&along);
    fr_vec3 normals[] = {axes.u, fr_mul(axes.u, -1), axes.v, fr_mul(axes.v, -1), fr_mul(axes.w, -1)};
    fr_vec3 first = fr_step(ray.origin, ray.direction, start);
    fr_region region = {.count = isfinite(start) ? 5 : 4};
    for (int i = 0; i < region.count; i++)
        region.planes[i] = fr_v4(normals[i], thickness - fr_dot(normals[i], i < 4 ? ray.origin : first));
    return region;
}

static void cast_at_cluster(void *user, size_t leaf, bool inside) {
    (void)inside;
    const double slack = 1e-9; // so that a ray along a shared edge cannot slip between two triangles
    ray_query *query = user;
    const fr_stored_mesh *mesh = fr_instance_mesh(query->scene, query->instance);
    fr_corner_range cluster = fr_cluster_corners(mesh, leaf);
    for (size_t corner = cluster.first; corner < cluster.end; corner += 3) {
        fr_vec3 p[3];
        for (size_t k = 0; k < 3; k++)
            p[k] = fr_transform_point(query->instance->to_world, fr_posed_corner(mesh, corner + k));
        // origin + t·direction = p0 + u·ab + v·ac, by Cramer's rule
        fr_vec3 ab = fr_sub(p[1], p[0]);
        fr_vec3 ac = fr_sub(p[2], p[0]);
        fr_vec3 normal = fr_cross(ab, ac);
        fr_vec3 from = fr_sub(query->ray.origin, p[0]);
        fr_vec3 swept = fr_cross(from, query->ray.direction);
        double facing = -fr_dot(query->ray.direction, normal);
        double u = fr_dot(ac, swept) / facing;
        double v = -fr_dot(ab, swept) / facing;
        double t = fr_dot(from, normal) / facing;
        if (u >= -slack && v >= -slack && u + v <= 1 + slack && t >= query->start && t < query->hit.distance)
            query->hit = (fr_hit){
                .point = fr_step(query->ray.origin, query->ray.direction, t),
                .distance = t,
                .node = {query->instance->node},
                .front_face = (facing > 0) != query->instance->mirrored,
                .normal = fr_normalize(fr_mul(normal, facing > 0 ? 1 : -1)),
            };
    }
}

static void cast_at_instance(void *user, size_t leaf, bool inside) {
    (void)inside;
    ray_query *query = user;
    query->instance = &query->scene->instances.items[leaf];
    const fr_stored_mesh *mesh = fr_instance_mesh(query->scene, query->instance);
    fr_region local = fr_region_before(&query->region, &query->instance->to_world);
    if (mesh->primitive == FR_TRIANGLES)
        fr_bvh_visit(&mesh->clusters, &local, cast_at_cluster, query);
}

static ray_query begin_query(const fr_scene *scene, fr_ray ray, double start) {
    fr_scene_refresh(scene);
    double thickness = 1e-7 * fr_box_radius(fr_bvh_bounds(&scene->instance_bvh));
    return (ray_query){
        .scene = scene,
        .ray = ray,
        .start = start,
        .region = ray_region(ray, start, thickness),
        .instance = NULL,
        .hit = {.distance = INFINITY},
    };
}

bool fr_scene_raycast(const fr_scene *scene, fr_ray ray, double start, fr_hit *hit) {
    ray_query query = begin_query(scene, ray, start);
    fr_bvh_visit(&scene->instance_bvh, &query.region, cast_at_instance, &query);
    *hit = query.hit;
    return hit->node.id != 0;
}
