// Gathers the viewing core, frusta::viewing, which needs only libm. Each of the headers below opens with its
// manual.
#ifndef FRUSTA_VIEWING_H
#define FRUSTA_VIEWING_H

#include <frusta/camera.h>
#include <frusta/projection.h>
#include <frusta/tools.h>
#include <frusta/transform.h>
#include <frusta/view.h>

#endif
