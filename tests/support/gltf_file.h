// Writes a.gltf. Its mesh 0 is a square of side 2 that faces +z, with the texture's top left at its own.
// Accessors 0 to 2 are its positions, coordinates and colours. JSON is given with single quotes.
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// These add to the next file, and give the offset or the index.
size_t add_bytes(const void *data, size_t size);
int add_view_json(const char *view);
int add_view(const void *data, size_t size, const char *more_keys);
int add_accessor_json(const char *accessor);
int add_floats(const char *type, size_t count, const float *values);

void write_gltf(const char *changes); // their keys replace those of the plain file

size_t encode_draco_square(uint8_t *out, size_t room); // with the attributes 0 and 1

#ifdef __cplusplus
}
#endif
