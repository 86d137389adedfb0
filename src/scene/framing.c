// Fits a camera to the scene's outline, which is smaller than that of its bounding box.
#include "scene/scene_data.h"

#include <stdlib.h>

typedef FR_ARRAY(fr_vec3) point_list;

// Points whose hull holds an instance: its own corners if the budget allows, else those of its finest boxes.
static bool add_hull(const fr_stored_mesh *mesh, const fr_mat4 *to_world, size_t budget, point_list *points) {
    const fr_bvh *tree = &mesh->clusters;
    const bool exact = mesh->index_count <= budget;
    int level = 0;
    while (level + 1 < tree->level_count &&
           8 * (tree->level_start[level + 1] - tree->level_start[level]) > budget)
        level++;
    const fr_box *boxes = tree->boxes + tree->level_start[level];
    const size_t count =
        exact ? mesh->index_count : 8 * (tree->level_start[level + 1] - tree->level_start[level]);
    for (size_t i = 0; i < count; i++)
        if (!FR_PUSH(*points,
                     fr_transform_point(*to_world, exact ? fr_posed_corner(mesh, i)
                                                         : fr_box_corner(boxes[i / 8], (int)(i % 8)))))
            return false;
    return true;
}

void fr_scene_frame(const fr_scene *scene, fr_vec3 center, fr_camera *camera) {
    fr_scene_refresh(scene);
    const size_t most_points = 130000, count = scene->instance_bvh.leaf_count;
    point_list points = {0};
    fr_box bulk;
    bool ok = fr_scene_bulk(scene, &bulk) == 0 && 8 * count <= most_points;
    for (size_t i = 0; ok && i < count; i++)
        ok = scene->instances.items[i].node == scene->environment.ground.id ||
             add_hull(fr_instance_mesh(scene, &scene->instances.items[i]),
                      &scene->instances.items[i].to_world, most_points / count, &points);
    fr_vec3 corners[8];
    for (int i = 0; i < 8; i++)
        corners[i] = fr_box_corner(bulk, i);
    const bool has_bounds = scene->bounds.min.x <= scene->bounds.max.x;
    if (has_bounds && ok)
        fr_camera_frame_points(camera, center, points.items, points.count);
    else if (has_bounds)
        fr_camera_frame_points(camera, center, corners, 8);
    free(points.items);
}

fr_camera fr_scene_overview(const fr_scene *scene, double aspect) {
    fr_camera camera = {
        .eye = {0.45, 0.35, 1},
        .up = {0, 1, 0},
        .volume = fr_perspective(45 * FR_DEGREE, aspect, 0.1, 100),
    };
    const fr_vec3 up = scene->environment.up;
    if (fr_length(up) > 0) { // the same view, turned with the world
        const fr_vec3 offset = camera.eye;
        fr_camera_set_preset(&camera, FR_PRESET_FRONT, up);
        const fr_axes axes = fr_camera_axes(&camera);
        camera.eye = fr_transform_point(fr_frame_to_parent(camera.target, axes.u, axes.v, axes.w), offset);
    }
    fr_box bulk;
    fr_scene_bulk(scene, &bulk);
    fr_scene_frame(scene, fr_box_center(bulk), &camera);
    fr_scene_fit_range(scene, &camera);
    return camera;
}
