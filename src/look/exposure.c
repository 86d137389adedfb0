// Automatic exposure. A grid of rays is a light meter: where each meets a surface, it adds up the scene's
// lights, and what that surface scatters of them. That needs no GPU, and no frame before.
#include "look_parts.h"

#include <stdlib.h>

enum { COLUMNS = 32, ROWS = 24 };

// Past this the tone curve leaves hardly any shading or colour.
static const double BURNT = 4;

static double brightest(const float color[3]) {
    return fmaxf(color[0], fmaxf(color[1], color[2]));
}

// In lux, as shaders/look/lamps.glsl has it.
static double illuminance(const fr_scene *scene, const fr_light *light, const fr_hit *hit) {
    const fr_vec3 backward = fr_direction_to_light(scene, light);
    const double strength = light->intensity * brightest(light->color);
    if (light->kind == FR_LIGHT_DIRECTIONAL)
        return strength * fmax(fr_dot(hit->normal, backward), 0);
    const fr_vec3 place = fr_transform_point(fr_scene_node_to_world(scene, light->node), fr_v3(0, 0, 0));
    const fr_vec3 to_light = fr_normalize(fr_sub(place, hit->point));
    const double distance = fmax(fr_length(fr_sub(place, hit->point)), 1e-15);
    if (light->kind == FR_LIGHT_SPOT && fr_dot(to_light, backward) < cosf(light->outer_angle))
        return 0;
    const double in_range = light->range > 0 ? fmax(1 - pow(distance / light->range, 4), 0) : 1;
    return strength * in_range * fmax(fr_dot(hit->normal, to_light), 0) / (distance * distance);
}

// The mean of one channel, from a grid of texels. 1 where there is no map.
static double mean_of_map(const fr_scene *scene, const fr_map *map, size_t channel) {
    enum { SIDE = 8 };
    const fr_texture texture = fr_scene_texture(scene, map->texture);
    double sum = 0;
    for (size_t i = 0; texture.rgba && i < (size_t)SIDE * SIDE; i++) {
        const size_t x = (2 * (i % SIDE) + 1) * texture.width / SIDE / 2,
                     y = (2 * (i / SIDE) + 1) * texture.height / SIDE / 2;
        const double value = texture.rgba[4 * (y * texture.width + x) + channel] / 255.0;
        sum += texture.linear ? value : fr_srgb_to_linear(value);
    }
    return texture.rgba ? sum / SIDE / SIDE : 1;
}

// The share of light that goes in all directions. Glass and smooth metal send theirs in few, and a highlight
// may burn.
static double scattered_share(const fr_scene *scene, const fr_material *material) {
    double albedo = 0;
    for (size_t i = 0; i < 3; i++)
        albedo =
            fmax(albedo, material->base_color[i] * mean_of_map(scene, &material->maps[FR_MAP_BASE_COLOR], i));
    const fr_map *packed = &material->maps[FR_MAP_METALLIC_ROUGHNESS];
    const double metallic = material->metallic * mean_of_map(scene, packed, 2);
    const double roughness = material->roughness * mean_of_map(scene, packed, 1);
    return albedo * ((1 - metallic) * (1 - material->layers.transmission) + metallic * roughness * roughness);
}

static double radiance(const fr_scene *scene, const fr_hit *hit) {
    const fr_scene_info info = fr_scene_describe(scene);
    const fr_material *material = fr_scene_material(scene, fr_scene_node(scene, hit->node)->material);

    double sum = 0;
    for (size_t i = 0; !material->unlit && i < info.light_count; i++)
        if (fr_light_shines(scene, &info.lights[i]))
            sum += illuminance(scene, &info.lights[i], hit);
    return sum * scattered_share(scene, material) / FR_PI;
}

static int compare_readings(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

double fr_choose_exposure(const fr_scene *scene, const fr_camera *camera) {
    if (!scene || !camera || !fr_scene_describe(scene).light_count)
        return 0;
    const fr_rect grid = {0, 0, COLUMNS, ROWS};
    double readings[COLUMNS * ROWS];
    size_t count = 0;
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++) {
            fr_hit hit;
            if (fr_scene_raycast(scene, fr_pixel_ray(camera, grid, column + 0.5, row + 0.5),
                                 camera->volume.z_near, &hit))
                readings[count++] = radiance(scene, &hit);
        }
    qsort(readings, count, sizeof *readings, compare_readings);
    if (count == 0 || readings[count * 2 / 3] < BURNT)
        return 0;
    // Nine tenths then lie below white.
    return fmax(-ceil(2 * log2(readings[count * 9 / 10])) / 2, -40);
}
