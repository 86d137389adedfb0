// Gathers the window and its steering. Each of the headers below opens with its manual.
#ifndef FRUSTA_WINDOW_H
#define FRUSTA_WINDOW_H

#include <frusta/window/steering.h>
#include <frusta/window/window.h>

#endif
