// Runs the examples under validation, and looks at the pictures of those that draw the avenue.
#pragma once

#include "program.h"

const image *run_example(const char *example, const char *words);
// It also checks that another convention gives the same picture.
const image *run_avenue(const char *example);
// The mean colour around a point of the world, as the avenue's camera sees it.
fr_vec3 seen_at(const image *picture, double x, double y, double z);
bool is_brick(fr_vec3 color);
