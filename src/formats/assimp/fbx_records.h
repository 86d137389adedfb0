// Walks over the records of an FBX file, in its binary form or its text form.
#pragma once

#include "formats/text.h"

// An array as it lies in the file.
typedef struct fbx_array {
    char type; // d, f, l or i as in the binary form, t for text, and 0 for none
    bool is_packed;
    size_t count;
    fr_word data;
} fbx_array;

// A record's first values.
typedef struct fbx_record {
    int depth;
    fr_word name, texts[3];
    int64_t ids[2]; // its first two numbers, which a double might round
    double numbers[3];
    size_t text_count, number_count;
    fbx_array array;
} fbx_record;

typedef void fbx_visitor(void *user, const fbx_record *record);

// Parents come before their children. It stops where the file is damaged, which is Assimp's to report.
void fr_walk_fbx(const fr_bytes *bytes, fbx_visitor *visit, void *user);
// To be freed. NULL if it is empty or damaged, or memory runs out. With `as_bits`, floats come as their 32
// bits.
double *fr_read_fbx_array(fbx_array array, bool as_bits);
