// Finds the points that are at exactly the same position, as they are added.
#pragma once

#include "base/base.h"

#include <string.h>

typedef struct fr_welder {
    struct fr_weld_slot {
        uint32_t bits[3];
        uint32_t id; // plus 1; 0 is a free slot
    } * slots;
    size_t count, capacity; // the capacity is a power of two
} fr_welder;

bool fr_welder_reserve(fr_welder *welder, size_t points); // free `slots` afterwards

static inline struct fr_weld_slot *fr_welder_slot(const fr_welder *welder, const uint32_t bits[3]) {
    uint64_t hash = (bits[0] | (uint64_t)bits[1] << 32) * 0x9E3779B97F4A7C15u;
    hash = (hash ^ hash >> 29 ^ bits[2]) * 0xD6E8FEB86659FD93u;
    for (size_t i = hash >> 32;; i++) {
        struct fr_weld_slot *slot = &welder->slots[i & (welder->capacity - 1)];
        if (!slot->id || (slot->bits[0] == bits[0] && slot->bits[1] == bits[1] && slot->bits[2] == bits[2]))
            return slot;
    }
}

// Replaces *id with the id that this position was first added with. False when memory runs out.
static inline bool fr_weld(fr_welder *welder, const float position[3], uint32_t *id) {
    if (2 * welder->count >= welder->capacity && !fr_welder_reserve(welder, welder->count + 1))
        return false;
    const float unsigned_zeros[3] = {position[0] + 0.0f, position[1] + 0.0f, position[2] + 0.0f};
    struct fr_weld_slot added = {.id = *id + 1};
    memcpy(added.bits, unsigned_zeros, sizeof added.bits);
    struct fr_weld_slot *slot = fr_welder_slot(welder, added.bits);
    if (!slot->id) {
        *slot = added;
        welder->count++;
    }
    *id = slot->id - 1;
    return true;
}
