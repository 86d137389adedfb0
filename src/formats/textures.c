// Decodes the images of a model.
#include "formats/loader.h"

#include <limits.h>
#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

static bool recall(const fr_loader *loader, const char *name, bool linear, fr_texture_id *texture) {
    for (size_t i = 0; i < loader->images.count; i++)
        if (loader->images.items[i].linear == linear && strcmp(loader->images.items[i].name, name) == 0) {
            *texture = loader->images.items[i].texture;
            return true;
        }
    return false;
}

fr_texture_id fr_decode_texture(fr_loader *loader, const char *name, const void *data, size_t size,
                                bool linear) {
    fr_known_image image = {.linear = linear};
    if (recall(loader, name, linear, &image.texture))
        return image.texture;
    fr_texture texture = {.linear = linear};
    int channels, length = (int)FR_MIN(size, INT_MAX);
    if (!stbi_info_from_memory(data, length, &texture.width, &texture.height, &channels))
        fr_warn(loader, "texture %s is not drawn: it is not a PNG, JPEG, TGA, BMP or GIF image", name);
    else if (FR_MAX(texture.width, texture.height) > FR_MAX_TEXTURE_SIZE ||
             FR_MIN(texture.width, texture.height) < 1)
        fr_warn(loader, "texture %s is not drawn: it is %dx%d, and the limit is %d", name, texture.width,
                texture.height, FR_MAX_TEXTURE_SIZE);
    else {
        texture.rgba = stbi_load_from_memory(data, length, &texture.width, &texture.height, &channels, 4);
        if (texture.rgba)
            image.texture = fr_scene_adopt_texture(loader->scene, texture);
        else
            fr_warn(loader, "texture %s is not drawn: it is damaged or cut short", name);
    }
    image.name = fr_duplicate_text(name);
    if (!image.name || !FR_PUSH(loader->images, image))
        free(image.name);
    return image.texture;
}

fr_texture_id fr_load_texture(fr_loader *loader, const char *referrer, const char *name, bool linear) {
    fr_texture_id texture = {0};
    char path[FR_PATH_SIZE];
    if (!fr_find_side_file(referrer, name, path)) {
        fr_warn(loader, "texture %s was not found%s", name,
                strstr(name, "://") ? "; nothing is fetched from a network" : "");
        return texture;
    }
    if (recall(loader, path, linear, &texture))
        return texture;
    fr_bytes bytes;
    fr_status status = fr_read_file(path, INT_MAX, &bytes);
    if (status.code == FR_OK)
        texture = fr_decode_texture(loader, path, bytes.data, bytes.size, linear);
    else
        fr_warn(loader, "texture %s", status.message);
    fr_free_bytes(&bytes);
    return texture;
}
