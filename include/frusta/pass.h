// Gathers passes, and all of frusta/render.h. Each of the headers below opens with its manual.
#ifndef FRUSTA_PASS_H
#define FRUSTA_PASS_H

#include <frusta/pass/raw.h>
#include <frusta/render.h>

#endif
