#include "scene/roster.h"

#include <string.h>

fr_status fr_enrol(fr_roster *roster, uint32_t *id) {
    if (roster->last_id == UINT32_MAX)
        return fr_fail(FR_ERROR_LIMIT, "the scene has used up its %u ids of one kind", UINT32_MAX);
    if (!FR_PUSH(roster->entries, (fr_entry){.id = roster->last_id + 1}))
        return fr_out_of_memory();
    *id = ++roster->last_id;
    return fr_ok();
}

// A binary search.
uint32_t fr_search_slot(const fr_roster *roster, uint32_t id) {
    size_t low = 0, high = roster->entries.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (roster->entries.items[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < roster->entries.count && roster->entries.items[low].id == id ? (uint32_t)low + 1 : 0;
}

// A sweep takes time for every entry. Waiting until half are removed spreads that evenly over the removals.
bool fr_strike_off(fr_roster *roster, uint32_t slot) {
    fr_entry_at(roster, slot)->removed = true;
    fr_entry_at(roster, slot)->users = 0;
    return ++roster->removals > roster->entries.count / 2;
}

size_t fr_sweep_items(fr_roster *roster, void *items, size_t item_size) {
    char *bytes = items;
    size_t kept = 0;
    for (size_t i = 0; i < roster->entries.count; i++) {
        const fr_entry entry = roster->entries.items[i];
        if (entry.removed && !entry.users)
            continue;
        memmove(bytes + kept * item_size, bytes + i * item_size, item_size);
        roster->entries.items[kept++] = entry;
    }
    roster->entries.count = kept;
    roster->removals = 0;
    FR_SHRINK(roster->entries);
    return kept;
}
