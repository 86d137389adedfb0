// shaders/interface.h as C sees it.
#pragma once

typedef struct vec2 {
    float x, y;
} vec2;
typedef struct vec3 {
    float x, y, z;
} vec3;
typedef struct vec4 {
    float x, y, z, w;
} vec4;
typedef float mat4[16];
typedef unsigned int uint;

#include "shaders/interface.h"
