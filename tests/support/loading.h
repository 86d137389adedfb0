// Loads files as the program does, and keeps their warnings.
#pragma once

#include "scene/scene_data.h"
#include "testing.h"

typedef struct loaded {
    fr_status status;
    fr_scene *scene;
    fr_scene_info info;
    int warning_count;
    char warnings[4096];
    double area; // of all triangles, seen from +z; one that faces away spoils it
} loaded;

// The result lasts until the next call.
const loaded *try_load(const char *path);
const loaded *load(const char *path, int warning_count);
const loaded *load_text(const char *path, const char *text, int warning_count);

// A file that is put together piece by piece.
typedef struct blob {
    uint8_t data[16384];
    size_t size;
} blob;

void put_bytes(blob *b, const void *data, size_t size);
void put_text(blob *b, const char *text);
void write_test_png(const char *path, int width, int height, const uint32_t *rgba); // each 0xRRGGBBAA
