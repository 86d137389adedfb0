// Each carries out a job on a real API, and fills one picture for each draw that saves.
#pragma once

#include "job.h"

void run_on_vulkan(const job *work, const char *shader, saved_picture *pictures);
void run_on_opengl(const job *work, const char *shader, saved_picture *pictures);
// For Direct3D and WebGPU. It starts another program, whose command line is in $FRUSTA_API_RUNNER.
void run_elsewhere(const job *work, const char *shader, saved_picture *pictures);
