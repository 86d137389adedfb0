// frusta --help, from the option table.
#include "app.h"
#include "options/options.h"

void print_help(const options *given) {
    const command only = given->command;
    if (given->command_named) {
        printf("frusta %s %s%s[OPTIONS]\n  %s\n", COMMANDS[only].name,
               COMMANDS[only].operand ? COMMANDS[only].operand : "", COMMANDS[only].operand ? " " : "",
               COMMANDS[only].help);
    } else {
        printf("Frusta is a Vulkan renderer and a lab for depth conventions.\n\nfrusta [COMMAND] [FILE] "
               "[OPTIONS]\n");
        for (const command_spec *c = COMMANDS; c < COMMANDS + COMMAND_COUNT; c++)
            printf("  %-9s %-8s %s\n", c->name, c->operand ? c->operand : "", c->help);
        printf("\nModels: OBJ, PLY, STL, glTF, GLB, FBX, COLLADA, 3MF, 3DS, OFF.\nExit status: 0 done, 1 "
               "failed, 2 wrong usage.\n");
    }
    const char *heading = NULL;
    for (const option_spec *spec = OPTIONS; spec < OPTIONS + OPTION_COUNT; spec++) {
        heading = spec->heading ? spec->heading : heading;
        if (given->command_named && !(spec->commands >> only & 1))
            continue;
        if (heading)
            printf("\n%s\n", heading);
        heading = NULL;
        int width = printf("  --%s %s", spec->name,
                           spec->shape   ? spec->shape
                           : spec->words ? spec->words
                                         : "");
        printf("%s%*s%s\n", width < 30 ? "" : "\n", width < 30 ? 30 - width : 30, "", spec->help);
        if (spec->shape && spec->words && !spec->numbers)
            printf("      %s\n", spec->words);
        char word[32];
        for (int i = 0; spec == &OPTIONS[OPT_FROM] && option_word(OPT_FROM, i, word); i++)
            printf("%s%s%s", i ? "|" : "      ", word, fr_describe_tool((fr_tool)(i + 1)) ? "" : "\n");
    }
}
