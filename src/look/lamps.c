// A scene's lights in eye space, as shaders/look/lamps.glsl takes them.
#include "look_parts.h"

#include <stdlib.h>

typedef struct lamp_values {
    float position[3], is_local, axis[3], per_range, intensity[3], unused, cone[2], padding[2];
} lamp_values;

bool fr_light_shines(const fr_scene *scene, const fr_light *light) {
    for (fr_node_id id = light->node; id.id; id = fr_scene_node(scene, id)->parent)
        if (!fr_scene_node(scene, id) || fr_scene_node(scene, id)->hidden)
            return false;
    return light->intensity > 0;
}

const fr_light *fr_first_directional_light(const fr_scene *scene) {
    const fr_scene_info info = fr_scene_describe(scene);
    for (size_t i = 0; i < info.light_count; i++)
        if (info.lights[i].kind == FR_LIGHT_DIRECTIONAL && fr_light_shines(scene, &info.lights[i]))
            return &info.lights[i];
    return NULL;
}

fr_vec3 fr_direction_to_light(const fr_scene *scene, const fr_light *light) {
    return fr_normalize(fr_transform_direction(fr_scene_node_to_world(scene, light->node), fr_v3(0, 0, 1)));
}

static lamp_values describe_lamp(const fr_scene *scene, const fr_light *light, const fr_view *view,
                                 double brightness) {
    lamp_values lamp = {.is_local = light->kind != FR_LIGHT_DIRECTIONAL, .cone = {0, 1}};
    const fr_mat4 to_eye = fr_mat4_mul(view->view, fr_scene_node_to_world(scene, light->node));
    fr_store_floats(fr_transform_point(to_eye, fr_v3(0, 0, 0)), lamp.position);
    fr_store_floats(fr_normalize(fr_transform_direction(to_eye, fr_v3(0, 0, -1))), lamp.axis);
    fr_store_floats(
        fr_mul(fr_v3(light->color[0], light->color[1], light->color[2]), brightness * light->intensity),
        lamp.intensity);
    if (light->kind != FR_LIGHT_DIRECTIONAL && light->range > 0)
        lamp.per_range = 1 / light->range;
    if (light->kind == FR_LIGHT_SPOT) {
        lamp.cone[0] = 1 / fmaxf(cosf(light->inner_angle) - cosf(light->outer_angle), 1e-3f);
        lamp.cone[1] = -cosf(light->outer_angle) * lamp.cone[0];
    }
    return lamp;
}

void fr_bind_lamps(fr_renderer *renderer, const fr_scene *scene, const fr_view *view, const fr_light *except,
                   double brightness) {
    const fr_scene_info info = fr_scene_describe(scene);
    lamp_values none = {0};
    lamp_values *lamps = info.light_count ? calloc(info.light_count, sizeof *lamps) : NULL;
    if (info.light_count && !lamps)
        fr_frame_note(renderer, fr_fail(FR_ERROR_MEMORY, "out of memory for the scene's lights"));
    size_t count = 0;
    for (size_t i = 0; lamps && i < info.light_count; i++)
        if (&info.lights[i] != except && fr_light_shines(scene, &info.lights[i]))
            lamps[count++] = describe_lamp(scene, &info.lights[i], view, brightness);
    fr_bind_constant(renderer, "LAMPS", count > 0);
    if (count)
        fr_bind_values(renderer, "Lamps", lamps, count * sizeof *lamps);
    else // the shader must be given something
        fr_bind_values(renderer, "Lamps", &none, sizeof none);
    free(lamps);
}
