// Finds the 16 numbers of a matrix in pasted text.
#pragma once

#include <frusta/status.h>

#include <stdbool.h>
#include <stddef.h>

typedef struct fr_paste {
    double values[16]; // in the order written
    double errors[16]; // how far each may be from the number that was printed
    // What the text says in words, as `frusta matrix` does.
    bool says_zero_to_one, says_minus_one_to_one, says_left_handed, says_right_handed;
} fr_paste;

fr_status fr_read_paste(const char *text, size_t length, fr_paste *paste);
