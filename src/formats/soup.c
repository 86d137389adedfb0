#include "formats/soup.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

static bool fits_part(const fr_soup *soup, const fr_soup_part *part, fr_primitive primitive,
                      bool has_normals) {
    return part->material.id == soup->material.id && part->primitive == primitive &&
           part->has_normals == has_normals;
}

static fr_soup_part *choose_part(fr_soup *soup, fr_primitive primitive) {
    bool has_normals = true;
    for (size_t i = 0; i < soup->corners.count; i++)
        has_normals &= soup->corners.items[i].normal != 0;
    if (soup->parts.count && fits_part(soup, &soup->parts.items[soup->last_part], primitive, has_normals))
        return &soup->parts.items[soup->last_part];
    for (soup->last_part = 0; soup->last_part < soup->parts.count; soup->last_part++)
        if (fits_part(soup, &soup->parts.items[soup->last_part], primitive, has_normals))
            return &soup->parts.items[soup->last_part];

    fr_soup_part part = {.material = soup->material, .primitive = primitive, .has_normals = has_normals};
    for (int kind = 0; kind < FR_MAP_COUNT; kind++) // coordinates without a texture would only split vertices
        part.has_uvs |= fr_scene_material(soup->loader->scene, soup->material)->maps[kind].texture.id != 0;
    if (!FR_PUSH(soup->parts, part))
        return NULL;
    fr_soup_part *added = &soup->parts.items[soup->last_part];
    const size_t indices = 3 * soup->expected_triangles, slack = 64; // fr_soup_add reserves a primitive ahead
    soup->expected_triangles = 0;
    return !indices || (FR_RESERVE(added->indices, indices) &&
                        FR_RESERVE(soup->vertices, FR_MAX(soup->positions.count, indices / 6) + slack))
               ? added
               : NULL;
}

// The vertex for a corner: an earlier one that is the same in everything, or a new one, for which there is
// room.
static uint32_t vertex_for(fr_soup *soup, fr_soup_part *part, fr_corner corner) {
    const int longest_search = 16; // a position with very many attributes repeats some instead of taking long
    corner.normal = part->has_normals ? corner.normal : 0;
    corner.uv = part->has_uvs ? corner.uv : 0;
    uint32_t *latest = &soup->latest_vertex.items[corner.position - 1];
    uint32_t known = *latest;
    for (int tries = 0; known && tries < longest_search; tries++) {
        const fr_soup_vertex *vertex = &soup->vertices.items[known - 1];
        if (vertex->part == soup->last_part && vertex->corner.normal == corner.normal &&
            vertex->corner.uv == corner.uv && vertex->corner.color == corner.color)
            return vertex->index;
        known = vertex->previous;
    }
    soup->vertices.items[soup->vertices.count++] =
        (fr_soup_vertex){corner, (uint32_t)soup->last_part, part->vertex_count, *latest};
    *latest = (uint32_t)soup->vertices.count;
    part->has_colors |= corner.color != 0;
    return part->vertex_count++;
}

static bool track_new_positions(fr_soup *soup) {
    size_t added = soup->positions.count - soup->latest_vertex.count;
    if (added == 0)
        return true;
    if (!FR_RESERVE(soup->latest_vertex, added))
        return false;
    memset(soup->latest_vertex.items + soup->latest_vertex.count, 0, added * sizeof(uint32_t));
    soup->latest_vertex.count += added;
    return true;
}

bool fr_soup_add(fr_soup *soup, fr_primitive primitive) {
    size_t corners = soup->corners.count, each = fr_corner_count(primitive);
    size_t count = (corners + 1 - each) * each;
    fr_soup_part *part = choose_part(soup, primitive);
    if (!part || !track_new_positions(soup) || !FR_RESERVE(part->indices, count) ||
        !FR_RESERVE(soup->vertices, count))
        return false;
    if (part->indices.count + count > each * (size_t)FR_MAX_PRIMITIVES)
        return fr_scene_note(
            soup->loader->scene,
            fr_fail(FR_ERROR_LIMIT, "a mesh has more than the limit of %u primitives", FR_MAX_PRIMITIVES));

    uint32_t *indices = part->indices.items + part->indices.count;
    bool polygon = primitive == FR_TRIANGLES && corners > 3;
    if (polygon && !fr_triangulate(soup, indices))
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t corner = polygon ? indices[i] : primitive == FR_LINES ? (i + 1) / 2 : i;
        indices[i] = vertex_for(soup, part, soup->corners.items[corner]);
    }
    part->indices.count += count;
    soup->corners.count = 0;
    return true;
}

bool fr_soup_add_cloud(fr_soup *soup) {
    size_t missing = 0;
    for (uint32_t i = 1; i <= soup->positions.count; i++) {
        fr_corner corner = {i, i <= soup->normals.count ? i : 0, i <= soup->uvs.count ? i : 0,
                            i <= soup->colors.count ? i : 0};
        if (!fr_is_finite(soup->positions.items[i - 1])) // depth cameras mark pixels with no return so
            missing++;
        else if (!FR_PUSH(soup->corners, corner) || !fr_soup_add(soup, FR_POINTS))
            return false;
    }
    if (missing)
        fr_warn(soup->loader, "%zu points are not drawn: their position is not a finite number", missing);
    return true;
}

// Near zero, floats are stored as the file has them. Far from it, they are taken from the part's middle.
static void choose_origins(const fr_soup *soup, fr_box *boxes, fr_stored_mesh *meshes) {
    for (size_t i = 0; i < soup->parts.count; i++)
        boxes[i] = fr_box_empty();
    for (size_t i = 0; i < soup->vertices.count; i++) {
        const fr_soup_vertex *vertex = &soup->vertices.items[i];
        fr_vec3 p = soup->positions.items[vertex->corner.position - 1];
        fr_box *box = &boxes[vertex->part];
        box->min = fr_v3(FR_MIN(box->min.x, p.x), FR_MIN(box->min.y, p.y), FR_MIN(box->min.z, p.z));
        box->max = fr_v3(FR_MAX(box->max.x, p.x), FR_MAX(box->max.y, p.y), FR_MAX(box->max.z, p.z));
    }
    // Parts that touch must round their shared corners alike, or cracks open. So they share an origin,
    // unless a part is so small for its distance from that origin that it would lose its shape.
    fr_box all = fr_box_empty();
    for (size_t i = 0; i < soup->parts.count; i++)
        all = fr_box_union(all, boxes[i]);
    fr_vec3 shared =
        fr_length(fr_box_center(all)) > 4 * fr_box_radius(all) ? fr_box_center(all) : fr_v3(0, 0, 0);
    for (size_t i = 0; i < soup->parts.count; i++) {
        bool remote = fr_length(fr_sub(fr_box_center(boxes[i]), shared)) > 1000 * fr_box_radius(boxes[i]);
        meshes[i].origin = remote ? fr_box_center(boxes[i]) : shared;
    }
}

static bool allocate_mesh(fr_soup_part *part, fr_stored_mesh *mesh) {
    size_t count = part->vertex_count;
    mesh->primitive = part->primitive;
    mesh->vertex_count = part->vertex_count;
    mesh->index_count = (uint32_t)part->indices.count;
    mesh->indices = part->indices.items;
    part->indices.items = NULL;
    mesh->positions = malloc(count * 3 * sizeof(float));
    mesh->normals = part->has_normals ? malloc(count * 3 * sizeof(float)) : NULL;
    mesh->uvs = part->has_uvs ? calloc(count, 2 * sizeof(float)) : NULL;
    mesh->colors = part->has_colors ? malloc(count * 4) : NULL;
    return mesh->positions && !mesh->normals == !part->has_normals && !mesh->uvs == !part->has_uvs &&
           !mesh->colors == !part->has_colors;
}

static void fill_vertices(const fr_soup *soup, fr_stored_mesh *meshes) {
    float brightest = 0;
    for (size_t i = 0; i < 3 * soup->colors.count; i++)
        brightest = fmaxf(brightest, soup->colors.items[i / 3].v[i % 3]);
    const float color_scale = brightest > 2 ? 1 / 255.0f : 1;

    for (size_t i = 0; i < soup->vertices.count; i++) {
        const fr_corner corner = soup->vertices.items[i].corner;
        const size_t at = soup->vertices.items[i].index;
        fr_stored_mesh *mesh = &meshes[soup->vertices.items[i].part];
        if (mesh->positions)
            fr_store3(mesh->positions, at, fr_sub(soup->positions.items[corner.position - 1], mesh->origin));
        if (mesh->normals)
            memcpy(&mesh->normals[3 * at], &soup->normals.items[corner.normal - 1], sizeof(fr_float3));
        if (mesh->uvs && corner.uv) {
            mesh->uvs[2 * at] = soup->uvs.items[corner.uv - 1].v[0];
            mesh->uvs[2 * at + 1] = 1 - soup->uvs.items[corner.uv - 1].v[1];
        }
        for (size_t k = 0; mesh->colors && k < 4; k++) {
            float value = corner.color ? soup->colors.items[corner.color - 1].v[k] : FLT_MAX;
            mesh->colors[4 * at + k] = fr_to_byte(k < 3 || value > 1 ? value * color_scale : value);
        }
    }
}

static void free_attributes(fr_soup *soup) {
    free(soup->positions.items);
    free(soup->normals.items);
    free(soup->uvs.items);
    free(soup->colors.items);
    free(soup->corners.items);
    free(soup->vertices.items);
    free(soup->latest_vertex.items);
    const fr_soup kept = {.loader = soup->loader, .parts = soup->parts};
    memcpy(soup, &kept, sizeof kept);
}

fr_status fr_soup_finish(fr_soup *soup) {
    fr_scene *scene = soup->loader->scene;
    fr_stored_mesh *meshes = calloc(soup->parts.count + 1, sizeof *meshes);
    fr_box *boxes = calloc(soup->parts.count + 1, sizeof *boxes);
    bool ok = meshes && boxes;
    for (size_t i = 0; ok && i < soup->parts.count; i++)
        ok = allocate_mesh(&soup->parts.items[i], &meshes[i]);
    if (ok) {
        choose_origins(soup, boxes, meshes);
        fill_vertices(soup, meshes);
    }
    free_attributes(soup);
    for (size_t i = 0; meshes && i < soup->parts.count; i++) {
        if (ok)
            soup->parts.items[i].mesh = fr_scene_adopt_mesh(scene, &meshes[i]);
        fr_mesh_free(&meshes[i]);
    }
    free(meshes);
    free(boxes);
    return ok ? scene->failure : fr_out_of_memory();
}

void fr_soup_free(fr_soup *soup) {
    free_attributes(soup);
    for (size_t i = 0; i < soup->parts.count; i++)
        free(soup->parts.items[i].indices.items);
    free(soup->parts.items);
    *soup = (fr_soup){0};
}

fr_status fr_soup_close(fr_soup *soup, fr_status status) {
    fr_scene *scene = soup->loader->scene;
    if (fr_scene_note(scene, status))
        fr_scene_note(scene, fr_soup_finish(soup));
    fr_material_id white = {0}; // the plain material's tint would falsify vertex colours
    for (size_t i = 0; scene->failure.code == FR_OK && i < soup->parts.count; i++) {
        const fr_soup_part *part = &soup->parts.items[i];
        bool colored = part->has_colors && !part->material.id;
        if (colored && !white.id) {
            fr_material material = fr_make_material((fr_color){1, 1, 1, 1}, 0, 0.6f);
            white = fr_scene_add_named_material(scene, &material, "vertex colours");
        }
        fr_scene_add_node(scene,
                          &(fr_node){.mesh = part->mesh, .material = colored ? white : part->material});
    }
    fr_soup_free(soup);
    return scene->failure;
}
