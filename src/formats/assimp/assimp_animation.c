// Turns Assimp's channels into tracks, for COLLADA and 3DS. It gives only the values at keys, so all are
// joined by straight lines.
#include "formats/assimp/assimp_reader.h"

#include <assimp/cimport.h>
#include <stdlib.h>

assimp_keys fr_add_assimp_track(assimp_take *take, fr_node_id node, fr_track_kind kind, size_t count,
                                size_t width) {
    const assimp_keys made = {.times = calloc(count, sizeof(float)),
                              .values = calloc(count, width * sizeof(float))};
    const fr_track track = {
        .node = node, .kind = kind, .key_count = (uint32_t)count, .times = made.times, .values = made.values};
    if (made.times && made.values && FR_PUSH(take->tracks, track))
        return made;
    free(made.times);
    free(made.values);
    take->out_of_memory = true;
    return (assimp_keys){0};
}

fr_status fr_end_assimp_take(assimp_take *take, const char *name) {
    fr_scene *scene = take->c->loader->scene;
    if (take->tracks.count && !take->out_of_memory)
        fr_scene_add_animation(scene, name, take->tracks.items, take->tracks.count);
    for (size_t i = 0; i < take->tracks.count; i++) {
        free((void *)take->tracks.items[i].times);
        free((void *)take->tracks.items[i].values);
    }
    free(take->tracks.items);
    if (take->out_of_memory || scene->failure.code == FR_ERROR_MEMORY)
        return fr_out_of_memory();
    if (scene->failure.code != FR_OK)
        fr_warn(take->c->loader, "an animation is left out: %s", scene->failure.message);
    scene->failure = fr_ok();
    return fr_ok();
}

static void add_vectors(assimp_take *take, fr_node_id node, fr_track_kind kind,
                        const struct aiVectorKey *source, unsigned count, double rate) {
    const assimp_keys k =
        source && count ? fr_add_assimp_track(take, node, kind, count, 3) : (assimp_keys){0};
    for (size_t i = 0; k.times && i < count; i++) {
        k.times[i] = (float)(source[i].mTime / rate);
        fr_store3(k.values, i, to_vec3(source[i].mValue));
    }
}

static void add_rotations(assimp_take *take, fr_node_id node, const struct aiQuatKey *source, unsigned count,
                          double rate) {
    const assimp_keys k =
        source && count ? fr_add_assimp_track(take, node, FR_TRACK_ROTATION, count, 4) : (assimp_keys){0};
    for (size_t i = 0; k.times && i < count; i++) {
        const struct aiQuaternion q = source[i].mValue;
        k.times[i] = (float)(source[i].mTime / rate);
        memcpy(&k.values[4 * i], (float[]){q.x, q.y, q.z, q.w}, sizeof(float[4]));
    }
}

// At rest it keeps its own matrix, which may shear.
static void give_placement(fr_scene *scene, const named_node *node) {
    struct aiVector3D scale, translation;
    struct aiQuaternion q;
    aiDecomposeMatrix(&node->node->mTransformation, &scale, &q, &translation);
    const fr_mat4 at_rest = fr_scene_node(scene, node->id)->transform;
    const bool turns = isfinite(q.x + q.y + q.z + q.w);
    const fr_placement placement = {
        .translation = to_vec3(translation),
        .rotation = turns ? (fr_vec4){q.x, q.y, q.z, q.w} : (fr_vec4){.w = 1},
        .scale = to_vec3(scale),
    };
    fr_scene_set_placement(scene, node->id, placement);
    fr_scene_set_transform(scene, node->id, at_rest);
}

static void add_channel(assimp_take *take, const struct aiNodeAnim *channel, double rate) {
    const named_node *node = channel ? fr_find_assimp_node(take->c, channel->mNodeName.data) : NULL;
    if (!node)
        return;
    give_placement(take->c->loader->scene, node);
    add_vectors(take, node->id, FR_TRACK_TRANSLATION, channel->mPositionKeys, channel->mNumPositionKeys,
                rate);
    add_rotations(take, node->id, channel->mRotationKeys, channel->mNumRotationKeys, rate);
    add_vectors(take, node->id, FR_TRACK_SCALE, channel->mScalingKeys, channel->mNumScalingKeys, rate);
}

// Assimp leaves the times of these keys in seconds, and lists every target's weight in order.
static void add_morph_channel(assimp_take *take, const struct aiMeshMorphAnim *channel) {
    const named_node *node =
        channel && channel->mNumKeys ? fr_find_assimp_node(take->c, channel->mName.data) : NULL;
    const size_t width = node ? fr_any_node(take->c->loader->scene, node->id)->weight_count : 0;
    const assimp_keys k =
        width ? fr_add_assimp_track(take, node->id, FR_TRACK_WEIGHTS, channel->mNumKeys, width)
              : (assimp_keys){0};
    for (size_t i = 0; k.times && i < channel->mNumKeys; i++) {
        const struct aiMeshMorphKey *key = &channel->mKeys[i];
        k.times[i] = (float)key->mTime;
        for (size_t target = 0; target < width && target < key->mNumValuesAndWeights; target++)
            k.values[i * width + target] = (float)key->mWeights[target];
    }
}

static fr_status add_animation(const converter *c, const struct aiAnimation *animation) {
    const double rate = animation->mTicksPerSecond > 0 ? animation->mTicksPerSecond : 30;
    assimp_take take = {.c = c};
    for (unsigned i = 0; i < animation->mNumChannels; i++)
        add_channel(&take, animation->mChannels[i], rate);
    for (unsigned i = 0; i < animation->mNumMorphMeshChannels; i++)
        add_morph_channel(&take, animation->mMorphMeshChannels[i]);
    return fr_end_assimp_take(&take, animation->mName.data);
}

fr_status fr_add_assimp_animations(const converter *c) {
    for (size_t i = 0; i < c->facts.stacks.count; i++)
        FR_TRY(fr_add_fbx_animation(c, c->facts.stacks.items[i]));
    for (unsigned i = 0; !is_format(c, ".fbx") && i < c->imported->mNumAnimations; i++)
        FR_TRY(add_animation(c, c->imported->mAnimations[i]));
    return fr_ok();
}
