// One convention and lens on one API: what is drawn there, and what came of it.
#pragma once

#include "apis.h"
#include "support/reference.h"

typedef struct api {
    const char *name, *language;
    void (*run)(const job *work, const char *shader, saved_picture *pictures);
    double looseness; // 16 for SwiftShader's 4 sub-pixel bits, against 8
} api;

// What the shader does. Each of the first eight saves a picture.
typedef enum probe {
    PASTED,
    BY_COLUMNS,
    BY_ROWS,
    READ_DEPTH,
    SHADOW,
    SKY,
    PLANES,
    CUBE,
    SCENE,
    FROM_LIGHT,
    FACE,
    PROBES
} probe;

typedef struct trial {
    const api *on;
    const char *options;   // of the convention
    setting camera, light; // the same triangles and lens, from two places
    fr_vec3 cube_eye;
    saved_picture pictures[CUBE + 1];
} trial;

// Draws with only what `frusta matrix` and `frusta recipe` print.
void run_trial(trial *t);
const char *arguments_for(const trial *t, const setting *s);
bool has_option(const trial *t, const char *name);
