// Reads the images of stored depth that programs dump: NumPy's .npy, .pfm and 16-bit PNG.
#include "base/base.h"

#include <frusta/image_file.h>
#include <frusta/system.h>

#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SIDE = 32768 };

// One channel of numbers, as a file lays them out.
typedef struct raster {
    const char *data;
    size_t size, item_size; // an item of 2 bytes is an integer, and a larger one a float
    long width, height;
    bool big_endian, bottom_up, by_columns;
} raster;

static bool host_is_big_endian(void) {
    return *(const uint8_t *)&(uint16_t){1} == 0;
}

static float item_at(const raster *r, size_t index) {
    union {
        char bytes[8];
        uint16_t integer;
        float single;
        double wide;
    } item = {.wide = 0};
    const bool swaps = r->big_endian != host_is_big_endian();
    for (size_t i = 0; i < r->item_size; i++)
        item.bytes[i] = r->data[index * r->item_size + (swaps ? r->item_size - 1 - i : i)];
    if (r->item_size == 2)
        return (float)item.integer / 0xFFFF;
    return r->item_size == 4 ? item.single : (float)item.wide;
}

static fr_status take_raster(const raster *r, fr_pixels *pixels) {
    if (r->width < 1 || r->height < 1 || r->width > LONGEST_SIDE || r->height > LONGEST_SIDE)
        return fr_fail(FR_ERROR_FORMAT, "its size is %ldx%ld, and each side must be 1 to %d", r->width,
                       r->height, LONGEST_SIDE);
    const size_t width = (size_t)r->width, height = (size_t)r->height;
    if (r->size / r->item_size < width * height)
        return fr_fail(FR_ERROR_FORMAT, "the file ends early, after %zu of %zu values",
                       r->size / r->item_size, width * height);
    float *values = malloc(width * height * sizeof *values);
    if (!values)
        return fr_out_of_memory();
    for (size_t y = 0; y < height; y++) {
        const size_t row = r->bottom_up ? height - 1 - y : y;
        for (size_t x = 0; x < width; x++)
            values[y * width + x] = item_at(r, r->by_columns ? x * height + row : row * width + x);
    }
    *pixels = (fr_pixels){
        .kind = FR_PIXELS_STORED_DEPTH, .width = (int)width, .height = (int)height, .data = values};
    return fr_ok();
}

// What follows a key of the header's Python literal, or "".
static const char *value_of(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

// Rows and columns, with any number of axes of length 1 around them.
static fr_status read_shape(const char *shape, raster *r) {
    long lengths[8];
    int first = 0, count = 0;
    for (const char *at = shape + strspn(shape, "("); count < 8 && *at >= '0' && *at <= '9'; count++) {
        char *end;
        lengths[count] = strtol(at, &end, 10);
        at = end + strspn(end, "L, ");
    }
    while (count - first > 2 && lengths[count - 1] == 1)
        count--;
    while (count - first > 2 && lengths[first] == 1)
        first++;
    if (count - first != 2)
        return fr_fail(
            FR_ERROR_FORMAT,
            "its shape is %.*s), and a depth image's is (height, width); save one channel of one image",
            (int)FR_MIN(strcspn(shape, ")"), 60), shape);
    r->height = lengths[first];
    r->width = lengths[first + 1];
    return fr_ok();
}

static fr_status read_npy(const fr_bytes *file, fr_pixels *pixels) {
    const uint8_t *bytes = (const uint8_t *)file->data;
    if (file->size < 12)
        return fr_fail(FR_ERROR_FORMAT, "the file ends early, in its header");
    // The header's length has two bytes in version 1, and four in later ones.
    const size_t start = bytes[6] == 1 ? 10 : 12;
    size_t length = 0;
    for (size_t i = start; i > 8; i--)
        length = length << 8 | bytes[i - 1];
    if (length > file->size - start)
        return fr_fail(FR_ERROR_FORMAT, "the file ends early, in its header");
    char header[512];
    snprintf(header, sizeof header, "%.*s", (int)FR_MIN(length, sizeof header - 1), file->data + start);

    const char *type = value_of(header, "descr");
    const bool is_known = (*type == '<' || *type == '>') &&
                          (fr_starts_with(type + 1, "f4'") || fr_starts_with(type + 1, "f8'") ||
                           fr_starts_with(type + 1, "u2'"));
    if (!is_known)
        return fr_fail(FR_ERROR_FORMAT,
                       "its type is '%.*s', and stored depth is float32, float64 or uint16; divide "
                       "other integers by their largest value, and save float32",
                       (int)FR_MIN(strcspn(type, "'"), 20), type);
    raster r = {
        .data = file->data + start + length,
        .size = file->size - start - length,
        .item_size = (size_t)(type[2] - '0'),
        .big_endian = *type == '>',
        .by_columns = *value_of(header, "fortran_order") == 'T',
    };
    FR_TRY(read_shape(value_of(header, "shape"), &r));
    return take_raster(&r, pixels);
}

// Two sides and a scale, whose sign is the byte order, and then one blank.
static fr_status read_pfm(const fr_bytes *file, fr_pixels *pixels) {
    if (file->data[1] == 'F')
        return fr_fail(FR_ERROR_FORMAT, "it has three channels, and a depth image has one");
    raster r = {.item_size = 4, .bottom_up = true};
    char *at;
    r.width = strtol(file->data + 2, &at, 10);
    r.height = strtol(at, &at, 10);
    at += strspn(at, " \t\r\n");
    r.big_endian = *at != '-';
    at += strcspn(at, " \t\n");
    if (!*at)
        return fr_fail(FR_ERROR_FORMAT, "the file ends early, in its header");
    r.data = at + 1;
    r.size = file->size - (size_t)(r.data - file->data);
    return take_raster(&r, pixels);
}

static fr_status read_png(const fr_bytes *file, fr_pixels *pixels) {
    const stbi_uc *bytes = (const stbi_uc *)file->data;
    int width, height, channels;
    if (!stbi_info_from_memory(bytes, (int)file->size, &width, &height, &channels))
        return fr_fail(FR_ERROR_FORMAT, "the PNG is damaged");
    if (!stbi_is_16_bit_from_memory(bytes, (int)file->size))
        return fr_fail(FR_ERROR_FORMAT,
                       "it has 8 bits a channel, which is a picture of depth and too coarse to undo; "
                       "save 16 bits, or floats in .npy or .pfm");
    if (channels != 1)
        return fr_fail(FR_ERROR_FORMAT, "it has %d channels, and a depth image has one", channels);
    stbi_us *values = stbi_load_16_from_memory(bytes, (int)file->size, &width, &height, &channels, 1);
    if (!values)
        return fr_fail(FR_ERROR_FORMAT, "the PNG is damaged");
    const raster r = {.data = (const char *)values,
                      .size = (size_t)width * (size_t)height * sizeof *values,
                      .item_size = sizeof *values,
                      .width = width,
                      .height = height,
                      .big_endian = host_is_big_endian()};
    const fr_status status = take_raster(&r, pixels);
    stbi_image_free(values);
    return status;
}

fr_status fr_load_stored_depth(const char *path, fr_pixels *pixels) {
    FR_NOT_NULL(path);
    FR_NOT_NULL(pixels);
    *pixels = (fr_pixels){0};
    fr_bytes file;
    FR_TRY(fr_read_file(path, INT32_MAX, &file));
    fr_status status = fr_fail(FR_ERROR_FORMAT, "it is no .npy, .pfm or .png file");
    if (strncmp(file.data, "\x93NUMPY", 6) == 0)
        status = read_npy(&file, pixels);
    else if (strncmp(file.data, "Pf", 2) == 0 || strncmp(file.data, "PF", 2) == 0)
        status = read_pfm(&file, pixels);
    else if (strncmp(file.data, "\x89PNG", 4) == 0)
        status = read_png(&file, pixels);
    free(file.data);
    return fr_status_about(path, status);
}
