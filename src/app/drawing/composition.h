// Everything that decides what an image shows. The window and `render` draw it with the same function.
#pragma once

#include "drawing/camera_rig.h"

typedef struct composition {
    const fr_scene *scene; // NULL for `matrix` and `trace`
    camera_rig rig;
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
} composition;

typedef struct viewport {
    fr_view view;
    char label[96];
    bool observer; // it watches the first panel
    bool skyless;
    bool overlaid; // it shares the rectangle of the one before
} viewport;

typedef struct viewport_list {
    viewport items[4];
    int count, main; // the main one is the camera's own, with the mistake if there is one
} viewport_list;

fr_status set_up_composition(const options *given, const fr_scene *scene, composition *result);
fr_rect size_option(const options *given);
fr_rect whole_rect(const composition *p);
fr_rect camera_rect(const composition *p); // the part of the image that the camera's lens is shaped for
fr_camera fitted_camera(const composition *p, fr_rect rect); // the shot, with near and far settled
viewport_list lay_out(const composition *p);

// Begins a pass and draws the panels. The caller may add to the overlay, and ends the pass.
void draw_composition(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                      const composition *p, const viewport_list *parts);

fr_box guide_bounds(const composition *p); // of the grid and axes that are on
void draw_guides(fr_renderer *renderer, const composition *p);
void draw_guide_overlay(fr_renderer *renderer, const composition *p, const fr_view *view);

void append_command_line(text *out, const options *given, const composition *p, double seconds);
