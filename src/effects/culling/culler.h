// What the files of occlusion culling share.
#pragma once

#include <frusta/effects/culling.h>

// pyramid.c. Zero is empty.
typedef struct fr_pyramid {
    fr_image image; // each texel of its first level stands for 4x4 pixels
    float far_sign; // 1, or -1 where it holds negated depths
    fr_shader *reduce_shaders[2], *halve_shader;
} fr_pyramid;

void fr_build_pyramid(fr_renderer *renderer, fr_pyramid *pyramid, const fr_attachment *depth,
                      const fr_view *view);
void fr_pyramid_destroy(fr_device *device, fr_pyramid *pyramid);

// history.c. The GPU's answers come back a frame or two later, and nothing waits for them.
typedef struct fr_asked {
    uint64_t key;
    uint32_t triangles;
    bool held_back;
} fr_asked;

// The questions of one frame.
typedef struct fr_test_slot {
    uint64_t frame; // 0 while it is free
    fr_asked *asked;
    size_t count, room;
    fr_buffer answers;
    uint64_t passes; // that drew its commands
} fr_test_slot;

// Zero is empty.
typedef struct fr_history {
    fr_test_slot slots[3];
    uint64_t *seen;   // a hash set of keys
    size_t seen_room; // a power of two, or 0 before the first answers
    fr_culling_stats stats;
} fr_history;

uint64_t fr_key_of(const fr_piece *piece);
bool fr_was_seen(const fr_history *history, uint64_t key); // true for all until there are answers
void fr_take_answers(fr_renderer *renderer, fr_history *history);
fr_test_slot *fr_find_free_slot(fr_history *history); // NULL when the GPU has them all
void fr_history_destroy(fr_device *device, fr_history *history);

// Makes a built-in shader if that has not been done.
static inline fr_shader *fr_shader_once(fr_renderer *renderer, fr_shader **shader, fr_shader_desc desc) {
    if (!*shader)
        fr_frame_note(renderer, fr_shader_create(renderer, &desc, shader));
    return *shader;
}
