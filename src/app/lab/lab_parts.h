// What the files of this folder share.
#pragma once

#include "lab.h"

#include <frusta/lab.h>

fr_status read_pasted_file(const char *path, fr_bytes *input); // NULL is standard input
fr_clues clues_from(const settings *asked);                    // they point into the settings
const fr_api *api_clue(const settings *asked);                 // NULL where none is named
const char *meaning_name(fr_matrix_meaning meaning);
void append_tools(text *out, uint32_t tools); // a bit for each
// The share of the scene that lies ahead of a camera and within its window, at any distance.
double share_in_window(const fr_scene *scene, const fr_camera *camera);

typedef struct depth_finding {
    const char *name, *text;
} depth_finding;

typedef struct depth_findings {
    depth_finding items[5];
    int count;
} depth_findings;

depth_findings examine_stored_depth(const fr_view *view, const fr_pixels *image);
