#version 450
// A material as it is, in the light of look/lit.glsl.
#include "surface.glsl"

#include "look/lit.glsl"

void changeSurface(inout Surface surface) {}
