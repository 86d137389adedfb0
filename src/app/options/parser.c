// Parses the command line by the option table.
#include "app.h"
#include "options/options.h"

#include <stdlib.h>
#include <string.h>

const char *option_word(option id, int index, char word[32]) {
    const option_spec *spec = &OPTIONS[id];
    const char *at = spec->word_at ? spec->word_at(index) : spec->words;
    for (; at && !spec->word_at && index > 0; index--)
        at = strchr(at, '|') ? strchr(at, '|') + 1 : NULL;
    if (!at)
        return NULL;
    snprintf(word, 32, "%.*s", (int)strcspn(at, "|"), at);
    return word;
}

void describe_values(option id, char *allowed, size_t size) {
    const option_spec *spec = &OPTIONS[id];
    text out = {0};
    char word[32];
    for (int i = 0; !spec->numbers && option_word(id, i, word); i++)
        append(&out, "%s%s", i ? ", " : "one of ", word);
    if (out.length == 0)
        append(&out, "%s", spec->shape);
    const char *kind = spec->whole ? "whole" : "finite";
    if (spec->numbers)
        append(&out, spec->numbers > 1 ? ", with %s numbers" : ", with a %s number", kind);
    if (spec->max >= 1e9)
        append(&out, spec->exclusive ? " above %g" : " from %g up", spec->min);
    else if (spec->max > 0)
        append(&out, spec->exclusive ? " above %.0f and below %.0f" : " from %.0f to %.0f", spec->min,
               spec->max);
    snprintf(allowed, size, "%.*s", (int)size - 1, out.chars);
}

// Keeps the candidate that is the fewest edits from what was typed, if that is few enough to be a slip.
typedef struct suggestion {
    const char *typed;
    char best[32], advice[64];
    size_t edits;
} suggestion;

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static void consider(suggestion *s, const char *candidate) {
    size_t typed = least(strcspn(s->typed, "="), 31);
    size_t length = strlen(candidate);
    size_t cost[32][32];
    for (size_t i = 0; i <= typed; i++)
        for (size_t k = 0; k <= length; k++) {
            cost[i][k] = i + k;
            if (i && k)
                cost[i][k] = least(cost[i - 1][k - 1] + ((s->typed[i - 1] | 32) != (candidate[k - 1] | 32)),
                                   1 + least(cost[i - 1][k], cost[i][k - 1]));
            if (i > 1 && k > 1 && s->typed[i - 1] == candidate[k - 2] && s->typed[i - 2] == candidate[k - 1])
                cost[i][k] = least(cost[i][k], cost[i - 2][k - 2] + 1);
        }
    size_t edits = typed >= 3 && strncmp(s->typed, candidate, typed) == 0 ? 1 : cost[typed][length];
    if (edits <= (typed + 1) / 3 && (!*s->best || edits < s->edits)) {
        snprintf(s->best, sizeof s->best, "%s", candidate);
        s->edits = edits;
    }
}

static const char *separators_of(option id) {
    switch (id) {
    case OPT_SIZE: return "xX";
    case OPT_SHARD: return "/";
    default: return ",";
    }
}

static bool parse_numbers(option id, option_value *value) {
    const option_spec *spec = &OPTIONS[id];
    for (const char *at = value->text; value->count < spec->numbers + spec->optional_numbers;) {
        char *end;
        // strtod reads 0x10 as hex.
        double number = id == OPT_SIZE ? (double)strtol(at, &end, 10) : strtod(at, &end);
        bool in_range = spec->exclusive ? number > spec->min && number < spec->max
                                        : number >= spec->min && number <= spec->max;
        if (end == at || !isfinite(number) || (spec->max > 0 && !in_range) ||
            (spec->whole && number != floor(number)))
            return false;
        value->numbers[value->count++] = number;
        end += strspn(end, " ");
        if (!*end)
            return value->count >= spec->numbers;
        if (!strchr(separators_of(id), *end))
            return false;
        at = end + 1;
    }
    return false;
}

static fr_status parse_value(option id, const char *argument, option_value *value) {
    const option_spec *spec = &OPTIONS[id];
    *value = (option_value){.text = argument};
    suggestion near = {.typed = argument};
    char word[32], allowed[400];
    for (; option_word(id, value->word, word); value->word++) {
        if (strcmp(word, argument) == 0)
            return fr_ok();
        consider(&near, word);
    }
    value->word = -1;
    if (spec->numbers ? parse_numbers(id, value) : *argument && !spec->words && !spec->word_at)
        return fr_ok();
    describe_values(id, allowed, sizeof allowed);
    if (*near.best)
        return fr_fail(FR_ERROR_ARGUMENT, "--%s cannot be \"%.100s\"; did you mean %s? It takes %s",
                       spec->name, argument, near.best, allowed);
    return fr_fail(FR_ERROR_ARGUMENT, "--%s cannot be \"%.100s\"; it takes %s", spec->name, argument,
                   allowed);
}

// The words last as long as the suggestion.
static const char *advise(suggestion *s, const char *prefix) {
    if (!*s->best)
        return "see `frusta --help`";
    snprintf(s->advice, sizeof s->advice, "did you mean %s%s?", prefix, s->best);
    return s->advice;
}

static fr_status find_option(const char *argument, option *id) {
    *id = argument[1] == 'o' ? OPT_OUTPUT : OPT_HELP;
    if ((argument[1] == 'o' || argument[1] == 'h') && (argument[2] == 0 || argument[2] == '='))
        return fr_ok();
    suggestion near = {.typed = argument + 1 + (argument[1] == '-')};
    size_t length = strcspn(near.typed, "=");
    for (*id = 0; *id < OPTION_COUNT; ++*id) {
        if (argument[1] == '-' && strlen(OPTIONS[*id].name) == length &&
            strncmp(OPTIONS[*id].name, near.typed, length) == 0)
            return fr_ok();
        consider(&near, OPTIONS[*id].name);
    }
    return fr_fail(FR_ERROR_ARGUMENT, "there is no option %.*s; %s", (int)least(strcspn(argument, "="), 100),
                   argument, advise(&near, "--"));
}

// Takes one option, and its value if that is the next argument.
static fr_status parse_option(char ***cursor, options *given) {
    const char *argument = **cursor, *value = strchr(argument, '=');
    option id;
    FR_TRY(find_option(argument, &id));
    const option_spec *spec = &OPTIONS[id];
    if (!spec->shape && !spec->words) {
        given->of[id].text = "";
        return value ? fr_fail(FR_ERROR_ARGUMENT, "--%s takes no value, but was given \"%s\"", spec->name,
                               value + 1)
                     : fr_ok();
    }
    value = value ? value + 1 : *++*cursor;
    if (value && (strncmp(value, "--", 2) != 0 || strchr(argument, '=')))
        return parse_value(id, value, &given->of[id]);
    char allowed[400];
    describe_values(id, allowed, sizeof allowed);
    return fr_fail(FR_ERROR_ARGUMENT, "--%s needs a value: %s", spec->name, allowed);
}

static fr_status parse_operand(const char *argument, options *given) {
    if (!given->command_named && !given->file) {
        suggestion near = {.typed = argument};
        for (command c = 0; c < COMMAND_COUNT; c++) {
            if (strcmp(COMMANDS[c].name, argument) == 0) {
                given->command = c;
                given->command_named = true;
                return fr_ok();
            }
            consider(&near, COMMANDS[c].name);
        }
        if (!strpbrk(argument, "./") && !fr_file_exists(argument))
            return fr_fail(FR_ERROR_ARGUMENT, "\"%.100s\" is neither a command nor a file; %s", argument,
                           advise(&near, ""));
    }
    if (given->file || !COMMANDS[given->command].operand)
        return fr_fail(FR_ERROR_ARGUMENT, "%s takes %s file, so \"%.100s\" is one too many",
                       COMMANDS[given->command].name, given->file ? "one" : "no", argument);
    given->file = argument;
    return fr_ok();
}

fr_status parse_options(int argc, char **argv, options *given) {
    *given = (options){.command = VIEW};
    bool only_operands = false;
    for (char **cursor = argv + 1; cursor < argv + argc; cursor++) {
        if (!only_operands && strcmp(*cursor, "--") == 0)
            only_operands = true;
        else if (!only_operands && (*cursor)[0] == '-' && (*cursor)[1])
            FR_TRY(parse_option(&cursor, given));
        else
            FR_TRY(parse_operand(*cursor, given));
    }
    return fr_ok();
}

option_quote quote_options(const options *given, option first, option last) {
    text all = {0};
    for (option id = first; id <= last; id++)
        if (has(given, id))
            append(&all, "%s--%s %.150s", all.length ? " " : "", OPTIONS[id].name, given->of[id].text);
    option_quote quote;
    snprintf(quote.words, sizeof quote.words, "%s", all.chars);
    return quote;
}
