// What the parts of the glTF reader share. Nothing in a file is trusted: each index, offset and count is
// checked before use.
#pragma once

#include "formats/json.h"
#include "formats/loader.h"

typedef struct gltf_span {
    const uint8_t *data;
    size_t size;
} gltf_span;

// A buffer or a buffer view, once it has been needed.
typedef struct gltf_block {
    gltf_span span;
    void *owned;
} gltf_block;

typedef struct gltf_material {
    fr_material_id id; // 0 until it is needed
    int uv_sets[2];    // the TEXCOORD numbers of our two sets, or -1
} gltf_material;

typedef struct gltf_part {
    fr_mesh_id mesh;
    fr_material_id material;
} gltf_part;

typedef struct gltf_mesh {
    FR_ARRAY(gltf_part) parts;
    uint32_t target_count;
    bool used;
} gltf_mesh;

typedef struct gltf_node {
    size_t parent; // its index plus 1
    bool in_scene;
    fr_node_id id; // 0 until it is added
} gltf_node;

// Each array has an entry for each in the file. Materials have one more, for the default.
typedef struct gltf_reader {
    fr_loader *loader;
    json_t *root;
    gltf_span binary_chunk;
    gltf_block *buffers, *views;
    gltf_material *materials;
    gltf_mesh *meshes;
    gltf_node *nodes;
    fr_texture_id (*images)[2]; // sRGB and linear
    bool *bad_images;
    size_t variant; // that was asked for, if one was
} gltf_reader;

// values.c
static inline const json_t *gltf_list(const gltf_reader *g, const char *name) {
    return json_object_get(g->root, name);
}

static inline const json_t *gltf_extension(const json_t *object, const char *name) {
    return json_object_get(json_object_get(object, "extensions"), name);
}

// A whole number that is not negative, or the fallback where the key is absent.
fr_status gltf_count(const json_t *object, const char *key, size_t fallback, size_t *count);
// The entry of a top-level list that an index names.
fr_status gltf_look_up(const gltf_reader *g, const char *list, const json_t *index, const json_t **entry,
                       size_t *at);
fr_status gltf_about(const char *kind, size_t index, fr_status status); // puts "mesh 3: " before a failure
void gltf_floats(const json_t *object, const char *key, size_t count,
                 float *values); // they stay where it is absent

// buffers.c
fr_status gltf_read_data_uri(const char *uri, fr_bytes *bytes);
fr_status gltf_view(gltf_reader *g, const json_t *index, gltf_span *span, size_t *stride);

// accessors.c
enum {
    GLTF_BYTE = 5120,
    GLTF_UNSIGNED_BYTE,
    GLTF_SHORT,
    GLTF_UNSIGNED_SHORT,
    GLTF_UNSIGNED_INT = 5125,
    GLTF_FLOAT
};

typedef struct gltf_accessor {
    const uint8_t *data; // NULL is all zeros
    size_t count, width, stride, type;
    double largest; // what a normalised value is divided by, or 0
    size_t sparse_count, sparse_index_type;
    const uint8_t *sparse_indices, *sparse_values;
} gltf_accessor;

// Its elements must have from `least_width` to `most_width` numbers.
fr_status gltf_open_accessor(gltf_reader *g, const json_t *index, size_t least_width, size_t most_width,
                             gltf_accessor *accessor);
// `count` elements from `first` on. They are put `stride` values apart.
void gltf_read_floats(const gltf_accessor *accessor, size_t first, size_t count, float *values,
                      size_t stride);
void gltf_read_indices(const gltf_accessor *accessor, uint32_t *indices);
// All of one, in memory that the caller frees.
fr_status gltf_load_floats(gltf_reader *g, const json_t *index, size_t width, float **values, size_t *count);

// textures.c. A texture reference is an object with an `index`; all of these take NULL for none.
fr_map gltf_map(gltf_reader *g, const json_t *reference, gltf_material *material); // all but its texture
fr_texture_id gltf_texture(gltf_reader *g, const json_t *reference, bool linear);
fr_texture gltf_texels(gltf_reader *g, const json_t *reference); // for the caller to free

// materials.c and specular_glossiness.c
fr_status gltf_use_material(gltf_reader *g, const json_t *index, const gltf_material **material);
void gltf_convert_specular_glossiness(gltf_reader *g, const json_t *source, gltf_material *slots,
                                      fr_material *material);

// variants.c
fr_status gltf_read_variants(gltf_reader *g);
const json_t *gltf_material_of(const gltf_reader *g, const json_t *primitive); // its index, or NULL

fr_status gltf_read_mesh(gltf_reader *g, size_t index); // meshes.c
fr_status gltf_read_nodes(gltf_reader *g);              // nodes.c
void gltf_add_cameras(gltf_reader *g);                  // cameras_and_lights.c
fr_status gltf_add_lights(gltf_reader *g);
fr_status gltf_read_animations(gltf_reader *g); // animations.c
