// Guards a program against an importer that crashes on damaged files, by letting another process go first.
#include "formats/loader.h"

#include "base/system.h"

#include <string.h>

static const char TRIAL_FLAG[] = "--frusta-trial-import";

// Both are set at the start of main, before there are other threads.
static bool program_serves_trials, this_run_is_a_trial;

void fr_serve_trial_imports(int argc, char **argv) {
    program_serves_trials = true;
    if (argc != 3 || !argv || strcmp(argv[1], TRIAL_FLAG) != 0)
        return;
    this_run_is_a_trial = true;
    fr_scene *scene;
    fr_scene_load(argv[2], NULL, &scene); // returns only if the file is refused before its import
    fr_pass_trial();
}

fr_status fr_try_import(fr_loader *loader, void (*import)(void *user), void *user, double seconds) {
    if (this_run_is_a_trial) {
        fr_begin_trial(seconds);
        import(user);
        fr_pass_trial();
    }
    const bool can_run_anew = program_serves_trials && loader->path;
    fr_trial trial = can_run_anew ? fr_try_in_new_run(TRIAL_FLAG, loader->path, seconds) : FR_TRIAL_NOT_MADE;
    if (trial == FR_TRIAL_NOT_MADE)
        trial = fr_try_in_copy(import, user, seconds);
    if (trial == FR_TRIAL_FAILED)
        return fr_fail(FR_ERROR_FORMAT,
                       "the file is damaged: it makes Assimp crash or hang; export it again");
    if (trial == FR_TRIAL_NOT_MADE && can_run_anew)
        fr_warn(loader,
                "no process could be started to try it first, so a damaged file could have crashed this one");
    return fr_ok();
}
