// Finds the bulk of a point cloud. A scanner leaves a few points far out, and a camera that showed those too
// would show the rest as a dot.
#include "scene/scene_data.h"

#include <stdlib.h>

enum { MOST_SAMPLES = 20000 };

// Strays lie farther from the middle 98% than this many times its size, and are at most one in a hundred.
static const double STRAY_REACH = 3;

static int compare_numbers(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

// Empty where there are too few points to tell.
static fr_box middle_of_points(const fr_scene *scene) {
    const size_t step = (size_t)(scene->primitives[FR_POINTS] / MOST_SAMPLES + 1);
    double(*axes)[MOST_SAMPLES] = malloc(3 * sizeof *axes);
    size_t count = 0, corner = 0;
    for (size_t i = 0; axes && i < scene->instances.count; i++) {
        const fr_instance *instance = &scene->instances.items[i];
        const fr_stored_mesh *mesh = fr_instance_mesh(scene, instance);
        if (mesh->primitive != FR_POINTS)
            continue;
        for (; corner < mesh->index_count && count < MOST_SAMPLES; corner += step, count++) {
            const fr_vec3 p = fr_transform_point(instance->to_world, fr_posed_corner(mesh, corner));
            axes[0][count] = p.x;
            axes[1][count] = p.y;
            axes[2][count] = p.z;
        }
        corner -= FR_MIN(corner, mesh->index_count);
    }
    fr_box middle = fr_box_empty();
    if (axes && count >= 100) {
        for (int axis = 0; axis < 3; axis++)
            qsort(axes[axis], count, sizeof(double), compare_numbers);
        const size_t low = count / 100, high = count - 1 - low;
        middle = (fr_box){.min = {axes[0][low], axes[1][low], axes[2][low]},
                          .max = {axes[0][high], axes[1][high], axes[2][high]}};
    }
    free(axes);
    return middle;
}

uint64_t fr_scene_bulk(const fr_scene *scene, fr_box *bulk) {
    fr_scene_refresh(scene);
    *bulk = scene->bounds;
    const fr_box middle = scene->primitives[FR_POINTS] ? middle_of_points(scene) : fr_box_empty();
    const double reach = 2 * STRAY_REACH * fr_box_radius(middle);
    if (!(middle.min.x <= middle.max.x && reach > 0 && fr_box_radius(scene->bounds) > reach / 2))
        return 0;
    fr_box kept = fr_box_empty();
    uint64_t strays = 0;
    for (size_t i = 0; i < scene->instances.count; i++) {
        const fr_instance *instance = &scene->instances.items[i];
        const fr_stored_mesh *mesh = fr_instance_mesh(scene, instance);
        if (mesh->primitive != FR_POINTS && instance->node != scene->environment.ground.id)
            kept = fr_box_union(kept, scene->instance_bvh.boxes[i]);
        for (size_t corner = 0; mesh->primitive == FR_POINTS && corner < mesh->index_count; corner++) {
            const fr_vec3 p = fr_transform_point(instance->to_world, fr_posed_corner(mesh, corner));
            if (fr_length(fr_sub(p, fr_box_center(middle))) > reach)
                strays++;
            else
                kept = fr_box_include(kept, p);
        }
    }
    if (strays > scene->primitives[FR_POINTS] / 100 || fr_box_radius(kept) > fr_box_radius(scene->bounds) / 2)
        return 0;
    *bulk = kept;
    return strays;
}
