// From a file's polygons to meshes and their nodes.
#include "formats/mesh_builder.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

static bool fits_part(const fr_mesh_builder *builder, const fr_builder_part *part, fr_primitive primitive,
                      bool has_normals) {
    return part->material.id == builder->material.id && part->primitive == primitive &&
           part->has_normals == has_normals;
}

static fr_builder_part *choose_part(fr_mesh_builder *builder, fr_primitive primitive) {
    bool has_normals = true;
    for (size_t i = 0; i < builder->corners.count; i++)
        has_normals &= builder->corners.items[i].normal != 0;
    if (builder->parts.count > builder->first_part_of_object &&
        fits_part(builder, &builder->parts.items[builder->last_part], primitive, has_normals))
        return &builder->parts.items[builder->last_part];
    for (builder->last_part = builder->first_part_of_object; builder->last_part < builder->parts.count;
         builder->last_part++)
        if (fits_part(builder, &builder->parts.items[builder->last_part], primitive, has_normals))
            return &builder->parts.items[builder->last_part];

    fr_builder_part part = {
        .material = builder->material,
        .primitive = primitive,
        .has_normals = has_normals,
        .object = (uint32_t)builder->object_names.count,
    };
    if (!FR_PUSH(builder->parts, part))
        return NULL;
    fr_builder_part *added = &builder->parts.items[builder->last_part];
    const size_t indices = 3 * builder->expected_triangles;
    const size_t slack = 64; // fr_builder_add reserves a primitive ahead
    builder->expected_triangles = 0;
    return !indices || (FR_RESERVE(added->indices, indices) &&
                        FR_RESERVE(builder->vertices, FR_MAX(builder->positions.count, indices / 6) + slack))
               ? added
               : NULL;
}

// The vertex for a corner: an earlier one that is the same in everything, or a new one, for which there is
// room.
static uint32_t vertex_for(fr_mesh_builder *builder, fr_builder_part *part, fr_corner corner) {
    const int longest_search = 16; // a position with very many attributes repeats some instead of taking long
    corner.normal = part->has_normals ? corner.normal : 0;
    uint32_t *latest = &builder->latest_vertex.items[corner.position - 1];
    uint32_t known = *latest;
    for (int tries = 0; known && tries < longest_search; tries++) {
        const fr_builder_vertex *vertex = &builder->vertices.items[known - 1];
        if (vertex->part == builder->last_part && vertex->corner.normal == corner.normal &&
            vertex->corner.uv == corner.uv && vertex->corner.color == corner.color)
            return vertex->index;
        known = vertex->previous;
    }
    builder->vertices.items[builder->vertices.count++] = (fr_builder_vertex){
        .corner = corner,
        .part = (uint32_t)builder->last_part,
        .index = part->vertex_count,
        .previous = *latest,
    };
    *latest = (uint32_t)builder->vertices.count;
    part->has_uvs |= corner.uv != 0;
    part->has_colors |= corner.color != 0;
    return part->vertex_count++;
}

static bool track_new_positions(fr_mesh_builder *builder) {
    size_t added = builder->positions.count - builder->latest_vertex.count;
    if (added == 0)
        return true;
    if (!FR_RESERVE(builder->latest_vertex, added))
        return false;
    memset(builder->latest_vertex.items + builder->latest_vertex.count, 0, added * sizeof(uint32_t));
    builder->latest_vertex.count += added;
    return true;
}

bool fr_builder_begin_object(fr_mesh_builder *builder, const char *name) {
    enum { MOST_OBJECTS = 10000 }; // some exporters make one of every face, and each costs a draw
    const size_t count = builder->object_names.count;
    if (count > MOST_OBJECTS || (count && strcmp(builder->object_names.items[count - 1], name) == 0))
        return true;
    name = count == MOST_OBJECTS ? "the other objects" : name;
    char *copy = fr_duplicate_text(name);
    if (!copy || !FR_PUSH(builder->object_names, copy)) {
        free(copy);
        return false;
    }
    builder->first_part_of_object = builder->parts.count;
    return true;
}

bool fr_builder_add(fr_mesh_builder *builder, fr_primitive primitive) {
    size_t corners = builder->corners.count, each = fr_corner_count(primitive);
    size_t count = (corners + 1 - each) * each;
    fr_builder_part *part = choose_part(builder, primitive);
    if (!part || !track_new_positions(builder) || !FR_RESERVE(part->indices, count) ||
        !FR_RESERVE(builder->vertices, count))
        return false;
    if (part->indices.count + count > each * (size_t)FR_MAX_PRIMITIVES)
        return fr_scene_note(
            builder->loader->scene,
            fr_fail(FR_ERROR_LIMIT, "a mesh has more than the limit of %u primitives", FR_MAX_PRIMITIVES));

    uint32_t *indices = part->indices.items + part->indices.count;
    bool polygon = primitive == FR_TRIANGLES && corners > 3;
    if (polygon && !fr_triangulate(builder, indices))
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t corner = i;
        if (polygon)
            corner = indices[i];
        else if (primitive == FR_LINES) // each segment starts where the last one ended
            corner = (i + 1) / 2;
        indices[i] = vertex_for(builder, part, builder->corners.items[corner]);
    }
    part->indices.count += count;
    builder->corners.count = 0;
    return true;
}

bool fr_builder_add_cloud(fr_mesh_builder *builder) {
    size_t missing = 0;
    for (uint32_t i = 1; i <= builder->positions.count; i++) {
        fr_corner corner = {
            .position = i,
            .normal = i <= builder->normals.count ? i : 0,
            .uv = i <= builder->uvs.count ? i : 0,
            .color = i <= builder->colors.count ? i : 0,
        };
        if (!fr_is_finite(builder->positions.items[i - 1])) // depth cameras mark pixels with no return so
            missing++;
        else if (!FR_PUSH(builder->corners, corner) || !fr_builder_add(builder, FR_POINTS))
            return false;
    }
    if (missing)
        fr_warn(builder->loader, "%zu points are not drawn: their position is not a finite number", missing);
    return true;
}

// Near zero, floats are stored as the file has them. Far from it, they are taken from the part's middle.
static void choose_origins(const fr_mesh_builder *builder, fr_box *boxes, fr_stored_mesh *meshes) {
    for (size_t i = 0; i < builder->parts.count; i++)
        boxes[i] = fr_box_empty();
    for (size_t i = 0; i < builder->vertices.count; i++) {
        const fr_builder_vertex *vertex = &builder->vertices.items[i];
        fr_vec3 p = builder->positions.items[vertex->corner.position - 1];
        fr_box *box = &boxes[vertex->part];
        box->min = fr_v3(FR_MIN(box->min.x, p.x), FR_MIN(box->min.y, p.y), FR_MIN(box->min.z, p.z));
        box->max = fr_v3(FR_MAX(box->max.x, p.x), FR_MAX(box->max.y, p.y), FR_MAX(box->max.z, p.z));
    }
    // Parts that touch must round their shared corners alike, or cracks open. So they share an origin,
    // unless a part is so small for its distance from that origin that it would lose its shape.
    fr_box all = fr_box_empty();
    for (size_t i = 0; i < builder->parts.count; i++)
        all = fr_box_union(all, boxes[i]);
    fr_vec3 shared =
        fr_length(fr_box_center(all)) > 4 * fr_box_radius(all) ? fr_box_center(all) : fr_v3(0, 0, 0);
    for (size_t i = 0; i < builder->parts.count; i++) {
        bool remote = fr_length(fr_sub(fr_box_center(boxes[i]), shared)) > 1000 * fr_box_radius(boxes[i]);
        meshes[i].origin = remote ? fr_box_center(boxes[i]) : shared;
    }
}

static bool allocate_mesh(fr_builder_part *part, fr_stored_mesh *mesh) {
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

static void fill_vertices(const fr_mesh_builder *builder, fr_stored_mesh *meshes) {
    float brightest = 0;
    for (size_t i = 0; i < 3 * builder->colors.count; i++)
        brightest = fmaxf(brightest, builder->colors.items[i / 3].v[i % 3]);
    const float color_scale = brightest > 2 ? 1 / 255.0f : 1;

    for (size_t i = 0; i < builder->vertices.count; i++) {
        const fr_corner corner = builder->vertices.items[i].corner;
        const size_t at = builder->vertices.items[i].index;
        fr_stored_mesh *mesh = &meshes[builder->vertices.items[i].part];
        if (mesh->positions)
            fr_store3(mesh->positions, at,
                      fr_sub(builder->positions.items[corner.position - 1], mesh->origin));
        if (mesh->normals)
            memcpy(&mesh->normals[3 * at], &builder->normals.items[corner.normal - 1], sizeof(fr_float3));
        if (mesh->uvs && corner.uv) {
            mesh->uvs[2 * at] = builder->uvs.items[corner.uv - 1].v[0];
            mesh->uvs[2 * at + 1] = 1 - builder->uvs.items[corner.uv - 1].v[1];
        }
        for (size_t k = 0; mesh->colors && k < 4; k++) {
            float value = corner.color ? builder->colors.items[corner.color - 1].v[k] : FLT_MAX;
            mesh->colors[4 * at + k] = fr_to_byte(k < 3 || value > 1 ? value * color_scale : value);
        }
    }
}

// Gives each mesh one more array, from one that has `size` bytes for each position. False when memory runs
// out.
static bool spread_over_vertices(const fr_mesh_builder *builder, const void *values, size_t size,
                                 size_t member, fr_stored_mesh *meshes) {
    for (size_t i = 0; values && i < builder->parts.count; i++) {
        void *array = malloc(meshes[i].vertex_count * size);
        memcpy((char *)&meshes[i] + member, &array, sizeof array);
        if (!array)
            return false;
    }
    for (size_t i = 0; values && i < builder->vertices.count; i++) {
        const fr_builder_vertex *vertex = &builder->vertices.items[i];
        char *array = fr_array_data((fr_vertex_array){.pointer = (char *)&meshes[vertex->part] + member});
        memcpy(array + vertex->index * size, (const char *)values + (vertex->corner.position - 1) * size,
               size);
    }
    return true;
}

static bool fill_deformation(const fr_mesh_builder *b, fr_stored_mesh *meshes) {
    for (size_t i = 0; i < b->parts.count; i++) {
        meshes[i].influences = b->influences;
        meshes[i].target_count = b->target_count;
    }
    const size_t offsets = b->target_count * sizeof(float[3]);
    return spread_over_vertices(b, b->joints, b->influences * sizeof(uint16_t),
                                offsetof(fr_stored_mesh, joints), meshes) &&
           spread_over_vertices(b, b->weights, b->influences * sizeof(float),
                                offsetof(fr_stored_mesh, weights), meshes) &&
           spread_over_vertices(b, b->target_positions, offsets, offsetof(fr_stored_mesh, target_positions),
                                meshes) &&
           spread_over_vertices(b, b->target_normals, offsets, offsetof(fr_stored_mesh, target_normals),
                                meshes);
}

static void free_attributes(fr_mesh_builder *builder) {
    free(builder->joints);
    free(builder->weights);
    free(builder->target_positions);
    free(builder->target_normals);
    free(builder->positions.items);
    free(builder->normals.items);
    free(builder->uvs.items);
    free(builder->colors.items);
    free(builder->corners.items);
    free(builder->vertices.items);
    free(builder->latest_vertex.items);
    const fr_mesh_builder kept = {
        .loader = builder->loader,
        .parts = builder->parts,
        .object_names = builder->object_names,
    };
    memcpy(builder, &kept, sizeof kept);
}

fr_status fr_builder_finish(fr_mesh_builder *builder) {
    fr_scene *scene = builder->loader->scene;
    fr_stored_mesh *meshes = calloc(builder->parts.count + 1, sizeof *meshes);
    fr_box *boxes = calloc(builder->parts.count + 1, sizeof *boxes);
    bool ok = meshes && boxes;
    for (size_t i = 0; ok && i < builder->parts.count; i++)
        ok = allocate_mesh(&builder->parts.items[i], &meshes[i]);
    if (ok) {
        choose_origins(builder, boxes, meshes);
        fill_vertices(builder, meshes);
        ok = fill_deformation(builder, meshes);
    }
    free_attributes(builder);
    for (size_t i = 0; meshes && i < builder->parts.count; i++) {
        if (ok)
            builder->parts.items[i].mesh = fr_scene_adopt_mesh(scene, &meshes[i]);
        fr_mesh_free(&meshes[i]);
    }
    free(meshes);
    free(boxes);
    return ok ? scene->failure : fr_out_of_memory();
}

void fr_builder_free(fr_mesh_builder *builder) {
    free_attributes(builder);
    for (size_t i = 0; i < builder->parts.count; i++)
        free(builder->parts.items[i].indices.items);
    for (size_t i = 0; i < builder->object_names.count; i++)
        free(builder->object_names.items[i]);
    free(builder->object_names.items);
    free(builder->parts.items);
    *builder = (fr_mesh_builder){0};
}

fr_status fr_builder_close(fr_mesh_builder *builder, fr_status status) {
    fr_scene *scene = builder->loader->scene;
    if (fr_scene_note(scene, status))
        fr_scene_note(scene, fr_builder_finish(builder));
    fr_material_id white = {0}; // the plain material's tint would falsify vertex colours
    fr_node_id group = {0};     // holds the parts of an object that has several
    for (size_t i = 0; scene->failure.code == FR_OK && i < builder->parts.count; i++) {
        const fr_builder_part *part = &builder->parts.items[i];
        bool colored = part->has_colors && !part->material.id;
        if (colored && !white.id) {
            fr_material material = fr_make_material((fr_color){1, 1, 1, 1}, 0, 0.6f);
            white = fr_scene_add_named_material(scene, &material, "vertex colours");
        }
        const char *name = part->object ? builder->object_names.items[part->object - 1] : NULL;
        if (i == 0 || part[-1].object != part->object) {
            const bool several = name && i + 1 < builder->parts.count && part[1].object == part->object;
            group = several ? fr_scene_add_node(scene, &(fr_node){.name = name}) : (fr_node_id){0};
        }
        const fr_node node = {
            .parent = group,
            .mesh = part->mesh,
            .material = colored ? white : part->material,
            .name = name,
        };
        fr_scene_add_node(scene, &node);
    }
    fr_builder_free(builder);
    return scene->failure;
}
