// Each of these appends an option to a command line, with a blank before it.
#pragma once

#include "app.h"
#include "options/options.h"

void put_quoted(text *out, const char *argument);       // for a POSIX shell
void put_text(text *out, option id, const char *value); // nothing for NULL
void put_numbers(text *out, option id, int count, const double *numbers);
void put_vector(text *out, option id, fr_vec3 v);
void put_word(text *out, bool wanted, option id, int index);
void put_switch(text *out, bool on, option id);
