// Gathers everything that needs no Vulkan types. For passes and shaders of your own see frusta/shader.h, and
// for the depth lab frusta/lab.h.
#ifndef FRUSTA_FRUSTA_H
#define FRUSTA_FRUSTA_H

#include <frusta/animation.h>
#include <frusta/image_file.h>
#include <frusta/render.h>
#include <frusta/system.h>
#include <frusta/viewing.h>
#include <frusta/window.h>

#endif
