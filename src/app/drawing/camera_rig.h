// From settings and a scene to a camera.
#pragma once

#include "app.h"

// A rig is a camera, and what is to be worked out anew whenever it or its picture changes.
typedef struct camera_rig {
    fr_camera camera;
    fr_vec3 world_up;
    double aspect;         // of the picture that the camera's window is shaped for
    double z_near, z_far;  // NAN where they are fitted
    bool range_is_default; // they came with a built-in scene's camera, and are fitted once that moves
    bool infinite;
    bool between_lenses; // gliding to or from parallel, when the eye leaves any fixed range behind
    bool stops_at_eye;   // a parallel lens that was placed on purpose does not see behind itself
    own_pose own_pose;   // these two are pushed as they are, for as long as the camera agrees with them
    own_lens own_lens;
} camera_rig;

typedef enum lens_need { ANY_LENS, PERSPECTIVE_LENS, PARALLEL_LENS } lens_need;

// `scene` is NULL for the commands that have none, and `stored` where the camera does not start from one.
// `need` applies where the options give no lens.
fr_status set_up_rig(const settings *asked, const fr_scene *scene, const fr_scene_camera *stored,
                     fr_rect rect, lens_need need, camera_rig *result);
// The one that --camera picks, or else a built-in scene's own, or else NULL.
fr_status find_stored_camera(const settings *asked, const fr_scene *scene, const fr_scene_camera **found);
void turn_with_up(fr_camera *camera, fr_vec3 old_up,
                  fr_vec3 new_up); // it keeps its place against the front view
bool has_own_pose(const camera_rig *rig);
bool has_own_lens(const camera_rig *rig);
camera_rig rig_from_stored(const fr_scene_camera *stored, double aspect, bool built_in);
void reshape_rig(camera_rig *rig, fr_rect rect); // keeps the window's height
void release_range(camera_rig *rig);             // after the camera has moved

// Lays the fixed ends of the rig's range over a fitted one.
fr_volume apply_fixed_range(const camera_rig *rig, fr_volume v);
// Parallel rays that rise, however little, all start under a ground that reaches the horizon. This levels
// them.
void keep_above_ground(const fr_scene *scene, fr_camera *camera);
