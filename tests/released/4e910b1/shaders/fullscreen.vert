#version 450
// The vertex shader of fr_draw_fullscreen.
#include "fullscreen.glsl"
