#include "loading.h"

#include <png.h>

static void keep_warning(void *user, const char *line) {
    loaded *result = user;
    const size_t length = strlen(result->warnings);
    snprintf(result->warnings + length, sizeof result->warnings - length, "%s\n", line);
    result->warning_count++;
}

const loaded *try_load(const char *path) {
    static loaded result;
    fr_scene_destroy(result.scene);
    result = (loaded){0};
    result.status = fr_scene_load(path, &(fr_load_desc){.warnings = {keep_warning, &result}}, &result.scene);
    if (!result.scene)
        return &result;
    result.info = fr_scene_describe(result.scene);
    for (size_t i = 0; i < result.scene->meshes.count; i++) {
        const fr_stored_mesh *mesh = &result.scene->meshes.items[i];
        for (size_t corner = 0; mesh->primitive == FR_TRIANGLES && corner < mesh->index_count; corner += 3) {
            const double area = fr_face_normal(mesh, corner).z / 2;
            result.area += area > 0 ? area : 1000 * area; // so that a turned triangle cannot cancel out
        }
    }
    return &result;
}

const loaded *load(const char *path, int warning_count) {
    const loaded *result = try_load(path);
    assert_ok(result->status);
    expect(result->warning_count == warning_count, "%s gave %d warnings:\n%s", path, result->warning_count,
           result->warnings);
    return result;
}

const loaded *load_text(const char *path, const char *text, int warning_count) {
    write_text(path, text);
    return load(path, warning_count);
}

void put_bytes(blob *b, const void *data, size_t size) {
    assert_true(b->size + size <= sizeof b->data);
    memcpy(b->data + b->size, data, size);
    b->size += size;
}

void put_text(blob *b, const char *text) {
    put_bytes(b, text, strlen(text));
}

void write_test_png(const char *path, int width, int height, const uint32_t *rgba) {
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)width,
                     .height = (png_uint_32)height,
                     .format = PNG_FORMAT_ABGR};
    assert_true(png_image_write_to_file(&png, path, 0, rgba, 0, NULL));
}
