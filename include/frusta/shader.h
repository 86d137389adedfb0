// Gathers shaders of your own, on scenes too, and all of frusta/pass.h. Each of the headers below opens with
// its manual.
#ifndef FRUSTA_SHADER_H
#define FRUSTA_SHADER_H

#include <frusta/pass.h>
#include <frusta/render/clusters.h>
#include <frusta/render/draws.h>

#endif
