// An FBX animation curve: one number, through keys that are joined by steps, lines or cubic Bézier curves.
#pragma once

#include "formats/assimp/fbx_facts.h"

#define FBX_TICKS_PER_SECOND 46186158000.0

// With the way from it to the next key.
typedef struct fbx_key {
    double seconds, value;
    uint32_t flags;
    double slope_out, slope_in, reach_out, reach_in; // a reach is a share of the time between the keys
} fbx_key;

typedef struct fbx_curve {
    fbx_key *keys; // to be freed
    size_t count;  // 0 for one that is missing or damaged
} fbx_curve;

fbx_curve fr_read_fbx_curve(const fbx_object *object);   // takes NULL too
double fr_fbx_curve_at(fbx_curve curve, double seconds); // it holds its ends
