// The viewing core: frusta::viewing, which needs only libm.
#ifndef FRUSTA_VIEWING_H
#define FRUSTA_VIEWING_H

#include <frusta/camera.h>
#include <frusta/projection.h>
#include <frusta/tools.h>
#include <frusta/transform.h>

#endif
