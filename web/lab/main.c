// The lab's commands as a WebAssembly module. They are the program's own, from its options to its output, so
// the page cannot answer otherwise. `choices`, `figures` and `picture` are added for the page, and the last
// two take the options of `matrix`.
#include "figures.h"
#include "lab.h"
#include "options/options.h"

#include <string.h>

enum { MOST_ARGUMENTS = 64 };

static fr_status run(int argc, char **argv) {
    if (argc > 1 && strcmp(argv[1], "choices") == 0)
        return print_choices();
    char matrix[] = "matrix";
    const bool wants_picture = argc > 1 && strcmp(argv[1], "picture") == 0;
    const bool wants_figures = wants_picture || (argc > 1 && strcmp(argv[1], "figures") == 0);
    if (wants_figures)
        argv[1] = matrix;
    options given;
    FR_TRY(parse_options(argc, argv, &given));
    FR_TRY(check_options(&given));
    settings asked = settings_from_options(&given);
    if (wants_figures)
        return print_figures(&asked, wants_picture);
    FR_TRY(lab_read_matrices(&asked));
    follow_tool_habits(&asked);
    switch (asked.command) {
    case IDENTIFY: return run_identify(&asked);
    case MATRIX: return run_matrix(&asked);
    case RECIPE: return run_recipe(&asked);
    default: return fr_fail(FR_ERROR_UNSUPPORTED, "the page has only identify, matrix and recipe");
    }
}

// Each argument ends in a zero byte. Gives the program's exit status.
int run_command(char *arguments, size_t size);
int run_command(char *arguments, size_t size) {
    char *argv[MOST_ARGUMENTS + 1] = {0};
    int argc = 0;
    for (char *at = arguments; at < arguments + size && argc < MOST_ARGUMENTS; at += strlen(at) + 1)
        argv[argc++] = at;
    clearerr(stdin); // the last command read to its end
    const fr_status status = run(argc, argv);
    fflush(stdout);
    if (status.code == FR_OK)
        return 0;
    say("", status.message);
    return status.code == FR_ERROR_ARGUMENT ? 2 : 1;
}
