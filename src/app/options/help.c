// frusta --help, from the option table.
#include "app.h"
#include "options/options.h"

void print_help(const options *given) {
    const command only = given->command;
    if (given->command_named) {
        printf("frusta %s ", COMMANDS[only].name);
        if (COMMANDS[only].operand)
            printf("%s ", COMMANDS[only].operand);
        printf("[OPTIONS]\n  %s\n", COMMANDS[only].help);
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
        const char *values = spec->shape ? spec->shape : spec->words;
        int width = printf("  --%s %s", spec->name, values ? values : "");
        if (width >= 30) {
            putchar('\n');
            width = 0;
        }
        printf("%*s%s\n", 30 - width, "", spec->help);
        if (spec->shape && spec->words && !spec->numbers)
            printf("      %s\n", spec->words);
        char word[32];
        if (spec != &OPTIONS[OPT_FROM])
            continue;
        for (int i = 0; option_word(OPT_FROM, i, word); i++)
            printf("%s%s", i ? "|" : "      ", word);
        putchar('\n');
    }
}
