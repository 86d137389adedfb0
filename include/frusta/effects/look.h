// Gathers the full look, and all of frusta/shader.h. Each of the headers below opens with its manual.
#ifndef FRUSTA_EFFECTS_LOOK_H
#define FRUSTA_EFFECTS_LOOK_H

#include <frusta/look/full.h>
#include <frusta/shader.h>

#endif
