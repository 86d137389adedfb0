// A scene's meshes through a VkPipeline of your own. It builds on frusta/pass/raw.h; examples/own_pipeline.c
// shows both. For a shader of your own, frusta/render/draws.h is the shorter way.
#ifndef FRUSTA_RENDER_RAW_H
#define FRUSTA_RENDER_RAW_H

#include <frusta/pass/raw.h>
#include <frusta/render/draws.h>

#ifdef __cplusplus
extern "C" {
#endif

// Fills in the bindings and attributes for position at location 0 and, if asked for, normal at 1.
void fr_mesh_vertex_input(fr_pipeline_desc *desc, bool normals);
// Position, normal, texture coordinates and colour, at locations 0 to 3. One that fr_scene_mesh shows to be
// absent is meaningless.
void fr_mesh_full_vertex_input(fr_pipeline_desc *desc);
// Draws the triangles that a view can see with the pipeline that you have bound. `before_draw` may be NULL,
// or is called before each node, where you may bind pipelines and descriptors, or skip it.
void fr_record_meshes_with(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, VkPipelineLayout layout,
                           const fr_view *view, void (*before_draw)(void *user, fr_scene_draw *draw),
                           void *user);

// Draws the triangles that a view can see with the pipeline that you have bound, which takes its vertices as
// fr_mesh_vertex_input says. It is the short form of fr_record_meshes_with.
void fr_record_meshes(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, VkPipelineLayout layout,
                      const fr_view *view);

#ifdef __cplusplus
}
#endif
#endif
