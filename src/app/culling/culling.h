// All that the rest of the program asks about occlusion culling. Only this folder calls the effect.
#pragma once

#include "drawing/draw.h"
#include "options/options.h"

typedef struct culled_view {
    struct fr_culler *culler;
    int tries; // the frames for which it has been on trial
    int rests; // and for which it is still off, after failing that
    bool used; // by the last frame
    bool has_frozen_view;
} culled_view;

// What is kept between frames.
typedef struct culling {
    culled_view views[2][4]; // for colour and for distance, by viewport
    bool repeats;            // there will be many frames, so that what one learns serves the next
    bool clustered;          // the scene's preparation is done
} culling;

// options.c. The last two are false or NULL for a key that is not about culling.
culling_settings read_culling(const options *given);
fr_status check_culling_options(const options *given);
void put_culling(text *out, const composition *p);
bool change_culling(composition *p, int key);
const char *state_of_culling(const composition *p, int key);

// choice.c

// fr_scene_finish_preparing, and a new trial for culling once that is done: clusters hide what a file's own
// order could not.
bool take_prepared_meshes(culling *kept, fr_scene *scene, bool wait);
bool allows_culling(fr_convention convention);
bool shows_culling(const composition *p);
// NULL where the viewport is drawn without. Call it once for each in a frame.
struct fr_culler *culler_for(fr_renderer *renderer, culling *kept, const composition *p, int viewport_index,
                             bool distance);
// Adds the triangles of the last frame's indirect draws, which the renderer cannot count.
void count_indirect_triangles(fr_renderer *renderer, culling *kept, uint64_t *submitted, uint64_t *drawn);
void destroy_culling(fr_device *device, culling *kept);

// draw.c. The viewports in the plain look, with the last pass left open. False, with nothing drawn, where
// none is culled.
bool draw_culled(const drawing_kit *kit, fr_target *target, const composition *p, const viewport_list *parts);

// For `frusta check`.
struct report;
void check_culling(struct report *r, fr_renderer *renderer, fr_target_desc target);
