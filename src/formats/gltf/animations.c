// Animations: each channel and its sampler become a track.
#include "formats/gltf/gltf.h"

#include <stdlib.h>
#include <string.h>

// Leaves the track's node 0 where the channel moves nothing that is shown.
static fr_status aim_track(gltf_reader *g, const json_t *target, fr_track *track, size_t *width) {
    static const char *const paths[] = {[FR_TRACK_TRANSLATION] = "translation",
                                        [FR_TRACK_ROTATION] = "rotation",
                                        [FR_TRACK_SCALE] = "scale",
                                        [FR_TRACK_WEIGHTS] = "weights"};
    size_t kind = 0, index;
    while (kind < FR_COUNT(paths) && strcmp(paths[kind], fr_json_text(target, "path", "")) != 0)
        kind++;
    const json_t *entry;
    if (kind == FR_COUNT(paths) ||
        !json_object_get(target, "node")) // it belongs to an extension, which has been named
        return fr_ok();
    FR_TRY(gltf_look_up(g, "nodes", json_object_get(target, "node"), &entry, &index));
    if (!g->nodes[index].id.id)
        return fr_ok();
    const fr_stored_node *node = fr_any_node(g->loader->scene, g->nodes[index].id);
    track->kind = (fr_track_kind)kind;
    *width = fr_track_width(track->kind, node);
    if (kind != FR_TRACK_WEIGHTS && !node->has_placement)
        fr_warn(g->loader, "a node that has a `matrix` cannot be animated, so it stays still");
    else if (*width)
        track->node = g->nodes[index].id;
    return fr_ok();
}

// The track's arrays are for the caller to free.
static fr_status read_channel(gltf_reader *g, const json_t *animation, const json_t *channel,
                              fr_track *track) {
    size_t width = 0, index, keys = 0, values = 0;
    FR_TRY(aim_track(g, json_object_get(channel, "target"), track, &width));
    if (!track->node.id)
        return fr_ok();
    FR_TRY(gltf_count(channel, "sampler", SIZE_MAX, &index));
    const json_t *sampler = json_array_get(json_object_get(animation, "samplers"), index);
    if (!sampler)
        return fr_fail(FR_ERROR_FORMAT, "a channel names a sampler that does not exist");
    const char *interpolation = fr_json_text(sampler, "interpolation", "LINEAR");
    track->interpolation = FR_INTERPOLATE_LINEAR;
    if (strcmp(interpolation, "STEP") == 0)
        track->interpolation = FR_INTERPOLATE_STEP;
    else if (strcmp(interpolation, "CUBICSPLINE") == 0)
        track->interpolation = FR_INTERPOLATE_CUBIC;
    const size_t listed_width = track->kind == FR_TRACK_WEIGHTS ? 1 : width;
    FR_TRY(gltf_load_floats(g, json_object_get(sampler, "input"), 1, (float **)&track->times, &keys));
    FR_TRY(gltf_load_floats(g, json_object_get(sampler, "output"), listed_width, (float **)&track->values,
                            &values));
    track->key_count = (uint32_t)keys;
    if (keys == 0 ||
        values * listed_width < keys * width * (track->interpolation == FR_INTERPOLATE_CUBIC ? 3 : 1))
        return fr_fail(FR_ERROR_FORMAT, "sampler %zu has %zu times, and too few values for them: %zu", index,
                       keys, values);
    return fr_ok();
}

static fr_status read_animation(gltf_reader *g, const json_t *animation) {
    const json_t *channels = json_object_get(animation, "channels");
    fr_track *tracks = calloc(json_array_size(channels) + 1, sizeof *tracks);
    if (!tracks)
        return fr_out_of_memory();
    size_t count = 0;
    fr_status status = fr_ok();
    for (size_t i = 0; i < json_array_size(channels) && status.code == FR_OK; i++) {
        status = read_channel(g, animation, json_array_get(channels, i), &tracks[count]);
        count += tracks[count].node.id != 0;
    }
    if (status.code == FR_OK)
        fr_scene_add_animation(g->loader->scene, fr_json_text(animation, "name", ""), tracks, count);
    for (size_t i = 0; i < count; i++) {
        free((void *)tracks[i].times);
        free((void *)tracks[i].values);
    }
    free(tracks);
    return status.code == FR_OK ? g->loader->scene->failure : status;
}

// A damaged animation costs only itself. An empty one takes its place, so that the others keep their numbers.
fr_status gltf_read_animations(gltf_reader *g) {
    const json_t *animations = gltf_list(g, "animations");
    for (size_t i = 0; i < json_array_size(animations); i++) {
        const fr_status status = gltf_about("animation", i, read_animation(g, json_array_get(animations, i)));
        if (status.code == FR_OK)
            continue;
        if (status.code != FR_ERROR_FORMAT)
            return status;
        fr_warn(g->loader, "%s; it is not played", status.message);
        g->loader->scene->failure = fr_ok();
        fr_scene_add_animation(g->loader->scene, fr_json_text(json_array_get(animations, i), "name", ""),
                               NULL, 0);
    }
    return g->loader->scene->failure;
}
