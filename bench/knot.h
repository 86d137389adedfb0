// The benchmark's workload: a closed tube along a trefoil knot, listed ring by ring.
#pragma once

#include <frusta/transform.h>

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct knot {
    uint32_t vertex_count, triangle_count;
    float *positions, *normals;
    uint32_t *indices;
} knot;

static inline fr_vec3 knot_spine(double t) {
    return fr_v3((2 + cos(3 * t)) * cos(2 * t), (2 + cos(3 * t)) * sin(2 * t), sin(3 * t));
}

// Exactly `triangles` where that is 16 times a square, and near it otherwise. Exits when memory runs out.
static inline knot make_knot(double triangles) {
    const uint32_t sides = (uint32_t)fmax(3, round(sqrt(triangles / 16))),
                   rings = (uint32_t)fmax(3, round(triangles / 2 / sides));
    const size_t count = (size_t)sides * rings;
    knot k = {sides * rings, 2 * sides * rings, calloc(count, 12), calloc(count, 12), calloc(count, 24)};
    if (!k.positions || !k.normals || !k.indices)
        exit(1);
    for (size_t i = 0; i < count; i++) {
        const uint32_t ring = (uint32_t)(i / sides), side = (uint32_t)(i % sides);
        const double t = 2 * FR_PI * ring / rings, angle = 2 * FR_PI * side / sides;
        const fr_vec3 along = fr_normalize(fr_sub(knot_spine(t + 1e-4), knot_spine(t - 1e-4)));
        const fr_vec3 u = fr_normalize(fr_cross(fr_v3(0, 0, 1), along)),
                      n = fr_step(fr_mul(u, cos(angle)), fr_cross(along, u), sin(angle));
        const fr_vec3 p = fr_step(knot_spine(t), n, 0.45);
        const double values[] = {p.x, p.y, p.z, n.x, n.y, n.z};
        const uint32_t here = ring * sides, next = (ring + 1) % rings * sides, over = (side + 1) % sides;
        const uint32_t corners[] = {here + side, here + over, next + over,
                                    here + side, next + over, next + side};
        for (size_t c = 0; c < 6; c++) {
            (c < 3 ? k.positions : k.normals)[3 * i + c % 3] = (float)values[c];
            k.indices[6 * i + c] = corners[c];
        }
    }
    return k;
}

// Ribs that cross the rings aslant, a few pixels high in the benchmark's picture.
static inline void add_ribs(knot *k) {
    const uint32_t sides = (uint32_t)fmax(3, round(sqrt(k->triangle_count / 16.0)));
    const uint32_t rings = k->vertex_count / sides;
    const double half_height = 0.02, waves_along = 150, waves_around = 3;
    for (size_t i = 0; i < k->vertex_count; i++) {
        const size_t ring = i / sides, side = i % sides;
        const double turns = waves_along * (double)ring / rings + waves_around * (double)side / sides;
        const double height = half_height * sin(2 * FR_PI * turns);
        for (size_t c = 3 * i; c < 3 * i + 3; c++)
            k->positions[c] += (float)height * k->normals[c];
    }
}

// As real files are: "open" loses 400 triangles, "shuffled" loses its order, "ribbed" gains fine relief, and
// any other word changes nothing.
static inline void spoil_knot(knot *k, const char *how) {
    if (strcmp(how, "ribbed") == 0)
        add_ribs(k);
    const bool opens = strcmp(how, "open") == 0, shuffles = strcmp(how, "shuffled") == 0;
    const uint32_t swaps = shuffles ? k->triangle_count : opens && k->triangle_count > 400 ? 400 : 0;
    uint64_t random = 1;
    for (uint32_t i = 0; i < swaps; i++) {
        random = random * 6364136223846793005u + 1442695040888963407u;
        const size_t last = k->triangle_count - 1 - i, other = (size_t)((random >> 32) % (last + 1));
        for (size_t corner = 0; corner < 3; corner++) {
            const uint32_t kept = k->indices[3 * last + corner];
            k->indices[3 * last + corner] = k->indices[3 * other + corner];
            k->indices[3 * other + corner] = kept;
        }
    }
    k->triangle_count -= opens ? swaps : 0;
}

static inline void free_knot(knot *k) {
    free(k->positions);
    free(k->normals);
    free(k->indices);
}
