// Decodes the images of a model.
#include "formats/loader.h"

#include <limits.h>
#include <stb_image.h>
#include <stdlib.h>
#include <string.h>
#if FRUSTA_WEBP
#include <webp/decode.h>
#endif

static bool is_webp(const char *data, size_t size) {
    return size > 12 && memcmp(data, "RIFF", 4) == 0 && memcmp(data + 8, "WEBP", 4) == 0;
}

static bool measure(const void *data, int size, fr_texture *texture) {
#if FRUSTA_WEBP
    if (is_webp(data, (size_t)size))
        return WebPGetInfo(data, (size_t)size, &texture->width, &texture->height);
#endif
    return stbi_info_from_memory(data, size, &texture->width, &texture->height, NULL);
}

static uint8_t *decode(const void *data, int size, fr_texture *texture) {
#if FRUSTA_WEBP
    if (is_webp(data, (size_t)size)) {
        const size_t bytes = 4 * (size_t)texture->width * texture->height;
        uint8_t *rgba = malloc(bytes);
        if (rgba && WebPDecodeRGBAInto(data, (size_t)size, rgba, bytes, 4 * texture->width))
            return rgba;
        free(rgba);
        return NULL;
    }
#endif
    return stbi_load_from_memory(data, size, &texture->width, &texture->height, NULL, 4);
}

static fr_status decode_checked(fr_loader *loader, const void *data, size_t size, fr_texture *texture) {
    const int length = (int)FR_MIN(size, INT_MAX);
    if (!FRUSTA_WEBP && is_webp(data, size))
        return fr_fail(FR_ERROR_UNSUPPORTED,
                       "it is WebP, which this build lacks; " FR_BUILD_WITH("libwebp", "libwebp-dev"));
    if (!measure(data, length, texture))
        return fr_fail(FR_ERROR_FORMAT, "it is not a PNG, JPEG, WebP, TGA, BMP or GIF image");
    if (FR_MAX(texture->width, texture->height) > FR_MAX_TEXTURE_SIZE ||
        FR_MIN(texture->width, texture->height) < 1)
        return fr_fail(FR_ERROR_LIMIT, "it is %dx%d, and the limit is %d", texture->width, texture->height,
                       FR_MAX_TEXTURE_SIZE);
    FR_TRY(fr_allow_texels(loader, 4 * (size_t)texture->width * texture->height));
    texture->rgba = decode(data, length, texture);
    return texture->rgba ? fr_ok() : fr_fail(FR_ERROR_FORMAT, "it is damaged or cut short");
}

fr_texture fr_decode_image(fr_loader *loader, const char *name, const void *data, size_t size) {
    fr_texture texture = {0};
    const fr_status status = decode_checked(loader, data, size, &texture);
    if (status.code == FR_OK)
        return texture;
    fr_warn(loader, "texture %s is not drawn: %s", name, status.message);
    free((void *)texture.rgba);
    return (fr_texture){0};
}

static bool find_image(fr_loader *loader, const char *referrer, const char *name, char path[FR_PATH_SIZE]) {
    const bool found = fr_find_side_file(referrer, name, path);
    if (!found)
        fr_warn(loader, "texture %s was not found%s", name,
                strstr(name, "://") ? "; nothing is fetched from a network" : "");
    return found;
}

static fr_texture read_found_image(fr_loader *loader, const char *path) {
    fr_bytes bytes;
    fr_texture texture = {0};
    fr_status status = fr_read_file(path, INT_MAX, &bytes);
    if (status.code == FR_OK)
        status = fr_note_input(loader, bytes.size);
    if (status.code == FR_OK)
        texture = fr_decode_image(loader, path, bytes.data, bytes.size);
    else
        fr_warn(loader, "texture %s", status.message);
    fr_free_bytes(&bytes);
    return texture;
}

fr_texture fr_read_image(fr_loader *loader, const char *referrer, const char *name) {
    char path[FR_PATH_SIZE];
    return find_image(loader, referrer, name, path) ? read_found_image(loader, path) : (fr_texture){0};
}

static const fr_known_image *recall(const fr_loader *loader, const char *name, bool linear) {
    for (size_t i = 0; i < loader->images.count; i++)
        if (loader->images.items[i].linear == linear && strcmp(loader->images.items[i].name, name) == 0)
            return &loader->images.items[i];
    return NULL;
}

static fr_texture_id remember(fr_loader *loader, const char *name, fr_texture texture, bool linear) {
    texture.linear = linear;
    const fr_known_image image = {
        .name = fr_duplicate_text(name),
        .linear = linear,
        .texture = texture.rgba ? fr_scene_adopt_texture(loader->scene, texture) : (fr_texture_id){0},
    };
    if (!image.name || !FR_PUSH(loader->images, image))
        free(image.name);
    return image.texture;
}

fr_texture_id fr_decode_texture(fr_loader *loader, const char *name, const void *data, size_t size,
                                bool linear) {
    const fr_known_image *known = recall(loader, name, linear);
    return known ? known->texture : remember(loader, name, fr_decode_image(loader, name, data, size), linear);
}

fr_texture_id fr_load_texture(fr_loader *loader, const char *referrer, const char *name, bool linear) {
    char path[FR_PATH_SIZE];
    if (!find_image(loader, referrer, name, path))
        return (fr_texture_id){0};
    const fr_known_image *known = recall(loader, path, linear);
    return known ? known->texture : remember(loader, path, read_found_image(loader, path), linear);
}

// Some exporters leave alpha 0 throughout, so it counts only where there is some of each.
static bool has_holes(fr_texture texture) {
    bool clear = false, solid = false;
    for (size_t i = 0; i < (size_t)texture.width * texture.height && !(clear && solid); i++) {
        const uint8_t alpha = texture.rgba[4 * i + 3];
        clear |= alpha < 128;
        solid |= alpha >= 128;
    }
    return clear && solid;
}

// The colours, or white, with the opacity map's alpha if it has one and else its grey.
static fr_texture join_opacity(fr_loader *loader, fr_texture colors, fr_texture opacity) {
    fr_texture joined = {
        .width = FR_MAX(colors.width, opacity.width),
        .height = FR_MAX(colors.height, opacity.height),
    };
    const size_t width = (size_t)joined.width;
    const size_t height = (size_t)joined.height;
    const size_t channel = has_holes(opacity) ? 3 : 1;
    uint8_t *rgba =
        fr_allow_texels(loader, 4 * width * height).code == FR_OK ? malloc(4 * width * height) : NULL;
    for (size_t i = 0; rgba && i < width * height; i++) {
        const size_t x = i % width, y = i / width;
        memset(&rgba[4 * i], 255, 3);
        if (colors.rgba)
            memcpy(&rgba[4 * i],
                   &colors.rgba[4 * (y * colors.height / height * colors.width + x * colors.width / width)],
                   3);
        rgba[4 * i + 3] =
            opacity.rgba[4 * (y * opacity.height / height * opacity.width + x * opacity.width / width) +
                         channel];
    }
    joined.rgba = rgba;
    return joined;
}

void fr_cut_out(fr_loader *loader, fr_map opacity, fr_material *material) {
    fr_map *colors = &material->maps[FR_MAP_BASE_COLOR];
    if (opacity.texture.id && opacity.texture.id != colors->texture.id) {
        char name[64];
        snprintf(name, sizeof name, "(texture %u cut out by %u)", colors->texture.id, opacity.texture.id);
        const fr_known_image *known = recall(loader, name, false);
        const fr_texture_id joined =
            known ? known->texture
                  : remember(loader, name,
                             join_opacity(loader, fr_scene_texture(loader->scene, colors->texture),
                                          fr_scene_texture(loader->scene, opacity.texture)),
                             false);
        *colors = colors->texture.id ? *colors : opacity;
        colors->texture = joined;
    }
    if (material->alpha == FR_ALPHA_OPAQUE && has_holes(fr_scene_texture(loader->scene, colors->texture)))
        material->alpha = FR_ALPHA_MASK;
}

// Heights are grey. Normals are of length 1, and point out of the surface.
static bool holds_normals(fr_texture texture) {
    const size_t count = (size_t)texture.width * texture.height, step = count / 4096 | 1;
    size_t normals = 0, samples = 0;
    for (size_t i = 0; i < count; i += step, samples++) {
        const uint8_t *t = &texture.rgba[4 * i];
        const fr_vec3 n = fr_v3(t[0] / 127.5 - 1, t[1] / 127.5 - 1, t[2] / 127.5 - 1);
        normals += n.z > 0 && fabs(fr_length(n) - 1) < 0.25 && !(t[0] == t[2] && t[1] == t[2]);
    }
    return normals > samples / 2;
}

void fr_take_bump_map(fr_loader *loader, fr_map bump, fr_material *material) {
    if (!bump.texture.id)
        return;
    if (holds_normals(fr_scene_texture(loader->scene, bump.texture)))
        material->maps[FR_MAP_NORMAL] = bump;
    else
        fr_warn(loader, "bump textures that hold heights are not drawn");
}
