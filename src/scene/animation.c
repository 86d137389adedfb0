// Keyframes: keeping them, and reading a node's placement and weights off them at a time.
#include "scene/scene_data.h"

#include <frusta/tools.h>

#include <stdio.h>
#include <stdlib.h>

fr_mat4 fr_placement_matrix(fr_placement p) {
    const bool turns = fr_dot(fr_xyz(p.rotation), fr_xyz(p.rotation)) > 1e-30;
    const fr_mat4 scaling = fr_scaling(p.scale);
    return fr_mat4_mul(fr_translation(p.translation),
                       turns ? fr_mat4_mul(fr_rotation_from_quaternion(p.rotation), scaling) : scaling);
}

void fr_scene_set_placement(fr_scene *scene, fr_node_id id, fr_placement placement) {
    fr_stored_node *node = fr_node_to_change(scene, id);
    if (!node)
        return;
    node->has_placement = true;
    node->rest = placement;
    fr_scene_set_transform(scene, id, fr_placement_matrix(placement));
}

static size_t values_per_key(const fr_track *track) {
    return track->interpolation == FR_INTERPOLATE_CUBIC ? 3 : 1;
}

// Replaces its arrays by copies, which must be freed even if this fails.
static bool own_keys(fr_stored_track *track) {
    fr_track *keys = &track->keys;
    keys->times = fr_duplicate(keys->times, keys->key_count * sizeof(float));
    keys->values =
        fr_duplicate(keys->values, values_per_key(keys) * keys->key_count * track->width * sizeof(float));
    return keys->times && keys->values;
}

static fr_status store_track(const fr_scene *scene, const fr_track *track, fr_stored_track *stored) {
    if (!fr_scene_node(scene, track->node) || (unsigned)track->kind > FR_TRACK_WEIGHTS ||
        (unsigned)track->interpolation > FR_INTERPOLATE_CUBIC || !track->key_count || !track->times ||
        !track->values)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a track needs a node of the scene, a kind, an interpolation and keys");
    const fr_stored_node *node = fr_any_node(scene, track->node);
    if (track->kind == FR_TRACK_WEIGHTS ? !node->weights : !node->has_placement)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a track's node needs fr_scene_set_placement or fr_scene_set_weights first");
    const uint32_t width = fr_track_width(track->kind, node);
    const size_t numbers = values_per_key(track) * track->key_count * width;
    bool sound = fr_all_finite(track->times, track->key_count) && fr_all_finite(track->values, numbers);
    for (size_t key = 1; key < track->key_count; key++)
        sound &= track->times[key] >= track->times[key - 1];
    if (!sound)
        return fr_fail(FR_ERROR_FORMAT,
                       "an animation has a key that is not a finite number, or times that run backward");
    *stored = (fr_stored_track){.keys = *track, .width = width};
    return own_keys(stored) ? fr_ok() : fr_out_of_memory();
}

static void free_tracks(fr_stored_animation *animation) {
    for (size_t i = 0; animation->tracks.items && i < animation->tracks.count; i++) {
        free((void *)animation->tracks.items[i].keys.times);
        free((void *)animation->tracks.items[i].keys.values);
    }
    free(animation->tracks.items);
}

void fr_free_animations(fr_animation_set *animations) {
    for (size_t i = 0; i < animations->list.count; i++)
        free_tracks(&animations->list.items[i]);
    free(animations->list.items);
    free(animations->nodes.items);
}

bool fr_copy_animation(const fr_stored_animation *animation, const fr_roster *nodes, fr_animation_set *to) {
    fr_stored_animation copy = {.seconds = animation->seconds};
    memcpy(copy.name, animation->name, sizeof copy.name);
    bool ok = FR_RESERVE(copy.tracks, animation->tracks.count);
    for (size_t i = 0; ok && i < animation->tracks.count; i++) {
        fr_stored_track track = animation->tracks.items[i];
        track.keys.node.id = fr_any_slot(nodes, track.keys.node.id);
        if (track.keys.node.id) {
            ok = own_keys(&track);
            copy.tracks.items[copy.tracks.count++] = track;
        }
    }
    ok = ok && FR_PUSH(to->list, copy);
    if (!ok)
        free_tracks(&copy);
    return ok;
}

static int compare_tracks(const void *a, const void *b) {
    const uint32_t first = ((const fr_stored_track *)a)->keys.node.id;
    const uint32_t second = ((const fr_stored_track *)b)->keys.node.id;
    return (first > second) - (first < second);
}

void fr_scene_add_animation(fr_scene *scene, const char *name, const fr_track *tracks, size_t count) {
    fr_stored_animation animation = {0};
    snprintf(animation.name, sizeof animation.name, "%s", name ? name : "");
    fr_make_printable(animation.name);
    bool ok = fr_scene_require(scene, tracks || !count, FR_ERROR_ARGUMENT, "the tracks are NULL");
    for (size_t i = 0; ok && tracks && i < count; i++) {
        ok = fr_scene_allocated(scene, FR_PUSH(animation.tracks, (fr_stored_track){0})) &&
             fr_scene_note(scene, store_track(scene, &tracks[i], &animation.tracks.items[i]));
        animation.seconds = ok ? fmax(animation.seconds, tracks[i].times[tracks[i].key_count - 1]) : 0;
    }
    if (ok && animation.tracks.items)
        qsort(animation.tracks.items, count, sizeof *animation.tracks.items, compare_tracks);
    if (!ok || !fr_scene_allocated(scene, FR_PUSH(scene->animations.list, animation)))
        free_tracks(&animation);
}

fr_animation fr_scene_animation(const fr_scene *scene, size_t index) {
    if (index >= scene->animations.list.count)
        return (fr_animation){0};
    return (fr_animation){
        .name = scene->animations.list.items[index].name,
        .seconds = scene->animations.list.items[index].seconds,
    };
}

// A moment lies a share `t` of the way from one key to the next.
typedef struct moment {
    size_t key, next;
    double t, span;
} moment;

static moment find_moment(const fr_track *track, double seconds) {
    size_t key = 0;
    for (size_t end = track->key_count; end - key > 1;) {
        const size_t middle = (key + end) / 2;
        *(track->times[middle] <= seconds ? &key : &end) = middle;
    }
    if (key + 1 == track->key_count || !(seconds > track->times[key]) ||
        track->interpolation == FR_INTERPOLATE_STEP)
        return (moment){.key = key, .next = key};
    const double span = (double)track->times[key + 1] - track->times[key];
    return (moment){.key = key, .next = key + 1, .t = (seconds - track->times[key]) / span, .span = span};
}

static double number_at(const fr_stored_track *track, moment m, size_t component) {
    const size_t width = track->width, stride = values_per_key(&track->keys) * width;
    const float *from = track->keys.values + m.key * stride + component;
    const float *to = track->keys.values + m.next * stride + component;
    if (track->keys.interpolation != FR_INTERPOLATE_CUBIC)
        return *from + m.t * ((double)*to - *from);
    // Hermite's curve: it meets both values with their slopes.
    const double t = m.t, rest = 1 - t;
    return rest * rest * ((1 + 2 * t) * from[width] + t * m.span * from[2 * width]) +
           t * t * ((1 + 2 * rest) * to[width] - rest * m.span * to[0]);
}

fr_vec4 fr_slerp(fr_vec4 from, fr_vec4 to, double t) {
    const double cosine = fr_dot(fr_xyz(from), fr_xyz(to)) + from.w * to.w;
    const double angle = fmax(acos(fmin(fabs(cosine), 1)), 1e-6);
    const double of_from = sin((1 - t) * angle) / sin(angle);
    const double of_to = copysign(sin(t * angle) / sin(angle), cosine);
    return fr_v4(fr_step(fr_mul(fr_xyz(from), of_from), fr_xyz(to), of_to), of_from * from.w + of_to * to.w);
}

// Linear keys turn evenly, the shorter way round. The result need not be of length 1.
static fr_vec4 rotation_at(const fr_stored_track *track, moment m) {
    if (track->keys.interpolation != FR_INTERPOLATE_LINEAR)
        return (fr_vec4){number_at(track, m, 0), number_at(track, m, 1), number_at(track, m, 2),
                         number_at(track, m, 3)};
    const float *a = track->keys.values + 4 * m.key;
    const float *b = track->keys.values + 4 * m.next;
    return fr_slerp(fr_v4(fr_load3(a, 0), a[3]), fr_v4(fr_load3(b, 0), b[3]), m.t);
}

double fr_track_weight(const fr_stored_track *track, double seconds, size_t index) {
    return fmax(-1e38, fmin(number_at(track, find_moment(&track->keys, seconds), index), 1e38));
}

void fr_apply_track(const fr_stored_track *track, double seconds, fr_placement *placement) {
    const moment m = find_moment(&track->keys, seconds);
    if (track->keys.kind == FR_TRACK_ROTATION) {
        placement->rotation = rotation_at(track, m);
        return;
    }
    fr_vec3 *part = track->keys.kind == FR_TRACK_SCALE ? &placement->scale : &placement->translation;
    *part = fr_v3(number_at(track, m, 0), number_at(track, m, 1), number_at(track, m, 2));
}

// A removed node has none.
static void play_weights(const fr_stored_track *track, double seconds, fr_stored_node *node) {
    for (size_t i = 0; i < node->weight_count; i++)
        node->weights[i] = isnan(seconds) ? node->weights[node->weight_count + i]
                                          : (float)fr_track_weight(track, seconds, i);
}

// Each node starts from rest, and stays there if `seconds` is NAN.
void fr_play_animation(fr_scene *scene, double seconds) {
    const fr_stored_animation *animation = &scene->animations.list.items[scene->chosen_animation];
    const fr_stored_track *tracks = animation->tracks.items;
    for (size_t i = 0; i < animation->tracks.count;) {
        const uint32_t id = tracks[i].keys.node.id;
        fr_stored_node *node = fr_any_node(scene, tracks[i].keys.node);
        if (!node) {
            i++;
            continue;
        }
        fr_placement placement = node->rest;
        bool moves = false;
        for (; i < animation->tracks.count && tracks[i].keys.node.id == id; i++) {
            moves |= tracks[i].keys.kind != FR_TRACK_WEIGHTS;
            if (tracks[i].keys.kind == FR_TRACK_WEIGHTS)
                play_weights(&tracks[i], seconds, node);
            else if (!isnan(seconds))
                fr_apply_track(&tracks[i], seconds, &placement);
        }
        if (moves)
            node->values.transform = fr_placement_matrix(placement);
    }
    scene->revision++;
}

void fr_scene_choose_animation(fr_scene *scene, size_t index) {
    if (!fr_scene_require(scene, index < scene->animations.list.count, FR_ERROR_ARGUMENT,
                          "the scene has no such animation"))
        return;
    fr_play_animation(scene, NAN);
    scene->chosen_animation = index;
}
