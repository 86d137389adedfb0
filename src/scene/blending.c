// Poses one instance from several animations at once. Each node takes the weighted mean of their placements.
#include "scene/scene_data.h"

#include <stdlib.h>

typedef struct blend {
    const fr_animation_set *animations;
    const fr_clip *clips;
    size_t count;
    double rest_weight;
} blend;

static int compare_nodes(const void *a, const void *b) {
    const uint32_t first = ((const fr_animated_node *)a)->id, second = ((const fr_animated_node *)b)->id;
    return (first > second) - (first < second);
}

// A node that the clips leave alone must go back to rest, so this lists those of all the animations.
static bool list_nodes(fr_animation_set *set) {
    if (set->listed_count == set->list.count)
        return true;
    for (size_t i = set->listed_count; i < set->list.count; i++)
        for (size_t t = 0; t < set->list.items[i].tracks.count; t++) {
            const fr_track *track = &set->list.items[i].tracks.items[t].keys;
            const bool morphs = track->kind == FR_TRACK_WEIGHTS;
            if (!FR_PUSH(set->nodes,
                         (fr_animated_node){.id = track->node.id, .moves = !morphs, .morphs = morphs}))
                return false;
        }
    fr_animated_node *nodes = set->nodes.items;
    if (nodes)
        qsort(nodes, set->nodes.count, sizeof *nodes, compare_nodes);
    size_t kept = 0;
    for (size_t i = 0; nodes && i < set->nodes.count; i++) {
        if (kept == 0 || nodes[kept - 1].id != nodes[i].id)
            nodes[kept++] = nodes[i];
        nodes[kept - 1].moves |= nodes[i].moves;
        nodes[kept - 1].morphs |= nodes[i].morphs;
    }
    set->nodes.count = kept;
    set->listed_count = set->list.count;
    return true;
}

// The track that a clip has for a node, or NULL. Tracks are sorted by node.
static const fr_stored_track *find_track(const blend *b, const fr_clip *clip, uint32_t node,
                                         fr_track_kind kind) {
    const fr_stored_animation *animation = &b->animations->list.items[clip->animation];
    const fr_stored_track *tracks = animation->tracks.items;
    size_t first = 0;
    for (size_t end = animation->tracks.count; first < end;) {
        const size_t middle = (first + end) / 2;
        if (tracks[middle].keys.node.id < node)
            first = middle + 1;
        else
            end = middle;
    }
    for (; first < animation->tracks.count && tracks[first].keys.node.id == node; first++)
        if (tracks[first].keys.kind == kind)
            return &tracks[first];
    return NULL;
}

static double time_of(const blend *b, const fr_clip *clip) {
    const double length = b->animations->list.items[clip->animation].seconds;
    return clip->loops && length > 0 ? clip->seconds - length * floor(clip->seconds / length) : clip->seconds;
}

// A placement's may have any length, and zero stands for no turn.
static fr_vec4 unit_rotation(fr_vec4 q) {
    const double length = hypot(fr_length(fr_xyz(q)), q.w);
    return length > 0 ? fr_v4(fr_mul(fr_xyz(q), 1 / length), q.w / length) : (fr_vec4){0, 0, 0, 1};
}

// A running mean: each clip pulls it by its share of the weight so far.
static fr_placement blend_placements(const blend *b, uint32_t id, fr_placement rest) {
    fr_placement mean = rest;
    double total = b->rest_weight;
    for (const fr_clip *clip = b->clips; clip != b->clips + b->count; clip++) {
        if (clip->weight == 0)
            continue;
        fr_placement own = rest;
        for (fr_track_kind kind = FR_TRACK_TRANSLATION; kind < FR_TRACK_WEIGHTS; kind++) {
            const fr_stored_track *track = find_track(b, clip, id, kind);
            if (track)
                fr_apply_track(track, time_of(b, clip), &own);
        }
        total += clip->weight;
        const double share = clip->weight / total;
        mean.translation = fr_lerp(mean.translation, own.translation, share);
        mean.rotation = fr_slerp(unit_rotation(mean.rotation), unit_rotation(own.rotation), share);
        mean.scale = fr_lerp(mean.scale, own.scale, share);
    }
    return mean;
}

static void blend_weights(const blend *b, uint32_t id, fr_stored_node *node) {
    for (size_t i = 0; i < node->weight_count; i++) {
        const double rest = node->weights[node->weight_count + i];
        double sum = b->rest_weight * rest, total = b->rest_weight;
        for (const fr_clip *clip = b->clips; clip != b->clips + b->count; clip++) {
            const fr_stored_track *track = find_track(b, clip, id, FR_TRACK_WEIGHTS);
            const bool has_value = track && i < track->width;
            sum += clip->weight * (has_value ? fr_track_weight(track, time_of(b, clip), i) : rest);
            total += clip->weight;
        }
        node->weights[i] = (float)(sum / total);
    }
}

static fr_status check_clips(const blend *b) {
    if (b->count && !b->clips)
        return fr_fail(FR_ERROR_ARGUMENT, "the clips are NULL");
    for (size_t i = 0; i < b->count; i++) {
        const fr_clip *clip = &b->clips[i];
        if (clip->animation >= b->animations->list.count)
            return fr_fail(FR_ERROR_ARGUMENT, "a clip names animation %zu, and there are %zu",
                           clip->animation, b->animations->list.count);
        if (!isfinite(clip->seconds) || !isfinite(clip->weight) || clip->weight < 0)
            return fr_fail(FR_ERROR_ARGUMENT,
                           "a clip needs a finite time, and a finite weight that is not negative");
    }
    return fr_ok();
}

void fr_scene_play(fr_scene *scene, fr_node_id instance, const fr_clip *clips, size_t count) {
    fr_animation_set *animations = &scene->animations;
    if (instance.id) {
        fr_model *model = fr_model_of(scene, instance);
        if (!model)
            return;
        animations = &model->animations;
    }
    const fr_clip none = {0}; // so that no pointer is counted on from NULL
    blend b = {.animations = animations, .clips = count ? clips : &none, .count = count, .rest_weight = 1};
    if (!fr_scene_note(scene, check_clips(&b)) || !fr_scene_allocated(scene, list_nodes(animations)))
        return;
    for (size_t i = 0; i < count; i++)
        b.rest_weight = fmax(b.rest_weight - clips[i].weight, 0);
    for (size_t i = 0; i < animations->nodes.count; i++) {
        const fr_animated_node animated = animations->nodes.items[i];
        fr_stored_node *node = fr_any_node(scene, (fr_node_id){instance.id + animated.id});
        if (node && animated.moves)
            node->values.transform = fr_placement_matrix(blend_placements(&b, animated.id, node->rest));
        if (node && animated.morphs)
            blend_weights(&b, animated.id, node);
    }
    scene->revision++;
}
