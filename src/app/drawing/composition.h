// A composition is all that decides what an image shows.
// The window and `render` draw it with the same function.
#pragma once

#include "drawing/camera_rig.h"

typedef struct composition {
    const fr_scene *scene; // NULL for `matrix` and `trace`
    camera_rig rig;
    view_settings settings;
    bool hurried; // drawn plainly for now, whatever the look
    bool frozen;  // culling keeps its last view, so that what it left out can be seen
} composition;

// A part of the image, with the view that is drawn in it.
typedef struct viewport {
    fr_view view;
    char label[96];
    bool observer; // it watches the first viewport
    bool skyless;
    bool overlaid;      // it shares the rectangle of the one before
    int lighting_fault; // see lab_lighting_fault
} viewport;

typedef struct viewport_list {
    viewport items[4];
    int count, main; // the main one is the camera's own, with the mistake if there is one
} viewport_list;

fr_status set_up_composition(const settings *asked, const fr_scene *scene, composition *result);
fr_rect whole_rect(const composition *p);
fr_rect camera_rect(const composition *p); // the part of the image that the camera's lens is shaped for
fr_camera fitted_camera(const composition *p, fr_rect rect); // the rig's camera, with near and far settled
viewport_list lay_out(const composition *p);
fr_convention convention_in_force(const composition *p); // the settings', or the one that suits an own lens
void use_own_matrices(const composition *p, fr_view *view); // in place of those that the camera gives

fr_box guide_bounds(const composition *p); // of the grid and axes that are on
void draw_guides(fr_renderer *renderer, const composition *p);
void draw_guide_overlay(fr_renderer *renderer, const composition *p, const fr_view *view);

void append_command_line(text *out, const settings *asked, const composition *p, size_t animation,
                         double seconds);
