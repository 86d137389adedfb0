// What the renderer's readback shares with the image writers.
#pragma once

#include <frusta/image_file.h>

// In place: colour gets straight alpha, and stored depth becomes floats.
void fr_unpack_pixels(const fr_pixels *pixels);
