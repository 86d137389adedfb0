// The command line as text. One table, in option_table.c, drives the parser and the help.
#pragma once

#include "culling/tables.h"
#include "light/tables.h"
#include "options/settings.h"

// In the order of the help.
typedef enum option {
    OPT_OUTPUT,
    OPT_DEPTH,
    OPT_RAW_DEPTH,
    OPT_IDS,
    OPT_POINTS,
    OPT_BOTTOM_UP,
    OPT_ALL_CAMERAS,
    OPT_SHARD,
    OPT_FORMAT,
    OPT_FRAMES,
    OPT_POINT,
    OPT_PIXEL,
    OPT_STORED_DEPTH,
    OPT_DISTANCE,
    OPT_PLOT,
    OPT_SCENE,
    OPT_TESSELLATION,
    OPT_VARIANT,
    OPT_ANIMATION,
    OPT_TIME,
    OPT_SIZE,
    OPT_SHOW,
    OPT_LAYOUT,
    OPT_MORPH,
    OPT_OBSERVER_FROM,
    OPT_CULL,
    OPT_MSAA,
    OPT_BACKGROUND,
    OPT_POINT_SIZE,
    OPT_GRID,
    OPT_AXES,
    OPT_VANISHING_POINTS,
    OPT_OVERLAY,
    LIGHT_OPTIONS,
    CULLING_OPTIONS,
    OPT_DETAIL,
    OPT_EYE,
    OPT_TARGET,
    OPT_UP,
    OPT_EXTRINSICS,
    OPT_PRESET,
    OPT_CAMERA,
    OPT_CAMERAS,
    OPT_NEAR,
    OPT_FAR,
    OPT_FOV,
    OPT_FOV_X,
    OPT_FRUSTUM,
    OPT_INTRINSICS,
    OPT_XR_FOV,
    OPT_ORTHO,
    OPT_OBLIQUE,
    OPT_STEREO,
    OPT_EYE_SEPARATION,
    OPT_CONVERGENCE,
    OPT_POSE,
    OPT_VIEW_MATRIX,
    OPT_PROJECTION,
    OPT_FROM,
    OPT_TO,
    OPT_WORLD,
    OPT_QUATERNION,
    OPT_API,
    OPT_Y_FLIP,
    OPT_HANDEDNESS,
    OPT_REVERSED_Z,
    OPT_CLIP_CONTROL,
    OPT_DEPTH_RANGE,
    OPT_DEPTH_BIAS,
    OPT_DEPTH_CLAMP,
    OPT_LOG_DEPTH,
    OPT_DEPTH_FORMAT,
    OPT_MISTAKE,
    OPT_DEVICE,
    OPT_VALIDATE,
    OPT_SHADERS,
    OPT_HELP,
    OPT_VERSION,
    OPTION_COUNT,
} option;

// An option with no `shape` and no words is a switch. One with a shape but no numbers takes any text.
typedef struct option_spec {
    const char *name, *shape, *help;
    unsigned commands;                 // a bit for each that it applies to
    const char *words;                 // "a|b|c"
    const char *(*word_at)(int index); // for words that the library knows; NULL after the last
    int numbers, optional_numbers;
    double min, max;       // for each number, unless both are 0
    bool exclusive, whole; // min and max themselves are not allowed; no fractions
    const char *heading;   // starts a part of the help
} option_spec;

typedef struct command_spec {
    const char *name, *operand, *help;
} command_spec;

typedef struct option_value {
    const char *text; // NULL when it was not given
    int word;         // which of its words, or -1 for numbers
    int count;
    double numbers[12];
} option_value;

typedef struct options {
    command command;
    bool command_named;
    const char *file;
    option_value of[OPTION_COUNT]; // one that was not given has word 0
} options;

extern const option_spec OPTIONS[OPTION_COUNT];
extern const command_spec COMMANDS[COMMAND_COUNT];

fr_status parse_options(int argc, char **argv, options *given);
fr_status check_options(const options *given); // refuses what cannot apply together
void print_help(const options *given);
settings settings_from_options(const options *given); // after check_options

void follow_tool_habits(settings *asked); // once the user's matrices are read

fr_convention read_convention(const options *given);

// Copies a word into a buffer of 32 and returns it, or NULL after the last.
const char *option_word(option id, int index, char word[32]);
void describe_values(option id, char *allowed, size_t size);
// Those of the options from `first` to `last` that were given.
option_quote quote_options(const options *given, option first, option last);

// values.c
double number_or(const options *given, option id, double fallback);
fr_vec3 vector_or(const options *given, option id, fr_vec3 fallback);
bool says(const options *given, option id, const char *word);
fr_status refuse(const options *given, option id, const char *why); // a failure that quotes the option
int next_word(option id, int index);                                // the first follows the last

static inline const char *on_off(bool on) {
    return on ? "on" : "off";
}

static inline bool has(const options *given, option id) {
    return given->of[id].text != NULL;
}
