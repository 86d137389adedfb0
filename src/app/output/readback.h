// One frame's pixels on their way from the GPU to files.
#pragma once

#include "output/file_names.h"

#include <frusta/pass.h>

typedef struct readback_file {
    fr_buffer buffer;
    fr_pixels pixels; // width 0 when this file is not wanted
    char path[PATH_SIZE];
} readback_file;

// Zero it, use it for any number of frames, and destroy it.
typedef struct readback {
    readback_file files[4]; // by fr_pixel_kind
    fr_thread *writer;
    fr_status status; // of the writer
} readback;

// Records the copy, between passes. The size is the image's.
void read_back(fr_renderer *renderer, readback *r, const fr_image *image, fr_pixels pixels, const char *path);
fr_status start_writing(fr_device *device, readback *r); // once the frame has finished
fr_status finish_writing(readback *r);
void destroy_readback(fr_device *device, readback *r);
