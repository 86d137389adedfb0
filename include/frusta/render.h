// Gathers frames, scenes, the plain look and the overlay, which need no Vulkan. Each of the headers below
// opens with its manual.
#ifndef FRUSTA_RENDER_H
#define FRUSTA_RENDER_H

#include <frusta/image_file.h>
#include <frusta/look/plain.h>
#include <frusta/overlay.h>
#include <frusta/shorthands.h>

#endif
