// The full look as the settings ask for it, and what it keeps between frames.
#pragma once

#include "drawing/composition.h"

typedef struct light_cache {
    fr_look *look;
    fr_panorama panorama; // of the settings' file
    fr_environment_map map;
    // What the map was made from.
    surroundings made;
    fr_environment made_for;
} light_cache;

bool has_full_look(const composition *p); // whatever is shown just now
fr_color background_of(const composition *p);
surroundings surroundings_of(const composition *p); // never SURROUNDINGS_BY_SCENE
const char *name_of_surroundings(surroundings which);

fr_status open_panorama(light_cache *kept, const char *path); // on failure the old one stays
// Between passes. Makes what is missing or out of date.
void prepare_lights(fr_renderer *renderer, light_cache *kept, const composition *p);
fr_lighting lighting_for(light_cache *kept, const composition *p, const viewport_list *parts, int index);
void destroy_lights(fr_device *device, light_cache *kept);
