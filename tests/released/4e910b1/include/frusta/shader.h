// Shaders of your own: over the whole picture, on the scene's meshes, on vertices of your own, or in compute.
//
//     fr_shader *fog;
//     fr_shader_create(renderer, &(fr_shader_desc){.folder = "shaders", .fragment = "fog.frag"}, &fog);
//     ...
//     fr_bind_image(renderer, "sceneDepth", &depth, NULL);
//     fr_bind_values(renderer, "Fog", &values, sizeof values);
//     fr_draw_fullscreen(renderer, fog);
//
// Declare images and buffers in descriptor set 3, at any binding, and bind them by their names in GLSL. Sets
// 0 to 2 hold the view, the material and its maps: include <view.glsl> or <surface.glsl> for those. Pipelines
// are made as they are needed, for whichever pass and convention a shader is drawn in.
#ifndef FRUSTA_SHADER_H
#define FRUSTA_SHADER_H

#include <frusta/pass.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_shader fr_shader;

typedef enum fr_blend {
    FR_BLEND_AUTO, // as the material says, and otherwise not at all
    FR_BLEND_OVER, // with premultiplied alpha
    FR_BLEND_ADD
} fr_blend;

enum { FR_MAX_ATTRIBUTES = 8 };

typedef struct fr_shader_desc {
    // Files in the folder: GLSL, or SPIR-V with its names if they end in .spv. One that the folder lacks, and
    // all of them if it is NULL, are taken from the built-in shaders.
    const char *folder;
    const char *vertex;        // NULL is "fullscreen.vert", or "mesh.vert" for meshes
    const char *fragment;      // NULL draws only depth
    const char *compute;       // in place of the other two
    const char *const *macros; // NULL, or "NAME" and "NAME=value" up to a NULL
    bool for_meshes;           // it draws a scene's meshes
    fr_blend blend;
    bool no_depth_test, no_depth_write;
    VkFormat attributes[FR_MAX_ATTRIBUTES]; // of fr_draw's vertices, packed in the order of their locations
} fr_shader_desc;

// Compiles the files. A failure names file and line.
fr_status fr_shader_create(fr_renderer *renderer, const fr_shader_desc *desc, fr_shader **shader);
void fr_shader_destroy(fr_shader *shader);
// Compiles again each shader that has had a file saved, and so too the folder of fr_renderer_load_shaders. It
// is cheap enough to call for every frame. After a failure, which is returned once, the old code keeps
// drawing.
fr_status fr_renderer_reload_shaders(fr_renderer *renderer, bool *reloaded); // `reloaded` may be NULL

// Binding. A name stays bound until the frame ends, for every shader that declares it.

// Zero is the whole image, filtered where its format allows, and clamped at its edges.
typedef struct fr_sampling {
    bool nearest, repeat;
    int layer;      // for a shader that declares one plain 2D image
    bool one_level; // only `level`, as a storage image always is
    int level;
    fr_compare compare; // for a shadow sampler: that of the view that drew the map. Equal depths pass
} fr_sampling;

// For a sampler, or a storage image of a compute shader. An unsigned sampler reads a depth image's stencil.
// *image must stay where it is until the draws that use it are recorded. `how` may be NULL.
void fr_bind_image(fr_renderer *renderer, const char *name, fr_image *image, const fr_sampling *how);
// One of a scene's textures, wrapped and filtered as the map says; white where it has none.
void fr_bind_map(fr_renderer *renderer, const char *name, const fr_gpu_scene *gpu_scene, const fr_map *map);
// These two are for a uniform or storage block, by its name or its instance's. Values are copied at once.
void fr_bind_buffer(fr_renderer *renderer, const char *name, const fr_buffer *buffer);
void fr_bind_values(fr_renderer *renderer, const char *name, const void *values, size_t size);
// A 32-bit specialisation constant, with a constant_id from 1 to 15; from 3 on for meshes.
void fr_bind_constant(fr_renderer *renderer, const char *name, uint32_t value);

// Drawing, within a pass, through the current view or else over the whole pass.

// Draws whose arguments lie in a buffer: VkDrawIndirectCommand, or VkDrawIndexedIndirectCommand with indices.
typedef struct fr_indirect {
    const fr_buffer *buffer; // NULL for a direct draw
    VkDeviceSize offset;
    uint32_t count; // of commands; 0 is 1
} fr_indirect;

typedef struct fr_draw_desc {
    fr_primitive primitive;
    uint32_t count, instance_count; // of vertices or indices, and of instances, where 0 is 1
    fr_mat4 model;                  // pushed with the view's matrices; all zero is the identity
    const void *vertices;           // `count` of them, copied at once, for a shader with attributes
    const fr_buffer *vertex_buffer; // in place of those
    const fr_buffer *index_buffer;  // 32-bit; may be NULL
    fr_indirect indirect;
    bool flat;     // ignores the view: NDC spans the whole pass, y points down, and there is no depth
    fr_rect clip;  // the only pixels that may change; zero for all
    fr_image *map; // for the samplers of set 2, in place of a material's maps; may be NULL
    fr_sampling map_sampling;
} fr_draw_desc;

void fr_draw(fr_renderer *renderer, fr_shader *shader, const fr_draw_desc *draw);
// Runs the fragment shader at each pixel, with `uv` from the top left at location 0. There is no depth test,
// unless the shader writes gl_FragDepth.
void fr_draw_fullscreen(fr_renderer *renderer, fr_shader *shader);

// Compute, between passes. What it writes is seen by all that is recorded later, indirect draws too.

// Runs at least x·y·z invocations, in whole groups.
void fr_dispatch(fr_renderer *renderer, fr_shader *shader, uint32_t x, uint32_t y, uint32_t z);
void fr_fill_buffer(fr_renderer *renderer, const fr_buffer *buffer, uint32_t word);

// A scene through shaders of your own. Their vertex inputs are those of shaders/mesh.vert.

// A range of a mesh's indices that lies in view. Those of a prepared mesh come roughly from near to far.
typedef struct fr_piece {
    fr_node_id node;
    uint32_t instance; // that node's place among those of the draw
    uint32_t first_index, index_count;
    const fr_mat4 *to_world;
    const fr_box *box; // around it, before that transform
    bool skip;         // may be changed
} fr_piece;

// One draw of a scene, just before it is recorded.
typedef struct fr_scene_draw {
    fr_node_id node; // the first, where several share the draw
    uint32_t node_count;
    fr_mesh_id mesh;
    fr_material_id material;
    fr_mat4 to_world;             // from the mesh's positions
    fr_image *maps[FR_MAP_COUNT]; // white where the material has none
    VkSampler samplers[FR_MAP_COUNT];

    fr_piece *pieces;
    size_t piece_count;
    uint32_t
        index_base; // where the mesh begins in its buffer; the commands of `more` add it to a first index

    // These may be changed.
    fr_shader *shader; // NULL for ours
    bool skip;
    fr_indirect more; // drawn after the pieces, from the same indices and instances
} fr_scene_draw;

typedef enum fr_surfaces { FR_SURFACES_ALL, FR_SURFACES_OPAQUE, FR_SURFACES_BLENDED } fr_surfaces;

typedef struct fr_scene_drawing {
    fr_shader *shader; // for every material; NULL for each material's own, or ours
    // Called for each node in view. It may bind images and values, but not draw or change the scene.
    void (*before_draw)(void *user, fr_scene_draw *draw);
    void *user;
    bool share_draws; // nodes of one mesh and material are still instanced, with one call for them all
    fr_surfaces surfaces;
    bool solid;          // blended surfaces are cut out and write depth, as a G-buffer needs
    double piece_pixels; // cuts a lone node into pieces that look this large, as far as its clusters go; 0
                         // keeps them few
    const fr_view
        *chosen_for; // draws what this view would, in place of what the current one sees; may be NULL
} fr_scene_drawing;

// fr_draw_scene is this with a zeroed `drawing`.
void fr_draw_scene_with(fr_renderer *renderer, const fr_gpu_scene *gpu_scene,
                        const fr_scene_drawing *drawing);
// From now on one material is shaded by your shader, or by ours again after NULL. Depth pictures always use
// ours.
fr_status fr_gpu_scene_set_shader(fr_gpu_scene *gpu_scene, fr_material_id material, fr_shader *shader);
const fr_scene *fr_gpu_scene_source(const fr_gpu_scene *gpu_scene); // the scene that it draws

#ifdef __cplusplus
}
#endif
#endif
