// What culling adds to the program's tables: the options, the words of --show, and the window's panel.
#pragma once

// clang-format off
#define CULLING_OPTIONS OPT_OCCLUSION_CULLING

#define CULLING_OPTION_ROWS \
    [OPT_OCCLUSION_CULLING] = {"occlusion-culling", NULL, "skips what is hidden (default: on where it pays)", DRAWING, \
        .words = "on|off", .heading = "Speed"}

#define CULLING_SHOW_WORDS "|pyramid|culled"

#define CULLING_CONTROLS \
    {"Speed"}, \
    {"freeze culling", "F7", FR_KEY_F(7)}, \
    {"occlusion culling", "F8", FR_KEY_F(8)}
// clang-format on
