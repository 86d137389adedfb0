// Measures how far a simplified surface has strayed. The simplifier's own figure is a mean over planes, and
// can miss a thin part that has vanished, or a pattern on a flat wall.
#include "scene/lod/preparation.h"

#include <stdlib.h>

enum { LEAF_CORNERS = 3 * 8 };

// A point of a surface, with what is painted there.
typedef struct sample {
    fr_vec3 place, uv, color;
} sample;

typedef struct gap_search {
    const fr_stored_mesh *mesh;
    fr_triangles surface;
    fr_bvh tree;
    double enough; // a sample that is nearer than this needs no exact answer
    sample from;
    double nearest;
    size_t nearest_corner; // of the triangle that gave `nearest`
} gap_search;

static sample sample_at(const fr_stored_mesh *mesh, const uint32_t corners[3], double a, double b, double c) {
    const double weights[] = {a, b, c};
    sample s = {0};
    for (int k = 0; k < 3; k++) {
        const size_t v = corners[k];
        s.place = fr_step(s.place, fr_load3(mesh->positions, v), weights[k]);
        if (mesh->uvs)
            s.uv = fr_step(s.uv, fr_v3(mesh->uvs[2 * v], mesh->uvs[2 * v + 1], 0), weights[k]);
        if (mesh->colors)
            s.color =
                fr_step(s.color, fr_v3(mesh->colors[4 * v], mesh->colors[4 * v + 1], mesh->colors[4 * v + 2]),
                        weights[k] / 255);
    }
    return s;
}

// The weights of the corners, at the point of a triangle that is nearest to the origin.
static void nearest_weights(const fr_vec3 p[3], double weights[3]) {
    const fr_vec3 normal = fr_cross(fr_sub(p[1], p[0]), fr_sub(p[2], p[0]));
    const double per_area = 1 / fr_dot(normal, normal);
    for (int k = 0; k < 3; k++)
        weights[k] = fr_dot(normal, fr_cross(p[(k + 1) % 3], p[(k + 2) % 3])) * per_area;
    if (weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0)
        return;
    double least = INFINITY;
    for (int k = 0; k < 3; k++) {
        const fr_vec3 edge = fr_sub(p[(k + 1) % 3], p[k]);
        const double along = -fr_dot(p[k], edge) / fr_dot(edge, edge);
        const double t = along > 0 ? FR_MIN(along, 1) : 0;
        const fr_vec3 point = fr_step(p[k], edge, t);
        if (fr_dot(point, point) < least) {
            least = fr_dot(point, point);
            weights[k] = 1 - t;
            weights[(k + 1) % 3] = t;
            weights[(k + 2) % 3] = 0;
        }
    }
}

// A texture that has slid counts by the length of its slide. A wrong colour counts as that share of the
// triangle's size.
static double gap_to_triangle(const gap_search *s, const uint32_t corners[3]) {
    const fr_stored_mesh *mesh = s->mesh;
    fr_vec3 p[3];
    for (int k = 0; k < 3; k++)
        p[k] = fr_sub(fr_load3(mesh->positions, corners[k]), s->from.place);
    double w[3];
    nearest_weights(p, w);
    const double distance = fr_length(fr_step(fr_step(fr_mul(p[0], w[0]), p[1], w[1]), p[2], w[2]));
    if (distance >= s->nearest || (!mesh->uvs && !mesh->colors))
        return distance;
    const sample there = sample_at(mesh, corners, w[0], w[1], w[2]);
    const sample first = sample_at(mesh, corners, 1, 0, 0);
    const double size = fr_length(fr_sub(p[1], p[0])) + fr_length(fr_sub(p[2], p[0]));
    const double uv_size = fr_length(fr_sub(sample_at(mesh, corners, 0, 1, 0).uv, first.uv)) +
                           fr_length(fr_sub(sample_at(mesh, corners, 0, 0, 1).uv, first.uv));
    const double slide = fr_length(fr_sub(there.uv, s->from.uv)) / (uv_size + 1e-6);
    const double miscolor = fr_length(fr_sub(there.color, s->from.color)) - 0.02;
    return fmax(distance, size * fmin(fmax(slide, miscolor / 2), 1));
}

static void search_leaf(gap_search *s, size_t leaf) {
    const size_t end = FR_MIN((leaf + 1) * LEAF_CORNERS, s->surface.index_count);
    for (size_t corner = leaf * LEAF_CORNERS; corner < end && s->nearest > s->enough; corner += 3) {
        const double gap = gap_to_triangle(s, &s->surface.indices[corner]);
        s->nearest_corner = gap < s->nearest ? corner : s->nearest_corner;
        s->nearest = FR_MIN(s->nearest, gap);
    }
}

static bool search_node(void *user, const fr_bvh_node *node) {
    gap_search *s = user;
    const fr_vec3 p = s->from.place, low = node->box->min, high = node->box->max;
    const fr_vec3 outside =
        fr_v3(FR_MAX(low.x - p.x, FR_MAX(p.x - high.x, 0)), FR_MAX(low.y - p.y, FR_MAX(p.y - high.y, 0)),
              FR_MAX(low.z - p.z, FR_MAX(p.z - high.z, 0)));
    const bool promising = s->nearest > s->enough && fr_dot(outside, outside) < s->nearest * s->nearest;
    if (promising && node->is_leaf)
        search_leaf(s, node->first_leaf);
    return promising;
}

// Samples come in order, so the leaf that served the last one mostly serves again.
static double measure(gap_search *s, sample from) {
    s->from = from;
    for (int doublings = 1; doublings < 400; doublings += 2) {
        const double reach = ldexp(s->enough, doublings);
        s->nearest = reach;
        search_leaf(s, s->nearest_corner / LEAF_CORNERS);
        fr_bvh_walk(&s->tree, &(fr_region){0}, search_node, s);
        if (s->nearest < reach)
            break;
    }
    return s->nearest;
}

static bool aim_at(gap_search *s, fr_triangles surface) {
    s->surface = surface;
    s->nearest_corner = 0;
    return fr_bound_clusters(s->mesh->positions, surface.indices, surface.index_count, LEAF_CORNERS,
                             &s->tree);
}

static double least_gap(const gap_search *s) {
    return 1e-6 * fr_box_radius(fr_bvh_bounds(&s->tree)) + 1e-30;
}

static double measure_vertex(gap_search *s, uint32_t vertex) {
    return measure(s, sample_at(s->mesh, (uint32_t[]){vertex, vertex, vertex}, 1, 0, 0));
}

static double measure_middle(gap_search *s, const uint32_t corners[3]) {
    return measure(s, sample_at(s->mesh, corners, 1 / 3.0, 1 / 3.0, 1 / 3.0));
}

// A small table of the vertices that were near enough spares most repeats.
typedef struct passed_vertices {
    uint32_t numbers[1024]; // from 1
} passed_vertices;

static uint32_t *slot_of(passed_vertices *passed, uint32_t vertex) {
    return &passed->numbers[vertex % FR_COUNT(passed->numbers)];
}

double fr_surface_gap(const fr_stored_mesh *mesh, fr_triangles fine, fr_triangles coarse) {
    gap_search s = {.mesh = mesh};
    bool ok = aim_at(&s, coarse);
    s.enough = least_gap(&s); // grows to the widest gap so far
    // Each vertex of the one against the other's surface.
    passed_vertices passed = {0};
    for (size_t i = 0; ok && i < fine.index_count; i++) {
        const uint32_t vertex = fine.indices[i];
        if (*slot_of(&passed, vertex) != vertex + 1)
            s.enough = fmax(s.enough, measure_vertex(&s, vertex));
        *slot_of(&passed, vertex) = vertex + 1;
    }
    // And the middle of each new triangle against the old surface, in case it bridges a gap.
    ok = ok && aim_at(&s, fine);
    for (size_t i = 0; ok && i < coarse.index_count; i += 3)
        s.enough = fmax(s.enough, measure_middle(&s, &coarse.indices[i]));
    free(s.tree.boxes);
    return ok ? 1.1 * s.enough : INFINITY; // a margin for what lies between the samples
}

static int compare_gaps(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

double fr_usual_gap(const fr_stored_mesh *mesh, fr_triangles fine, fr_triangles coarse) {
    enum { SAMPLES = 200 };
    gap_search s = {.mesh = mesh};
    const bool ok = aim_at(&s, coarse);
    s.enough = least_gap(&s);
    double gaps[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++)
        gaps[i] = ok ? measure_vertex(&s, fine.indices[i * fine.index_count / SAMPLES]) : INFINITY;
    free(s.tree.boxes);
    qsort(gaps, SAMPLES, sizeof *gaps, compare_gaps);
    return fmax(gaps[SAMPLES * 95 / 100], s.enough);
}

static bool pin_around(fr_triangles fine, const uint32_t corners[3], bool *pinned) {
    bool more = false;
    for (size_t i = 0; i < fine.index_count; i++) {
        const uint32_t vertex = fine.indices[i];
        if (!pinned[i / 3] && (vertex == corners[0] || vertex == corners[1] || vertex == corners[2]))
            pinned[i / 3] = more = true;
    }
    return more;
}

bool fr_pin_strays(const fr_stored_mesh *mesh, fr_triangles fine, fr_triangles coarse, double tolerance,
                   bool *pinned) {
    gap_search s = {.mesh = mesh, .enough = tolerance};
    bool ok = aim_at(&s, coarse), more = false;
    passed_vertices passed = {0};
    for (size_t i = 0; ok && i < fine.index_count; i++) {
        const uint32_t vertex = fine.indices[i];
        if (pinned[i / 3] || *slot_of(&passed, vertex) == vertex + 1)
            continue;
        if (measure_vertex(&s, vertex) > tolerance)
            pinned[i / 3] = more = true;
        else
            *slot_of(&passed, vertex) = vertex + 1;
    }
    ok = ok && aim_at(&s, fine);
    for (size_t i = 0; ok && i < coarse.index_count; i += 3) {
        if (measure_middle(&s, &coarse.indices[i]) <= tolerance)
            continue;
        if (pinned[s.nearest_corner / 3]) // it is a sliver that lies over a pinned triangle
            more |= pin_around(fine, &coarse.indices[i], pinned);
        else
            pinned[s.nearest_corner / 3] = more = true;
    }
    free(s.tree.boxes);
    return more;
}
