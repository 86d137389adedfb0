// Reads which faces of a 3DS file are in no smoothing group. Assimp makes a mesh for each material of each
// object, in order, with three vertices of its own for each face.
#include "formats/assimp/assimp_reader.h"

#include <assimp/material.h>
#include <stdlib.h>

enum {
    MAIN = 0x4D4D,
    EDITOR = 0x3D3D,
    OBJECT = 0x4000,
    TRIANGLES = 0x4100,
    FACES = 0x4120,
    MATERIAL = 0x4130,
    GROUPS = 0x4150
};
enum { CHUNK_HEADER = 6, FACE_SIZE = 8 };

typedef struct span {
    const char *at, *end;
} span;

typedef struct face {
    const char *material; // NULL for none
    bool is_grouped;
} face;

static size_t size_of(span s) {
    return (size_t)(s.end - s.at);
}

static size_t take_short(span *s) {
    if (size_of(*s) < 2)
        return 0;
    s->at += 2;
    return (uint8_t)s->at[-2] | (size_t)(uint8_t)s->at[-1] << 8;
}

// The file's bytes end with a zero, so this cannot run past them.
static const char *take_name(span *s) {
    const char *name = s->at;
    s->at += FR_MIN(strlen(name) + 1, size_of(*s));
    return name;
}

// Gives its kind, or 0 when there is no more.
static size_t take_chunk(span *s, span *content) {
    if (size_of(*s) < CHUNK_HEADER || fr_load_le32(s->at + 2) < CHUNK_HEADER)
        return 0;
    *content =
        (span){.at = s->at + CHUNK_HEADER, .end = s->at + FR_MIN(fr_load_le32(s->at + 2), size_of(*s))};
    const size_t kind = take_short(s);
    s->at = content->end;
    return kind;
}

static void read_faces(span s, face *faces, size_t count) {
    span content;
    for (size_t kind; (kind = take_chunk(&s, &content));) {
        for (size_t i = 0; kind == GROUPS && i < count && i < size_of(content) / 4; i++)
            faces[i].is_grouped = fr_load_le32(content.at + 4 * i) != 0;
        const char *name = kind == MATERIAL ? take_name(&content) : NULL;
        for (size_t left = name ? take_short(&content) : 0; left; left--) {
            const size_t index = take_short(&content);
            if (index < count)
                faces[index].material = name;
        }
    }
}

static void flatten(const struct aiMesh *mesh, const struct aiFace *triangle) {
    const unsigned *corners = triangle->mIndices;
    if (triangle->mNumIndices != 3 || !mesh->mNormals ||
        FR_MAX(corners[0], FR_MAX(corners[1], corners[2])) >= mesh->mNumVertices)
        return;
    const fr_vec3 a = to_vec3(mesh->mVertices[corners[0]]);
    const fr_vec3 n = fr_normalize(fr_cross(fr_sub(to_vec3(mesh->mVertices[corners[1]]), a),
                                            fr_sub(to_vec3(mesh->mVertices[corners[2]]), a)));
    for (int i = 0; i < 3; i++)
        mesh->mNormals[corners[i]] = (struct aiVector3D){(float)n.x, (float)n.y, (float)n.z};
}

static bool has_material(const face *f, const char *name) {
    return f->material && fr_same_name(f->material, name);
}

// A material that no face names is Assimp's default, which those with none get.
static void flatten_mesh(const struct aiScene *imported, const struct aiMesh *mesh, const face *faces,
                         size_t count) {
    struct aiString name = {0};
    if (mesh->mMaterialIndex < imported->mNumMaterials)
        aiGetMaterialString(imported->mMaterials[mesh->mMaterialIndex], AI_MATKEY_NAME, &name);
    bool is_named = false;
    for (size_t i = 0; i < count; i++)
        is_named |= has_material(&faces[i], name.data);
    unsigned next = 0;
    for (size_t i = 0; i < count && next < mesh->mNumFaces; i++) {
        const bool is_next =
            count == mesh->mNumFaces || (is_named ? has_material(&faces[i], name.data) : !faces[i].material);
        if (is_next && !faces[i].is_grouped)
            flatten(mesh, &mesh->mFaces[next]);
        next += is_next;
    }
}

static fr_status flatten_object(span s, const struct aiScene *imported, unsigned *next_mesh) {
    const size_t count = take_short(&s);
    s.at += FR_MIN(count * FACE_SIZE, size_of(s));
    face *faces = calloc(count + 1, sizeof *faces);
    if (!faces)
        return fr_out_of_memory();
    read_faces(s, faces, count);
    for (size_t found = 0; found < count && *next_mesh < imported->mNumMeshes; ++*next_mesh) {
        flatten_mesh(imported, imported->mMeshes[*next_mesh], faces, count);
        found += imported->mMeshes[*next_mesh]->mNumFaces;
    }
    free(faces);
    return fr_ok();
}

// Empty where there is none.
static span find_chunk(span s, size_t wanted) {
    span content;
    for (size_t kind; (kind = take_chunk(&s, &content));)
        if (kind == wanted)
            return content;
    return (span){.at = s.end, .end = s.end};
}

fr_status fr_flatten_ungrouped_faces(const fr_bytes *bytes, const struct aiScene *imported) {
    span editor = find_chunk(find_chunk((span){.at = bytes->data, .end = bytes->data + bytes->size}, MAIN),
                             EDITOR),
         object;
    unsigned next_mesh = 0;
    for (size_t kind; (kind = take_chunk(&editor, &object));) {
        if (kind != OBJECT)
            continue;
        take_name(&object);
        FR_TRY(flatten_object(find_chunk(find_chunk(object, TRIANGLES), FACES), imported, &next_mesh));
    }
    return fr_ok();
}
