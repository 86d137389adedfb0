// The library returns failures and never exits. An example has nothing better to do with one than stop.
#pragma once

#include <frusta/status.h>

#include <stdio.h>
#include <stdlib.h>

static inline void check(fr_status status) {
    if (status.code != FR_OK) {
        fprintf(stderr, "%s\n", status.message);
        exit(1);
    }
}

// For an fr_log, such as the validation layer's.
static inline void print_line(void *user, const char *line) {
    (void)user;
    fprintf(stderr, "%s\n", line);
}
