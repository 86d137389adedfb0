// Turns Assimp's Phong materials into metallic-roughness ones.
#include "formats/assimp/assimp_reader.h"

#include <assimp/material.h>
#include <stdlib.h>
#include <string.h>

typedef struct material_source {
    fr_loader *loader;
    const struct aiScene *imported;
    const struct aiMaterial *material;
    bool from_blender;
    int uv_set; // -1 until a map is found
} material_source;

static float get_float(const material_source *source, float fallback, const char *key, unsigned type,
                       unsigned index) {
    aiGetMaterialFloatArray(source->material, key, type, index, &fallback, NULL);
    return fallback;
}

static int get_int(const material_source *source, int fallback, const char *key, unsigned type,
                   unsigned index) {
    int value = 0; // a bool fills only the first byte
    return aiGetMaterialIntegerArray(source->material, key, type, index, &value, NULL) == aiReturn_SUCCESS
               ? value
               : fallback;
}

// These formats store what the author saw, which is sRGB. Blender writes its own linear values.
static void get_color(const material_source *source, float *rgb, const char *key, unsigned type,
                      unsigned index) {
    struct aiColor4D color;
    if (aiGetMaterialColor(source->material, key, type, index, &color) != aiReturn_SUCCESS)
        return;
    const float channels[] = {color.r, color.g, color.b};
    for (int i = 0; i < 3; i++)
        rgb[i] =
            source->from_blender ? fmaxf(channels[i], 0) : (float)fr_srgb_to_linear(fmaxf(channels[i], 0));
}

static fr_texture_id get_texture(const material_source *source, const char *name, bool linear) {
    for (unsigned i = 0; i < source->imported->mNumTextures; i++) {
        const struct aiTexture *embedded = source->imported->mTextures[i];
        char reference[32];
        snprintf(reference, sizeof reference, "*%u", i);
        if (!embedded || !embedded->pcData ||
            (strcmp(name, reference) != 0 && strcmp(name, embedded->mFilename.data) != 0))
            continue;
        snprintf(reference, sizeof reference, "(embedded image %u)", i);
        // A height of 0 means an image file of mWidth bytes, which is all that our formats embed.
        return fr_decode_texture(source->loader, reference, embedded->pcData,
                                 embedded->mHeight ? 0 : embedded->mWidth, linear);
    }
    return fr_load_texture(source->loader, source->loader->path, name, linear);
}

static fr_wrap to_wrap(int mode) {
    switch (mode) {
    case aiTextureMapMode_Wrap: return FR_WRAP_REPEAT;
    case aiTextureMapMode_Mirror: return FR_WRAP_MIRROR;
    default: return FR_WRAP_CLAMP;
    }
}

static void get_uv_transform(const material_source *source, enum aiTextureType type, fr_map *map) {
    float stored[5] = {0, 0, 1, 1, 0}; // an aiUVTransform
    unsigned count = 5;
    if (aiGetMaterialFloatArray(source->material, AI_MATKEY_UVTRANSFORM(type, 0), stored, &count) !=
        aiReturn_SUCCESS)
        return;
    // Assimp's v points up and it turns about the middle; glTF's v points down and it turns about the corner.
    float sx = stored[2];
    float sy = stored[3];
    float c = cosf(-stored[4]);
    float s = sinf(-stored[4]);
    float x = stored[0] - 0.5f * sx * (1 + s - c);
    float y = 0.5f * sy * (s + c - 1) + 1 - sy - stored[1];
    const float transform[2][3] = {{sx * c, sy * s, x}, {-sx * s, sy * c, y}};
    memcpy(map->uv_transform, transform, sizeof transform);
}

static fr_map get_map(material_source *source, enum aiTextureType type, bool linear) {
    fr_map map = {0};
    struct aiString name;
    if (aiGetMaterialString(source->material, AI_MATKEY_TEXTURE(type, 0), &name) != aiReturn_SUCCESS)
        return map;
    int uv_set = get_int(source, 0, AI_MATKEY_UVWSRC(type, 0));
    if (source->uv_set >= 0 && uv_set != source->uv_set) {
        fr_warn(source->loader, "maps on a second set of texture coordinates are not drawn");
        return map;
    }
    source->uv_set = uv_set;
    map.texture = get_texture(source, name.data, linear);
    map.wrap_u = to_wrap(get_int(source, aiTextureMapMode_Wrap, AI_MATKEY_MAPPINGMODE_U(type, 0)));
    map.wrap_v = to_wrap(get_int(source, aiTextureMapMode_Wrap, AI_MATKEY_MAPPINGMODE_V(type, 0)));
    get_uv_transform(source, type, &map);
    return map;
}

static void read_phong_factors(const material_source *source, bool vertex_colors, fr_material *material) {
    static const enum aiTextureType undrawn[] = {aiTextureType_SPECULAR,         aiTextureType_SHININESS,
                                                 aiTextureType_DISPLACEMENT,     aiTextureType_LIGHTMAP,
                                                 aiTextureType_REFLECTION,       aiTextureType_METALNESS,
                                                 aiTextureType_DIFFUSE_ROUGHNESS};
    for (size_t i = 0; i < FR_COUNT(undrawn); i++)
        if (aiGetMaterialTextureCount(source->material, undrawn[i]))
            fr_warn(source->loader, "%s textures are not drawn", aiTextureTypeToString(undrawn[i]));
    material->roughness = powf(2 / (fmaxf(get_float(source, 12, AI_MATKEY_SHININESS), 0) + 2), 0.25f);
    if (vertex_colors || material->maps[FR_MAP_BASE_COLOR].texture.id) // here they replace the colour
        material->base_color[0] = material->base_color[1] = material->base_color[2] = 1;
    if (material->base_color[3] <= 0) // exporters disagree on which end is opaque; none means invisible
        material->base_color[3] = 1;
    material->alpha = material->base_color[3] < 1 ? FR_ALPHA_BLEND : FR_ALPHA_OPAQUE;
}

// Its exporters put the values of the Principled BSDF into Phong's slots. COLLADA gets no roughness, so that
// is Blender's default.
static void read_blenders_factors(const converter *c, const material_source *source, fr_material *material) {
    const float shininess = is_format(c, ".fbx") ? get_float(source, 25, AI_MATKEY_SHININESS) : 25;
    material->roughness = 1 - sqrtf(fminf(fmaxf(shininess, 0), 100)) / 10;
    material->metallic = fminf(fmaxf(get_float(source, 0, AI_MATKEY_REFLECTIVITY), 0), 1);
    c->loader->scene->environment.physical = true;
}

fr_material_id fr_assimp_material(const converter *c, const struct aiMesh *mesh, int *uv_set) {
    fr_loader *loader = c->loader;
    const struct aiScene *imported = c->imported;
    material_source source = {
        .loader = loader,
        .imported = imported,
        .material = imported->mMaterials[mesh->mMaterialIndex],
        .from_blender = c->from_blender,
        .uv_set = -1,
    };
    fr_material material = fr_plain_material();
    get_color(&source, material.base_color, AI_MATKEY_COLOR_DIFFUSE);
    get_color(&source, material.emissive, AI_MATKEY_COLOR_EMISSIVE);
    material.base_color[3] = get_float(&source, 1, AI_MATKEY_OPACITY);
    material.maps[FR_MAP_BASE_COLOR] = get_map(&source, aiTextureType_DIFFUSE, false);
    material.maps[FR_MAP_NORMAL] = get_map(&source, aiTextureType_NORMALS, true);
    material.maps[FR_MAP_EMISSIVE] = get_map(&source, aiTextureType_EMISSIVE, false);
    if (aiGetMaterialTextureCount(source.material, aiTextureType_EMISSIVE) &&
        !material.maps[FR_MAP_EMISSIVE].texture.id)
        memset(material.emissive, 0, sizeof material.emissive);
    read_phong_factors(&source, mesh->mColors[0] && imported->mNumMeshes == 1, &material);
    if (c->from_blender)
        read_blenders_factors(c, &source, &material);
    if (!material.maps[FR_MAP_NORMAL].texture.id)
        fr_take_bump_map(loader, get_map(&source, aiTextureType_HEIGHT, true), &material);
    fr_cut_out(loader, get_map(&source, aiTextureType_OPACITY, false), &material);
    *uv_set = FR_MAX(source.uv_set, 0);
    struct aiString name = {0};
    aiGetMaterialString(source.material, AI_MATKEY_NAME, &name);
    return fr_scene_add_named_material(loader->scene, &material, name.data);
}
