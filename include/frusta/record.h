// Gathers raw Vulkan commands, and all of frusta/shader.h. Each of the headers below opens with its manual.
#ifndef FRUSTA_RECORD_H
#define FRUSTA_RECORD_H

#include <frusta/render/raw.h>
#include <frusta/shader.h>

#endif
