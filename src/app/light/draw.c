// Which look, environment and sun a composition gets where the options leave that open.
#include "light/light.h"

#include "lab.h"

#include <stdlib.h>

bool has_full_look(const composition *p) {
    const light_settings *light = &p->settings.light;
    if (light->part || lab_shadow_fault(p->settings.mistake))
        return true;
    return light->look == LOOK_BY_SCENE ? fr_scene_describe(p->scene).environment.physical
                                        : light->look == LOOK_FULL;
}

// In real light a dark model is darker than the plain look shows it, so it stands before a lighter grey.
fr_color background_of(const composition *p) {
    const bool lit = has_full_look(p) && p->settings.show == FR_SHOW_SHADED && !p->settings.light.part &&
                     !p->settings.speed.picture;
    const bool diagram = p->settings.layout == LAYOUT_OBSERVER && surroundings_of(p) == SURROUNDINGS_SKY;
    return lit && !diagram && !p->settings.own_background ? (fr_color){0.42f, 0.45f, 0.5f, 1}
                                                          : p->settings.background;
}

surroundings surroundings_of(const composition *p) {
    if (p->settings.light.surroundings != SURROUNDINGS_BY_SCENE)
        return p->settings.light.surroundings;
    return fr_scene_describe(p->scene).environment.sky_top.a > 0 ? SURROUNDINGS_SKY : SURROUNDINGS_STUDIO;
}

const char *name_of_surroundings(surroundings which) {
    return which == SURROUNDINGS_STUDIO ? "studio" : which == SURROUNDINGS_SKY ? "sky" : "file";
}

fr_status open_panorama(light_cache *kept, const char *path) {
    fr_panorama panorama;
    FR_TRY(fr_load_panorama(path, &panorama));
    free(kept->panorama.rgb);
    kept->panorama = panorama;
    kept->made = SURROUNDINGS_BY_SCENE;
    return fr_ok();
}

// A scene with a sun of its own says which way is up. For a model, the user does.
static fr_environment environment_of(const composition *p) {
    fr_environment environment = fr_scene_describe(p->scene).environment;
    if (fr_length(environment.sun) == 0)
        environment.up = p->rig.world_up;
    if (p->settings.light.has_sun && fr_length(p->settings.light.sun) > 0)
        environment.sun = p->settings.light.sun;
    return environment;
}

static bool same_sky(const fr_environment *a, const fr_environment *b) {
    return fr_length(fr_sub(a->sun, b->sun)) == 0 && fr_length(fr_sub(a->up, b->up)) == 0 &&
           a->sky_top.a == b->sky_top.a;
}

void prepare_lights(fr_renderer *renderer, light_cache *kept, const composition *p) {
    const surroundings wanted = surroundings_of(p);
    const fr_environment environment = wanted == SURROUNDINGS_FILE ? (fr_environment){0} : environment_of(p);
    if (!kept->look)
        fr_frame_note(renderer, fr_look_create(renderer, &kept->look));
    if (kept->made == wanted && same_sky(&kept->made_for, &environment) &&
        fr_image_has_content(fr_renderer_device(renderer), &kept->map.prefiltered))
        return;
    kept->made = wanted;
    kept->made_for = environment;
    if (wanted == SURROUNDINGS_FILE)
        fr_make_environment_map(renderer, &kept->map, &kept->panorama);
    else if (wanted == SURROUNDINGS_SKY)
        fr_make_sky(renderer, &kept->map, environment);
    else
        fr_make_studio(renderer, &kept->map, environment.up);
    // The studio's own key light is soft. A sun that was asked for must stand out from the room.
    if (wanted == SURROUNDINGS_STUDIO && fr_length(environment.sun) > 0) {
        kept->map.scale *= 0.55f;
        for (int i = 0; i < 3; i++)
            kept->map.sunlight[i] *= 2;
    }
}

fr_lighting lighting_for(light_cache *kept, const composition *p, const viewport_list *parts, int index) {
    const light_settings *light = &p->settings.light;
    const viewport *part = &parts->items[index];
    const fr_scene_info scene = fr_scene_describe(p->scene);
    // The environment's sun gives way to a file's own lights, and the studio's to a scene's own sun.
    fr_vec3 sun = scene.light_count && !part->shadow_fault ? fr_v3(0, 0, 0) : kept->map.sun;
    if (light->has_sun)
        sun = light->sun;
    else if (fr_length(sun) > 0 && fr_length(scene.environment.sun) > 0)
        sun = scene.environment.sun;
    return (fr_lighting){
        .environment = &kept->map,
        .sun = sun,
        .scene_has_sun = !light->has_sun,
        .backdrop = !p->settings.own_background && !part->skyless &&
                    (light->surroundings != SURROUNDINGS_BY_SCENE || kept->made == SURROUNDINGS_SKY),
        .background = background_of(p),
        .no_shadows = light->no_shadows,
        .no_ambient_occlusion = light->no_ambient_occlusion || part->observer, // whose depth is warped
        .exposure = light->exposure,
        .tone_curve = light->tone_curve,
        .part = light->part,
        .shadow_fault = part->shadow_fault,
        .view_index = index,
    };
}

void destroy_lights(fr_device *device, light_cache *kept) {
    fr_look_destroy(device, kept->look);
    fr_environment_map_destroy(device, &kept->map);
    free(kept->panorama.rgb);
}
