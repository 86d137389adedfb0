// Draws a scene within a pass, through the current view:
//
//     fr_begin_view(renderer, &view);
//     fr_draw_scene_with(renderer, gpu_scene, NULL);
//
// That finds the nodes in the frustum, and for each batch binds a pipeline, a material and a mesh, pushes the
// model-view, and draws. In place of NULL, an fr_scene_drawing can give a shader of your own, whose vertex
// inputs are those of shaders/mesh.vert, or a function to call before each draw.
#ifndef FRUSTA_RENDER_DRAWS_H
#define FRUSTA_RENDER_DRAWS_H

#include <frusta/pass/shaders.h>
#include <frusta/render/scenes.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_piece fr_piece; // in frusta/render/clusters.h

// One draw of a scene, just before it is recorded.
typedef struct fr_scene_draw {
    fr_node_id node; // the first, where several share the draw
    uint32_t node_count;
    fr_mesh_id mesh;
    fr_material_id material;
    fr_mat4 to_world;             // from the mesh's positions
    fr_image *maps[FR_MAP_COUNT]; // white where the material has none
    VkSampler samplers[FR_MAP_COUNT];

    // Only for culling.
    fr_piece *pieces;
    size_t piece_count;
    uint32_t index_base; // where the mesh begins in its buffer; `more` adds it to each first index

    // These may be changed.
    fr_shader *shader; // NULL for ours
    bool skip;

    // Only for culling: drawn after the pieces, from the same indices and instances.
    fr_indirect more;

    fr_shader *material_shader; // from fr_gpu_scene_set_shader, or NULL
    bool displaced; // that has a vertex shader of its own, so the shape may differ from frame to frame
} fr_scene_draw;

typedef enum fr_surfaces { FR_SURFACES_ALL, FR_SURFACES_OPAQUE, FR_SURFACES_BLENDED } fr_surfaces;

typedef struct fr_scene_drawing {
    fr_shader *shader; // for every material; NULL for each material's own, or ours
    // Called for each node in view. It may bind images and values, but not draw or change the scene.
    void (*before_draw)(void *user, fr_scene_draw *draw);
    void *user;
    bool share_draws; // nodes of one mesh and material are still instanced, with one call for them all
    fr_surfaces surfaces;
    bool solid; // blended surfaces are cut out and write depth, as a G-buffer needs

    // Only for culling.
    double piece_pixels;       // cuts a lone node into pieces that look this large; 0 keeps them few
    const fr_view *chosen_for; // draws what this view sees, through the current one; may be NULL
} fr_scene_drawing;

// `drawing` may be NULL.
void fr_draw_scene_with(fr_renderer *renderer, const fr_gpu_scene *gpu_scene,
                        const fr_scene_drawing *drawing);
// From now on one material is shaded by your shader, or by ours again after NULL. That holds in the plain
// look and in the full one. Passes that draw depth, shadows, ids or normals keep our fragment shader, and
// take your vertex shader if it writes locations 0 to 3 and its names are bound. Set the material's
// `displacement`, and it is an error if not.
fr_status fr_gpu_scene_set_shader(fr_gpu_scene *gpu_scene, fr_material_id material, fr_shader *shader);
// One of a scene's textures, wrapped and filtered as the map says; white where it has none.
void fr_bind_map(fr_renderer *renderer, const char *name, const fr_gpu_scene *gpu_scene, const fr_map *map);

#ifdef __cplusplus
}
#endif
#endif
