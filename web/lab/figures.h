// The numbers behind the page's controls, diagrams and scene, as JSON.
#pragma once

#include "app.h"
#include "output/json.h"

// choices.c. What the page's lists offer.
fr_status print_choices(void);
// figures.c. `asked` is as the options give it, before its matrices are read.
fr_status print_figures(const settings *asked, bool with_scene);
// houses.c. A scene that fills the camera's picture, and its range up to `farthest`, in the space of `view`.
json_t *houses_json(const fr_camera *camera, double farthest, fr_mat4 view);
