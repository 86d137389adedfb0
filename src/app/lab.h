// All that the rest of the program asks of the lab. lab/ answers it; without that, no_lab.c does.
#pragma once

#include "drawing/composition.h"

fr_status run_trace(const settings *asked);
fr_status run_identify(const settings *asked);
fr_status run_precision(const settings *asked);

const char *lab_mistake_word(int index); // the names, then "list", then NULL
fr_status lab_list_mistakes(void);
void lab_explain_mistake(int mistake); // on standard error
lens_need lab_lens_need(int mistake);

// Mistakes, the comparison and the observer.
void lab_alter_viewports(const composition *p, viewport_list *parts);
void lab_draw_in_viewport(fr_renderer *renderer, const composition *p, const viewport *part);
void lab_draw_viewport_overlay(fr_renderer *renderer, const composition *p, const viewport_list *parts,
                               const viewport *part);
void lab_draw_trace(fr_renderer *renderer, const composition *p, const viewport_list *parts, double x,
                    double y);
