// What the files of the full look share.
#pragma once

#include "base/base.h"

#include <frusta/effects/ambient_occlusion.h>
#include <frusta/look/full.h>
#include <frusta/render/draws.h>

enum { PART_NORMALS = 100 }; // of shaders/look/lit.glsl

typedef enum surface_kind { OPAQUE, BLENDED, GLASS, KINDS } surface_kind;

// Where a node was.
typedef struct fr_past_node {
    uint32_t id;
    fr_mat4 to_world;
    uint32_t posed_mesh, vertex_count; // 0 unless its vertices are in the view's `poses`
    uint32_t first_number;             // there
} fr_past_node;

typedef FR_ARRAY(fr_past_node) fr_past_nodes;

// What one view showed when its motion was last drawn. Zero is nothing.
typedef struct fr_past_view {
    const fr_scene *scene;
    fr_mat4 view, eye_to_pixel;
    fr_past_nodes nodes, next_nodes; // the first is sorted by id
    fr_buffer poses;                 // a copy of the GPU scene's posed vertices
} fr_past_view;

struct fr_look {
    fr_shader *lit_shader;
    fr_shadows shadows[FR_MAX_LOOK_VIEWS];
    fr_ambient_occlusion occlusion;
    fr_tone_mapper tone_mapper;
    fr_image light, depth, resolved_depth, behind_glass;

    // For passes of the user's. Each is made when it is first needed.
    fr_image resolved_light, normals, motion, centre_depth;
    fr_shader *resolve_shader, *depth_shader, *surface_motion_shader, *background_motion_shader,
        *posed_motion_shader;
    fr_past_view past[FR_MAX_LOOK_VIEWS];

    // The view that is being drawn.
    fr_renderer *renderer;
    uint64_t begun_in_frame; // 0 once it has ended
    fr_target *target;
    const fr_gpu_scene *gpu_scene;
    const fr_scene *scene;
    fr_view view;  // moved to the corner, since the images are just as large as it
    fr_rect place; // in the target
    fr_lighting lighting;
    const fr_light *sun; // where one of the scene's lights is that
    float background[4];
    bool in_view[KINDS], has_rough_glass, has_own_shader, has_own_cutout;
    uint32_t part;         // the lighting's, or PART_NORMALS while those are drawn
    bool is_lit;           // what is seen through has been added
    fr_image *shown_light; // `light`, with all its samples, until the user replaces it
    fr_look_images images; // zero before fr_finish_light
};

// look.c
fr_image *fr_single_depth(fr_look *look);
// All that lit.glsl takes but the layers, with no SSAO and nothing behind glass.
void fr_bind_bare_lights(fr_look *look);

// images.c. Between passes, once the light is complete.
fr_look_images fr_make_look_images(fr_look *look);
void fr_copy_depth_to_target(fr_look *look);
// Begins a pass with one sample and a depth of its own, into an image that it makes.
void fr_begin_centre_pass(fr_look *look, const char *name, VkFormat format, fr_image *image);
fr_shader *fr_look_shader(const fr_look *look, fr_shader **shader, fr_shader_desc desc); // makes it once

// motion.c
void fr_draw_motion(fr_look *look);

// surfaces.c
surface_kind fr_kind_of_surface(const fr_look *look, const fr_material *material, bool in_mirror);
// For the depth pre-pass, which also notes what is in view.
void fr_note_surface(void *user, fr_scene_draw *draw);
// Within a pass. `mirror` is the one that this is the reflection in, or 0.
void fr_draw_surfaces(fr_look *look, surface_kind kind, fr_node_id mirror);

// layers.c. What has been bound in one walk over a scene. Zero is nothing.
typedef struct fr_bound_layers {
    const fr_material *material;
    uint32_t layer_bits;
    uint64_t slots;
} fr_bound_layers;

// Binds a material's extensions for lit.glsl, where they differ from those before. Glass is refracted only if
// `refracts`.
void fr_bind_layers(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_scene_draw *draw,
                    const fr_material *material, bool refracts, fr_bound_layers *bound);

// lamps.c
bool fr_light_shines(const fr_scene *scene, const fr_light *light);
const fr_light *fr_first_directional_light(const fr_scene *scene); // that shines; NULL for none
fr_vec3 fr_direction_to_light(const fr_scene *scene, const fr_light *light);
// Binds the scene's lights, but for `except`.
void fr_bind_lamps(fr_renderer *renderer, const fr_scene *scene, const fr_view *view, const fr_light *except,
                   double brightness);

static inline void fr_store_floats(fr_vec3 v, float floats[3]) {
    floats[0] = (float)v.x;
    floats[1] = (float)v.y;
    floats[2] = (float)v.z;
}
