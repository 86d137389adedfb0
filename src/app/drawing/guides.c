// The ground grid, the axes and the vanishing points.
#include "drawing/hud.h"

#include <limits.h>

static const fr_vec3 AXES[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
static const fr_color AXIS_COLORS[3] = {{1, 0.4f, 0.35f, 1}, {0.4f, 0.88f, 0.4f, 1}, {0.4f, 0.62f, 1, 1}};
static const char *const AXIS_NAMES[3] = {"x", "y", "z"};

enum { MOST_CELLS = 40 }; // from the grid's middle to its edge

typedef struct grid {
    fr_vec3 middle, across, along; // the last two are one cell long
    int cells;
} grid;

// The grid lies under the scene, across the world axis that is nearest to up, with cells of a power of ten.
static grid ground_grid(const composition *p) {
    const fr_box bounds = fr_scene_describe(p->scene).bounds;
    int up = 0;
    for (int i = 1; i < 3; i++)
        if (fabs(fr_dot(AXES[i], p->rig.world_up)) > fabs(fr_dot(AXES[up], p->rig.world_up)))
            up = i;
    const double reach = fr_box_radius(bounds) > 0 ? 1.3 * fr_box_radius(bounds) : 1;
    const double cell = pow(10, ceil(log10(reach / MOST_CELLS)));
    grid g = {
        .across = fr_mul(AXES[(up + 1) % 3], cell),
        .along = fr_mul(AXES[(up + 2) % 3], cell),
        .cells = (int)fmin(ceil(reach / cell), MOST_CELLS),
    };
    const double side = fr_dot(AXES[up], p->rig.world_up) < 0 ? -1 : 1;
    const fr_vec3 centre = fr_mul(fr_box_center(bounds), 1 / (cell * cell));
    g.middle = fr_mul(AXES[up], fr_dot(AXES[up], side > 0 ? bounds.min : bounds.max) -
                                    side * 1e-3 * reach); // clear of a floor
    g.middle = fr_step(fr_step(g.middle, g.across, round(fr_dot(centre, g.across))), g.along,
                       round(fr_dot(centre, g.along)));
    return g;
}

// From the origin, unless that is so far off that the depth range would be wasted on it.
static fr_box axes_extent(const composition *p) {
    const fr_box bounds = fr_scene_describe(p->scene).bounds;
    const double radius = fr_box_radius(bounds);
    const fr_vec3 start = fr_length(fr_box_center(bounds)) > 5 * radius ? bounds.min : fr_v3(0, 0, 0);
    return (fr_box){start, fr_step(start, fr_v3(1, 1, 1), 1.1 * radius)};
}

fr_box guide_bounds(const composition *p) {
    fr_box box = p->settings.axes ? axes_extent(p) : fr_box_empty();
    const grid g = ground_grid(p);
    for (int side = -1; side <= 1 && p->settings.grid; side += 2)
        box = fr_box_include(box, fr_step(g.middle, fr_add(g.across, g.along), side * g.cells));
    return box;
}

void draw_guides(fr_renderer *renderer, const composition *p) {
    if (p->settings.axes) {
        const fr_box extent = axes_extent(p);
        for (int i = 0; i < 3; i++)
            fr_draw_lines(renderer,
                          (fr_vec3[]){extent.min, fr_step(extent.min, AXES[i], extent.max.x - extent.min.x)},
                          2, AXIS_COLORS[i]);
    }
    if (!p->settings.grid)
        return;
    const grid g = ground_grid(p);
    fr_vec3 ends[4 * (2 * MOST_CELLS + 1)];
    size_t count = 0;
    for (int i = -g.cells; i <= g.cells; i++)
        for (int end = 0; end < 4; end++) {
            const int reach = end % 2 ? g.cells : -g.cells;
            const double across = end < 2 ? i : reach;
            const double along = end < 2 ? reach : i;
            ends[count++] = fr_step(fr_step(g.middle, g.across, across), g.along, along);
        }
    fr_draw_lines(renderer, ends, count, (fr_color){0.36f, 0.4f, 0.47f, 1});
}

static void draw_compass(fr_renderer *renderer, const composition *p, const fr_view *view) {
    const fr_axes axes = fr_camera_axes(&view->camera);
    const fr_cell cell = fr_text_cell(text_size(p));
    const double length = 34 * p->settings.scale;
    const fr_vec3 centre =
        fr_v3(view->rect.x + 1.7 * length, view->rect.y + view->rect.height - 2.6 * length, 0);
    for (int i = 0; i < 3; i++) {
        const fr_vec3 direction = fr_v3(fr_dot(AXES[i], axes.u), -fr_dot(AXES[i], axes.v), 0);
        const fr_vec3 tip = fr_step(centre, direction, length);
        if (fr_length(direction) < 0.1)
            continue;
        const fr_vec3 name = fr_step(tip, fr_normalize(direction), cell.width);
        fr_draw_segment(renderer, centre, tip, 2 * p->settings.scale, AXIS_COLORS[i]);
        fr_draw_text(renderer, (int)name.x - cell.width / 2, (int)name.y - cell.height / 2, text_size(p),
                     AXIS_COLORS[i], AXIS_NAMES[i]);
    }
}

// Runs the edges of the scene's bounding box out to where they meet.
static void draw_vanishing_point(fr_renderer *renderer, const composition *p, const fr_view *view, int axis,
                                 fr_vec3 point) {
    const fr_box bounds = fr_scene_describe(p->scene).bounds;
    const fr_rect rect = view->rect;
    fr_color faint = AXIS_COLORS[axis];
    faint.a = 0.6f;
    for (int corner = 0; corner < 8; corner++) {
        if ((corner >> axis & 1) != (point.z < 0)) // each edge once, from its nearer end
            continue;
        fr_vec3 world = fr_box_corner(bounds, corner);
        fr_vec3 start = fr_project(&view->camera, rect, world);
        if (start.z < view->camera.volume.z_near) {
            double climb = fr_dot(AXES[axis], fr_camera_axes(&view->camera).w);
            start = fr_project(&view->camera, rect,
                               fr_step(world, AXES[axis], (start.z - view->camera.volume.z_near) / climb));
        }
        fr_draw_segment(renderer, start, point, p->settings.scale, faint);
    }
    const double arm = 7 * p->settings.scale;
    for (int slant = -1; slant <= 1; slant += 2)
        fr_draw_segment(renderer, fr_step(point, fr_v3(1, slant, 0), -arm),
                        fr_step(point, fr_v3(1, slant, 0), arm), 2.5 * p->settings.scale, AXIS_COLORS[axis]);
}

void draw_guide_overlay(fr_renderer *renderer, const composition *p, const fr_view *view) {
    if (p->settings.axes)
        draw_compass(renderer, p, view);
    fr_vec3 point;
    for (int axis = 0; axis < 3 && p->settings.vanishing_points; axis++)
        if (fr_vanishing_point(&view->camera, view->rect, AXES[axis], &point))
            draw_vanishing_point(renderer, p, view, axis, point);
}

// Nothing for a point within the rectangle.
static const char *arrow_toward(fr_vec3 point, fr_rect rect) {
    if (point.x < rect.x)
        return " ←";
    if (point.x > rect.x + rect.width)
        return " →";
    if (point.y < rect.y)
        return " ↑";
    return point.y > rect.y + rect.height ? " ↓" : "";
}

void label_vanishing_points(hud *h, const fr_view *view) {
    const fr_rect rect = view->rect;
    const double gap = 7 * h->p->settings.scale;
    if (!h->p->settings.vanishing_points)
        return;
    int found = 0;
    for (int axis = 0; axis < 3; axis++) {
        fr_vec3 point;
        if (!fr_vanishing_point(&view->camera, rect, AXES[axis], &point))
            continue;
        found++;
        const char *way = arrow_toward(point, rect);
        text label = {0};
        append(&label, "%s%s%s", point.z > 0 ? "+" : "-", AXIS_NAMES[axis], way);
        draw_card(h, rect, (int)fmax(-1e9, fmin(point.x + gap, 1e9)),
                  (int)fmax(-1e9, fmin(point.y + gap, 1e9)), AXIS_COLORS[axis], label.chars);
    }
    if (found == 0 && h->p->settings.layout != LAYOUT_QUAD)
        draw_card(h, rect, INT_MAX, INT_MAX, DIM_INK, "no vanishing points: parallel lines stay parallel");
}
