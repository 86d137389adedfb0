// Shapes that the built-in scenes use beyond the public ones.
#pragma once

#include "scene/scene_data.h"

// A grid of points. Seen from outside, columns run to the right and rows upward.
typedef struct fr_surface {
    int columns, rows;
    bool closed_columns, closed_rows; // the last joins the first
    fr_vec3 (*point)(const void *user, int column, int row);
    const void *user;
} fr_surface;

// A circle swept along a curve, whose parameter runs from 0 to 1.
typedef struct fr_tube {
    int sides, rings;
    bool closed;
    fr_vec4 (*spine)(const void *user, double t); // the centre, and the radius in w
    const void *user;
} fr_tube;

fr_mesh_id fr_scene_add_surface(fr_scene *scene, const fr_surface *surface);
fr_mesh_id fr_scene_add_tube(fr_scene *scene, const fr_tube *tube); // the spine must nowhere run along z
// Gives depth along z, centred on z = 0, to flat triangles that face +z.
fr_mesh_id fr_scene_add_extrusion(fr_scene *scene, const fr_mesh *flat, double depth);
