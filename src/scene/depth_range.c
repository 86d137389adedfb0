// How near and how far the geometry in a camera's window is.
#include "scene/scene_data.h"

#include <string.h>

// A box that is thinner than this share of its distance counts as a whole. Posed vertices cost more to look
// at.
static const double THIN = 0.05, THIN_WHEN_POSED = 0.25;

typedef struct range_query {
    const fr_scene *scene;
    bool parallel;
    fr_region sides;  // the four planes through the window's edges, in the world
    fr_vec4 distance; // a plane whose value is the distance along the view axis
    fr_range found;

    // The same planes for the instance in hand, in its mesh's coordinates.
    const fr_stored_mesh *mesh;
    fr_region local_sides;
    fr_vec4 local_distance, local_w;
    double margin; // how much nearer or farther its vertex shader may take it
} range_query;

static range_query begin_query(const fr_scene *scene, const fr_camera *camera) {
    fr_scene_refresh(scene);
    const fr_convention any = {0};
    fr_volume volume = camera->volume;
    volume.z_near = 1; // the sides do not depend on near and far, which may not be set yet
    volume.z_far = 2;
    fr_mat4 view = fr_view_matrix(camera, any);
    fr_vec4 z = fr_mat4_row(view, 2);
    range_query query = {
        .scene = scene,
        .parallel = volume.parallel,
        .distance = {-z.x, -z.y, -z.z, -z.w},
        .found = {INFINITY, -INFINITY},
    };
    query.sides = fr_clip_region(fr_mat4_mul(fr_projection_matrix(volume, any), view), 0);
    query.sides.count = 4;
    return query;
}

static void enter_instance(range_query *query, const fr_instance *instance) {
    query->mesh = fr_instance_mesh(query->scene, instance);
    query->local_sides = fr_region_before(&query->sides, &instance->to_world);
    query->local_distance = fr_transform(fr_mat4_transpose(instance->to_world), query->distance);
    query->local_w = fr_mat4_row(instance->to_world, 3);
    query->margin = instance->margin * fr_length(fr_xyz(query->local_distance));
    fr_widen_region(&query->local_sides, instance->margin);
}

static fr_range with_margin(const range_query *query, fr_range range) {
    return (fr_range){.min = range.min - query->margin, .max = range.max + query->margin};
}

// Cuts a point, line or triangle down to the window, and gives the distances of what is left.
static fr_range visible_range(const range_query *query, size_t first_corner, bool inside) {
    fr_vec3 polygon[16], cut[16];
    size_t count = fr_corner_count(query->mesh->primitive);
    for (size_t k = 0; k < count; k++)
        polygon[k] = fr_posed_corner(query->mesh, first_corner + k);
    for (int side = 0; side < 4 && !inside; side++) {
        size_t kept = 0;
        for (size_t k = 0; k < count && kept + 2 <= FR_COUNT(cut); k++) {
            fr_vec3 a = polygon[k], b = polygon[(k + 1) % count];
            double at_a = fr_plane_at(query->local_sides.planes[side], a);
            double at_b = fr_plane_at(query->local_sides.planes[side], b);
            if (at_a >= 0)
                cut[kept++] = a;
            if ((at_a >= 0) != (at_b >= 0))
                cut[kept++] = fr_lerp(a, b, at_a / (at_a - at_b));
        }
        count = kept;
        memcpy(polygon, cut, count * sizeof *cut);
    }
    fr_range range = {INFINITY, -INFINITY};
    for (size_t k = 0; k < count; k++) {
        double distance =
            fr_plane_at(query->local_distance, polygon[k]) / fr_plane_at(query->local_w, polygon[k]);
        range = (fr_range){FR_MIN(range.min, distance), FR_MAX(range.max, distance)};
    }
    return with_margin(query, range);
}

static void include(range_query *query, fr_range range) {
    query->found = (fr_range){FR_MIN(query->found.min, range.min), FR_MAX(query->found.max, range.max)};
}

static bool adds_nothing(const range_query *query, fr_range box) {
    return box.min >= query->found.min && box.max <= query->found.max;
}

// True when a leaf needs no closer look, since it is thin enough to be taken whole.
static bool take_if_thin(range_query *query, fr_range box, double tolerance) {
    if (box.max - box.min > tolerance * fabs(box.min))
        return false;
    include(query, box);
    return true;
}

static bool fit_clusters(void *user, const fr_bvh_node *node) {
    range_query *query = user;
    const bool affine = fr_length(fr_xyz(query->local_w)) == 0 && query->local_w.w == 1;
    const fr_range box = with_margin(query, fr_plane_over_box(query->local_distance, node->box));
    if (affine && adds_nothing(query, box))
        return false;
    if (!node->is_leaf ||
        (affine && take_if_thin(query, box, fr_is_deformed(query->mesh) ? THIN_WHEN_POSED : THIN)))
        return true;
    const fr_corner_range cluster = fr_cluster_corners(query->mesh, node->first_leaf);
    for (size_t corner = cluster.first; corner < cluster.end;
         corner += fr_corner_count(query->mesh->primitive))
        include(query, visible_range(query, corner, node->inside));
    return true;
}

static bool fit_instances(void *user, const fr_bvh_node *node) {
    range_query *query = user;
    const fr_range box = fr_plane_over_box(query->distance, node->box);
    if (adds_nothing(query, box))
        return false;
    if (node->is_leaf && !take_if_thin(query, box, THIN)) {
        enter_instance(query, &query->scene->instances.items[node->first_leaf]);
        fr_bvh_walk(&query->mesh->clusters, &query->local_sides, fit_clusters, query);
    }
    return true;
}

void fr_scene_fit_range(const fr_scene *scene, fr_camera *camera) {
    range_query query = begin_query(scene, camera);
    fr_bvh_walk(&scene->instance_bvh, &query.sides, fit_instances, &query);
    fr_range range = query.found;
    if (!(range.min <= range.max) || (!query.parallel && range.max <= 0)) // nothing is in view
        range = (fr_range){fr_camera_distance(camera) / 2, fr_camera_distance(camera) * 2};

    // The margins keep rounding on the GPU from clipping the nearest and the farthest point.
    fr_volume *volume = &camera->volume;
    if (query.parallel) {
        double margin =
            0.01 * fmax(range.max - range.min, fmax(fabs(range.max), fabs(volume->top - volume->bottom)));
        volume->z_near = range.min - margin;
        volume->z_far = range.max + margin;
    } else {
        volume->z_near = fmax(0.98 * range.min, 1e-6 * range.max);
        volume->z_far = 1.02 * range.max;
    }
}
