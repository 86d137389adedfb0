// Turns the older specular-glossiness materials into metallic-roughness ones, texel by texel where they have
// maps.
#include "formats/gltf/gltf.h"

#include <stdlib.h>
#include <string.h>

static const double PAINT = 0.04; // what a surface that is no metal reflects

typedef struct surface {
    float diffuse[4], specular[3], glossiness;
} surface;

static double brightness(const float rgb[3]) {
    return sqrt(0.299 * rgb[0] * rgb[0] + 0.587 * rgb[1] * rgb[1] + 0.114 * rgb[2] * rgb[2]);
}

// With metalness m and base colour c, specular = PAINT·(1 - m) + c·m and diffuse = c·(1 - PAINT)·(1 - m).
// Taking c out leaves a quadratic in m.
static float find_metallic(const surface *s, float base[4]) {
    const double unreflected = 1 - fmin(fmaxf(s->specular[0], fmaxf(s->specular[1], s->specular[2])), 1);
    const double specular = brightness(s->specular);
    const double b = brightness(s->diffuse) * unreflected / (1 - PAINT) + specular - 2 * PAINT;
    const double c = PAINT - specular;
    const double m = c >= 0 ? 0 : fmin((sqrt(b * b - 4 * PAINT * c) - b) / (2 * PAINT), 1);
    for (int i = 0; i < 3; i++) {
        const double from_diffuse = s->diffuse[i] * unreflected / (1 - PAINT) / fmax(1 - m, 1e-6);
        const double from_specular = (s->specular[i] - PAINT * (1 - m)) / fmax(m, 1e-6);
        base[i] = (float)fmax(0, fmin((1 - m * m) * from_diffuse + m * m * from_specular, 1));
    }
    base[3] = s->diffuse[3];
    return (float)m;
}

// The texel at the same place in a texture of any size. One that is absent is white.
static const uint8_t *texel_at(const fr_texture *texture, const fr_texture *size, size_t index) {
    static const uint8_t white[4] = {255, 255, 255, 255};
    const size_t x = index % size->width * texture->width / size->width;
    const size_t y = index / size->width * texture->height / size->height;
    return texture->rgba ? texture->rgba + 4 * (y * texture->width + x) : white;
}

static void convert_texels(const surface *factors, const fr_texture maps[2], const fr_texture *size,
                           uint8_t *colors, uint8_t *metals) {
    float linear[256];
    for (int i = 0; i < 256; i++)
        linear[i] = (float)fr_srgb_to_linear(i / 255.0);
    for (size_t i = 0; i < (size_t)size->width * size->height; i++) {
        const uint8_t *diffuse = texel_at(&maps[0], size, i);
        const uint8_t *specular = texel_at(&maps[1], size, i);
        surface s = *factors;
        for (int k = 0; k < 3; k++) {
            s.diffuse[k] *= linear[diffuse[k]];
            s.specular[k] *= linear[specular[k]];
        }
        float base[4];
        const float metallic = find_metallic(&s, base);
        for (int k = 0; k < 3; k++)
            colors[4 * i + k] = fr_to_byte(fr_linear_to_srgb(base[k]));
        colors[4 * i + 3] = diffuse[3];
        memcpy(
            &metals[4 * i],
            (uint8_t[]){255, fr_to_byte(1 - s.glossiness * specular[3] / 255.0), fr_to_byte(metallic), 255},
            4);
    }
}

static void convert_maps(gltf_reader *g, const surface *factors, const fr_texture maps[2], fr_map map,
                         fr_material *material) {
    fr_scene *scene = g->loader->scene;
    const fr_texture size = {
        .width = FR_MAX(maps[0].width, maps[1].width),
        .height = FR_MAX(maps[0].height, maps[1].height),
    };
    const size_t bytes = 4 * (size_t)size.width * size.height;
    if (!fr_scene_note(scene, fr_allow_texels(g->loader, 2 * bytes)))
        return;
    uint8_t *colors = malloc(bytes), *metals = malloc(bytes);
    if (colors && metals)
        convert_texels(factors, maps, &size, colors, metals);
    material->maps[FR_MAP_BASE_COLOR] = material->maps[FR_MAP_METALLIC_ROUGHNESS] = map;
    material->maps[FR_MAP_BASE_COLOR].texture = fr_scene_adopt_texture(
        scene, (fr_texture){.width = size.width, .height = size.height, .rgba = colors});
    material->maps[FR_MAP_METALLIC_ROUGHNESS].texture = fr_scene_adopt_texture(
        scene, (fr_texture){.width = size.width, .height = size.height, .rgba = metals, .linear = true});
    material->base_color[3] = factors->diffuse[3];
}

void gltf_convert_specular_glossiness(gltf_reader *g, const json_t *source, gltf_material *slots,
                                      fr_material *material) {
    const json_t *diffuse = json_object_get(source, "diffuseTexture");
    const json_t *specular = json_object_get(source, "specularGlossinessTexture");
    surface factors = {.diffuse = {1, 1, 1, 1}, .specular = {1, 1, 1}, .glossiness = 1};
    gltf_floats(source, "diffuseFactor", 4, factors.diffuse);
    gltf_floats(source, "specularFactor", 3, factors.specular);
    gltf_floats(source, "glossinessFactor", 1, &factors.glossiness);
    // What is nowhere metal can keep its diffuse map as it is.
    const bool is_paint = !specular && brightness(factors.specular) <= PAINT * 1.01;
    const fr_texture maps[2] = {gltf_texels(g, is_paint ? NULL : diffuse), gltf_texels(g, specular)};
    if (specular && !maps[1].rgba) // its factors alone would mostly make a mirror
        factors = (surface){
            .diffuse = {factors.diffuse[0], factors.diffuse[1], factors.diffuse[2], factors.diffuse[3]},
            .specular = {0.04f, 0.04f, 0.04f},
            .glossiness = 0.4f,
        };
    if (maps[0].rgba || maps[1].rgba) {
        convert_maps(g, &factors, maps, gltf_map(g, maps[0].rgba ? diffuse : specular, slots), material);
    } else {
        material->metallic = find_metallic(&factors, material->base_color);
        material->roughness = 1 - factors.glossiness;
        material->maps[FR_MAP_BASE_COLOR] = gltf_map(g, diffuse, slots);
        material->maps[FR_MAP_BASE_COLOR].texture = gltf_texture(g, diffuse, false);
    }
    free((void *)maps[0].rgba);
    free((void *)maps[1].rgba);
}
