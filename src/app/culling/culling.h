// Which of a composition's viewports are culled, and what that keeps between frames.
#pragma once

#include "drawing/composition.h"

#include <frusta/effects/culling.h>

typedef struct culled_view {
    fr_culler *culler;
    int tries; // the frames for which it has been on trial
    int rests; // and for which it is still off, after failing that
    bool used; // by the last frame
    bool has_frozen_view;
} culled_view;

typedef struct culling {
    culled_view views[2][4]; // for colour and for distance, by viewport
    bool repeats;            // there will be many frames, so that what one learns serves the next
    bool clustered;          // the scene's preparation is done
} culling;

// fr_scene_finish_preparing, and a new trial for culling once that is done: clusters hide what a file's own
// order could not.
bool take_prepared_meshes(culling *kept, fr_scene *scene, bool wait);
bool shows_culling(const composition *p);
// NULL where the viewport is drawn without. Call it once for each in a frame.
fr_culler *culler_for(fr_renderer *renderer, culling *kept, const composition *p, int viewport_index,
                      bool distance);
// False for the first frame after freezing, which tests once more to have a view to keep.
bool keeps_frozen_view(culling *kept, const composition *p, int viewport_index);
fr_culling_stats culling_totals(fr_renderer *renderer, culling *kept); // of the last frame's viewports
void destroy_culling(fr_device *device, culling *kept);
