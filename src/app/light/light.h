// All that the rest of the program asks about light. Only this folder knows which effects answer.
#pragma once

#include "drawing/draw.h"
#include "options/options.h"

// options.c
light_settings read_light(const options *given);
fr_status check_light_options(const options *given);
void put_light(text *out, const composition *p);

// keys.c. The first two are false or NULL for a key that is not about light.
bool change_light(composition *p, int key);
const char *state_of_light(const composition *p, int key, char word[32]);
void suit_light_to_mistake(view_settings *view);

// choice.c
void suit_light_to_scene(composition *p); // once for each scene, since it looks through all of it
void note_exposure(const composition *p); // where it was chosen
bool has_bloom(const light_settings *light);
bool has_full_look(const composition *p); // whatever is shown just now
fr_color background_of(const composition *p);
surroundings surroundings_of(const composition *p); // never SURROUNDINGS_BY_SCENE
const char *name_of_surroundings(surroundings which);
double room_for_light(const composition *p); // how far the observer steps back, as a share of its distance

// draw.c
typedef struct light_cache light_cache; // what the full look keeps between frames

fr_status create_lights(light_cache **kept);
void destroy_lights(fr_device *device, light_cache *kept);    // takes NULL too
fr_status open_panorama(light_cache *kept, const char *path); // on failure the old one stays
// The viewports in the full look. It leaves the last pass open.
void draw_fully(const drawing_kit *kit, fr_target *target, const composition *p, const viewport_list *parts);
void begin_view_with_reflections(const drawing_kit *kit, const fr_view *view); // for the plain look

// For `frusta check`.
struct report;
void check_light(struct report *r, fr_renderer *renderer, fr_target_desc target);

// Why the full look cannot be drawn under a convention, or NULL.
const char *obstacle_to_full_look(const light_settings *light, fr_convention convention);
void note_lost_light(const composition *p); // where that takes the place of the scene's own look
