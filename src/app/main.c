// From the command line to settings, and from those to a command.
#include "app.h"
#include "lab.h"
#include "options/options.h"

#include <string.h>

static bool asks_for_list(const options *given, option id) {
    return has(given, id) && strcmp(given->of[id].text, "list") == 0;
}

static fr_status run(int argc, char **argv) {
    static fr_status (*const commands[COMMAND_COUNT])(const settings *) = {
        [VIEW] = run_view,   [RENDER] = run_render,       [MATRIX] = run_matrix,
        [TRACE] = run_trace, [IDENTIFY] = run_identify,   [PRECISION] = run_precision,
        [INFO] = run_info,   [BENCH] = run_bench,         [DEVICES] = run_devices,
        [CHECK] = run_check, [UNPROJECT] = run_unproject, [RECIPE] = run_recipe,
    };
    options given;
    FR_TRY(parse_options(argc, argv, &given));
    if (has(&given, OPT_HELP)) {
        print_help(&given);
    } else if (has(&given, OPT_VERSION)) {
        puts("frusta " FRUSTA_VERSION);
    } else if (asks_for_list(&given, OPT_SCENE)) {
        for (size_t i = 0; fr_builtin_scene(i); i++)
            printf("%-9s %s\n", fr_builtin_scene(i)->name, fr_builtin_scene(i)->summary);
    } else if (asks_for_list(&given, OPT_MISTAKE)) {
        return lab_list_mistakes();
    } else {
        FR_TRY(check_options(&given));
        // A window lives long, and should give back most of what loading needed.
        fr_tune_heap(given.command == VIEW ? 256u << 20 : SIZE_MAX);
        settings asked = settings_from_options(&given);
        if (asked.command != UNPROJECT) { // which must first learn the size from its image
            FR_TRY(lab_read_matrices(&asked));
            follow_tool_habits(&asked);
        }
        return commands[asked.command](&asked);
    }
    return fr_ok();
}

int main(int argc, char **argv) {
    argv = fr_use_utf8(&argc, argv);
    fr_serve_trial_imports(argc, argv);
    fr_status status = run(argc, argv);
    if (status.code == FR_OK && (fflush(stdout) != 0 || ferror(stdout)))
        status = fr_fail(FR_ERROR_FILE, "cannot write to standard output; is the disk full?");
    if (status.code == FR_OK)
        return 0;
    say("", status.message);
    return status.code == FR_ERROR_ARGUMENT ? 2 : 1;
}
