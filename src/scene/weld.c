#include "scene/weld.h"

#include <stdlib.h>

bool fr_welder_reserve(fr_welder *welder, size_t points) {
    fr_welder grown = {.count = welder->count, .capacity = 16};
    while (grown.capacity < 2 * points)
        grown.capacity *= 2;
    grown.slots = calloc(grown.capacity, sizeof *grown.slots);
    if (!grown.slots)
        return false;
    for (size_t i = 0; i < welder->capacity; i++)
        if (welder->slots[i].id)
            *fr_welder_slot(&grown, welder->slots[i].bits) = welder->slots[i];
    free(welder->slots);
    *welder = grown;
    return true;
}
