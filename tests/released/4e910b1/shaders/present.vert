#version 450
// Covers the window. A file of its own, so that editing it changes no other pass.
#include "fullscreen.glsl"
