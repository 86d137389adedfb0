// The header of a PLY file: which elements follow, and how each is laid out.
#pragma once

#include "formats/loader.h"

typedef enum ply_type {
    PLY_NONE,
    PLY_INT8,
    PLY_UINT8,
    PLY_INT16,
    PLY_UINT16,
    PLY_INT32,
    PLY_UINT32,
    PLY_INT64,
    PLY_UINT64,
    PLY_FLOAT32,
    PLY_FLOAT64
} ply_type;

// What a property means to us. The lists come last.
typedef enum ply_role {
    PLY_UNKNOWN,
    PLY_X,
    PLY_Y,
    PLY_Z,
    PLY_NX,
    PLY_NY,
    PLY_NZ,
    PLY_U,
    PLY_V,
    PLY_RED,
    PLY_GREEN,
    PLY_BLUE,
    PLY_ALPHA,
    PLY_SPLAT_RED, // the constant term of a Gaussian splat's spherical harmonics
    PLY_SPLAT_GREEN,
    PLY_SPLAT_BLUE,
    PLY_PACKED_POSITION, // of a compressed splat, within the bounds of its chunk
    PLY_PACKED_COLOR,
    PLY_LEAST, // a chunk's six lower bounds: x, y, z, red, green and blue
    PLY_MOST = PLY_LEAST + 6,
    PLY_VERTEX1 = PLY_MOST + 6,
    PLY_VERTEX2,
    PLY_TEXTURE_NUMBER,
    PLY_INDICES,
    PLY_TEXCOORDS,
    PLY_ROLE_COUNT,
} ply_role;

typedef enum ply_kind { PLY_OTHER, PLY_VERTEX, PLY_FACE, PLY_STRIP, PLY_EDGE, PLY_CHUNK } ply_kind;

typedef struct ply_property {
    ply_type type, length_type; // a length type makes it a list
    ply_role role;
} ply_property;

typedef struct ply_element {
    fr_word name;
    ply_kind kind;
    uint64_t count;
    FR_ARRAY(ply_property) properties;
    ply_type types[PLY_ROLE_COUNT]; // PLY_NONE for the roles that it lacks
} ply_element;

typedef struct ply_header {
    bool binary, big_endian;
    FR_ARRAY(ply_element) elements;
    FR_ARRAY(fr_material_id) textured; // one for each TextureFile comment
} ply_header;

// Leaves the scanner at the first byte of the body, whose size has been checked against the counts.
fr_status fr_read_ply_header(fr_loader *loader, fr_bytes *bytes, ply_header *header, fr_scanner *text);
void fr_free_ply_header(ply_header *header);

static inline size_t ply_type_size(ply_type type) {
    static const uint8_t sizes[] = {0, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    return sizes[type];
}
