// Which pieces were seen lately. Knowing that on the host lets the first pass join neighbours into long
// draws, and skip hidden nodes outright. A wrong or missing answer costs time, and never a pixel.
#include "culler.h"

#include <stdlib.h>
#include <string.h>

enum { SLOTS = sizeof((fr_history *)0)->slots / sizeof(fr_test_slot) };

uint64_t fr_key_of(const fr_piece *piece) {
    uint64_t key = ((uint64_t)piece->node.id << 32 | piece->first_index) * 0x9E3779B97F4A7C15u;
    key = (key ^ key >> 32 ^ piece->index_count) * 0xD6E8FEB86659FD93u;
    return key | 1; // 0 marks an empty place
}

static uint64_t *place_of(const fr_history *history, uint64_t key) {
    size_t at = (size_t)(key >> 32) & (history->seen_room - 1);
    while (history->seen[at] && history->seen[at] != key)
        at = (at + 1) & (history->seen_room - 1);
    return &history->seen[at];
}

bool fr_was_seen(const fr_history *history, uint64_t key) {
    return !history->seen_room || *place_of(history, key);
}

static void remember(fr_history *history, const fr_test_slot *slot) {
    size_t room = 64;
    while (room < 2 * slot->count)
        room *= 2;
    if (room > history->seen_room) {
        free(history->seen);
        history->seen = malloc(room * sizeof *history->seen);
        history->seen_room = history->seen ? room : 0;
    }
    if (!history->seen)
        return;
    memset(history->seen, 0, history->seen_room * sizeof *history->seen);
    history->stats = (fr_culling_stats){0};
    const uint32_t *answers = slot->answers.mapped;
    for (size_t i = 0; i < slot->count; i++) {
        const fr_asked *asked = &slot->asked[i];
        if (answers[i])
            *place_of(history, asked->key) = asked->key;
        const uint64_t indirect = asked->held_back ? slot->passes * asked->triangles : 0;
        history->stats.tested += asked->triangles;
        history->stats.unseen += answers[i] ? 0 : asked->triangles;
        history->stats.indirect += indirect;
        history->stats.indirect_drawn += answers[i] ? indirect : 0;
    }
}

void fr_take_answers(fr_renderer *renderer, fr_history *history) {
    const uint64_t finished = fr_renderer_stats(renderer).finished_frame;
    const fr_test_slot *newest = NULL;
    uint64_t newest_frame = 0;
    for (fr_test_slot *slot = history->slots; slot < history->slots + SLOTS; slot++) {
        if (slot->frame > finished)
            continue;
        if (slot->frame > newest_frame) {
            newest = slot;
            newest_frame = slot->frame;
        }
        slot->frame = 0;
    }
    if (newest && (!newest->count ||
                   fr_buffer_invalidate(fr_renderer_device(renderer), &newest->answers).code == FR_OK))
        remember(history, newest);
}

fr_test_slot *fr_find_free_slot(fr_history *history) {
    for (fr_test_slot *slot = history->slots; slot < history->slots + SLOTS; slot++)
        if (!slot->frame)
            return slot;
    return NULL;
}

void fr_history_destroy(fr_device *device, fr_history *history) {
    for (fr_test_slot *slot = history->slots; slot < history->slots + SLOTS; slot++) {
        free(slot->asked);
        fr_buffer_destroy(device, &slot->answers);
    }
    free(history->seen);
}
