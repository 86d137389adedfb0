// Six houses on floating lawns, from near to far, each as large in the picture as the others. Their doors,
// windows and paths lie a hair's breadth above what is under them, so they are the first to z-fight.
#include "figures.h"

enum { HOUSES = 6, COLUMNS = 3 };
static const double GAP = 1.0 / 500; // of a house's width

static const fr_vec3 WALL = {0.99, 0.93, 0.82}, ROOF = {0.91, 0.36, 0.22}, LAWN = {0.42, 0.74, 0.40},
                     SOIL = {0.55, 0.40, 0.31}, DOOR = {0.10, 0.36, 0.78}, PATH = {0.98, 0.82, 0.42};

typedef struct builder {
    json_t *vertices;
    fr_mat4 to_eye; // from the house's own frame
} builder;

// A convex face, counter-clockwise from outside.
static void add_face(builder *b, fr_vec3 color, int count, const fr_vec3 *corners) {
    const fr_vec3 normal =
        fr_normalize(fr_cross(fr_sub(corners[1], corners[0]), fr_sub(corners[2], corners[0])));
    const fr_vec3 lit = fr_mul(color, 0.74 + 0.28 * fr_dot(normal, fr_normalize(fr_v3(-0.3, 0.8, 0.7))));
    for (int triangle = 0; triangle + 2 < count; triangle++)
        for (int k = 0; k < 3; k++) {
            const fr_vec3 at = fr_transform_point(b->to_eye, corners[k ? triangle + k : 0]);
            const double values[] = {at.x, at.y, at.z, lit.x, lit.y, lit.z};
            for (size_t i = 0; i < COUNT(values); i++)
                json_array_append_new(b->vertices, json_from_number(values[i]));
        }
}

static void add_rectangle(builder *b, fr_vec3 color, fr_vec3 corner, fr_vec3 across, fr_vec3 up) {
    add_face(
        b, color, 4,
        (fr_vec3[]){corner, fr_add(corner, across), fr_add(fr_add(corner, across), up), fr_add(corner, up)});
}

// The half toward +z and +x. Turned about, it is the other half too.
static void add_half_of_house(builder *b) {
    add_face(b, WALL, 5,
             (fr_vec3[]){{-0.5, 0, 0.5}, {0.5, 0, 0.5}, {0.5, 0.7, 0.5}, {0, 1.15, 0.5}, {-0.5, 0.7, 0.5}});
    add_rectangle(b, WALL, fr_v3(0.5, 0, 0.5), fr_v3(0, 0, -1), fr_v3(0, 0.7, 0));
    add_rectangle(b, ROOF, fr_v3(0.6, 0.64, 0.6), fr_v3(0, 0, -1.2), fr_v3(-0.6, 0.54, 0));
    add_face(b, LAWN, 3, (fr_vec3[]){{-0.95, 0, 0.95}, {0.95, 0, 0.95}, {0.95, 0, -0.95}});
    add_rectangle(b, SOIL, fr_v3(-0.95, -0.16, 0.95), fr_v3(1.9, 0, 0), fr_v3(0, 0.16, 0));
    add_rectangle(b, SOIL, fr_v3(0.95, -0.16, 0.95), fr_v3(0, 0, -1.9), fr_v3(0, 0.16, 0));
    // These come last, so that they lose where the depths tie.
    add_rectangle(b, DOOR, fr_v3(-0.2, 0, 0.5 + GAP), fr_v3(0.4, 0, 0), fr_v3(0, 0.58, 0));
    add_rectangle(b, DOOR, fr_v3(0.5 + GAP, 0.2, 0.32), fr_v3(0, 0, -0.64), fr_v3(0, 0.32, 0));
    add_rectangle(b, PATH, fr_v3(-0.2, GAP, 0.95), fr_v3(0.4, 0, 0), fr_v3(0, 0, -0.45));
}

// In perspective the first stands at twice near, where a wrong range of z cuts it.
static double distance_of(int house, fr_volume v, double farthest) {
    const double share = (double)house / (HOUSES - 1);
    if (v.parallel)
        return v.z_near + (farthest - v.z_near) * (0.15 + 0.7 * share);
    const double margin = fmin(2, pow(farthest / v.z_near, 0.25));
    return v.z_near * margin * pow(farthest / v.z_near / pow(margin, 1.6), share);
}

json_t *houses_json(const fr_camera *camera, double farthest, fr_mat4 view) {
    const fr_volume v = camera->volume;
    const fr_axes axes = fr_camera_axes(camera);
    const fr_mat4 to_eye = fr_mat4_mul(view, fr_frame_to_parent(camera->eye, axes.u, axes.v, axes.w));
    builder b = {.vertices = json_array()};
    json_t *distances = json_array();
    for (int house = 0; house < HOUSES; house++) {
        const double distance = distance_of(house, v, farthest);
        const double scale = v.parallel ? 1 : distance;
        const double size = scale * fmin(0.115 * fabs(v.right - v.left), 0.2 * fabs(v.top - v.bottom));
        const fr_vec3 place = {
            .x = scale * (v.left + (v.right - v.left) * (0.19 + 0.31 * (house % COLUMNS))),
            .y = scale * (v.top + (v.bottom - v.top) * (house < COLUMNS ? 0.31 : 0.78)),
            .z = -distance,
        };
        // Where the range is short, the house is flattened to fit between near and far.
        const double room = 0.6 * fmin(distance - v.z_near, farthest - distance);
        const double depth = fmin(v.parallel ? size : fmin(size, 0.17 * distance), room);
        // A parallel window with its bottom above its top is meant so: it is for a world with y down.
        const double height = v.parallel && v.bottom > v.top ? -size : size;
        // The shear along the line of sight shows each house from the same side, wherever it stands.
        const fr_vec3 back = v.parallel ? fr_v3(0, 0, depth) : fr_mul(place, -depth / distance);
        const fr_mat4 frame = fr_frame_to_parent(place, fr_v3(size, 0, 0), fr_v3(0, height, 0), back);
        for (int half = 0; half < 2; half++) {
            const fr_mat4 turn = fr_mat4_mul(fr_rotation_x(0.42), fr_rotation_y(half * FR_PI - 0.6));
            b.to_eye = fr_mat4_mul(fr_mat4_mul(to_eye, frame), turn);
            add_half_of_house(&b);
        }
        json_array_append_new(distances, json_from_number(distance));
    }
    return json_pack("{so so}", "vertices", b.vertices, "distances", distances);
}
