// Simplifies one LOD group with meshoptimizer, which collapses edges by their quadric error (Garland and
// Heckbert, 1997) and makes no new vertices.
#include "scene/lod/preparation.h"

#include <meshoptimizer.h>
#include <stdlib.h>

// The simplifier keeps a seam wherever two vertices share a place. So these hold all that must not tear, and
// no normal: the creases of a scan would otherwise pin most of it down.
typedef struct painted_point {
    float position[3], uv[2], second_uv[2];
    uint8_t color[4];
} painted_point;

// The simplifier's memory grows with the vertices that it is given, so a LOD group numbers its own.
typedef struct patch_points {
    uint32_t *corners; // the LOD group's indices, as numbers of points
    painted_point *points;
    size_t point_count;
    // The mesh's vertices at each point, as a list through the corners. Numbers count from 1, and 0 ends it.
    uint32_t *first_corner, *next_corner;
} patch_points;

static painted_point point_of(const fr_stored_mesh *mesh, size_t vertex) {
    painted_point point = {0};
    memcpy(point.position, &mesh->positions[3 * vertex], sizeof point.position);
    if (mesh->uvs)
        memcpy(point.uv, &mesh->uvs[2 * vertex], sizeof point.uv);
    if (mesh->second_uvs)
        memcpy(point.second_uv, &mesh->second_uvs[2 * vertex], sizeof point.second_uv);
    if (mesh->colors)
        memcpy(point.color, &mesh->colors[4 * vertex], sizeof point.color);
    return point;
}

static bool gather(const fr_stored_mesh *mesh, fr_triangles fine, patch_points *p) {
    const size_t count = fine.index_count;
    *p = (patch_points){
        .corners = calloc(count, sizeof(uint32_t)),
        .points = calloc(count, sizeof(painted_point)),
        .first_corner = calloc(count, sizeof(uint32_t)),
        .next_corner = calloc(count, sizeof(uint32_t)),
    };
    if (!p->corners || !p->points || !p->first_corner || !p->next_corner)
        return false;
    for (size_t i = 0; i < count; i++)
        p->points[i] = point_of(mesh, fine.indices[i]);
    p->point_count =
        meshopt_generateVertexRemap(p->corners, NULL, count, p->points, count, sizeof *p->points);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t point = p->corners[i]; // never past i, since points are numbered as they come
        p->points[point] = p->points[i];
        p->next_corner[i] = p->first_corner[point];
        p->first_corner[point] = i + 1;
    }
    return true;
}

// Of the vertices at a point, the one whose normal suits the triangle best. So a crease stays sharp.
static uint32_t vertex_facing(const fr_stored_mesh *mesh, fr_triangles fine, const patch_points *p,
                              uint32_t point, fr_vec3 normal) {
    uint32_t best = fine.indices[p->first_corner[point] - 1];
    int tries = 64; // the tip of a cone may have any number
    for (uint32_t corner = p->first_corner[point]; corner && tries--; corner = p->next_corner[corner - 1]) {
        const uint32_t vertex = fine.indices[corner - 1];
        if (vertex != best &&
            fr_dot(fr_load3(mesh->normals, vertex), normal) > fr_dot(fr_load3(mesh->normals, best), normal))
            best = vertex;
    }
    return best;
}

// Pinned triangles are kept from the simplifier. To it they are holes, whose borders it leaves alone.
static size_t collapse(const patch_points *p, size_t corner_count, fr_collapse_goal goal, uint32_t *coarse) {
    uint32_t *loose = malloc(corner_count * sizeof *loose);
    if (!loose)
        return 0;
    size_t pinned_count = 0, loose_count = 0;
    for (size_t i = 0; i < corner_count; i++) {
        if (goal.pinned && goal.pinned[i / 3])
            coarse[pinned_count++] = p->corners[i];
        else
            loose[loose_count++] = p->corners[i];
    }
    const float size = meshopt_simplifyScale(p->points->position, p->point_count, sizeof *p->points);
    const float relative_error = goal.most_error > 0 && size > 0 ? (float)(goal.most_error / size) : 0.02f;
    const size_t wanted = loose_count * goal.index_count / corner_count / 3 * 3;
    const size_t count =
        meshopt_simplify(&coarse[pinned_count], loose, loose_count, p->points->position, p->point_count,
                         sizeof *p->points, wanted, relative_error, meshopt_SimplifyLockBorder, NULL);
    free(loose);
    return pinned_count + count;
}

size_t fr_collapse_edges(const fr_stored_mesh *mesh, fr_triangles fine, fr_collapse_goal goal,
                         uint32_t *coarse) {
    patch_points p;
    const size_t count = gather(mesh, fine, &p) ? collapse(&p, fine.index_count, goal, coarse) : 0;
    for (uint32_t *corners = coarse; corners < coarse + count; corners += 3) {
        const fr_vec3 a = fr_load3(p.points[corners[0]].position, 0);
        const fr_vec3 b = fr_load3(p.points[corners[1]].position, 0);
        const fr_vec3 c = fr_load3(p.points[corners[2]].position, 0);
        for (int k = 0; k < 3; k++)
            corners[k] = vertex_facing(mesh, fine, &p, corners[k], fr_cross(fr_sub(b, a), fr_sub(c, a)));
    }
    free(p.corners);
    free(p.points);
    free(p.first_corner);
    free(p.next_corner);
    return count;
}
