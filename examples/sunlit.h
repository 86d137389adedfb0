// The full look under a sky, as several examples draw it.
#pragma once

#include "check.h"

#include <frusta/look/full.h>

typedef struct sunlit {
    fr_look *look;
    fr_environment_map sky;
} sunlit;

// Between frames. The sky is drawn once, in a frame of its own.
static inline void open_sunlit(fr_renderer *renderer, fr_vec3 to_sun, sunlit *s) {
    *s = (sunlit){0};
    check(fr_look_create(renderer, &s->look));
    fr_begin_frame(renderer);
    fr_make_sky(renderer, &s->sky, (fr_environment){.sun = to_sun});
    check(fr_end_frame(renderer));
}

static inline fr_lighting daylight(sunlit *s) {
    return (fr_lighting){.environment = &s->sky, .sun = s->sky.sun, .backdrop = true};
}

static inline void close_sunlit(fr_device *device, sunlit *s) {
    fr_look_destroy(device, s->look);
    fr_environment_map_destroy(device, &s->sky);
}
