// Skins, morph targets and keyframes, as glTF has them. A loaded model has them already:
//
//     fr_scene_choose_animation(scene, 1);
//     fr_scene_set_time(scene, fmod(seconds, fr_scene_animation(scene, 1).seconds));
//
// A model that was put into another scene plays through fr_scene_play, each instance by itself.
//
// Meshes are deformed on the GPU, once for each change, before anything is drawn. So every pass sees the same
// pose, and so do bounds, fitted ranges and picking. Failures are kept for fr_scene_update, as in
// frusta/scene.h.
#ifndef FRUSTA_ANIMATION_H
#define FRUSTA_ANIMATION_H

#include <frusta/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

// A transform in the parts that tracks replace: it scales, then turns, then moves.
typedef struct fr_placement {
    fr_vec3 translation;
    fr_vec4 rotation; // a quaternion, with w last
    fr_vec3 scale;
} fr_placement;

typedef enum fr_track_kind {
    FR_TRACK_TRANSLATION,
    FR_TRACK_ROTATION,
    FR_TRACK_SCALE,
    FR_TRACK_WEIGHTS
} fr_track_kind;
typedef enum fr_interpolation {
    FR_INTERPOLATE_LINEAR,
    FR_INTERPOLATE_STEP,
    FR_INTERPOLATE_CUBIC
} fr_interpolation;

// Before its first key and after its last, a track holds that key's value.
typedef struct fr_track {
    fr_node_id node; // it must have a placement, or for weights as many of them as a value has
    fr_track_kind kind;
    fr_interpolation interpolation;
    uint32_t key_count;
    const float *times;  // in seconds, never falling
    const float *values; // a value for each key. A cubic key has three: slope in, value, slope out
} fr_track;

typedef struct fr_animation {
    const char *name;
    double seconds; // the time of its last key
} fr_animation;

// One animation's part in a pose.
typedef struct fr_clip {
    size_t animation; // its number in the model
    double seconds;
    double weight; // 1 where it plays alone
    bool loops;    // it begins again at its end, and does not hold its last key
} fr_clip;

// Translation · rotation · scale.
fr_mat4 fr_placement_matrix(fr_placement placement);
// These two also set what the node has at rest.
void fr_scene_set_placement(fr_scene *scene, fr_node_id id, fr_placement placement);
// For the morph targets of its mesh, and of the meshes below it that have no weights nearer to them.
void fr_scene_set_weights(fr_scene *scene, fr_node_id id, const float *weights, uint32_t count);

// Each inverse bind matrix leads from the mesh to its joint's frame. NULL makes them all the identity.
fr_skin_id fr_scene_add_skin(fr_scene *scene, const fr_node_id *joints, const fr_mat4 *inverse_binds,
                             uint32_t count);
// The tracks are copied. Animations are numbered from 0, as they are added.
void fr_scene_add_animation(fr_scene *scene, const char *name, const fr_track *tracks, size_t count);

fr_animation fr_scene_animation(const fr_scene *scene, size_t index); // zeroed when there is none
// Puts the scene at rest. fr_scene_set_time then plays this one; until the first call it plays number 0.
void fr_scene_choose_animation(fr_scene *scene, size_t index);
// Poses one instance of a model, or with the id 0 the scene itself, as the weighted mean of some clips.
// Weights of 1 - t and t fade from one into another. What they lack of 1 goes to the rest pose, so no clip is
// that pose.
void fr_scene_play(fr_scene *scene, fr_node_id instance, const fr_clip *clips, size_t count);

#ifdef __cplusplus
}
#endif
#endif
