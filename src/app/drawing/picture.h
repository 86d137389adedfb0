// Everything that decides what an image shows. The window and `render` draw it with the same function.
#pragma once

#include "drawing/shot.h"

typedef struct picture {
    const fr_scene *scene; // NULL for `matrix` and `trace`
    shot shot;
    fr_convention convention;
    fr_target_desc target;
    fr_show show;
    fr_cull cull;
    layout layout;
    stereo stereo;
    double eye_separation, convergence; // NAN for the defaults
    int mistake;                        // an fr_mistake
    double morph;
    fr_vec3 observer_from;
    fr_color background;
    bool own_background, grid, axes, vanishing_points;
    bool explains; // a mistake is put into words on the picture
    double point_size;
    double scale; // of text and lines: 2 on a HiDPI screen
} picture;

typedef struct panel {
    fr_view view;
    char label[96];
    bool observer; // it watches the first panel
    bool skyless;
    bool overlaid; // it shares the rectangle of the one before
} panel;

typedef struct panels {
    panel items[4];
    int count, main; // the main one is the camera's own, with the mistake if there is one
} panels;

fr_status set_up_picture(const options *given, const fr_scene *scene, picture *result);
fr_rect size_option(const options *given);
fr_rect whole_rect(const picture *p);
fr_rect camera_rect(const picture *p); // the part of the image that the camera's lens is shaped for
fr_camera fitted_camera(const picture *p, fr_rect rect); // the shot, with near and far settled
panels lay_out(const picture *p);

// Begins a pass and draws the panels. The caller may add to the overlay, and ends the pass.
void draw_picture(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene, const picture *p,
                  const panels *parts);

fr_box guide_bounds(const picture *p); // of the grid and axes that are on
void draw_guides(fr_renderer *renderer, const picture *p);
void draw_guide_overlay(fr_renderer *renderer, const picture *p, const fr_view *view);

void append_command_line(text *out, const options *given, const picture *p, double seconds);
