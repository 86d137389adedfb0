// Two small types that scenes and passes share. Colours are given as a colour picker shows them, and the
// library turns them to linear light where it shades or blends.
#ifndef FRUSTA_BASICS_H
#define FRUSTA_BASICS_H

#include <frusta/status.h>

#ifdef __cplusplus
extern "C" {
#endif

// sRGB-encoded, as a colour picker shows it; 0..1.
typedef struct fr_color {
    float r, g, b, a;
} fr_color;

typedef enum fr_primitive { FR_TRIANGLES, FR_LINES, FR_POINTS } fr_primitive;

#ifdef __cplusplus
}
#endif
#endif
