// One walk over a scene's draws. It remembers what it has bound, so that a draw records only what differs
// from the one before.
#pragma once

#include "render/shading.h"
#include "render/visibility.h"

// Nodes with one mesh and one material.
typedef struct fr_batch {
    const fr_visible *nodes;
    size_t count;
    const fr_instance *first;
    const fr_gpu_mesh *mesh;
    fr_gpu_material *material;
} fr_batch;

typedef struct fr_scene_walk {
    fr_renderer *renderer;
    fr_gpu_scene *gpu;
    const fr_scene *scene;
    const fr_render_state *state;
    fr_scene_drawing drawing;
    fr_piece_rules rules;
    bool shows_colors;
    fr_material_part part;   // of the material that is being drawn
    uint32_t scene_features; // of shaders/interface.h

    // The pipeline: what it was chosen for, and what follows from it.
    const fr_shader *shader;
    fr_surface_kind surface;
    uint64_t constants_changed;
    fr_shading shading;
    uint32_t used_sets, vertex_arrays;

    // The rest.
    bool has_view, has_winding, mirrored;
    fr_cull cull; // FR_CULL_AUTO before the first draw
    const fr_gpu_material *factors;
    VkDescriptorSet maps;
    VkBuffer indices;
    const fr_gpu_mesh *vertices; // the mesh whose arrays are bound, if others of its run can use them
    uint32_t bound_arrays;
    int32_t vertex_offset; // from there to the batch's own
} fr_scene_walk;

// Each is false after failing the frame.
bool fr_walk_bind_pipeline(fr_scene_walk *walk, const fr_batch *batch, fr_shader *shader);
bool fr_walk_bind_material(fr_scene_walk *walk, const fr_batch *batch);
// `exactly` is for an indirect draw, which has no vertex offset.
bool fr_walk_bind_mesh(fr_scene_walk *walk, const fr_batch *batch, bool exactly);
void fr_walk_set_faces(fr_scene_walk *walk, fr_cull cull, bool mirrored);

// own_vertices.c. A built-in shader, with the vertex stage of the material's own if that has one. NULL after
// failing the frame.
fr_shader *fr_with_own_vertices(const fr_scene_walk *walk, const fr_batch *batch, fr_shader *shader);

static inline const fr_instance *fr_instance_of(const fr_scene_walk *walk, const fr_visible *visible) {
    return &walk->scene->instances.items[visible->instance];
}
