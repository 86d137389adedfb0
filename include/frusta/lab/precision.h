// How well each convention and depth format keeps near surfaces apart: measured on the device, and plotted
// from the formula. It needs frusta::frusta.
#ifndef FRUSTA_LAB_PRECISION_H
#define FRUSTA_LAB_PRECISION_H

#include <frusta/device.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_precision_row {
    bool minus_one_to_one, reversed, infinite, premultiplied;
    fr_depth_format depth_format;
    double ties_percent, swaps_percent; // of neighbouring depths, with z / w done in the shader
    double rasterizer_ties_percent, rasterizer_swaps_percent; // with z / w left to the device
} fr_precision_row;

enum { FR_PRECISION_SAMPLES = 10001, FR_PRECISION_MOST_ROWS = 48 };

// Sends evenly spaced depths through the device's depth attachment, under each convention and format.
fr_status fr_measure_precision(fr_device *device, double z_near, double z_far,
                               fr_precision_row rows[FR_PRECISION_MOST_ROWS], int *count);
// The same under logarithmic depth: a row for each format, each followed by its premultiplied twin. Nothing
// is divided, so the rasteriser's figures are the same as the others.
fr_status fr_measure_log_precision(fr_device *device, double z_near, double z_far,
                                   fr_precision_row rows[FR_PRECISION_MOST_ROWS], int *count);
fr_status fr_save_precision_plot(double z_near, double z_far, const char *svg_path); // fr_depth_step, log-log

#ifdef __cplusplus
}
#endif
#endif
