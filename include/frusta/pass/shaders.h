// Shaders of your own: on your own vertices, over the whole picture, or in compute.
//
//     const fr_shader_desc desc = {.folder = "shaders", .fragment = "fog.frag"};
//     fr_shader_create(renderer, &desc, &fog);
//     ...
//     fr_bind_image(renderer, "sceneDepth", &depth, NULL);
//     fr_bind_values(renderer, "Fog", &values, sizeof values);
//     fr_draw_fullscreen(renderer, fog);
//
// What a draw binds:
//
//     push constants   model-view and projection   <push.glsl>
//     set 0            the view                    <view.glsl>
//     sets 1 and 2     a material and its maps     <surface.glsl>
//     set 3            yours, by their GLSL names  fr_bind_image, fr_bind_buffer, fr_bind_values
//
// Pipelines are made as they are needed, for whichever pass and convention a shader is drawn in.
#ifndef FRUSTA_PASS_SHADERS_H
#define FRUSTA_PASS_SHADERS_H

#include <frusta/acceleration.h>
#include <frusta/pass/passes.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fr_shader fr_shader;

typedef enum fr_blend {
    FR_BLEND_AUTO, // as the material says, and otherwise not at all
    FR_BLEND_OVER, // with premultiplied alpha
    FR_BLEND_ADD
} fr_blend;

// Which fragments pass, against the depth that is stored. Each holds under every convention.
typedef enum fr_depth_test {
    FR_DEPTH_TEST_OF_VIEW,
    FR_DEPTH_TEST_NEARER,
    FR_DEPTH_TEST_NEARER_OR_EQUAL,
    FR_DEPTH_TEST_EQUAL,
    FR_DEPTH_TEST_NOT_EQUAL,
    FR_DEPTH_TEST_FARTHER_OR_EQUAL,
    FR_DEPTH_TEST_FARTHER,
    FR_DEPTH_TEST_ALWAYS, // unlike `no_depth_test`, it still writes depth
    FR_DEPTH_TEST_NEVER
} fr_depth_test;

enum { FR_MAX_ATTRIBUTES = 8 };

typedef struct fr_shader_desc {
    // Files in the folder: GLSL, or SPIR-V with its names if they end in .spv. That may come from HLSL or
    // Slang, with any registers. "file.spv:name" chooses among several entry points for a stage. A file that
    // the folder lacks, and all of them if it is NULL, are taken from the built-in shaders.
    const char *folder;
    const char *vertex;        // NULL is "fullscreen.vert", or "mesh.vert" for meshes
    const char *fragment;      // NULL draws only depth
    const char *compute;       // in place of the other two
    const char *const *macros; // NULL, or "NAME" and "NAME=value" up to a NULL
    bool for_meshes;           // it draws a scene's meshes
    fr_blend blend;
    bool no_depth_test, no_depth_write;
    VkFormat attributes[FR_MAX_ATTRIBUTES]; // of fr_draw's vertices, packed in the order of their locations
    fr_depth_test depth_test;               // a bias and a clamp are in the view's `state`
    fr_blend_factors blend_factors[FR_MAX_COLORS]; // for each attachment, in place of `blend`
    const char *task, *mesh;                       // in place of `vertex`; the first may be NULL
} fr_shader_desc;

// Compiles the files. A failure names file and line.
fr_status fr_shader_create(fr_renderer *renderer, const fr_shader_desc *desc, fr_shader **shader);
// Takes NULL too. Frames in flight keep what they need of it.
void fr_shader_destroy(fr_shader *shader);
// Compiles again each shader that has had a file saved, and so too the folder of fr_renderer_load_shaders. It
// is cheap enough to call for every frame. After a failure, which is returned once, the old code keeps
// drawing.
fr_status fr_renderer_reload_shaders(fr_renderer *renderer, bool *reloaded); // `reloaded` may be NULL

// Binding. A name stays bound until the frame ends, for every shader of yours that declares it. Frusta's own
// passes neither see nor change it. Only the fr_bind_ functions of effects do, and each lists its names.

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
// The same for an array of them, sized or not, from `count` neighbours. The first also fills what is left
// over.
void fr_bind_images(fr_renderer *renderer, const char *name, fr_image *images, uint32_t count,
                    const fr_sampling *how);
// For a separate sampler, by the `nearest`, `repeat` and `compare` of `how`. One that is not bound takes them
// from the first texture that it is used with, and so by default filters and clamps.
void fr_bind_sampler(fr_renderer *renderer, const char *name, const fr_sampling *how);
// For ray queries. It must be one of instances.
void fr_bind_acceleration(fr_renderer *renderer, const char *name, const fr_acceleration *structure);
// For a uniform or storage block, by its name or its instance's.
void fr_bind_buffer(fr_renderer *renderer, const char *name, const fr_buffer *buffer);
// The same, from values that are copied at once.
void fr_bind_values(fr_renderer *renderer, const char *name, const void *values, size_t size);
// A 32-bit specialisation constant, with a constant_id from 1 to 15; from 3 on for meshes.
void fr_bind_constant(fr_renderer *renderer, const char *name, uint32_t value);

// Drawing, within a pass, through the current view or else over the whole pass.

// Draws whose arguments lie in a buffer: VkDrawIndirectCommand, VkDrawIndexedIndirectCommand with indices, or
// VkDrawMeshTasksIndirectCommandEXT for a mesh shader.
typedef struct fr_indirect {
    const fr_buffer *buffer; // NULL for a direct draw
    VkDeviceSize offset;
    uint32_t count; // of commands; 0 is 1
    // May be NULL. At that offset it holds how many are drawn, and `count` is then the most.
    const fr_buffer *count_buffer;
    VkDeviceSize count_offset;
} fr_indirect;

typedef struct fr_draw_desc {
    fr_primitive primitive;
    // Of vertices or indices, and of instances, where 0 is 1. A task or mesh shader runs `count` workgroups.
    uint32_t count, instance_count;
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

// Draws vertices of your own, with the view's matrices pushed.
void fr_draw(fr_renderer *renderer, fr_shader *shader, const fr_draw_desc *draw);
// Runs the fragment shader at each pixel, with `uv` from the top left at location 0. There is no depth test,
// unless the shader writes gl_FragDepth.
void fr_draw_fullscreen(fr_renderer *renderer, fr_shader *shader);

// Compute, between passes. Each call sees all that was recorded before it, and what it writes is seen by all
// that is recorded later, indirect draws too. Its barriers hold up only the stages that the `usage` of the
// buffers that it writes allows. Once you have called fr_frame_commands, they hold up all.

// Runs at least x·y·z invocations, in whole groups.
void fr_dispatch(fr_renderer *renderer, fr_shader *shader, uint32_t x, uint32_t y, uint32_t z);
// Sets every 32-bit word of it.
void fr_fill_buffer(fr_renderer *renderer, const fr_buffer *buffer, uint32_t word);

#ifdef __cplusplus
}
#endif
#endif
