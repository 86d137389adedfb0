// Cuts polygons into triangles by ear clipping (Meisters, 1975).
#include "formats/mesh_builder.h"

#include <stdlib.h>

// Ear clipping takes quadratic time or worse. This many steps, about a second, are allowed for one file,
// beyond a share for each corner.
static const uint64_t SPARE_WORK = 200000000, WORK_PER_CORNER = 500;

typedef struct outline {
    const fr_mesh_builder *builder;
    fr_vec3 normal;
} outline;

static fr_vec3 position_of(const fr_mesh_builder *builder, size_t corner) {
    return builder->positions.items[builder->corners.items[corner].position - 1];
}

// Positive where a, b, c turn the way that the polygon runs.
static double turn(const outline *polygon, size_t a, size_t b, size_t c) {
    fr_vec3 from = position_of(polygon->builder, a);
    return fr_dot(polygon->normal, fr_cross(fr_sub(position_of(polygon->builder, b), from),
                                            fr_sub(position_of(polygon->builder, c), from)));
}

static bool same_place(const outline *polygon, size_t a, size_t b) {
    fr_vec3 apart = fr_sub(position_of(polygon->builder, a), position_of(polygon->builder, b));
    return fr_dot(apart, apart) == 0;
}

static bool is_ear(const outline *polygon, const uint32_t *next, uint32_t a, uint64_t *work) {
    uint32_t b = next[a], c = next[b];
    if (turn(polygon, a, b, c) <= 0)
        return false;
    for (uint32_t other = next[c]; other != a; other = next[other], ++*work)
        // A polygon with a hole visits the corners of its bridge twice; those do not block.
        if (turn(polygon, c, a, other) >= 0 && turn(polygon, a, b, other) >= 0 &&
            turn(polygon, b, c, other) >= 0 && !same_place(polygon, other, a) &&
            !same_place(polygon, other, b) && !same_place(polygon, other, c))
            return false;
    return true;
}

static bool clip_ears(fr_mesh_builder *builder, const outline *polygon, uint32_t *triangles) {
    uint32_t count = (uint32_t)builder->corners.count;
    uint32_t *next = calloc(count, sizeof *next);
    if (!next)
        return false;
    for (uint32_t i = 0; i < count; i++)
        next[i] = (i + 1) % count;
    builder->cutting_work -= FR_MIN(builder->cutting_work, WORK_PER_CORNER * count);
    // An outline that crosses itself can run out of ears; after a fruitless lap any corner is taken.
    for (uint32_t at = 0, left = count, misses = 0; left >= 3;) {
        if (left > 3 && misses++ < left && builder->cutting_work++ < SPARE_WORK &&
            !is_ear(polygon, next, at, &builder->cutting_work)) {
            at = next[at];
            continue;
        }
        *triangles++ = at;
        *triangles++ = next[at];
        *triangles++ = next[at] = next[next[at]];
        at = next[at];
        left--;
        misses = 0;
    }
    if (builder->cutting_work >= SPARE_WORK)
        fr_warn(builder->loader,
                "a concave polygon is too intricate to cut exactly, and may spill over its outline");
    free(next);
    return true;
}

bool fr_triangulate(fr_mesh_builder *builder, uint32_t *triangles) {
    uint32_t count = (uint32_t)builder->corners.count;
    outline polygon = {.builder = builder};
    fr_vec3 first = position_of(builder, 0);
    for (uint32_t i = 2; i < count; i++)
        polygon.normal = fr_add(polygon.normal, fr_cross(fr_sub(position_of(builder, i - 1), first),
                                                         fr_sub(position_of(builder, i), first)));
    // A fan from the first corner is right whenever none of its triangles is turned over.
    for (uint32_t i = 2; i < count; i++)
        if (turn(&polygon, 0, i - 1, i) < 0)
            return clip_ears(builder, &polygon, triangles);
    for (uint32_t i = 2; i < count; i++) {
        *triangles++ = 0;
        *triangles++ = i - 1;
        *triangles++ = i;
    }
    return true;
}
