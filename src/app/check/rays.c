// What a pixel may hold. A rasteriser moves each vertex to a grid of `subPixelPrecisionBits`, so a sample
// shows what lies up to one step of that grid beside it. Four rays, at the corners of that square, bound the
// result.
#include "check/check.h"

double depth_at_distance(fr_volume lens, double distance) {
    if (lens.parallel)
        return (distance - lens.z_near) / (lens.z_far - lens.z_near);
    return (1 - lens.z_near / distance) / (1 - lens.z_near / lens.z_far);
}

typedef struct square {
    double x, y, reach; // within a pixel
} square;

static double snapping_reach(const stage *s) {
    return exp2(-(double)s->limits.subPixelPrecisionBits) + ARITHMETIC_ERROR * CHECK_WIDTH;
}

static square whole_pixel(const stage *s) {
    return (square){.x = 0.5, .y = 0.5, .reach = 0.5 + snapping_reach(s)};
}

static square around_first_sample(const stage *s) {
    const double reach = snapping_reach(s);
    if (s->size.samples > 1 && !s->limits.standardSampleLocations)
        return whole_pixel(s);
    switch (s->size.samples) { // the specification's "Standard Sample Locations"
    case 2: return (square){.x = 0.75, .y = 0.75, .reach = reach};
    case 4: return (square){.x = 0.375, .y = 0.125, .reach = reach};
    case 8: return (square){.x = 0.5625, .y = 0.3125, .reach = reach};
    default: return (square){.x = 0.5, .y = 0.5, .reach = reach};
    }
}

static void rays_through_corners(const fr_camera *camera, int pixel, square within, fr_ray rays[4]) {
    const int column = pixel % CHECK_WIDTH, row = pixel / CHECK_WIDTH;
    for (int corner = 0; corner < 4; corner++) {
        const double x = within.x + (corner & 1 ? within.reach : -within.reach);
        const double y = within.y + (corner & 2 ? within.reach : -within.reach);
        rays[corner] = fr_pixel_ray(camera, CHECK_RECT, column + x, row + y);
    }
}

// The triangles are never seen edge on, so each ray meets their planes before the eye.
static double distance_to_plane(fr_ray ray, fr_vec3 point, fr_vec3 normal) {
    return fr_dot(normal, fr_sub(point, ray.origin)) / fr_dot(normal, ray.direction);
}

static void narrow_span(const triangle *t, fr_volume lens, const fr_ray for_coverage[4],
                        const fr_ray for_depth[4], depth_span *span) {
    const fr_vec3 *p = t->corners;
    const fr_vec3 normal = fr_cross(fr_sub(p[1], p[0]), fr_sub(p[2], p[0]));
    int rays_within_edge[3] = {0};
    depth_span own = {.least = INFINITY, .most = -INFINITY};
    for (int i = 0; i < 4; i++) {
        const fr_ray ray = for_coverage[i];
        const fr_vec3 hit = fr_step(ray.origin, ray.direction, distance_to_plane(ray, p[0], normal));
        for (int edge = 0; edge < 3; edge++) {
            const fr_vec3 along = fr_sub(p[(edge + 1) % 3], p[edge]);
            rays_within_edge[edge] += fr_dot(normal, fr_cross(along, fr_sub(hit, p[edge]))) >= 0;
        }
        const double depth = depth_at_distance(lens, distance_to_plane(for_depth[i], p[0], normal));
        own.least = fmin(own.least, depth);
        own.most = fmax(own.most, depth);
    }
    bool may_cover = own.most >= -ARITHMETIC_ERROR; // or else the near plane clips it
    bool must_cover = own.least >= ARITHMETIC_ERROR;
    for (int edge = 0; edge < 3; edge++) {
        may_cover &= rays_within_edge[edge] > 0;
        must_cover &= rays_within_edge[edge] == 4;
    }
    if (may_cover)
        span->least = fmin(span->least, own.least);
    if (must_cover)
        span->most = fmin(span->most, own.most);
}

void cast_rays(const stage *s, const fr_camera *camera, const triangle *triangles, size_t count,
               depth_span spans[CHECK_PIXELS]) {
    const square coverage = around_first_sample(s);
    // SwiftShader takes a sample's depth elsewhere in its pixel. No picture of ours depends on where.
    const square depth = s->size.samples > 1 ? whole_pixel(s) : coverage;
    for (int pixel = 0; pixel < CHECK_PIXELS; pixel++) {
        fr_ray for_coverage[4], for_depth[4];
        rays_through_corners(camera, pixel, coverage, for_coverage);
        rays_through_corners(camera, pixel, depth, for_depth);
        spans[pixel] = (depth_span){.least = 1, .most = 1};
        for (size_t i = 0; i < count; i++)
            narrow_span(&triangles[i], camera->volume, for_coverage, for_depth, &spans[pixel]);
    }
}

fr_status read_depths(stage *s, const fr_view *view, double depths[CHECK_PIXELS]) {
    float values[CHECK_PIXELS];
    FR_TRY(s->size.distance ? fr_read_distance(s->target, values) : fr_read_stored_depth(s->target, values));
    for (int i = 0; i < CHECK_PIXELS; i++) {
        if (s->size.distance)
            depths[i] = values[i] == 0 ? 1 : depth_at_distance(view->camera.volume, values[i]);
        else
            depths[i] = view->convention.reversed_z ? 1.0 - values[i] : values[i];
    }
    return fr_ok();
}

fr_status compare_depths(const double depths[CHECK_PIXELS], const depth_span spans[CHECK_PIXELS],
                         double tolerance, fr_convention convention) {
    int wrong = 0, first = 0;
    for (int pixel = 0; pixel < CHECK_PIXELS; pixel++) {
        const double excess = fmax(spans[pixel].least - depths[pixel], depths[pixel] - spans[pixel].most);
        const bool right = excess <= tolerance; // false for NaN
        if (!right && wrong++ == 0)
            first = pixel;
    }
    if (wrong == 0)
        return fr_ok();
    return wrong_under(convention,
                       "%d of %d pixels are wrong: pixel %d,%d is at %.7f from near (0) to far (1), and rays "
                       "give %.7f to %.7f",
                       wrong, CHECK_PIXELS, first % CHECK_WIDTH, first / CHECK_WIDTH, depths[first],
                       spans[first].least, spans[first].most);
}
