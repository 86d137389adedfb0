// Loads the scene, and shows progress.
#include "gpu_context.h"

#include <stdatomic.h>

typedef struct progress {
    atomic_int percent; // -1 until the reader can say
    atomic_bool done;
} progress;

static void note_progress(void *user, double fraction) {
    ((progress *)user)->percent = (int)(100 * fraction);
}

// A thread of its own, because some stages of a load cannot report.
static void show_progress(void *user) {
    progress *state = user;
    const double start = fr_seconds();
    double next = 1;
    for (; !state->done; fr_sleep(0.01)) {
        const double elapsed = fr_seconds() - start;
        if (elapsed < next)
            continue;
        next = elapsed + 0.1;
        if (state->percent < 0)
            fprintf(stderr, "\r\033[Kfrusta: loading, %.1f s", elapsed);
        else
            fprintf(stderr, "\r\033[Kfrusta: loading, %d%% read, %.1f s", (int)state->percent, elapsed);
    }
    if (next > 1)
        fputs("\r\033[K", stderr);
}

fr_status load_scene(const scene_settings *asked, fr_scene **scene) {
    if (!asked->file) {
        FR_TRY(fr_scene_builtin(asked->built_in, asked->tessellation, scene));
    } else {
        progress state = {-1, false};
        fr_thread *ticker = fr_is_terminal(stderr) ? fr_thread_start(show_progress, &state) : NULL;
        fr_status status =
            fr_scene_load(asked->file, &(fr_load_desc){WARNINGS, note_progress, &state}, scene);
        state.done = true;
        fr_thread_join(ticker);
        FR_TRY(status);
    }
    if (asked->cameras)
        FR_TRY(fr_scene_load_cameras(*scene, asked->cameras, &(fr_load_desc){WARNINGS}));
    if (isnan(asked->seconds))
        return fr_ok();
    if (!fr_scene_describe(*scene).animated)
        return blame(&asked->time_quote,
                     fr_fail(FR_ERROR_ARGUMENT, "nothing moves in this scene; it applies to --scene cubes"));
    fr_scene_set_time(*scene, asked->seconds);
    return fr_scene_update(*scene);
}
