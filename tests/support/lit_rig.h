// A rig that draws the full look, under a panorama that a test gives as a function.
#pragma once

#include "program.h"
#include "rig.h"

#include <frusta/effects/look.h>

typedef struct lit_rig {
    rig base;
    fr_look *look;
    fr_environment_map map;
    void (*before)(struct lit_rig *r), (*between)(struct lit_rig *r); // the look, and its light and tone map
    void *user;
    fr_lighting lighting; // starts with no sun, no tone curve and a transparent background
} lit_rig;

typedef fr_vec3 radiance(fr_vec3 direction);
fr_vec3 darkness(fr_vec3 direction);
fr_vec3 even_half(fr_vec3 direction); // 0.5 from everywhere

void open_lit_rig(lit_rig *r, fr_target_desc target, radiance *around); // with an empty scene
void surround(lit_rig *r, radiance *around);
void use_scene(lit_rig *r, fr_scene *scene); // takes it over, in place of the last
void close_lit_rig(lit_rig *r);

const image *draw_lit(lit_rig *r, const fr_camera *camera,
                      fr_convention convention);      // lasts for three more calls
fr_vec3 light_at(const image *picture, int x, int y); // decoded from sRGB

enum { CONVENTION_COUNT = 6 };
extern const fr_convention CONVENTIONS[CONVENTION_COUNT];

fr_material_id add_paint(fr_scene *scene, float grey, float metallic, float roughness); // grey is linear
fr_node_id add_block(fr_scene *scene, fr_box box, fr_material_id material);
