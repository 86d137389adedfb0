// Whether a mesh is the outward-wound skin of a solid. From outside, the first face along any ray is then
// a front face, so culling the back faces changes no pixel.
#include "scene/mesh.h"

#include <stdlib.h>

static uint64_t hash_edge(uint32_t from, uint32_t to) {
    uint64_t hash = ((uint64_t)from << 32 | to) * 0x9E3779B97F4A7C15u;
    hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93u;
    return hash ^ hash >> 32;
}

// Closed and consistently wound: each edge is walked as often one way as the other. The hashes of the
// edges then cancel; otherwise they do so once in 2^64.
static bool is_closed(const fr_stored_mesh *mesh, const uint32_t *welded) {
    uint64_t balance = 0;
    for (size_t corner = 0; corner < mesh->index_count; corner += 3) {
        uint32_t a = welded[mesh->indices[corner]], b = welded[mesh->indices[corner + 1]],
                 c = welded[mesh->indices[corner + 2]];
        balance += hash_edge(a, b) + hash_edge(b, c) + hash_edge(c, a);
        balance -= hash_edge(b, a) + hash_edge(c, b) + hash_edge(a, c);
    }
    return balance == 0;
}

static uint32_t shell_of(uint32_t *parents, uint32_t point) {
    while (parents[point] != point)
        point = parents[point] = parents[parents[point]];
    return point;
}

// One inside-out shell among many would vanish, so each connected one must enclose a positive volume.
static bool shells_face_outward(const fr_stored_mesh *mesh, const uint32_t *welded) {
    uint32_t *parents = fr_duplicate(welded, mesh->vertex_count * sizeof *welded);
    double *volumes = calloc(mesh->vertex_count, sizeof *volumes);
    bool outward = parents && volumes;
    for (size_t corner = 0; outward && corner < mesh->index_count; corner += 3) {
        uint32_t shell = shell_of(parents, mesh->indices[corner]);
        volumes[shell] += fr_dot(fr_corner_position(mesh, corner), fr_face_normal(mesh, corner));
        for (size_t k = 1; k < 3; k++) {
            uint32_t other = shell_of(parents, mesh->indices[corner + k]);
            uint32_t kept = FR_MIN(shell, other), merged = FR_MAX(shell, other);
            if (kept != merged) {
                parents[merged] = kept;
                volumes[kept] += volumes[merged];
                volumes[merged] = 0;
            }
            shell = kept;
        }
    }
    for (size_t i = 0; outward && i < mesh->vertex_count; i++)
        outward = volumes[i] >= 0;
    free(parents);
    free(volumes);
    return outward;
}

enum { GRID = 64 };

// The outermost faces that a line meets, at its two ends.
typedef struct probe {
    double low, high;
    bool low_faces_in, high_faces_in;
} probe;

// Meets one triangle, given in grid cells, with the grid's lines along `axis`.
static void probe_triangle(probe *grid, double cells[3][3], int axis) {
    const int x = (axis + 1) % 3, y = (axis + 2) % 3;
    const double *a = cells[0], *b = cells[1], *c = cells[2];
    double area = (b[x] - a[x]) * (c[y] - a[y]) - (b[y] - a[y]) * (c[x] - a[x]);
    int last_i = (int)FR_MAX(a[x], FR_MAX(b[x], c[x])), last_j = (int)FR_MAX(a[y], FR_MAX(b[y], c[y]));
    for (int i = (int)FR_MIN(a[x], FR_MIN(b[x], c[x])) + 1; i <= last_i; i++)
        for (int j = (int)FR_MIN(a[y], FR_MIN(b[y], c[y])) + 1; j <= last_j; j++) {
            double u = ((i - a[x]) * (c[y] - a[y]) - (j - a[y]) * (c[x] - a[x])) / area;
            double v = ((b[x] - a[x]) * (j - a[y]) - (b[y] - a[y]) * (i - a[x])) / area;
            if (!(u >= 0 && v >= 0 && u + v <= 1))
                continue;
            probe *line = &grid[(axis * GRID + i) * GRID + j];
            double along = a[axis] + u * (b[axis] - a[axis]) + v * (c[axis] - a[axis]);
            if (line->low == 0 || along < line->low) {
                line->low = along;
                line->low_faces_in = area > 0;
            }
            if (along > line->high) {
                line->high = along;
                line->high_faces_in = area < 0;
            }
        }
}

// A shell can also pass through itself and come out inside-out. Ruling that out exactly costs more than
// culling saves, so a grid of lines along each axis looks for such a part.
static bool no_part_is_everted(const fr_stored_mesh *mesh) {
    const size_t lines = 3 * (size_t)GRID * GRID;
    probe *grid = calloc(lines, sizeof *grid);
    fr_box box = fr_box_tree_bounds(&mesh->runs);
    fr_vec3 size = fr_sub(box.max, box.min);
    bool sound = grid && size.x > 0 && size.y > 0 && size.z > 0;
    // The odd offsets keep the lines off the edges of regular meshes, and all cells within the grid.
    fr_vec3 scale = fr_v3((GRID - 1) / size.x, (GRID - 1) / size.y, (GRID - 1) / size.z);
    for (size_t corner = 0; sound && corner < mesh->index_count; corner += 3) {
        double cells[3][3];
        for (size_t k = 0; k < 3; k++) {
            fr_vec3 p = fr_sub(fr_corner_position(mesh, corner + k), box.min);
            cells[k][0] = p.x * scale.x + 0.4142;
            cells[k][1] = p.y * scale.y + 0.7321;
            cells[k][2] = p.z * scale.z + 0.2361;
        }
        bool crosses[3];
        for (int axis = 0; axis < 3; axis++)
            crosses[axis] =
                (int)cells[0][axis] != (int)cells[1][axis] || (int)cells[0][axis] != (int)cells[2][axis];
        for (int axis = 0; axis < 3; axis++)
            if (crosses[(axis + 1) % 3] && crosses[(axis + 2) % 3])
                probe_triangle(grid, cells, axis);
    }
    for (size_t i = 0; sound && i < lines; i++)
        sound = !grid[i].low_faces_in && !grid[i].high_faces_in;
    free(grid);
    return sound;
}

bool fr_mesh_is_solid(const fr_stored_mesh *mesh, const uint32_t *welded) {
    const uint32_t worth_culling = 3 * 256; // a smaller mesh would never repay the probe
    return mesh->index_count >= worth_culling && is_closed(mesh, welded) &&
           shells_face_outward(mesh, welded) && no_part_is_everted(mesh);
}
