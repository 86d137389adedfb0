// An option that cannot apply is an error, never silently ignored.
#include "app.h"
#include "lab.h"
#include "options/options.h"

#include <ctype.h>
#include <string.h>

static const struct {
    option a, b;
    const char *why;
} CONFLICTS[] = {
    {OPT_FOV, OPT_FRUSTUM, "each is a whole lens"},
    {OPT_FOV, OPT_INTRINSICS, "each is a whole lens"},
    {OPT_FOV, OPT_ORTHO, "a parallel lens has no field of view"},
    {OPT_FRUSTUM, OPT_INTRINSICS, "each is a whole lens"},
    {OPT_FRUSTUM, OPT_ORTHO, "each is a whole lens"},
    {OPT_INTRINSICS, OPT_ORTHO, "each is a whole lens"},
    {OPT_OBLIQUE, OPT_FOV, "only a parallel lens is sheared"},
    {OPT_OBLIQUE, OPT_FRUSTUM, "only a parallel lens is sheared"},
    {OPT_OBLIQUE, OPT_INTRINSICS, "only a parallel lens is sheared"},
    {OPT_EXTRINSICS, OPT_EYE, "both place the camera"},
    {OPT_EXTRINSICS, OPT_TARGET, "both aim the camera"},
    {OPT_EXTRINSICS, OPT_UP, "both turn the camera"},
    {OPT_EXTRINSICS, OPT_PRESET, "both place the camera"},
    {OPT_PRESET, OPT_EYE, "both place the camera"},
    {OPT_CAMERA, OPT_EYE, "both place the camera"},
    {OPT_CAMERA, OPT_TARGET, "both aim the camera"},
    {OPT_CAMERA, OPT_EXTRINSICS, "both place the camera"},
    {OPT_CAMERA, OPT_PRESET, "both place the camera"},
    {OPT_POINT, OPT_PIXEL, "a trace goes one way"},
    {OPT_POINT, OPT_STORED_DEPTH, "a trace goes one way"},
};

static bool ends_with(const char *path, const char *ending) {
    size_t length = strlen(path), count = strlen(ending);
    for (size_t i = 0; i < count; i++)
        if (length < count || tolower((unsigned char)path[length - count + i]) != ending[i])
            return false;
    return true;
}

static bool is_depth_file(const char *path) {
    return ends_with(path, ".npy") || ends_with(path, ".pfm") || ends_with(path, ".png");
}

static bool same_text(const options *given, option a, option b) {
    return has(given, a) && has(given, b) && strcmp(given->of[a].text, given->of[b].text) == 0;
}

static fr_status check_values(const options *given) {
    const option_value *of = given->of;
    const bool vulkan = of[OPT_API].word == FR_API_VULKAN,
               draws = given->command != MATRIX && given->command != TRACE;
    const bool parallel = has(given, OPT_ORTHO) || has(given, OPT_OBLIQUE);
    const bool depth = has(given, OPT_DEPTH) || has(given, OPT_RAW_DEPTH);
    const double *from = of[OPT_OBSERVER_FROM].numbers;
    const fr_builtin_info *scene = given->file ? NULL : fr_builtin_scene((size_t)of[OPT_SCENE].word);
    const struct {
        option id;
        bool fine;
        const char *otherwise;
    } rules[] = {
        {OPT_OUTPUT, has(given, OPT_OUTPUT) && ends_with(of[OPT_OUTPUT].text, ".png"),
         "the name must end in .png"},
        {OPT_DEPTH, has(given, OPT_DEPTH) && is_depth_file(of[OPT_DEPTH].text),
         "the name must end in .npy, .pfm or .png"},
        {OPT_RAW_DEPTH, has(given, OPT_RAW_DEPTH) && is_depth_file(of[OPT_RAW_DEPTH].text),
         "the name must end in .npy, .pfm or .png"},
        {OPT_DEPTH, !same_text(given, OPT_DEPTH, OPT_OUTPUT) && !same_text(given, OPT_DEPTH, OPT_RAW_DEPTH),
         "each output needs a file of its own"},
        {OPT_RAW_DEPTH, !same_text(given, OPT_RAW_DEPTH, OPT_OUTPUT), "each output needs a file of its own"},
        {OPT_PLOT, has(given, OPT_PLOT) && ends_with(of[OPT_PLOT].text, ".svg"), "the name must end in .svg"},
        {OPT_FORMAT, given->command == MATRIX || of[OPT_FORMAT].word <= FORMAT_JSON,
         "this command prints text or json"},
        {OPT_SCENE, !given->file, "it takes the place of a model; give one or the other"},
        {OPT_TESSELLATION, scene && scene->tessellated, "it applies only to --scene teapot"},
        {OPT_MORPH, of[OPT_LAYOUT].word == LAYOUT_OBSERVER, "it goes with --layout observer"},
        {OPT_OBSERVER_FROM, of[OPT_LAYOUT].word == LAYOUT_OBSERVER, "it goes with --layout observer"},
        {OPT_OBSERVER_FROM, fr_length(fr_v3(from[0], from[1], from[2])) > 0,
         "it must be a direction, not zero"},
        {OPT_LAYOUT, FRUSTA_LAB || of[OPT_LAYOUT].word <= LAYOUT_QUAD,
         "this build has no lab; configure with FRUSTA_LAB=ON"},
        {OPT_LAYOUT,
         of[OPT_LAYOUT].word != LAYOUT_COMPARE || has(given, OPT_MISTAKE) || !has(given, OPT_REVERSED_Z),
         "it shows standard and reversed depth itself; drop --reversed-z"},
        {OPT_PRESET, of[OPT_PRESET].word < FR_PRESET_ONE_POINT || !parallel,
         "it needs a perspective lens; drop --ortho and --oblique"},
        {OPT_INTRINSICS, of[OPT_INTRINSICS].numbers[0] > 0 && of[OPT_INTRINSICS].numbers[1] > 0,
         "the focal lengths FX and FY must be greater than 0"},
        {OPT_STEREO, of[OPT_LAYOUT].word == LAYOUT_SINGLE, "it goes with --layout single"},
        {OPT_STEREO, draws || of[OPT_STEREO].word >= STEREO_LEFT,
         "this command follows one eye; choose left or right"},
        {OPT_STEREO, !depth || of[OPT_STEREO].word != STEREO_ANAGLYPH,
         "it has two depths at each pixel; for a depth file choose left, right or side-by-side"},
        {OPT_EYE_SEPARATION, has(given, OPT_STEREO), "it goes with --stereo"},
        {OPT_CONVERGENCE, has(given, OPT_STEREO), "it goes with --stereo"},
        {OPT_Y_FLIP, vulkan, "it is for --api vulkan; the other APIs have y up"},
        {OPT_MISTAKE, vulkan && of[OPT_Y_FLIP].word == 0,
         "mistakes start from Vulkan's default convention; drop --api and --y-flip"},
        {OPT_PIXEL, has(given, OPT_STORED_DEPTH), "it needs --stored-depth"},
    };
    for (size_t i = 0; i < COUNT(rules); i++)
        if (has(given, rules[i].id) && !rules[i].fine) {
            const option_quote quote = quote_options(given, rules[i].id, rules[i].id);
            return blame(&quote, fr_fail(FR_ERROR_ARGUMENT, "%s", rules[i].otherwise));
        }
    return fr_ok();
}

fr_status check_options(const options *given) {
    for (option id = 0; id < OPTION_COUNT; id++) {
        if (!has(given, id) || OPTIONS[id].commands >> given->command & 1)
            continue;
        text takers = {0};
        for (command c = 0; c < COMMAND_COUNT; c++)
            if (OPTIONS[id].commands >> c & 1)
                append(&takers, "%s%s", takers.length ? ", " : "", COMMANDS[c].name);
        return fr_fail(FR_ERROR_ARGUMENT, "--%s does not apply to %s; it is for %s", OPTIONS[id].name,
                       COMMANDS[given->command].name, takers.chars);
    }
    for (size_t i = 0; i < COUNT(CONFLICTS); i++)
        if (has(given, CONFLICTS[i].a) && has(given, CONFLICTS[i].b))
            return fr_fail(FR_ERROR_ARGUMENT, "--%s cannot go with --%s: %s; drop one",
                           OPTIONS[CONFLICTS[i].a].name, OPTIONS[CONFLICTS[i].b].name, CONFLICTS[i].why);
    FR_TRY(check_values(given));
    if (given->command == RENDER && !has(given, OPT_OUTPUT) && !has(given, OPT_DEPTH) &&
        !has(given, OPT_RAW_DEPTH))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "render needs somewhere to write: -o FILE.png, --depth FILE or --raw-depth FILE");
    if (given->command == TRACE && !has(given, OPT_POINT) && !has(given, OPT_PIXEL))
        return fr_fail(FR_ERROR_ARGUMENT, "trace needs --point X,Y,Z, or --pixel X,Y with --stored-depth D");
    if (given->command == INFO && !given->file && !has(given, OPT_SCENE))
        return fr_fail(FR_ERROR_ARGUMENT, "info needs a MODEL, or --scene NAME");
    return fr_ok();
}
