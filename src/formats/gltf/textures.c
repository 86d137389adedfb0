// Texture references: their images, samplers, coordinates and transforms. An image that cannot be had gets a
// warning.
#include "formats/gltf/gltf.h"

#include <stdlib.h>
#include <string.h>

// NULL, without a word, where there is none.
static const json_t *entry_of(const gltf_reader *g, const char *list, const json_t *owner, const char *key,
                              size_t *index) {
    const json_t *entry = NULL;
    return json_object_get(owner, key) &&
                   gltf_look_up(g, list, json_object_get(owner, key), &entry, index).code == FR_OK
               ? entry
               : NULL;
}

// WebP where it can be read, and otherwise the image that stands in for it, for KTX2 or for AVIF.
static const json_t *find_image(const gltf_reader *g, const json_t *reference, size_t *index) {
    const json_t *texture = entry_of(g, "textures", reference, "index", index);
    const json_t *webp = gltf_extension(texture, "EXT_texture_webp");
    const json_t *image =
        entry_of(g, "images", webp && (FRUSTA_WEBP || !json_object_get(texture, "source")) ? webp : texture,
                 "source", index);
    if (!image && gltf_extension(texture, "KHR_texture_basisu"))
        fr_warn(g->loader, "KTX2 textures are not drawn, and the file has no others in their place");
    else if (!image && gltf_extension(texture, "EXT_texture_avif"))
        fr_warn(g->loader, "AVIF textures are not drawn, and the file has no others in their place");
    else if (!image && reference)
        fr_warn(g->loader, "a material names a texture or an image that does not exist");
    return image;
}

static fr_texture decode(gltf_reader *g, const json_t *image, size_t index) {
    const char *uri = fr_json_text(image, "uri", NULL);
    if (uri && !fr_starts_with(uri, "data:"))
        return fr_read_image(g->loader, g->loader->path, uri);
    char name[48];
    snprintf(name, sizeof name, "(embedded image %zu)", index);
    fr_bytes bytes = {0};
    gltf_span span = {0};
    size_t stride;
    const fr_status status = uri ? gltf_read_data_uri(uri, &bytes)
                                 : gltf_view(g, json_object_get(image, "bufferView"), &span, &stride);
    fr_texture texture = {0};
    if (uri)
        span = (gltf_span){.data = (const uint8_t *)bytes.data, .size = bytes.size};
    if (status.code == FR_OK)
        texture = fr_decode_image(g->loader, name, span.data, span.size);
    else
        fr_warn(g->loader, "texture %s is not drawn: %s", name, status.message);
    free(bytes.data);
    return texture;
}

fr_texture gltf_texels(gltf_reader *g, const json_t *reference) {
    size_t index = 0;
    const json_t *image = find_image(g, reference, &index);
    if (!image || g->bad_images[index])
        return (fr_texture){0};
    const fr_texture texture = decode(g, image, index);
    g->bad_images[index] = !texture.rgba;
    return texture;
}

fr_texture_id gltf_texture(gltf_reader *g, const json_t *reference, bool linear) {
    size_t index = 0;
    if (!find_image(g, reference, &index))
        return (fr_texture_id){0};
    fr_texture texture = g->images[index][linear].id ? (fr_texture){0} : gltf_texels(g, reference);
    texture.linear = linear;
    if (texture.rgba)
        g->images[index][linear] = fr_scene_adopt_texture(g->loader->scene, texture);
    return g->images[index][linear];
}

// The numbers are OpenGL's.
enum { NEAREST = 9728, LINEAR };
enum { NEAREST_MIPMAP_NEAREST = 9984, LINEAR_MIPMAP_NEAREST, NEAREST_MIPMAP_LINEAR };
enum { CLAMP = 33071, MIRROR = 33648 };

static fr_wrap wrap_of(double mode) {
    if (mode == CLAMP)
        return FR_WRAP_CLAMP;
    return mode == MIRROR ? FR_WRAP_MIRROR : FR_WRAP_REPEAT;
}

static fr_mipmap mipmap_of(double minify) {
    if (minify == NEAREST || minify == LINEAR)
        return FR_MIPMAP_NONE;
    if (minify == NEAREST_MIPMAP_NEAREST || minify == LINEAR_MIPMAP_NEAREST)
        return FR_MIPMAP_NEAREST;
    return FR_MIPMAP_LINEAR;
}

static fr_map from_sampler(const json_t *sampler) {
    const double minify = fr_json_number(sampler, "minFilter", 0);
    const double u = fr_json_number(sampler, "wrapS", 0);
    const double v = fr_json_number(sampler, "wrapT", 0);
    return (fr_map){
        .wrap_u = wrap_of(u),
        .wrap_v = wrap_of(v),
        .magnify_nearest = fr_json_number(sampler, "magFilter", 0) == NEAREST,
        .minify_nearest =
            minify == NEAREST || minify == NEAREST_MIPMAP_NEAREST || minify == NEAREST_MIPMAP_LINEAR,
        .mipmap = mipmap_of(minify),
    };
}

// Our two sets are the first two that a material's maps ask for.
static bool takes_second_set(const gltf_reader *g, double wanted, gltf_material *material) {
    const int set = (int)fmax(0, fmin(wanted, 1000));
    for (int slot = 0; slot < 2; slot++) {
        if (material->uv_sets[slot] < 0)
            material->uv_sets[slot] = set;
        if (material->uv_sets[slot] == set)
            return slot;
    }
    fr_warn(g->loader,
            "a material has three sets of texture coordinates; the first is drawn in place of the third");
    return false;
}

fr_map gltf_map(gltf_reader *g, const json_t *reference, gltf_material *material) {
    if (!reference)
        return (fr_map){0};
    size_t index;
    fr_map map = from_sampler(
        entry_of(g, "samplers", entry_of(g, "textures", reference, "index", &index), "sampler", &index));
    const json_t *transform = gltf_extension(reference, "KHR_texture_transform");
    map.second_uvs = takes_second_set(
        g, fr_json_number(transform, "texCoord", fr_json_number(reference, "texCoord", 0)), material);
    if (!transform)
        return map;
    float offset[2] = {0, 0}, scale[2] = {1, 1}, angle = 0;
    gltf_floats(transform, "offset", 2, offset);
    gltf_floats(transform, "scale", 2, scale);
    gltf_floats(transform, "rotation", 1, &angle);
    const float c = cosf(angle);
    const float s = sinf(angle);
    const float rows[2][3] = {{scale[0] * c, scale[1] * s, offset[0]},
                              {-scale[0] * s, scale[1] * c, offset[1]}};
    memcpy(map.uv_transform, rows, sizeof rows);
    return map;
}
