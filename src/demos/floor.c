// A chequered floor that reaches the horizon. Its tiles are geometry, so their edges stay sharp at a grazing
// angle without anisotropic filtering. They fade to one colour before they are too small to draw, and then
// grow very large.
#include "demos/builtin.h"

#include <stdlib.h>
#include <string.h>

enum { TILES_OUT = 32, GROWING_OUT = 5, ACROSS = 2 * (TILES_OUT + GROWING_OUT), TILES = ACROSS * ACROSS };

// The place of a line between tiles, in tiles from the middle.
static double line_at(size_t index) {
    const double steps = (double)index - ACROSS / 2.0;
    return fabs(steps) <= TILES_OUT ? steps : copysign(TILES_OUT * pow(2.5, fabs(steps) - TILES_OUT), steps);
}

static void paint_tile(size_t column, size_t row, fr_color light, fr_color dark, uint8_t rgba[4]) {
    const double out = fmin(hypot(line_at(column) + 0.5, line_at(row) + 0.5) / (TILES_OUT - 1), 1);
    const double contrast = 1 - out * out * out * (4 - 3 * out);
    const float share = (float)(0.5 + ((column + row) % 2 ? 0.5 : -0.5) * contrast);
    const float from[] = {dark.r, dark.g, dark.b}, to[] = {light.r, light.g, light.b};
    for (int i = 0; i < 3; i++) // squares stand in for linear light, in which the eye averages far tiles
        rgba[i] = fr_to_byte(sqrtf((1 - share) * from[i] * from[i] + share * to[i] * to[i]));
    rgba[3] = 255;
}

fr_node_id fr_lay_floor(fr_scene *scene, fr_vec3 middle, double tile, fr_color light, fr_color dark) {
    struct {
        float positions[TILES][4][3];
        uint8_t colors[TILES][4][4];
        uint32_t indices[TILES][6];
    } *floor = malloc(sizeof *floor);
    if (!floor) {
        fr_scene_note(scene, fr_out_of_memory());
        return (fr_node_id){0};
    }
    for (uint32_t i = 0; i < TILES; i++) {
        const size_t column = i % ACROSS, row = i / ACROSS;
        for (size_t corner = 0; corner < 4; corner++) {
            fr_store3(floor->positions[i][corner], 0,
                      fr_v3(tile * line_at(column + corner % 2), 0, tile * line_at(row + corner / 2)));
            paint_tile(column, row, light, dark, floor->colors[i][corner]);
        }
        const uint32_t first = 4 * i;
        memcpy(floor->indices[i], (uint32_t[]){first, first + 2, first + 3, first, first + 3, first + 1},
               sizeof floor->indices[i]);
    }
    const fr_mesh mesh = {
        .origin = middle,
        .vertex_count = 4 * TILES,
        .index_count = 6 * TILES,
        .positions = (float *)floor->positions,
        .colors = (uint8_t *)floor->colors,
        .indices = (uint32_t *)floor->indices,
    };
    const fr_node node = {
        .mesh = fr_scene_add_mesh(scene, &mesh),
        .material = fr_paint(scene, 0xFFFFFF, 0, 0.18f),
        .name = "floor",
    };
    free(floor);
    return fr_scene_add_node(scene, &node);
}
