// Shapes give positions only. Their normals come the same way as a file's that has none.
#include "scene/scene_data.h"

#include <stdlib.h>

static bool allocate(fr_scene *scene, fr_stored_mesh *mesh, size_t vertices, size_t most_indices) {
    if (most_indices / 3 > FR_MAX_PRIMITIVES) {
        fr_scene_note(scene, fr_fail(FR_ERROR_LIMIT, "a shape has more than the limit of %u triangles",
                                     FR_MAX_PRIMITIVES));
        return false;
    }
    *mesh = (fr_stored_mesh){
        .vertex_count = (uint32_t)vertices,
        .positions = calloc(vertices + 1, 3 * sizeof(float)),
        .indices = calloc(most_indices + 1, sizeof(uint32_t)),
    };
    if (mesh->positions && mesh->indices)
        return true;
    fr_mesh_free(mesh);
    fr_scene_note(scene, fr_out_of_memory());
    return false;
}

// Leaves out a triangle with no area, as at a pole.
static void add_triangle(fr_stored_mesh *mesh, uint32_t a, uint32_t b, uint32_t c) {
    uint32_t *indices = mesh->indices + mesh->index_count;
    indices[0] = a;
    indices[1] = b;
    indices[2] = c;
    if (fr_length(fr_face_normal(mesh, mesh->index_count)) != 0)
        mesh->index_count += 3;
}

static void add_quad(fr_stored_mesh *mesh, uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
    add_triangle(mesh, a, b, c);
    add_triangle(mesh, a, c, d);
}

fr_mesh_id fr_scene_add_surface(fr_scene *scene, const fr_surface *surface) {
    fr_stored_mesh mesh = {0};
    if (!surface || !surface->point || surface->columns < 3 || surface->rows < 2) {
        fr_scene_note(scene,
                      fr_fail(FR_ERROR_ARGUMENT, "a shape needs at least 3 slices and 2 points along them"));
        return (fr_mesh_id){0};
    }
    const uint32_t columns = (uint32_t)surface->columns, rows = (uint32_t)surface->rows;
    if (!allocate(scene, &mesh, (size_t)columns * rows, (size_t)columns * rows * 6))
        return (fr_mesh_id){0};
    for (uint32_t i = 0; i < mesh.vertex_count; i++)
        fr_store3(mesh.positions, i, surface->point(surface->user, (int)(i % columns), (int)(i / columns)));
    for (uint32_t row = 0; row + !surface->closed_rows < rows; row++)
        for (uint32_t column = 0; column + !surface->closed_columns < columns; column++) {
            uint32_t right = (column + 1) % columns;
            uint32_t below = row * columns;
            uint32_t above = (row + 1) % rows * columns;
            add_quad(&mesh, below + column, below + right, above + right, above + column);
        }
    return fr_scene_adopt_mesh(scene, &mesh);
}

static fr_vec3 around_y(double radius, double y, int slice, int slices) {
    double angle = 2 * FR_PI * slice / slices;
    return fr_v3(radius * sin(angle), y, radius * cos(angle));
}

typedef struct lathe {
    const double *profile;
    int slices;
} lathe;

static fr_vec3 lathe_point(const void *user, int column, int row) {
    const lathe *shape = user;
    const double *pair = shape->profile + 2 * (size_t)row;
    return around_y(pair[0], pair[1], column, shape->slices);
}

fr_mesh_id fr_scene_add_lathe(fr_scene *scene, const double *profile, int pair_count, int slices) {
    const fr_surface surface = {
        .columns = slices,
        .rows = pair_count,
        .closed_columns = true,
        .closed_rows = false,
        .point = lathe_point,
        .user = &(lathe){.profile = profile, .slices = slices},
    };
    return fr_scene_add_surface(scene, &surface);
}

typedef struct sphere {
    double radius;
    int slices, stacks;
} sphere;

static fr_vec3 sphere_point(const void *user, int column, int row) {
    const sphere *shape = user;
    double angle = FR_PI * row / shape->stacks;
    double ring = row == shape->stacks ? 0 : sin(angle); // exactly 0, so that the pole is one point
    return fr_mul(around_y(ring, -cos(angle), column, shape->slices), shape->radius);
}

fr_mesh_id fr_scene_add_sphere(fr_scene *scene, double radius, int slices, int stacks) {
    const fr_surface surface = {
        .columns = slices,
        .rows = stacks + 1,
        .closed_columns = true,
        .closed_rows = false,
        .point = sphere_point,
        .user = &(sphere){.radius = radius, .slices = slices, .stacks = stacks},
    };
    return fr_scene_add_surface(scene, &surface);
}

static bool has_edge(const fr_mesh *mesh, uint32_t from, uint32_t to) {
    for (uint32_t i = 0; i < mesh->index_count; i++)
        if (mesh->indices[i] == from && mesh->indices[i - i % 3 + (i + 1) % 3] == to)
            return true;
    return false;
}

fr_mesh_id fr_scene_add_extrusion(fr_scene *scene, const fr_mesh *flat, double depth) {
    bool sound = flat && flat->positions && flat->indices && flat->index_count % 3 == 0;
    for (uint32_t i = 0; sound && i < flat->index_count; i++)
        sound = flat->indices[i] < flat->vertex_count;
    if (!sound) {
        fr_scene_note(
            scene, fr_fail(FR_ERROR_ARGUMENT, "an extrusion needs positions, and triangles that index them"));
        return (fr_mesh_id){0};
    }
    fr_stored_mesh mesh = {0};
    const uint32_t back = flat->vertex_count;
    if (!allocate(scene, &mesh, 2 * (size_t)back, 8 * (size_t)flat->index_count))
        return (fr_mesh_id){0};
    for (uint32_t i = 0; i < back; i++) {
        fr_vec3 point = fr_add(flat->origin, fr_load3(flat->positions, i));
        fr_store3(mesh.positions, i, fr_add(point, fr_v3(0, 0, depth / 2)));
        fr_store3(mesh.positions, back + i, fr_sub(point, fr_v3(0, 0, depth / 2)));
    }
    for (const uint32_t *t = flat->indices; t < flat->indices + flat->index_count; t += 3) {
        add_triangle(&mesh, t[0], t[1], t[2]);
        add_triangle(&mesh, back + t[0], back + t[2], back + t[1]);
        for (int k = 0; k < 3; k++)
            if (!has_edge(flat, t[(k + 1) % 3], t[k])) // an edge with no neighbour is on the outline
                add_quad(&mesh, t[k], back + t[k], back + t[(k + 1) % 3], t[(k + 1) % 3]);
    }
    return fr_scene_adopt_mesh(scene, &mesh);
}

fr_mesh_id fr_scene_add_box(fr_scene *scene, fr_vec3 size) {
    const float x = (float)size.x / 2, y = (float)size.y / 2;
    const float corners[] = {-x, -y, 0, x, -y, 0, x, y, 0, -x, y, 0};
    const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    return fr_scene_add_extrusion(
        scene, &(fr_mesh){.vertex_count = 4, .index_count = 6, .positions = corners, .indices = indices},
        size.z);
}
