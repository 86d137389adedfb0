// From ids to places in an array. An id is never given twice, so a stale one finds nothing. The array stays
// in the order of the ids, and what was removed is swept out of it now and then, so its length follows what
// is alive. A slot is an index plus 1, with 0 for none.
#pragma once

#include "base/base.h"

typedef struct fr_entry {
    uint32_t id;
    uint32_t users; // the things that name it
    bool removed;
} fr_entry;

// Zero is empty.
typedef struct fr_roster {
    FR_ARRAY(fr_entry) entries; // one for each item of the array
    uint32_t last_id;
    size_t removals; // since the last sweep
} fr_roster;

// For the item that is about to be appended.
fr_status fr_enrol(fr_roster *roster, uint32_t *id);
uint32_t fr_search_slot(const fr_roster *roster, uint32_t id);
// Marks it as removed. True when that makes a sweep worth its time.
bool fr_strike_off(fr_roster *roster, uint32_t slot);
// Drops the removed entries that have no users, with their items, and gives the number that are left.
size_t fr_sweep_items(fr_roster *roster, void *items, size_t item_size);

#define FR_SWEEP(roster, array)                                                                              \
    ((array).count = fr_sweep_items(&(roster), (array).items, sizeof *(array).items), FR_SHRINK(array))

static inline fr_entry *fr_entry_at(const fr_roster *roster, uint32_t slot) {
    return &roster->entries.items[slot - 1];
}

// Also of one that is removed and not yet swept out.
static inline uint32_t fr_any_slot(const fr_roster *roster, uint32_t id) {
    const bool is_unmoved = id == 0 || (id <= roster->entries.count && fr_entry_at(roster, id)->id == id);
    return is_unmoved ? id : fr_search_slot(roster, id);
}

static inline uint32_t fr_slot(const fr_roster *roster, uint32_t id) {
    const uint32_t slot = fr_any_slot(roster, id);
    return slot && !fr_entry_at(roster, slot)->removed ? slot : 0;
}

static inline bool fr_is_none_or_alive(const fr_roster *roster, uint32_t id) {
    return id == 0 || fr_slot(roster, id);
}

// `change` is 1 or -1. Nothing happens for the id 0.
static inline void fr_count_user(fr_roster *roster, uint32_t id, int change) {
    const uint32_t slot = fr_slot(roster, id);
    if (slot)
        fr_entry_at(roster, slot)->users += (uint32_t)change;
}
