// A small scene and a frame that use every kind of resource.
#pragma once

#include "rig.h"

enum { EXERCISE_SIZE = 96 };

typedef struct exercise_image {
    uint8_t rgba[EXERCISE_SIZE * EXERCISE_SIZE * 4];
} exercise_image;

fr_scene *exercise_scene(void); // textures, instances, lines, points and blending
void record_exercise(const rig *r, fr_convention convention, fr_show show); // all but the frame's end
int count_differences(const exercise_image *a, const exercise_image *b);
